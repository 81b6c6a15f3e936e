//! Cancelling leaves no thread running. This has a process to itself, to count them.

#![allow(deprecated, reason = "released programs call those too")]
#![cfg(target_os = "linux")]

use std::ops::ControlFlow;
use std::time::Duration;

use subsq_sat::{CountOptions, Options, Problem, Stop, Strategy, count, list, solve, spectrum};

fn threads() -> usize {
    // The kernel drops a joined thread's entry a moment after the join.
    std::thread::sleep(Duration::from_millis(100));
    std::fs::read_dir("/proc/self/task").unwrap().count()
}

#[test]
fn every_search_joins_its_threads() {
    let before = threads();
    let soon = || Stop::new().after(Duration::from_millis(200));
    let order = |n| Problem::new(n).unwrap();
    let mut options = Options::default();
    (options.threads, options.strategy) = (3, Strategy::Sat);

    let stop = Stop::new();
    let canceller = std::thread::spawn({
        let stop = stop.clone();
        move || {
            std::thread::sleep(Duration::from_millis(200));
            stop.cancel();
        }
    });
    assert!(solve(&order(5).with_residuum(12), &options, &stop).unwrap().is_unknown());
    canceller.join().unwrap();

    assert!(spectrum(&order(5), &options, &soon(), |_| {}).unwrap().residua[11].is_unknown());
    for n in [5, 6] {
        assert!(!count(&order(n), &CountOptions::default(), &soon(), |_| {}).unwrap().complete);
        assert!(
            !list(&order(n), &CountOptions::default(), false, &soon(), |_, _| {
                ControlFlow::Continue(())
            })
            .unwrap()
        );
    }
    assert_eq!(threads(), before);
}
