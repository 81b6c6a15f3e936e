//! The library's side of `binding.py`: for each Python call on a line of standard input, it does the
//! same in Rust and prints the seconds that took.

use std::hint::black_box;
use std::io;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use subsq_sat::formula::Formula;
use subsq_sat::{
    CountOptions, Encoding, EstimateOptions, Options, Problem, Rules, Square, Stop, construct,
    count, estimate, solve, spectrum, squares,
};

fn run(call: &str, square_of_order_102: &Square) -> Result<()> {
    let problem =
        |order, residuum: Option<i64>| Problem::new(order).map(|it| it.with_residuum(residuum));
    // The package, like the command, always watches the memory.
    let (options, stop) = (&Options::default(), &Stop::new().within_memory(None));
    match call {
        "solve(3)" => drop(solve(&problem(3, None)?, options, stop)?),
        "solve(5, 12)" => drop(solve(&problem(5, Some(12))?, options, stop)?),
        "solve(4, 8)" => drop(solve(&problem(4, Some(8))?, options, stop)?),
        "spectrum(3, threads=1)" => drop(spectrum(&problem(3, None)?, options, stop, |_| {})?),
        "construct(10)" => drop(construct(10, None, 0)?),
        "construct(1002)" => drop(construct(1002, None, 0)?),
        "count(4)" => drop(count(&problem(4, None)?, &CountOptions::default(), stop, |_| {})?),
        "estimate(5, 12)" => {
            drop(estimate(&problem(5, Some(12))?, &EstimateOptions::default(), stop, |_| {})?);
        }
        "verify([[6, 9, 2], [3, 5, 7], [8, 1, 4]])" => {
            black_box(Square::new(vec![6, 9, 2, 3, 5, 7, 8, 1, 4])?.check(&Rules::default()));
        }
        "verify(array_of_order_102)" => {
            black_box(square_of_order_102.check(&Rules::default()));
        }
        "Formula(4, 8)" => drop(Formula::new(&problem(4, Some(8))?, Encoding::Network)?),
        "list(squares(4))" => {
            let listed = squares(&problem(4, None)?, &CountOptions::default(), stop)?;
            listed.collect::<Result<Vec<_>, _>>()?;
        }
        _ => bail!("there is no such call: {call}"),
    }
    Ok(())
}

fn main() -> Result<()> {
    let built = construct(102, None, 0)?;
    let square = built.square().context("order 102 has a construction")?;
    for call in io::stdin().lines() {
        let (call, start) = (call?, Instant::now());
        run(&call, square)?;
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
