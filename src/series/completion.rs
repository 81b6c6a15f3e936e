//! Completes a well-filled partial square, by backtracking over whole lines.
//!
//! With half the cells given, a completion is often unique, and swaps seldom hit on it. But each
//! line then has few sets of values that finish it. We list those, and fill the cell with the
//! fewest values that all its lines still allow.

use fastrand::Rng;
use itertools::Itertools;

use crate::problem::Problem;
use crate::run::race::Pace;
use crate::square::{Line, Square, residuum};

/// A set of values: bit v − 1 stands for v.
type Mask = u64;

/// The most sets of values that are worth trying on all lines together.
const MAX_SETS: f64 = 3e5;

const WORK_PER_SET: u64 = 5;

pub(crate) fn applies(problem: &Problem) -> bool {
    if problem.given.is_none() || problem.associated || problem.size() > Mask::BITS as usize {
        return false;
    }
    let is_blank = |cell: &usize| problem.given(*cell).is_none();
    let unused = (0..problem.size()).filter(is_blank).count();
    let choose = |k: usize| (0..k).map(|i| (unused - i) as f64 / (i + 1) as f64).product::<f64>();
    let sets = |line: Line| choose(line.cells(problem.order).filter(is_blank).count());
    Line::all(problem.order, problem.pandiagonal).map(sets).sum::<f64>() <= MAX_SETS
}

/// Tries each residuum to its end.
pub(crate) fn search(problem: &Problem, rng: &mut Rng, pace: &Pace<'_>) -> Option<Square> {
    let n = problem.order;
    let cells = problem.given.as_ref()?.cells().to_vec();
    let unused = (1..=cells.len() as i64).filter(|value| !cells.contains(value)).collect_vec();
    let lines =
        Line::all(n, problem.pandiagonal).map(|line| line.cells(n).collect_vec()).collect_vec();

    let endings = |(index, line): (usize, &Vec<usize>)| {
        let given = line.iter().map(|&cell| cells[cell]).filter(|&value| value != 0).collect_vec();
        let needs_sum = problem.additive && index < 2 * n + 2;
        let missing_sum = problem.magic_sum() as i64 - given.iter().sum::<i64>();
        let sets = unused.iter().copied().combinations(n - given.len());
        sets.filter(|set| !needs_sum || set.iter().sum::<i64>() == missing_sum)
            .map(|set| {
                (
                    residuum(given.iter().chain(&set).copied()),
                    set.iter().map(|v| 1 << (v - 1)).sum(),
                )
            })
            .into_group_map()
    };
    let endings = lines.iter().enumerate().map(endings).collect_vec();
    let lines_of = (0..cells.len())
        .map(|cell| lines.iter().positions(|line| line.contains(&cell)).collect())
        .collect();

    let mut search = Search { cells, lines_of, rng, pace };
    let solved = problem.open_residua().into_iter().any(|r| {
        let open: Option<Vec<Vec<Mask>>> =
            endings.iter().map(|sets| sets.get(&r.into()).cloned()).collect();
        open.is_some_and(|open| search.fill(&open))
    });
    solved.then(|| Square::from_fn(n, |i, j| search.cells[i * n + j]))
}

struct Search<'a> {
    /// 0 is a blank.
    cells: Vec<i64>,
    lines_of: Vec<Vec<usize>>,
    rng: &'a mut Rng,
    pace: &'a Pace<'a>,
}

impl Search<'_> {
    /// `open` has, for each line, the sets of values that can still fill its blanks.
    fn fill(&mut self, open: &[Vec<Mask>]) -> bool {
        let allowed =
            open.iter().map(|sets| sets.iter().fold(0, |all, set| all | set)).collect_vec();
        let values = |cell: usize| {
            self.lines_of[cell].iter().fold(Mask::MAX, |values, &line| values & allowed[line])
        };
        let blanks = self.cells.iter().positions(|&value| value == 0);
        let Some(cell) = blanks.min_by_key(|&cell| values(cell).count_ones()) else { return true };
        let (values, turn) = (values(cell), self.rng.u32(..Mask::BITS));

        for v in (turn..Mask::BITS).chain(0..turn).filter(|v| values >> v & 1 == 1) {
            if !self
                .pace
                .advance(open.iter().map(|sets| sets.len() as u64 + 10).sum::<u64>() * WORK_PER_SET)
            {
                break;
            }
            let left = |(line, sets): (usize, &Vec<Mask>)| {
                let wanted = Mask::from(self.lines_of[cell].contains(&line)) << v;
                let sets = sets
                    .iter()
                    .filter(|&set| set & 1 << v == wanted)
                    .map(|set| set ^ wanted)
                    .collect_vec();
                (!sets.is_empty()).then_some(sets)
            };
            let left: Option<Vec<Vec<Mask>>> = open.iter().enumerate().map(left).collect();
            self.cells[cell] = i64::from(v) + 1;
            if left.is_some_and(|left| self.fill(&left)) {
                return true;
            }
        }
        self.cells[cell] = 0;
        false
    }
}
