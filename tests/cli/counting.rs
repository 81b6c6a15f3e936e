use serde_json::json;

use crate::{Desk, run};

#[test]
fn the_json_of_a_count() {
    let expected = json!({"order": 3, "complete": true, "method": "blocking", "all": 16, "distinct": 2, "by_residuum": [{"residuum": 5, "all": 16, "distinct": 2}], "symmetries": 8, "classes": 2});
    assert_eq!(run("count -n 3 --method blocking --format json").json(0), expected);
    assert_eq!(run("count -n 3 --format json").json(0)["method"], "series");
    run("count -n 6 --method series").fails("blocking");
}

#[test]
fn a_hopeless_count_warns_and_says_at_least() {
    let stopped = run("count -n 6 --timeout 0.3");
    assert!(stopped.err.contains("warning"));
    assert!(stopped.exits(3).contains("at least"));
    assert_eq!(run("count -n 5 --timeout 0.3 --format json").json(3)["complete"], false);
}

#[test]
fn merge_refuses_by_name() {
    let desk = Desk::new();
    let shard = |name: &str, flags: &str, status| {
        desk.write(name, &desk.run(&format!("count {flags}")).exits(status))
    };
    for index in 0..3 {
        shard(&format!("s{index}"), &format!("-n 4 --shard {index}/3"), 0);
    }
    shard("other", "-n 4 -r 8 --shard 2/3", 0);
    shard("finer", "-n 4 --shard 2/4", 0);
    shard("stopped", "-n 4 --shard 2/3 --timeout 0", 3);
    shard("whole", "-n 4 --format json", 0);
    desk.write("edited", &desk.read("s2").replacen("\"all\":", "\"all\":1", 1));
    desk.write("cut", &desk.read("s2")[..100]);

    assert_eq!(
        desk.run("merge s2 s0 s1 --format json").json(0),
        desk.run("count -n 4 --format json").json(0)
    );
    let joined = ["s0", "s1", "s2"].map(|name| desk.read(name)).concat();
    assert_eq!(desk.pipe(&joined, "merge --format json").json(0)["distinct"], 24_488);
    let cases = [
        ("", "2/3"),
        ("s1", "s1 repeats shard 1/3"),
        ("other", "other (order 4, residuum 8"),
        ("finer", "finer ("),
        ("stopped", "stopped is unfinished"),
        ("whole", "whole is not a"),
        ("edited", "edited is damaged"),
        ("cut", "cut is damaged"),
        ("absent", "cannot read absent"),
    ];
    for (third, words) in cases {
        desk.run(&format!("merge s0 s1 {third}")).fails(words);
    }
    desk.run("count -n 4 --shard 3/3").fails("no shard 3/3");
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_left_untouched() {
    let desk = Desk::new();
    desk.run("count -n 4 -r 8 --checkpoint c").exits(0);
    let good = desk.read("c");
    let cases = [
        (good.clone(), "-r 9", "another count"),
        (good.clone(), "-r 8 --shard 0/2", "another count"),
        (good.clone(), "-r 8 --method blocking", "another count"),
        (good.replace("33280", "33288"), "-r 8", "checksum"),
        (good.replace("\"format\":1", "\"format\":2"), "-r 8", "newer"),
        (good[..40].into(), "-r 8", "damaged"),
        ("my notes".into(), "-r 8", "damaged"),
    ];
    for (text, flags, words) in cases {
        desk.write("c", &text);
        desk.run(&format!("count -n 4 {flags} --checkpoint c")).fails(words);
        assert_eq!(desk.read("c"), text);
    }
}

#[test]
fn a_checkpoint_survives_being_killed() {
    let desk = Desk::new();
    let command = "count -n 5 -r 7 --checkpoint c --format json";
    for milliseconds in [5, 60, 1250] {
        let mut child = desk.command(command).stdout(std::process::Stdio::null()).spawn().unwrap();
        std::thread::sleep(std::time::Duration::from_millis(milliseconds));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert_eq!(desk.run(command).json(0)["distinct"], 30_142_164);
}

#[test]
fn an_estimate_never_looks_like_a_count() {
    let (desk, flags) = (Desk::new(), "estimate -n 4 --precision 0.1");
    for (format, sign) in
        [("text", " ± "), ("latex", "\\pm"), ("svg", "±"), ("csv", "relative_error")]
    {
        assert!(desk.run(&format!("{flags} --format {format}")).exits(0).contains(sign));
    }
    let [one, two] = [1, 2]
        .map(|threads| desk.run(&format!("{flags} --threads {threads} --format json")).exits(0));
    assert_eq!(one, two);
    let both = one + &desk.run(&format!("{flags} --seed 1 --format json")).exits(0);
    let merged = desk.pipe(&both, "merge --format json").json(0);
    assert!((merged["log10_distinct"].as_f64().unwrap() - 24_488_f64.log10()).abs() < 0.1);
    assert!(merged.get("distinct").is_none() && merged["by_residuum"][0]["log10_all"].is_null());

    assert!(desk.run("estimate -n 8 -r 6 --timeout 0.1").exits(3).contains("no estimate yet"));
    assert!(desk.run("estimate -n 5 -r 12").exits(0).contains("none; parity"));
    desk.run("estimate -n 4 --precision 0").fails("between 0 and 1");
    assert!(desk.run("count -n 6 --timeout 0").err.contains("subsq-sat estimate"));
}

#[test]
fn an_estimate_says_what_a_quick_count_knows() {
    let desk = Desk::new();
    for problem in ["-n 4 --pandiagonal", "-n 3 -r 100", "-n 2"] {
        assert!(
            desk.run(&format!("estimate {problem}")).exits(0).contains(": none; "),
            "{problem}"
        );
        let stored = desk.run(&format!("estimate {problem} --format json")).exits(0);
        assert_eq!(desk.pipe(&stored, "merge --format json").json(0)["exact"]["all"], 0);
    }
    assert!(desk.run("estimate -n 4 -r 10").exits(0).contains("exactly 64 squares, 8 distinct"));
    desk.pipe(&" ".repeat(17 << 20), "merge").fails("over the limit of 16 MiB");
}

#[test]
fn a_whole_count_has_its_classes() {
    let count = run("count -n 4 --format json").json(0);
    assert!(count["classes"] == 6122 && count["symmetries"] == 32);
    assert!(run("count -n 4").exits(0).contains("classes under the 32 known symmetries: 6122"));
    assert!(run("count -n 4 --shard 0/2").json(0)["classes"].is_null());
    assert!(run("count -n 5 --timeout 0 --format json").json(3)["classes"].is_null());
}
