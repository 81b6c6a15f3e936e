//! The one further deduction of hard puzzles: suppose a value, and reach a dead end in a few forced moves.

use super::deduction::{Board, DeadEnd, Move};

/// The most candidates of a blank that a person is asked to try in turn.
const MAX_CANDIDATES: usize = 3;

/// The most forced moves that a person is asked to keep in mind.
pub(crate) const MAX_MOVES: usize = 3;

/// A move, and why none of the cell's other candidates can be right.
pub(crate) struct Supposition {
    pub conclusion: Move,
    pub trials: Vec<Trial>,
}

/// With this value in the cell, these moves are forced, and then the board is at a dead end.
pub(crate) struct Trial {
    pub value: i64,
    pub moves: Vec<Move>,
    pub end: DeadEnd,
}

impl Board<'_> {
    /// A supposition whose trials take at most so many moves. Knowing a `solution` of the board only saves
    /// the trials that cannot fail.
    pub fn supposition(
        &self,
        solution: &[i64],
        most: usize,
    ) -> Result<Option<Supposition>, DeadEnd> {
        let mut blanks = self.candidates()?;
        blanks.retain(|(_, values)| values.len() <= MAX_CANDIDATES);
        blanks.sort_by_key(|(_, values)| values.len());
        Ok(blanks.into_iter().find_map(|(cell, values)| {
            let others = values.into_iter().filter(|&value| value != solution[cell]);
            let trials =
                others.map(|value| self.trial((cell, value), most)).collect::<Option<_>>()?;
            Some(Supposition { conclusion: (cell, solution[cell]), trials })
        }))
    }

    /// The shortest way from this move to a dead end.
    fn trial(&self, (cell, value): Move, most: usize) -> Option<Trial> {
        let board = self.after((cell, value));
        let least = board.rounds_to_a_dead_end(most)?;
        let (moves, end) = (least..=most).find_map(|length| board.way_to_a_dead_end(length))?;
        Some(Trial { value, moves, end })
    }

    fn way_to_a_dead_end(&self, length: usize) -> Option<(Vec<Move>, DeadEnd)> {
        let moves = match self.medium_moves() {
            Err(end) => return Some((Vec::new(), end)),
            Ok(moves) => moves,
        };
        self.rounds_to_a_dead_end(length)?;
        moves.into_iter().find_map(|first| {
            let (rest, end) = self.after(first).way_to_a_dead_end(length - 1)?;
            Some(([vec![first], rest].concat(), end))
        })
    }

    /// A lower bound on the moves to a dead end, unless it is over `most`. Each round makes all the moves
    /// that are forced, which gets at least as far as any one of them.
    fn rounds_to_a_dead_end(&self, most: usize) -> Option<usize> {
        let mut board = self.clone();
        for round in 0..=most {
            let Ok(moves) = board.medium_moves() else { return Some(round) };
            if moves.is_empty() || round == most {
                break;
            } else if moves.into_iter().try_for_each(|forced| board.put_forced(forced)).is_err() {
                return Some(round + 1);
            }
        }
        None
    }
}
