//! Races between searches, with the same winner every time.
//!
//! Each runner keeps a clock that counts its own work, scaled to roughly nanoseconds. The winner
//! is the one that answers at the earliest reading of its clock, not of the wall's, so scheduling
//! cannot change the result. The same clocks share out the cores: a runner waits while enough
//! others are behind it.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use crate::error::Error;
use crate::run::stop::Stop;
use crate::run::threads::together;

/// How far a runner may get ahead of those that it shares a core with.
const TURN: u64 = 20_000_000;
const NAP: Duration = Duration::from_micros(300);

/// A search. It may [`Pace::claim`] its answer early, to finish it only if it has won.
pub(crate) type Runner<'a, T> = Box<dyn FnOnce(&Pace<'_>) -> Result<Option<T>, Error> + Send + 'a>;

/// A runner's view of its race.
pub(crate) struct Pace<'a> {
    race: &'a Race,
    lane: usize,
}

struct Race {
    stop: Stop,
    cores: usize,
    /// Each runner's time, multiplied by the number of runners, plus its lane. So there are no ties.
    clocks: Vec<AtomicU64>,
    /// The earliest time at which an answer was claimed.
    finish: AtomicU64,
}

/// Runs the searches on `cores` cores until one wins, one fails, all give up or `stop` is raised.
pub(crate) fn race<T: Send>(
    runners: Vec<Runner<'_, T>>,
    cores: usize,
    stop: &Stop,
) -> Result<Option<T>, Error> {
    let race = &Race::new(runners.len(), cores, stop);
    let paces = (0..runners.len()).map(|lane| Pace { race, lane });
    let answers = together(paces.zip(runners).collect(), &race.stop, |(pace, runner)| {
        Ok(runner(&pace)?.filter(|_| pace.claim()))
    })?;
    Ok(answers.into_iter().flatten().next())
}

/// Runs one search with no rival.
pub(crate) fn alone<T>(stop: &Stop, search: impl FnOnce(&Pace<'_>) -> T) -> T {
    search(&Pace { race: &Race::new(1, 1, stop), lane: 0 })
}

impl Race {
    fn new(lanes: usize, cores: usize, stop: &Stop) -> Self {
        Self {
            stop: stop.child(),
            cores: cores.max(1),
            clocks: (0..lanes as u64).map(AtomicU64::new).collect(),
            finish: AtomicU64::new(u64::MAX),
        }
    }
}

impl Pace<'_> {
    /// Records `work` done, waits for this runner's turn, and says whether to go on.
    pub fn advance(&self, work: u64) -> bool {
        let Race { stop, cores, clocks, finish } = self.race;
        let lanes = clocks.len() as u64;
        let now = clocks[self.lane].fetch_add(work * lanes, SeqCst) + work * lanes;
        while !stop.is_raised() && now < finish.load(SeqCst) {
            if self.behind(now.saturating_sub(TURN * lanes)) < *cores {
                return true;
            }
            thread::sleep(NAP);
        }
        false
    }

    /// Claims an answer, waits until no other runner can have an earlier one, and says whether
    /// this one won.
    pub fn claim(&self) -> bool {
        let Race { clocks, finish, .. } = self.race;
        let now = clocks[self.lane].load(SeqCst);
        finish.fetch_min(now, SeqCst);
        while finish.load(SeqCst) == now && self.behind(now) > 0 {
            thread::sleep(NAP);
        }
        finish.load(SeqCst) == now
    }

    /// Waits until no other runner's clock is behind this one's, or there is no more reason to.
    /// What runners do right after that happens in the same order every time.
    pub fn let_others_catch_up(&self, is_pointless: impl Fn() -> bool) {
        let Race { stop, clocks, finish, .. } = self.race;
        let now = clocks[self.lane].load(SeqCst);
        while self.behind(now) > 0
            && now < finish.load(SeqCst)
            && !stop.is_raised()
            && !is_pointless()
        {
            thread::sleep(NAP);
        }
    }

    /// The signal that ends the whole race.
    pub fn stop(&self) -> &Stop {
        &self.race.stop
    }

    /// How many runners have not reached `time`.
    fn behind(&self, time: u64) -> usize {
        self.race.clocks.iter().filter(|clock| clock.load(SeqCst) < time).count()
    }
}

/// Nobody waits for a runner that has left, however it left.
impl Drop for Pace<'_> {
    fn drop(&mut self) {
        self.race.clocks[self.lane].store(u64::MAX, SeqCst);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A runner that answers `name` after `steps` steps, each of which really takes `pause`.
    fn runner(name: &'static str, steps: u64, pause: u64) -> Runner<'static, &'static str> {
        Box::new(move |pace| {
            for _ in 0..steps {
                thread::sleep(Duration::from_micros(pause));
                if !pace.advance(TURN / 3) {
                    return Ok(None);
                }
            }
            Ok(Some(name))
        })
    }

    #[test]
    fn the_least_work_wins_however_slow_its_thread() {
        for cores in 1..=3 {
            let runners = vec![
                runner("quick", 30, 0),
                runner("slow", 20, 500),
                runner("endless", u64::MAX, 0),
            ];
            assert_eq!(race(runners, cores, &Stop::new()).unwrap(), Some("slow"));
        }
    }

    #[test]
    fn an_error_ends_the_race() {
        let failing: Runner<'_, &str> = Box::new(|_| Err(Error::Invalid("no".into())));
        assert!(race(vec![runner("endless", u64::MAX, 0), failing], 2, &Stop::new()).is_err());
    }
}
