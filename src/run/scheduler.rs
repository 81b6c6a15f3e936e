//! Several searches on one thread.
//!
//! Each has a clock that counts its own work, and the one that is furthest behind has the turn. Most
//! searches [`pause`] when they are ahead. varisat cannot, but it reports its work all the time, and
//! so *hosts* the others: they get their turns inside [`Pace::advance`].
//!
//! A guest that does not pause either would never give the thread back. It is cut off after a while,
//! and later starts again with a longer allowance.

use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::rc::{Rc, Weak};

use super::pace::{Pace, pause, resume};
use super::stop::Stop;
use crate::error::Error;

/// How far a search may get ahead before it hosts the others.
const LEAD: u64 = 5_000_000;

/// How long a guest may at first go without a pause, and by what that is multiplied each time.
const FIRST_ALLOWANCE: u64 = 250_000_000;
const GROWTH: u64 = 3;

/// The clock of a search that has ended.
const ENDED: u64 = u64::MAX;

/// Runs searches until one answers, one fails or all give up. There is one for each start, the first
/// reading of its clock. `thread` hears of the work of all.
pub(crate) fn interleave<T>(
    starts: &[u64],
    thread: &dyn Pace,
    search: impl AsyncFn(usize, &dyn Pace) -> Result<Option<T>, Error>,
) -> Result<Option<T>, Error> {
    let mut result = Ok(None);
    let (search, shared) = (&search, &RefCell::new(&mut result));
    let state = &State {
        thread,
        clocks: starts.iter().copied().map(Cell::new).collect(),
        has_a_guest: Cell::new(false),
        is_over: Cell::new(false),
    };
    let runs = Rc::new_cyclic(|runs| {
        let run = |index: usize| -> Run<'_> {
            let turn = Turn::new(state, Weak::clone(runs), index);
            RefCell::new(Box::pin(async move {
                let found = turn.run(search).await;
                state.clocks[index].set(ENDED);
                if !matches!(found, Ok(None)) && !state.is_over.replace(true) {
                    **shared.borrow_mut() = found;
                }
            }))
        };
        Runs((0..starts.len()).map(run).collect())
    });
    while let Some(last) = state.last_before(ENDED) {
        runs.resume(last);
    }
    drop(runs);
    result
}

struct State<'a> {
    thread: &'a dyn Pace,
    clocks: Vec<Cell<u64>>,
    has_a_guest: Cell<bool>,
    is_over: Cell<bool>,
}

impl State<'_> {
    /// The search that is furthest behind, if it has not reached `time` and none has answered.
    fn last_before(&self, time: u64) -> Option<usize> {
        let last = (0..self.clocks.len()).min_by_key(|&index| self.clocks[index].get())?;
        (self.clocks[last].get() < time && !self.is_over.get()).then_some(last)
    }
}

type Run<'a> = RefCell<Pin<Box<dyn Future<Output = ()> + 'a>>>;

struct Runs<'a>(Vec<Run<'a>>);

impl Runs<'_> {
    fn resume(&self, index: usize) {
        let _ = resume(self.0[index].borrow_mut().as_mut());
    }
}

/// One search's place among those that take turns.
struct Turn<'a> {
    state: &'a State<'a>,
    runs: Weak<Runs<'a>>,
    index: usize,
    allowance: Cell<u64>,
    /// Its work as a guest since it last could have paused.
    overstay: Cell<u64>,
}

impl<'a> Turn<'a> {
    fn new(state: &'a State<'a>, runs: Weak<Runs<'a>>, index: usize) -> Self {
        Self { state, runs, index, allowance: Cell::new(FIRST_ALLOWANCE), overstay: Cell::new(0) }
    }

    async fn run<T>(
        &self,
        search: impl AsyncFn(usize, &dyn Pace) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        // The first gets its turn even after the stop: arithmetic takes no time.
        while self.index == 0 || self.advance(0) {
            let found = search(self.index, self).await?;
            if found.is_some() || !self.is_cut_off() {
                return Ok(found);
            }
            self.allowance.update(|allowance| allowance.saturating_mul(GROWTH));
            self.overstay.set(0);
            pause(self).await;
        }
        Ok(None)
    }

    fn is_cut_off(&self) -> bool {
        self.overstay.get() > self.allowance.get()
    }
}

impl Pace for Turn<'_> {
    fn stop(&self) -> &Stop {
        self.state.thread.stop()
    }

    fn advance(&self, work: u64) -> bool {
        let State { thread, clocks, has_a_guest, is_over } = self.state;
        clocks[self.index].update(|clock| clock + work);
        if has_a_guest.get() {
            self.overstay.update(|overstay| overstay + work);
            return thread.advance(work) && !self.is_cut_off();
        }
        let due = clocks[self.index].get().saturating_sub(LEAD);
        while let Some(guest) = self.state.last_before(due)
            && let Some(runs) = self.runs.upgrade()
        {
            has_a_guest.set(true);
            runs.resume(guest);
            has_a_guest.set(false);
        }
        !is_over.get() && thread.advance(work)
    }

    fn is_ahead(&self) -> bool {
        if !self.is_cut_off() {
            self.overstay.set(0);
        }
        self.state.last_before(self.state.clocks[self.index].get()).is_some()
    }

    fn claim(&self) -> bool {
        self.state.thread.claim()
    }

    fn let_others_catch_up(&self, is_pointless: &dyn Fn() -> bool) {
        self.state.thread.let_others_catch_up(is_pointless);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each search is its start, its steps and whether it pauses. Gives the winner and all steps.
    fn run(searches: &[(u64, u64, bool)]) -> (Option<usize>, u64) {
        let starts: Vec<u64> = searches.iter().map(|search| search.0 * LEAD).collect();
        let all = Cell::new(0);
        let winner = interleave(&starts, &Stop::new(), async |index, pace| {
            let (_, steps, pauses) = searches[index];
            for _ in 0..steps {
                all.update(|all| all + 1);
                if !pace.advance(LEAD / 2) {
                    return Ok(None);
                }
                if pauses {
                    pause(pace).await;
                }
            }
            Ok(Some(index))
        });
        (winner.unwrap(), all.get())
    }

    #[test]
    fn searches_share_the_thread_and_lose_no_work_unless_two_cannot_pause() {
        const NEVER: u64 = u64::MAX;
        for (first, second) in [(true, true), (true, false), (false, true), (false, false)] {
            assert_eq!(run(&[(0, 100, first), (50, NEVER, second)]), (Some(0), 100));
            let (winner, steps) = run(&[(0, NEVER, first), (50, 1000, second)]);
            let most = if first || second { 2110 } else { 4000 };
            assert!(winner == Some(1) && (2090..most).contains(&steps), "{winner:?}, {steps}");
        }
    }
}
