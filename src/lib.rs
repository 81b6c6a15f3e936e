//! Finds, counts, verifies and rules out Kochański's magic squares of subtraction.
//!
//! Sort a line in decreasing order and add it with alternating signs: that is its [`residuum`]. In
//! a normal square of order n, which holds 1…n², all rows, columns and both diagonals have the
//! same one.
//!
//! ```
//! use subsq_sat::{Options, Problem, Stop, Strategy, dimacs, solve};
//!
//! let problem = Problem::new(6)?.with_residuum(18);
//! let options = Options::default().with_strategy(Strategy::Sat);
//!
//! let mut cnf = Vec::new(); // the formula, for any other solver
//! dimacs::write_plain(&problem, &options.encoder, &mut cnf, &Stop::new())?;
//!
//! let answer = solve(&problem, &options, &Stop::new())?;
//! let square = answer.square().expect("Kochański's challenge has a solution");
//! assert_eq!(problem.verify(square)?, 18);
//! # Ok::<(), subsq_sat::Error>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | ask a question | [`Problem`] |
//! | state your own lines, values, cells and rules | [`Problem::builder`], [`Problem::from_toml`] |
//! | find a square, or show that there is none | [`solve`], [`spectrum()`] |
//! | find the best square | [`optimize`] |
//! | learn why there is none | [`Options::why`], [`Conflict`] |
//! | split a search between machines | [`solve_shard`], [`merge_results`] |
//! | build one with no search | [`construct()`], and the module [`construct`](mod@construct) |
//! | count or list them | [`count()`], [`squares`], [`list_all`], [`merge`] |
//! | estimate their number | [`estimate()`], [`merge_results`] |
//! | count or list the sets that can be a line | [`SeriesTable`] |
//! | make puzzles, and give hints | [`puzzles`], [`hint`], [`explain`] |
//! | check one | [`Square::check`], [`Problem::verify`] |
//! | add clauses of your own | [`formula`] |
//! | go through an outside solver | [`dimacs`] |
//! | read and write squares | [`format`](mod@format) |
//! | see which engines will run, and in how much memory | [`plan()`], [`predicted_memory`] |
//! | ask any of these as the command does, or from JSON | [`Request`] |
//! | limit time or memory, or cancel | [`Stop`] |
//!
//! The library never prints or exits, and every square that it finds or builds has passed the
//! core checker.
//!
//! With one thread, no call starts another or sleeps, and none needs a file that it was not given.
//! So the library runs on `wasm32-unknown-unknown`, through wasm-bindgen, with the same squares.
//!
//! # Cargo features
//!
//! All are on by default. With `default-features = false`, every engine is still there.
//!
//! | feature | adds |
//! | --- | --- |
//! | `cli` | the command `subsq-sat`, and both other features |
//! | `workbook` | reading xlsx, xls and ods, and writing xlsx |
//! | `html` | reading HTML and MathML |

#![warn(missing_docs, clippy::missing_errors_doc, clippy::disallowed_methods)]

mod anneal;
mod answer;
/// The command, for `main.rs` and the Python package. It is no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod construct;
mod count;
mod error;
mod estimate;
pub mod format;
mod options;
mod plan;
mod problem;
mod puzzle;
mod run;
mod sat;
mod series;
mod square;
mod task;

pub use answer::{
    Answer, Conflict, Count, Engine, Estimate, Figure, Hint, Level, Method, Optimum, Outcome,
    Puzzle, Puzzles, SeriesTable, Shard, ShardAnswer, Spectrum, Squares, Standing, Statistics,
    Step, Tally,
};
pub use construct::choice::{construct, construct_for, construct_on};
pub use count::{CountOptions, Progress, merge};
pub use error::Error;
pub use estimate::{EstimateOptions, estimate};
pub use plan::{
    JobDescription, Merged, Options, Plan, Strategy, Task, count, distinct_squares, list_all,
    list_distinct, merge_results, optimize, plan, predicted_memory, predicted_memory_until, solve,
    solve_shard, spectrum, squares,
};
pub use problem::{Demand, Inspection, Objective, Problem, ProblemBuilder, PuzzleRules};
pub use puzzle::{PuzzleOptions, explain, hint, puzzles};
pub use run::staged::StagedFile;
pub use run::stop::Stop;
pub use sat::encode::{Encoder, Encoding, Streamliner};
pub use sat::solver::{ProofFile, ProofFormat};
pub use sat::{dimacs, formula};
pub use square::{Fault, Line, LineKind, MAX_ORDER, Report, Rule, Rules, Square, Total, residuum};
pub use task::{Observer, Operation, ProblemSpec, Request, Response, RuleSpec, Settings, Values};
