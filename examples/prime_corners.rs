//! A square of order 6 with residuum 18 whose four corners are prime.

use subsq_sat::formula::Formula;
use subsq_sat::{Encoding, Error, Outcome, Problem, Stop};

fn main() -> Result<(), Error> {
    let mut formula = Formula::new(&Problem::new(6)?.with_residuum(18), Encoding::Network)?;
    let primes = (2..=36).filter(|&v| (2..v).all(|divisor| v % divisor != 0));
    for (row, column) in [(0, 0), (0, 5), (5, 0), (5, 5)] {
        let choices = primes.clone().map(|prime| formula.holds(row, column, prime));
        formula.add_clause(choices.collect::<Result<Vec<_>, _>>()?)?;
    }
    match formula.solve(0, &Stop::new())? {
        Outcome::Sat(square) => square.rows().for_each(|row| println!("{row:2?}")),
        other => println!("{other:?}"),
    }
    Ok(())
}
