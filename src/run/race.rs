//! Races between threads, with the same winner every time.
//!
//! Each thread keeps a clock that counts its own work. The winner is the one that answers at the
//! earliest reading of its clock, not of the wall's, so scheduling cannot change the result.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use super::pace::Pace;
use super::stop::Stop;
use super::threads::together;
use crate::error::Error;

const NAP: Duration = Duration::from_micros(300);

struct Race {
    stop: Stop,
    /// Each runner's time, multiplied by the number of runners, plus its lane. So there are no ties.
    clocks: Vec<AtomicU64>,
    /// The earliest time at which an answer was claimed.
    finish: AtomicU64,
}

struct Runner<'a> {
    race: &'a Race,
    lane: usize,
}

/// Runs a search in each lane, on a thread of its own, until one wins, one fails, all give up or
/// `stop` is raised. It may [claim](Pace::claim) its answer early, to finish it only if it has won.
pub(crate) fn race<T: Send>(
    lanes: usize,
    stop: &Stop,
    search: impl Fn(usize, &dyn Pace) -> Result<Option<T>, Error> + Sync,
) -> Result<Option<T>, Error> {
    let clocks = (0..lanes as u64).map(AtomicU64::new).collect();
    let race = &Race { stop: stop.child(), clocks, finish: AtomicU64::new(u64::MAX) };
    let runners = (0..lanes).map(|lane| Runner { race, lane }).collect();
    let answers = together(runners, &race.stop, |runner| {
        Ok(search(runner.lane, &runner)?.filter(|_| runner.claim()))
    })?;
    Ok(answers.into_iter().flatten().next())
}

impl Runner<'_> {
    fn now(&self) -> u64 {
        self.race.clocks[self.lane].load(SeqCst)
    }

    fn wait_for_the_others(&self, is_pointless: impl Fn() -> bool) {
        let Race { clocks, finish, .. } = self.race;
        while clocks.iter().any(|clock| clock.load(SeqCst) < self.now())
            && self.now() <= finish.load(SeqCst)
            && !is_pointless()
        {
            thread::sleep(NAP);
        }
    }
}

impl Pace for Runner<'_> {
    fn stop(&self) -> &Stop {
        &self.race.stop
    }

    fn advance(&self, work: u64) -> bool {
        let Race { stop, clocks, finish } = self.race;
        clocks[self.lane].fetch_add(work * clocks.len() as u64, SeqCst);
        !stop.is_raised() && self.now() < finish.load(SeqCst)
    }

    fn claim(&self) -> bool {
        self.race.finish.fetch_min(self.now(), SeqCst);
        self.wait_for_the_others(|| false);
        self.race.finish.load(SeqCst) == self.now()
    }

    fn let_others_catch_up(&self, is_pointless: &dyn Fn() -> bool) {
        self.wait_for_the_others(|| self.race.stop.is_raised() || is_pointless());
    }
}

/// Nobody waits for a runner that has left, however it left.
impl Drop for Runner<'_> {
    fn drop(&mut self) {
        self.race.clocks[self.lane].store(u64::MAX, SeqCst);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_work_wins_however_slow_its_thread() {
        let winner = race(3, &Stop::new(), |lane, pace| {
            let (steps, pause) = [(30, 0), (20, 500), (u64::MAX, 0)][lane];
            let step = |_| {
                thread::sleep(Duration::from_micros(pause));
                pace.advance(1000)
            };
            Ok((0..steps).all(step).then_some(lane))
        });
        assert_eq!(winner.unwrap(), Some(1));
    }

    #[test]
    fn an_error_ends_the_race() {
        let ended = race::<()>(2, &Stop::new(), |lane, pace| {
            while lane == 0 && pace.advance(1) {}
            if lane == 0 { Ok(None) } else { Err(Error::Invalid("no".into())) }
        });
        assert!(ended.is_err());
    }
}
