//! Every public item of a release, with its type. Lines are only ever added here: one that no
//! longer compiles is a broken promise.

#![allow(clippy::type_complexity, deprecated)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use subsq_sat::dimacs::Reply;
use subsq_sat::format::{Format, Reader, Writer, read_partial};
use subsq_sat::*;

type Res<T> = Result<T, Error>;
type Bytes = &'static [u8];
type Out = Writer<Vec<u8>>;

/// Each of the types has all of the traits.
macro_rules! implement {
    ([$($bounds:tt)*] $($type:ty),*) => {{
        fn check<T: $($bounds)*>() {}
        $(check::<$type>();)*
    }};
}

#[test]
fn the_first_release_works_as_it_did() {
    let problem = Problem::new(4).unwrap().with_residuum(8).with_residuum(Some(8));
    let stop = Stop::new().after(Duration::MAX);
    let answer: Answer = solve(&problem, &Options::default(), &stop).unwrap();
    let square: &Square = answer.square().unwrap();
    assert_eq!(residuum(square.line(Line::Row(0))), 8_i128);
    assert_eq!((square.rows().count(), Line::all(4, false).clone().count()), (4, 10));
    assert_eq!(MAX_ORDER, 4096_usize);
}

#[allow(dead_code)]
fn functions() {
    let _: fn(usize) -> Res<Problem> = Problem::new;
    let _: fn(Square) -> Res<Problem> = Problem::completing;
    let _: [fn(Problem, bool) -> Problem; 3] =
        [Problem::with_additive, Problem::with_associated, Problem::with_pandiagonal];
    let _: fn(&Problem) -> usize = Problem::order;
    let _: fn(&Problem) -> Option<u64> = Problem::residuum;
    let _: fn(&Problem) -> Rules = Problem::rules;
    let _: fn(&Problem) -> Option<String> = Problem::excluded;
    let _: fn(&Problem, &Square) -> Res<u64> = Problem::verify;

    let _: fn(Vec<i64>) -> Res<Square> = Square::new;
    let _: fn(&Square) -> usize = Square::order;
    let _: fn(&Square) -> &[i64] = Square::cells;
    let _: fn(&Square, &Rules) -> Report = Square::check;
    let _: [fn(&Square) -> bool; 4] =
        [Square::is_normal, Square::is_additive, Square::is_associated, Square::is_pandiagonal];
    let _: fn(&Report) -> bool = Report::is_valid;
    let _: fn(&Answer) -> bool = Answer::is_unknown;

    let _: fn(&Problem, &Options, &Stop, fn(&Answer)) -> Res<Spectrum> = spectrum;
    let _: fn(&Problem, &CountOptions, &Stop, fn(Progress)) -> Res<Count> = count;
    let _: fn(
        &Problem,
        &CountOptions,
        bool,
        &Stop,
        fn(&Square, u64) -> ControlFlow<()>,
    ) -> Res<bool> = list;
    let _: fn(Vec<(String, Bytes)>) -> Res<Count> = merge;
    let _: fn(&CountOptions, &Problem) -> Res<Method> = CountOptions::method_for;
    let _: fn(&CountOptions, &Problem) -> bool = CountOptions::is_hopeless;
    let _: fn(usize, usize) -> Res<Shard> = Shard::new;

    let _: fn(usize, Option<u64>, u64) -> Res<Answer> = construct;
    let _: fn(&Square, usize, Option<u64>) -> Res<Answer> = construct_from;
    let _: fn(&[usize], &[usize], bool) -> Res<Square> = construct::odd;
    let _: fn(&Square, usize) -> Res<Square> = construct::composite;
    let _: fn(&Square, &[usize]) -> Res<Square> = construct::permute;
    let _: fn(&Square) -> Res<Square> = construct::regroup;

    let _: fn(&Problem, &Encoder, bool, Vec<u8>, &Stop) -> Res<Option<Statistics>> = dimacs::write;
    let _: fn(Bytes, &Reply) -> Res<Answer> = dimacs::decode;
    let _: fn(Bytes) -> Res<Reply> = Reply::read;
    let _: fn(PathBuf, ProofFormat) -> ProofFile = ProofFile::new;

    let _: fn(Bytes, Option<usize>) -> Reader<Bytes> = Reader::new;
    let _: fn(&Reader<Bytes>) -> usize = Reader::line;
    let _: fn(&mut Reader<Bytes>) -> Option<String> = Reader::take_assumption;
    let _: fn(Bytes, Option<usize>) -> Res<Square> = read_partial;
    let _: fn(Vec<u8>, Format) -> Out = Writer::new;
    let _: fn(&mut Out, &Square, u64) -> io::Result<()> = Writer::square;
    let _: fn(&mut Out, &Answer) -> io::Result<()> = Writer::answer;
    let _: fn(&mut Out, &str, &Square, &Rules, &Report, bool) -> io::Result<()> = Writer::verdict;
    let _: fn(&mut Out, &Spectrum) -> io::Result<()> = Writer::spectrum;
    let _: fn(&mut Out, &Count) -> io::Result<()> = Writer::count;
    let _: fn(&mut Out, &str) -> io::Result<()> = Writer::remark;
    let _: fn(&mut Out) -> io::Result<()> = Writer::flush;
    let _: fn(Out) -> io::Result<()> = Writer::finish;

    let _: fn(&Path) -> Res<StagedFile> = StagedFile::create;
    let _: fn(&Path) -> Res<()> = StagedFile::probe;
    let _: fn(StagedFile) -> Res<()> = StagedFile::commit;
    let _: fn(&Stop) = Stop::cancel;
    let _: [fn(&Stop) -> bool; 2] = [Stop::is_cancelled, Stop::is_raised];
}

#[allow(dead_code)]
fn fields() {
    let _ = |x: Options| -> (Strategy, Encoder, u64, usize, bool, Option<ProofFile>, Option<Vec<String>>) {
        (x.strategy, x.encoder, x.seed, x.threads, x.check_proof, x.proof, x.solver)
    };
    let _ = |x: CountOptions| -> (Option<Method>, Encoder, [bool; 2], usize, Option<Shard>, Option<PathBuf>) {
        (x.method, x.encoder, [x.plain, x.check_proof], x.threads, x.shard, x.checkpoint)
    };
    let _ = |x: Encoder| -> (Encoding, bool, Option<u64>) {
        (x.encoding, x.break_symmetry, x.memory_limit)
    };
    let _ = |x: Answer| -> (Problem, Option<u64>, Outcome, Engine, String, Option<Statistics>) {
        (x.problem, x.residuum, x.outcome, x.engine, x.method, x.statistics)
    };
    let _ = |x: Statistics| -> ([usize; 2], [Duration; 3]) {
        ([x.variables, x.clauses], [x.encode, x.solve, x.check])
    };
    let _ = |x: Count| -> (Problem, Option<Shard>, bool, Method, u64, Option<u64>, Vec<Tally>) {
        (x.problem, x.shard, x.complete, x.method, x.all, x.distinct, x.by_residuum)
    };
    let _ = |x: Tally| -> (u64, u64, Option<u64>) { (x.residuum, x.all, x.distinct) };
    let _ = |x: Progress| -> [usize; 2] { [x.done, x.total] };
    let _ = |x: Spectrum| -> (Problem, Vec<Answer>) { (x.problem, x.residua) };
    let _ = |x: Report| -> (Option<i128>, Vec<Fault>) { (x.residuum, x.faults) };
    let _ = |x: Rules| -> (Option<usize>, Option<i128>, [bool; 4], Option<Square>) {
        (
            x.order,
            x.residuum,
            [x.allow_non_normal, x.additive, x.associated, x.pandiagonal],
            x.given,
        )
    };
}

#[allow(dead_code)]
fn variants() {
    let _ = [Strategy::Auto, Strategy::Sat, Strategy::Anneal];
    let _ = [Engine::Sat, Engine::Anneal, Engine::Construction, Engine::Arithmetic, Engine::Count];
    let _ = ([Encoding::Network, Encoding::Automaton], [Method::Blocking, Method::Series]);
    let _ = Encoding::Comparators;
    let _ = [ProofFormat::Drat, ProofFormat::Lrat];
    let _ = [Format::Text, Format::Json, Format::Csv, Format::Latex, Format::Svg];
    let _ = [Line::Row(0), Line::Column(0), Line::Diagonal(0), Line::AntiDiagonal(0)];
    let _ = |outcome: Outcome| -> (Option<Square>, String, bool) {
        match outcome {
            Outcome::Sat(square) => (Some(square), String::new(), false),
            Outcome::Unsat { reason, proof_checked, .. } => (None, reason, proof_checked),
            Outcome::Unknown { reason, .. } => (None, reason, false),
        }
    };
    let (line, text) = (Line::Row(0), String::new);
    let _ = [
        Fault::Residuum { line, found: 0_i128, expected: 0_i128 },
        Fault::Sum { line, found: 0_i128, expected: 0_i128 },
        Fault::Missing { values: vec![0_i64] },
        Fault::Repeated { values: vec![0_i64] },
        Fault::OutOfRange { values: vec![0_i64] },
        Fault::Opposite { row: 0_usize, column: 0_usize, found: 0_i128, expected: 0_i128 },
        Fault::Given { row: 0_usize, column: 0_usize, found: 0_i64, expected: 0_i64 },
        Fault::Order { found: 0_usize, expected: 0_usize },
    ];
    let _ = [
        Error::Invalid(text()),
        Error::TooLarge { clauses: 0_f64, bytes: 0_u64, limit: 0_u64 },
        Error::NoConstruction { order: 0_usize, reached: vec![0_u64] },
        Error::Parse { line: 0_usize, message: text() },
        Error::Model(text()),
        Error::Solver { command: text(), message: text() },
        Error::Record(text()),
        Error::Rejected(Vec::<Fault>::new()),
        Error::Unconfirmed(text()),
        Error::File { path: PathBuf::new(), cause: io::Error::other("") },
        Error::Io(io::Error::other("")),
    ];
}

#[allow(dead_code)]
fn traits() {
    implement!([Clone + Debug + Send + Sync] Answer, Count, Spectrum, Reply, Options, CountOptions, Stop);
    implement!([Clone + Debug + Eq + Send + Sync] Problem, Square, Outcome, Rules, Report, Fault, ProofFile);
    implement!([Copy + Debug + Eq + Send + Sync] Strategy, Engine, Encoding, Encoder, Method, Shard, Line, Format, ProofFormat, Statistics, Tally, Progress);
    implement!([Default] Options, CountOptions, Stop, Rules, Strategy, Encoding, Encoder, Format, ProofFormat, Statistics);
    implement!([Display] Problem, Fault, Line, Engine, Encoding, Method, Shard);
    implement!([Serialize] Answer, Count, Spectrum, Square, Fault, Line, Tally, Method, Shard);
    implement!([DeserializeOwned] Method, Shard);
    implement!([Hash] Square, Line);
    implement!([Ord] Square);
    implement!([std::str::FromStr<Err = Error> + TryFrom<String> + Into<String>] Shard);
    implement!([std::error::Error + From<io::Error> + Send + Sync] Error);
    implement!([Write + Debug + Send + Sync] StagedFile);
    implement!([Iterator<Item = Res<Square>> + Send + Sync] Reader<Bytes>);
}

#[allow(dead_code)]
fn shards_of_a_search_iterators_and_builders() {
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use std::str::FromStr;

    use subsq_sat::{JobDescription, ShardAnswer, Squares};

    type Dump = fn(&Problem, &Encoder, Vec<u8>, &Stop) -> Res<Option<Statistics>>;
    type Found = fn(&Square, u64) -> ControlFlow<()>;
    let _: fn(&Problem, &Options, Shard, &Stop) -> Res<ShardAnswer> = subsq_sat::solve_shard;
    let _ = |x: ShardAnswer| -> (bool, Answer, Shard) { (x.is_finished(), x.answer, x.shard) };
    let _: [fn(&Problem, &CountOptions, &Stop) -> Res<Squares>; 2] =
        [subsq_sat::squares, subsq_sat::distinct_squares];
    let _: [fn(&Problem, &CountOptions, &Stop, Found) -> Res<bool>; 2] =
        [subsq_sat::list_all, subsq_sat::list_distinct];
    let _: [Dump; 2] = [subsq_sat::dimacs::write_plain, subsq_sat::dimacs::write_projected];
    let _: fn(&Problem, &Encoder, usize, Vec<u8>, &Stop) -> Res<Option<Statistics>> =
        subsq_sat::dimacs::write_cubes;
    let _: fn(&Square, &Problem) -> Res<Answer> = subsq_sat::construct_on;
    let _: fn(&Problem, &Options) -> Res<JobDescription> = JobDescription::of_search;
    let _: fn(&Path) -> Res<Format> = Format::of_path;
    let _: fn(&Answer) -> String = Answer::how;
    let encoder = Encoder::default().with_encoding(Encoding::Automaton).with_memory_limit(1);
    let _ = Options::default().with_encoder(encoder).with_seed(1).with_proof(None);
    let _ = CountOptions::default().with_method(Method::Series).with_seed(1);
    implement!([FromStr<Err = Error>] Square, Strategy, Encoding, Method, Format, ProofFormat);
    implement!([Display] Square, JobDescription);
    implement!([Iterator<Item = Res<Square>> + Send] Squares);
    implement!([Send + Sync + UnwindSafe + RefUnwindSafe] Writer<Vec<u8>>, Problem);
}

#[allow(dead_code)]
fn what_another_language_needs() {
    use subsq_sat::formula::{Formula, Literal};

    let _: fn(&Problem, Encoding, &Stop) -> Res<Option<Formula>> = Formula::new_until;
    let _: fn(i32) -> Option<Literal> = Literal::from_dimacs;
    let _: fn(&Answer) -> Vec<(String, i128)> = Answer::totals;
    let _: fn(&Stop) -> &'static str = Stop::reason;
    implement!([Clone + Send + Sync] Formula);
}

#[allow(dead_code)]
fn problems_of_one_s_own() {
    type Builder = ProblemBuilder;
    let _: fn(usize) -> Builder = Problem::builder;
    let _: fn(&str) -> Res<Problem> = Problem::from_toml;
    let _: fn(&Problem) -> Res<String> = Problem::to_toml;
    let _: fn(Problem, Option<String>) -> Problem = Problem::with_assumption;
    let _: fn(&Problem) -> Option<&str> = Problem::assumption;
    let _: [fn(&Problem) -> bool; 2] = [Problem::is_classic, Problem::can_be_estimated];
    let _: fn(&Problem, &Stop) -> bool = Problem::prepare;

    let _: fn(Bytes) -> Res<Builder> = Builder::read;
    let _: fn(&Builder) -> usize = Builder::order;
    let _: fn(Builder, u64) -> Builder = Builder::residuum;
    let _: [fn(Builder) -> Builder; 3] =
        [Builder::additive, Builder::associated, Builder::pandiagonal];
    let _: fn(Builder, Vec<LineKind>) -> Builder = Builder::lines;
    let _: fn(Builder, Vec<i64>) -> Builder = Builder::values;
    let _: fn(Builder, &str) -> Builder = Builder::cells;
    let _: fn(Builder, Square) -> Builder = Builder::given;
    let _: fn(Builder, i64) -> Builder = Builder::margin;
    let _: fn(Builder, Rule) -> Builder = Builder::rule;
    let _: fn(Builder) -> Res<Problem> = Builder::build;

    let _: fn(Vec<LineKind>) -> Rule = Rule::on;
    let _: fn(&str) -> Rule = Rule::map;
    let _: fn(Rule, usize, usize, usize) -> Rule = Rule::within;
    let _: [fn(Rule, Total) -> Rule; 2] = [Rule::sum, Rule::residuum];
    let _ = [Total::Number(0_u64), Total::Name(String::new()), 0_u64.into(), "s".into()];
    let _ = [LineKind::Rows, LineKind::Columns, LineKind::Diagonals, LineKind::BrokenDiagonals];
    let _: [Line; 2] =
        [Line::usual(1).next().unwrap(), Line::with_broken_diagonals(1).last().unwrap()];
    let text = String::new;
    let _ = [
        Fault::Group { group: text(), measure: text(), found: 0_i128, expected: 0_i128 },
        Fault::Cell { row: 0_usize, column: 0_usize, found: 0_i64, allowed: text() },
        Fault::More { count: 0_usize },
    ];
    implement!([Clone + Debug + Default + Send + Sync] Builder);
    implement!([Clone + Debug + Default + Eq + Send + Sync] Rule);
    implement!([Clone + Debug + Eq + Send + Sync] Total);
    implement!([Copy + Debug + Ord + Hash + std::str::FromStr<Err = Error>] LineKind);
}

#[allow(dead_code)]
fn plans_estimates_and_merging() {
    let _: fn(&Problem, Task<'_>) -> Res<Plan> = plan;
    let _: fn(&Problem, Task<'_>) -> Res<Option<u64>> = predicted_memory;
    let _: fn(&Problem, Task<'_>, &Stop) -> Res<Option<u64>> = predicted_memory_until;
    let (solving, counting) = (&Options::default(), &CountOptions::default());
    let _ = [
        Task::Solve(solving),
        Task::Spectrum(solving),
        Task::Count(counting),
        Task::List(counting),
    ];
    let _: fn(&Problem, &CountOptions) -> Res<JobDescription> = JobDescription::of_count;
    let _: fn(&Problem) -> JobDescription = JobDescription::of_estimate;
    let _ = |x: JobDescription| -> (String, u64) { (x.identity, x.memory) };

    let _: fn(&Problem, &EstimateOptions, &Stop, fn(&Estimate)) -> Res<Estimate> = estimate;
    let _: fn(&EstimateOptions, &Estimate) -> bool = EstimateOptions::is_met_by;
    let _ = |x: EstimateOptions| -> (Option<f64>, u64, usize, Option<Duration>) {
        (x.precision, x.seed, x.threads, x.limit_if_exact)
    };
    let _: fn(&Estimate) -> &Problem = Estimate::problem;
    let _: fn(&Estimate) -> u64 = Estimate::runs;
    let _: fn(&Estimate) -> Option<u64> = Estimate::exact;
    let _: fn(&Estimate) -> Option<Figure> = Estimate::total;
    let _: fn(&Estimate) -> Vec<(u64, Option<Figure>)> = Estimate::by_residuum;
    let _ = |x: Figure| -> (f64, Option<f64>, f64) {
        (x.log10_all, x.log10_distinct, x.relative_error)
    };

    let _: fn(Vec<(String, Bytes)>) -> Res<Merged> = merge_results;
    let _: (fn(Count) -> Merged, fn(Estimate) -> Merged, fn(Answer) -> Merged) =
        (Merged::Count, Merged::Estimate, Merged::Answer);
    implement!([Clone + Debug + Send + Sync] Plan, Task<'_>, Merged, Estimate, EstimateOptions, ShardAnswer, JobDescription);
    implement!([Copy] Task<'_>, Figure);
    implement!([Debug + PartialEq] Figure, JobDescription);
    implement!([Display] Plan, Figure);
    implement!([Serialize] Estimate, ShardAnswer);
    implement!([Debug + Send + Unpin] Squares);
}

#[allow(dead_code)]
fn options_by_name_and_by_builder() {
    let _: &[(&str, Strategy)] = Strategy::NAMES;
    let _: &[(&str, Encoding)] = Encoding::NAMES;
    let _: &[(&str, Method)] = Method::NAMES;
    let _: &[(&str, ProofFormat)] = ProofFormat::NAMES;
    let _: &[(&str, Format)] = Format::NAMES;
    let _: &[(&str, Streamliner)] = Streamliner::NAMES;
    use Streamliner::*;
    let _ = ([Tiles, MagicTiles, Frame, Quadruples, Octets, LatinBands, Associated], Format::Xlsx);
    implement!([Copy + Debug + Eq + Display + std::str::FromStr<Err = Error>] Streamliner);

    let encoder = Encoder::default().with_break_symmetry(true).with_ledger(true);
    let options = Options::default()
        .with_strategy(Strategy::Sat)
        .with_streamliner(Tiles)
        .with_threads(1)
        .with_check_proof(true)
        .with_solver(vec![String::new()])
        .with_checker(None);
    let _: (bool, Option<Streamliner>, Option<Vec<String>>) =
        (encoder.ledger, options.streamliner, options.checker);
    let _: Option<u64> = CountOptions::default()
        .with_encoder(encoder)
        .with_plain(true)
        .with_check_proof(true)
        .with_threads(1)
        .with_shard(None)
        .with_checkpoint(PathBuf::new())
        .seed;
    let _ = EstimateOptions::default()
        .with_precision(0.1)
        .with_seed(1)
        .with_threads(1)
        .with_limit_if_exact(Duration::MAX);
}

#[allow(dead_code)]
fn formulas_dumps_and_constructions() {
    use subsq_sat::formula::{Formula, Literal, Solutions};

    let _: fn(&Problem, Encoding) -> Res<Formula> = Formula::new;
    let _: fn(&Formula) -> usize = Formula::variables;
    let _ = |x: &Formula| -> Vec<Literal> { x.clauses().flatten().collect() };
    let _: [fn(&Formula, usize, usize, i64) -> Res<Literal>; 2] =
        [Formula::holds, Formula::at_least];
    let _: fn(&Formula, Line, i64) -> Res<Literal> = Formula::on_line;
    let _: fn(&mut Formula) -> Literal = Formula::fresh;
    let _: fn(&mut Formula, Vec<Literal>) -> Res<()> = Formula::add_clause;
    let _: fn(&Formula, u64, &Stop) -> Res<Outcome> = Formula::solve;
    let _: fn(&Formula, usize, &Stop) -> Res<Solutions> = Formula::count;
    let _: fn(&Formula, &Stop, fn(&Square, u64) -> ControlFlow<()>) -> Res<bool> = Formula::list;
    let _: [fn(&Formula, Vec<u8>) -> Res<()>; 2] = [Formula::write_plain, Formula::write_projected];
    let _: fn(&Formula, bool, Vec<u8>) -> Res<()> = Formula::write;
    let _: fn(&Formula, Vec<i32>) -> Res<Square> = Formula::decode;
    let _: fn(Literal) -> i32 = Literal::to_dimacs;
    let _ = |x: Solutions| -> (u64, bool) { (x.squares, x.complete) };
    implement!([Debug + std::panic::UnwindSafe + std::panic::RefUnwindSafe] Formula);
    implement!([Copy + Debug + Eq + Hash + std::ops::Not<Output = Literal>] Literal);
    implement!([Copy + Debug + Eq] Solutions);

    let _: fn(&Problem, &Encoder, Streamliner, Vec<u8>, &Stop) -> Res<Option<Statistics>> =
        dimacs::write_streamlined;
    let _: fn(Bytes, &Reply) -> Res<Vec<Answer>> = dimacs::decode_all;
    let _: fn(&Problem, u64) -> Res<Answer> = construct_for;
    let _: [fn(&[usize], &[usize]) -> Res<Square>; 2] =
        [construct::odd_plain, construct::odd_transposed];
}

#[allow(dead_code)]
fn reading_writing_and_stopping() {
    let _: fn(Bytes, Option<usize>) -> Reader<Bytes> = Reader::partial;
    let _: fn(&mut Reader<Bytes>) -> Res<Square> = Reader::only;
    let _: fn(&Reader<Bytes>) -> String = Reader::place;
    let _: for<'a> fn(&'a Reader<Bytes>) -> Option<&'a str> = Reader::assumption;
    let _: fn(&mut Reader<Bytes>) -> Vec<i64> = Reader::take_totals;

    let _: fn(&mut Out, Option<&str>) = Writer::assume;
    let _: fn(&mut Out, &Problem) = Writer::solving;
    let _: fn(&mut Out, &ShardAnswer) -> io::Result<()> = Writer::shard_answer;
    let _: fn(&mut Out, &Estimate) -> io::Result<()> = Writer::estimate;
    let _: [fn(&mut Out, &str, &Square, &Rules, &Report) -> io::Result<()>; 2] =
        [Writer::brief_verdict, Writer::explained_verdict];
    let _: fn(Out) -> io::Result<Vec<u8>> = Writer::into_inner;
    let _: fn(&Path, &[&str]) -> Res<()> = format::check_ending;
    let _: fn(&Path) -> Res<ProofFormat> = ProofFormat::of_path;

    let _: fn(&Path, &Stop) -> Res<StagedFile> = StagedFile::create_until;
    let _: fn(std::fs::File, &Stop) -> StagedFile = StagedFile::direct;
    let _: [for<'a> fn(&'a mut StagedFile, &str) -> Option<&'a Path>; 2] =
        [StagedFile::make_way, StagedFile::set_aside];
    let _: fn() = StagedFile::discard_all;
    let _: fn(&Stop, Option<u64>) -> Stop = Stop::within_memory;
    let _: fn(&Stop) -> bool = Stop::is_out_of_memory;
    let _ = |answer: Box<Answer>| Error::ProofLost {
        answer,
        cause: Error::Stopped(String::new()).into(),
    };
}

#[allow(dead_code)]
fn optima_conflicts_and_assumptions() {
    use subsq_sat::formula::{Assumed, Formula, Literal};

    let _: fn(ProblemBuilder, &str) -> ProblemBuilder = ProblemBuilder::pool;
    let _: [fn(&str) -> Objective; 2] = [Objective::minimize, Objective::maximize];
    let _: fn(&Objective) -> &str = Objective::name;
    let _: fn(&Problem, &Objective, &Options, &Stop, fn(&Answer)) -> Res<Answer> = optimize;
    let _: fn(Options, bool) -> Options = Options::with_why;
    let _: fn(&Answer) -> bool = Answer::is_complete;
    let _ = |x: Answer| -> (Option<Optimum>, Option<Conflict>) { (x.optimum, x.conflict) };
    let _ = |x: Optimum| -> (Objective, [Vec<i64>; 2], bool, String) {
        (x.objective, [x.value, x.bound], x.optimal, x.ground)
    };
    let _ = |x: Conflict| -> (Vec<Demand>, bool, Problem, String) {
        (x.demands, x.minimal, x.problem, x.ground)
    };
    let _: fn(&Formula, Vec<Literal>, u64, &Stop) -> Res<Assumed> = Formula::solve_assuming;
    let _ = |x: Assumed| -> (Outcome, Vec<Literal>) { (x.outcome, x.core) };
    let _: fn(&Formula, &Stop) -> Squares = Formula::squares;
}

#[allow(dead_code)]
fn series_classes_and_models() {
    let _: fn(usize, Option<u64>) -> Res<SeriesTable> = SeriesTable::new;
    let _ = |x: &SeriesTable| -> Vec<(Vec<i64>, u64)> { x.list().collect() };
    let _ = |x: SeriesTable| -> (Problem, String, Vec<(u64, String)>) {
        (x.problem, x.series, x.by_residuum)
    };
    let _: fn(&mut Out, &SeriesTable) -> io::Result<()> = Writer::series_table;
    let _: fn(&mut Out, &[i64], u64) -> io::Result<()> = Writer::series;
    let _ = |x: Count| -> [Option<u64>; 2] { [x.symmetries, x.classes] };
    let _: fn(&Problem) -> Res<String> = Problem::to_minizinc;
}

#[allow(dead_code)]
fn puzzles_and_hints() {
    let _: fn(&Problem, &PuzzleOptions, &Stop, fn(&Puzzle)) -> Res<Puzzles> = puzzles;
    let _: [fn(&Problem, Option<&Square>, &Stop) -> Res<Hint>; 2] = [hint, explain];
    let x = PuzzleOptions::default().with_level(Level::Easy).with_limit(1).with_seed(1);
    let x = x.with_explain(true);
    let _: (Level, usize, u64, bool) = (x.level, x.limit, x.seed, x.explain);
    let _ = ([Level::Medium, Level::Hard], Level::NAMES);
    let _ = [Standing::Open, Standing::Solved, Standing::Wrong, Standing::Unknown];
    let _ = |x: Puzzles| -> (Problem, Vec<Puzzle>, bool, Option<String>) {
        (x.problem, x.puzzles, x.complete, x.reason)
    };
    let _ = |x: Puzzle| -> (Problem, [Square; 2], Level, String, Vec<Step>) {
        (x.problem, [x.given, x.square], x.level, x.ground, x.steps)
    };
    let _ = |x: Step| -> ([usize; 2], i64, Option<Level>, String) {
        ([x.row, x.column], x.value, x.level, x.message)
    };
    let _ = |x: Hint| -> (Problem, Square, Standing, Vec<Step>, Vec<(usize, usize)>, String) {
        (x.problem, x.given, x.status, x.steps, x.wrong, x.message)
    };
    let _: fn(&mut Out, &Puzzles) -> io::Result<()> = Writer::puzzles;
    let _: fn(&mut Out, &Hint) -> io::Result<()> = Writer::hint;
    let _: fn(&mut Out, &Problem) -> io::Result<()> = Writer::partial;
}

#[allow(dead_code)]
fn what_the_page_needs() {
    let _: fn(&Problem, &[Option<i64>]) -> Res<Inspection> = Problem::inspect;
    let _: fn(ProofFormat) -> ProofFile = ProofFile::in_memory;
    let _: fn(&ProofFile) -> Option<Vec<u8>> = ProofFile::take;
    let _ = |x: Progress| -> u64 { x.squares };
    implement!([Serialize] Inspection, Puzzle, Hint, SeriesTable);
}
