//! Small files that state a great many equations.

use std::ops::ControlFlow;

use subsq_sat::{
    CountOptions, Encoder, JobDescription, Options, Problem, Stop, Task, count, dimacs,
    list_distinct, predicted_memory_until, solve, spectrum,
};

fn with_many_rules(order: usize, rules: usize) -> Problem {
    let rule = |k| format!("[[rule]]\non = ['rows', 'columns']\nresiduum = 'u{k}'\n");
    Problem::from_toml(&format!("order = {order}\n{}", (0..rules).map(rule).collect::<String>()))
        .unwrap()
}

#[test]
fn nothing_is_worked_out_after_the_stop() {
    let (problem, stop) = (with_many_rules(32, 1024), Stop::new());
    let (options, counting) = (Options::default(), CountOptions::default());
    stop.cancel();
    assert!(solve(&problem, &options, &stop).unwrap().is_unknown());
    assert!(spectrum(&problem, &options, &stop, |_| {}).unwrap().residua[0].is_unknown());
    let counted = count(&problem, &counting, &stop, |_| panic!("it knows its units")).unwrap();
    assert_eq!(serde_json::json!(counted)["complete"], false);
    assert!(!list_distinct(&problem, &counting, &stop, |_, _| ControlFlow::Continue(())).unwrap());
    let dump = dimacs::write_plain(&problem, &Encoder::default(), std::io::sink(), &stop);
    assert_eq!(dump.unwrap(), None);
    assert_eq!(predicted_memory_until(&problem, Task::Solve(&options), &stop).unwrap(), None);
    // It would be prepared, if any of those had gone on.
    assert!(!problem.prepare(&stop) && problem.prepare(&Stop::new()) && problem.prepare(&stop));
}

#[test]
fn thousands_of_rules_that_say_nothing_new_change_no_count() {
    let counted = count(&with_many_rules(3, 4096), &CountOptions::default(), &Stop::new(), |_| {});
    assert_eq!(counted.map(|it| (it.all, it.distinct)).unwrap(), (16, Some(2)));
}

#[test]
fn a_shard_asks_for_room_for_each_thread_s_proof() {
    let problem = Problem::new(4).unwrap();
    let options = Options::default().with_encoder(Encoder::default().with_memory_limit(1 << 30));
    let memory =
        |options: Options| JobDescription::of_search(&problem, &options).unwrap().memory >> 20;
    assert_eq!(memory(options.clone().with_threads(3)), 1024 + 3 * 512);
    assert_eq!(memory(options.with_check_proof(false)), 1024);
}
