//! One thread starts no other, and cancelling leaves none running. This has a process to itself, to
//! count them.

#![cfg(target_os = "linux")]

use std::ops::ControlFlow;
use std::time::Duration;

use subsq_sat::*;

fn threads() -> usize {
    // The kernel drops a joined thread's entry a moment after the join.
    std::thread::sleep(Duration::from_millis(100));
    std::fs::read_dir("/proc/self/task").unwrap().count()
}

#[test]
fn threads_start_only_when_asked_for_and_are_joined() {
    one_thread_starts_no_other();
    every_search_joins_its_threads();
}

/// A watcher counts the threads all the time.
fn one_thread_starts_no_other() {
    let (done, order) = (Stop::new(), |n| Problem::new(n).unwrap());
    let before = threads();
    let most = std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let now = |_| std::fs::read_dir("/proc/self/task").unwrap().count();
            (0..).take_while(|_| !done.is_raised()).map(now).max().unwrap()
        });
        let soon = || Stop::new().after(Duration::from_millis(400));
        let (options, counting) = (Options::default(), CountOptions::default().with_threads(1));
        let hard = Problem::builder(5).values((1..=25).map(|k| k * k)).build().unwrap();
        assert!(solve(&hard, &options, &soon()).unwrap().is_unknown());
        assert!(spectrum(&order(4), &options, &soon(), |_| {}).is_ok());
        let estimating = EstimateOptions::default().with_threads(1);
        assert!(estimate(&order(6), &estimating, &soon(), |_| {}).is_ok());
        for n in [5, 6] {
            assert!(!count(&order(n), &counting, &soon(), |_| {}).unwrap().complete);
            assert!(squares(&order(n), &counting, &soon()).unwrap().any(|it| it.is_err()));
        }
        done.cancel();
        watcher.join().unwrap()
    });
    assert_eq!(most, before + 1);
}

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
            !list_all(&order(n), &CountOptions::default(), &soon(), |_, _| {
                ControlFlow::Continue(())
            })
            .unwrap()
        );
    }
    assert_eq!(threads(), before);
}
