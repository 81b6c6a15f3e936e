//! The keywords of a call, as the library's options.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use pyo3::prelude::*;
use subsq_sat::{CountOptions, Encoder, Error, Objective, Options, ProofFile, ProofFormat, Stop};

/// Each is `None` if the function does not take it, or leaves it to the library.
#[derive(Default, FromPyObject)]
#[pyo3(from_item_all)]
pub struct Call {
    pub timeout: Option<f64>,
    max_memory: Option<u64>,
    threads: Option<usize>,
    pub seed: Option<u64>,
    encoding: Option<String>,
    symmetry: Option<bool>,
    ledger: Option<bool>,
    no_check: Option<bool>,
    engine: Option<String>,
    streamline: Option<String>,
    solver: Option<Vec<String>>,
    checker: Option<Vec<String>>,
    proof: Option<PathBuf>,
    proof_format: Option<String>,
    method: Option<String>,
    plain: Option<bool>,
    checkpoint: Option<PathBuf>,
    pub precision: Option<f64>,
    why: Option<bool>,
    minimize: Option<String>,
    maximize: Option<String>,
}

impl Call {
    pub fn stop(&self) -> Stop {
        let limit = self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let memory = self.max_memory.map(|more| (more << 20) + resident().unwrap_or(0));
        Stop::new().after(limit.unwrap_or(Duration::MAX)).within_memory(memory)
    }

    pub fn threads(&self) -> usize {
        self.threads.unwrap_or_else(|| CountOptions::default().threads)
    }

    pub fn encoder(&self) -> Result<Encoder, Error> {
        Ok(Encoder::default()
            .with_encoding(parsed(self.encoding.as_deref())?.unwrap_or_default())
            .with_break_symmetry(self.symmetry != Some(false))
            .with_ledger(self.ledger != Some(false))
            .with_memory_limit(self.max_memory.map(|mebibytes| mebibytes << 20)))
    }

    pub fn solving(&self) -> Result<Options, Error> {
        let proof = match (&self.proof, parsed(self.proof_format.as_deref())?) {
            (None, _) => None,
            (Some(path), Some(format)) => Some(ProofFile::new(path, format)),
            // An outside solver picks its own format.
            (Some(path), _) if self.solver.is_some() => {
                Some(ProofFile::new(path, ProofFormat::Drat))
            }
            (Some(path), _) => Some(ProofFile::new(path, ProofFormat::of_path(path)?)),
        };
        Ok(Options::default()
            .with_strategy(parsed(self.engine.as_deref())?.unwrap_or_default())
            .with_encoder(self.encoder()?)
            .with_streamliner(parsed(self.streamline.as_deref())?)
            .with_seed(self.seed.unwrap_or(0))
            .with_threads(self.threads())
            .with_check_proof(self.no_check != Some(true))
            .with_proof(proof)
            .with_why(self.why == Some(true))
            .with_solver(self.solver.clone())
            .with_checker(self.checker.clone()))
    }

    pub fn objective(&self) -> Option<Objective> {
        let least = self.minimize.as_deref().map(Objective::minimize);
        least.or(self.maximize.as_deref().map(Objective::maximize))
    }

    pub fn counting(&self) -> Result<CountOptions, Error> {
        Ok(CountOptions::default()
            .with_method(parsed(self.method.as_deref().filter(|&name| name != "auto"))?)
            .with_encoder(self.encoder()?)
            .with_plain(self.plain == Some(true))
            .with_check_proof(self.no_check != Some(true))
            .with_threads(self.threads())
            .with_checkpoint(self.checkpoint.clone())
            .with_seed(self.seed))
    }
}

fn parsed<T: FromStr<Err = Error>>(name: Option<&str>) -> Result<Option<T>, Error> {
    name.map(str::parse).transpose()
}

/// The bytes that the process holds already, which a call's limit leaves out. Only Linux tells.
fn resident() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
