//! The stages for a square whose lines can stand anywhere.
//!
//! The rows are drawn first. Shuffling within the rows then gives the columns, a new order of the
//! columns gives the main diagonal, and one new order for rows and columns alike gives the other. So
//! even the last lines have many ways to be drawn.

use fastrand::Rng;

use super::particle_filter::{Arrangement, Stages, Thresholds, draw};

/// What a line must have. With a sum alone, the squares are the ordinary magic ones.
pub(super) struct LineTest {
    pub residuum: Option<i64>,
    pub sum: Option<i64>,
}

/// An arrangement has the cells, row by row, then an order of the columns, and one of both.
pub(super) struct Lines {
    n: usize,
    test: LineTest,
    thresholds: Thresholds,
}

impl Lines {
    /// The order must be 2 or more.
    pub fn new(n: usize, test: LineTest) -> Self {
        Self { n, test, thresholds: Thresholds::new(n * n) }
    }

    #[inline]
    fn passes(&mut self, entry: impl Fn(usize) -> u16) -> bool {
        let values = (0..self.n).map(&entry);
        self.test.sum.is_none_or(|sum| values.clone().map(i64::from).sum::<i64>() == sum)
            && self.test.residuum.is_none_or(|r| self.thresholds.residuum(values) == r)
    }
}

impl Stages for Lines {
    fn start(&self) -> Vec<u16> {
        let n = self.n as u16;
        (1..=n * n).chain(0..n).chain(0..n).collect()
    }

    fn varieties(&self) -> Vec<f64> {
        let (n, orders) = (self.n, (1..=self.n).map(|k| k as f64).product());
        let rows = (0..n - 1)
            .map(|row| (0..n).map(|k| (n * (n - row) - k) as f64 / (k + 1) as f64).product());
        let columns = (0..n - 1).map(|column| ((n - column) as f64).powi(n as i32));
        rows.chain(columns).chain([orders, orders]).collect()
    }

    /// The last row is drawn with the one before it, and so is the last column.
    #[inline]
    fn attempt(&mut self, stage: usize, arrangement: &mut Arrangement, rng: &mut Rng) -> bool {
        let n = self.n;
        let (cells, orders) = arrangement.split_at_mut(n * n);
        let (columns, both) = orders.split_at_mut(n);
        let lines = |k: usize| k..if k + 2 == n { n } else { k + 1 };
        if stage < n - 1 {
            draw(cells, n * stage..n * (stage + 1), rng);
            lines(stage).all(|i| self.passes(|j| cells[n * i + j]))
        } else if stage < 2 * (n - 1) {
            let column = stage - (n - 1);
            for row in cells.chunks_exact_mut(n) {
                draw(row, column..column + 1, rng);
            }
            lines(column).all(|j| self.passes(|i| cells[n * i + j]))
        } else if stage == 2 * (n - 1) {
            draw(columns, 0..n - 1, rng);
            self.passes(|i| cells[n * i + usize::from(columns[i])])
        } else {
            draw(both, 0..n - 1, rng);
            let place = |k: usize| usize::from(both[k]);
            self.passes(|k| cells[n * place(k) + usize::from(columns[place(n - 1 - k)])])
        }
    }
}
