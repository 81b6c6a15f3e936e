//! Finds, counts, verifies and rules out Kochański's magic squares of subtraction.
//!
//! The line 1, 6, 13, 2 has the [`residuum`] 13 − 6 + 2 − 1 = 8: sort it in decreasing order, and add
//! it with alternating signs. A square of subtraction of order n holds 1 to n², and all its rows,
//! columns and both diagonals have the same residuum. `docs/glossary.md` explains the other terms.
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
//! | build one by a known construction | [`construct()`], and the module [`construct`](mod@construct) |
//! | count or list them | [`count()`], [`squares`], [`list_all`], [`merge`] |
//! | estimate their number | [`estimate()`], [`merge_results`] |
//! | count or list the sets that can be a line | [`SeriesTable`] |
//! | make puzzles, and give hints | [`puzzles`], [`restore_puzzles`], [`hint`], [`explain`] |
//! | check one | [`Square::check`], [`Problem::verify`] |
//! | add clauses of your own | [`AddedClauses`], [`formula`] |
//! | let a third party check a "none" or a count | [`Certificate`] |
//! | go through an outside solver | [`dimacs`] |
//! | read and write squares | [`format`](mod@format) |
//! | see which engines will run, and in how much memory | [`plan()`], [`predicted_memory`] |
//! | ask any of these as the command does, or from JSON | [`Request`] |
//! | limit time or memory, or cancel | [`Stop`] |
//!
//! The library never prints or exits, and every square that it finds or builds has passed the
//! core checker.
//!
//! A call that is given one thread starts no other, never sleeps, and needs no temporary file. So the
//! library also runs on `wasm32-unknown-unknown`, through wasm-bindgen, and finds the same squares there.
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

mod analysis;
mod answer;
/// The command, for `main.rs` and the Python package. It is no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
pub mod format;
mod macros;
mod model;
mod run;
mod sat;
mod search;
mod task;

pub use analysis::objective::Objective;
pub use answer::{
    Answer, Conflict, Count, Engine, Estimate, Family, FamilySize, Figure, Hint, Level, Method,
    Optimum, Outcome, Puzzle, PuzzleOptions, Puzzles, SeriesTable, Shard, ShardAnswer, Spectrum,
    Squares, Standing, Statistics, Step, Tally,
};
pub use error::Error;
pub use format::puzzle_file::PuzzleRules;
pub use model::problem::{Demand, Problem, ProblemBuilder};
pub use model::square::{
    Fault, Line, LineKind, MAX_ORDER, NumberSet, Report, Rule, Rules, Square, Total, residuum,
};
pub use run::files::staged::StagedFile;
pub use run::stop::Stop;
pub use sat::added::AddedClauses;
pub use sat::encode::{Encoder, Encoding, Streamliner};
pub use sat::proof::export::{ProofFile, ProofFormat};
pub use sat::{dimacs, formula};
pub use search::construct;
pub use search::construct::catalogue::{construct, construct_for, construct_on};
pub use search::count::{CountOptions, Progress, merge};
pub use search::estimate::{EstimateOptions, estimate};
pub use task::certificate::Certificate;
pub use task::count::count;
pub use task::inspection::Inspection;
pub use task::list::{distinct_squares, list_all, list_distinct, squares};
pub use task::merge::{Merged, merge_results};
pub use task::optimize::optimize;
pub use task::plan::{
    JobDescription, Options, Plan, Strategy, Task, plan, predicted_memory, predicted_memory_until,
};
pub use task::puzzle::{explain, hint, puzzles, restore_puzzles};
pub use task::solve::{solve, solve_shard};
pub use task::spectrum::spectrum;
pub use task::{Observer, Operation, ProblemSpec, Request, Response, RuleSpec, Settings, Values};
