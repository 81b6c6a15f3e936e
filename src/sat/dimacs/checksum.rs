//! The checksum by which `decode` knows that a dump is as it was written.
//!
//! It is the CRC-32 of the comments that state the problem, and then of every literal and closing
//! 0 as four bytes, least first. A cube starts with the word −2³¹.
//! So spacing, line ends and other comments do not enter it. Stored
//! dumps rely on this definition.

use varisat::Lit;

use crate::sat::cnf::Clauses;

/// Words are hashed in batches, which is many times faster than one by one.
const BATCH: usize = 1 << 12;

pub(in crate::sat) struct Checksum {
    hasher: crc32fast::Hasher,
    pending: Vec<u8>,
}

impl Checksum {
    pub fn new(statement: &str) -> Self {
        Self { hasher: crc32fast::Hasher::new(), pending: statement.into() }
    }

    /// That of a formula in memory.
    pub fn of(statement: &str, clauses: &Clauses, cubes: &[Vec<Lit>]) -> u32 {
        let mut checksum = Self::new(statement);
        for clause in clauses.iter() {
            checksum.clause(clause);
        }
        for cube in cubes {
            checksum.start_cube();
            checksum.clause(cube);
        }
        checksum.finish()
    }

    pub fn clause(&mut self, clause: &[Lit]) {
        for lit in clause {
            self.word(lit.to_dimacs() as i32);
        }
        self.word(0);
    }

    pub fn start_cube(&mut self) {
        self.word(i32::MIN);
    }

    pub fn word(&mut self, word: i32) {
        self.pending.extend(word.to_le_bytes());
        if self.pending.len() >= BATCH {
            self.hasher.update(&self.pending);
            self.pending.clear();
        }
    }

    pub fn finish(mut self) -> u32 {
        self.hasher.update(&self.pending);
        self.hasher.finalize()
    }
}
