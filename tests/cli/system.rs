//! Signals, pipes, full disks and misbehaving solvers.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::{Desk, PROGRAM, Run};

fn wait_until(condition: impl Fn() -> bool) {
    assert!((0..3000).any(|_| condition() || {
        std::thread::sleep(Duration::from_millis(10));
        false
    }));
}

/// Sends the signals once the file `sign` has appeared.
fn signal(desk: &Desk, mut command: Command, sign: &str, signals: &[Signal]) -> Run {
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    wait_until(|| desk.path(sign).exists());
    for &signal in signals {
        kill_process(Pid::from_child(&child), signal).unwrap();
        std::thread::sleep(Duration::from_millis(1));
    }
    child.wait_with_output().unwrap().into()
}

#[test]
fn ctrl_c_gives_a_lower_bound() {
    let desk = Desk::new();
    let run = signal(&desk, desk.command("count -n 5 --checkpoint c"), "c", &[Signal::INT]);
    assert!(run.exits(130).contains("at least"));
}

#[test]
#[cfg(target_os = "linux")]
fn signals_and_time_limits_end_an_outside_solver_with_its_children() {
    let desk = Desk::new();
    desk.write("slow.sh", "timeout 700 sh -c 'sleep 600 & echo $! > draft; mv draft pid; wait'");
    let cases: [&[Signal]; 4] =
        [&[Signal::INT; 2], &[Signal::TERM], &[Signal::QUIT], &[Signal::HUP]];
    for signals in cases {
        // The tests themselves may be running under `nohup`.
        let arguments = format!("--default-signal=HUP '{PROGRAM}' -n 3 --solver 'sh slow.sh'");
        let run = signal(&desk, desk.program("env", &arguments), "pid", signals);
        assert!(run.exits(130).contains("unknown"));
        let state = format!("/proc/{}/stat", desk.read("pid").trim());
        wait_until(|| std::fs::read_to_string(&state).map_or(true, |state| state.contains(") Z ")));
        std::fs::remove_file(desk.path("pid")).unwrap();
    }
    let arguments = format!("'{PROGRAM}' -n 3 --solver 'sh slow.sh' --timeout 1");
    let run = signal(&desk, desk.program("nohup", &arguments), "pid", &[Signal::HUP]);
    assert!(run.exits(3).contains("time ran out"));
    assert_eq!(desk.files(), ["pid", "slow.sh"]);
}

#[test]
fn a_time_limit_ends_a_write_that_blocks() {
    let desk = Desk::new();
    desk.shell("mkfifo f").exits(0);
    desk.run("dimacs -n 4 -o f --timeout 0.1").exits(3);
    for arguments in ["dimacs -n 6", "list -n 6 -r 18 --format json"] {
        let mut command = desk.command(&format!("{arguments} --timeout 0.5"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(3));
    }
}

#[test]
fn a_failing_outside_solver_gets_a_clear_error() {
    let desk = Desk::new();
    let cases = [
        ("kill -SEGV $$", "SIGSEGV"),
        ("echo out of memory >&2; exit 1", "out of memory"),
        ("kill -KILL $$", "killed, probably for lack of memory"),
        ("exit 20", "printed nothing"),
        ("echo s UNSATISFIABLE; exit 1", "exit status: 1"),
        ("echo s SATISFIABLE; echo v 1 2", "cut short"),
    ];
    for (script, words) in cases {
        desk.write("solver.sh", &format!("ulimit -c 0; {script}"));
        desk.run("-n 3 --solver 'sh solver.sh'").fails(words);
    }
    desk.run("-n 3 --solver 'no-such-solver; touch oops'").fails("was not found");
    assert_eq!(desk.files(), ["solver.sh"]);
    desk.write("solver.sh", "head -1 \"$1\" | grep -q subsq_sat && echo UNSAT > \"$2\"");
    assert!(desk.run("-n 2 --solver 'sh solver.sh {result}'").exits(0).contains("unchecked"));
}

#[test]
fn a_closed_pipe_is_quiet() {
    for arguments in ["dimacs -n 8", "list -n 6 -r 18", "construct -n 1001"] {
        let desk = Desk::new();
        let mut child =
            desk.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, run.err.as_str()), (0, ""), "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let desk = Desk::new();
    for arguments in ["-n 3", "dimacs -n 3", "list -n 3", "count -n 3", "completions zsh"] {
        let full = std::fs::File::create("/dev/full").unwrap();
        Run::from(desk.command(arguments).stdout(full).output().unwrap()).fails("No space left");
    }
    desk.run("dimacs -n 3 -o /dev/full").fails("No space left");
    for arguments in ["-n 2", "-n 4 -r 3 --proof-format lrat"] {
        let run = desk.run(&format!("{arguments} --proof /dev/full"));
        assert!(run.err.contains("No space left"));
        assert!(run.exits(2).contains("its proof was checked"));
    }
}

#[test]
fn a_failed_dump_keeps_the_old_file() {
    let desk = Desk::new();
    desk.write("old.cnf", "precious");
    desk.run("dimacs -n 200 -o old.cnf").exits(2);
    desk.run("dimacs -n 8 -o old.cnf --timeout 0").exits(3);
    assert_eq!((desk.read("old.cnf"), desk.files().len()), ("precious".into(), 1));
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_that_outgrows_its_memory_ends_cleanly() {
    let desk = Desk::new();
    desk.shell(r#"ulimit -v 300000; "$S" -n 14 -r 98 --engine sat"#).fails("over the limit");
    desk.shell(r#"ulimit -v 300000; "$S" -n 6 -r 18 && "$S" count -n 4"#).exits(0);
    // Each square leaves a clause behind, so this list grows without end.
    let run = desk.run("list -n 5 -r 13 --method blocking --max-memory 25");
    assert!(run.err.contains("memory ran out"), "{}", run.err);
    assert!(run.exits(3).contains("at least"));
    desk.run("-n 4096 -r 5000 --engine sat").fails(" EiB, over the limit of ");
}

#[test]
fn a_solver_with_a_time_limit_of_its_own_leaves_it_unknown() {
    let desk = Desk::new();
    for script in ["exit 124", "echo s SATISFIABLE; echo v 1; kill -XCPU $$", "echo timeout"] {
        desk.write("solver.sh", &format!("ulimit -c 0; {script}"));
        assert!(desk.run("-n 3 --solver 'sh solver.sh'").exits(3).contains("unknown"));
    }
}

#[test]
fn only_a_checkers_explicit_verdict_counts() {
    let desk = Desk::new();
    desk.write("solver.sh", "echo steps > \"${2#--proof=}\"; echo s UNSATISFIABLE; exit 20");
    let run = |checker: &str| {
        desk.write(
            "checker.sh",
            &format!("grep -q cnf \"$1\" && grep -q steps \"$2\" && {checker}"),
        );
        desk.run("-n 2 --solver 'sh solver.sh {cnf} --proof={proof}' --checker 'sh checker.sh' --proof p --format json")
    };
    for checker in ["true", "echo s NOT VERIFIED", "echo s VERIFIED; exit 1", "echo c s VERIFIED"] {
        run(checker).fails("did not verify");
    }
    assert_eq!(run("exit 124").json(3)["status"], "unknown");
    assert!(!desk.path("p").exists());
    assert_eq!(run(r"printf 'c 50\rs VERIFIED\n'").json(0)["proof_checked"], true);
    assert_eq!(desk.read("p"), "steps\n");
    desk.run("-n 2 --solver 'sh solver.sh' --checker sh").fails("must be told to write a proof");
    desk.run("-n 2 --solver 'sh {cnf} {proof}' --checker no-such").fails("was not found");
}

#[test]
fn a_checkpoint_serves_one_run_at_a_time() {
    let desk = Desk::new();
    let mut first = desk.command("count -n 5 --threads 1 --checkpoint c").spawn().unwrap();
    wait_until(|| desk.path("c").exists());
    let second = desk.run("count -n 5 --checkpoint ./c");
    first.kill().and_then(|()| first.wait()).unwrap();
    second.fails("in use by another run");
    desk.run("count -n 5 --checkpoint c --timeout 0").exits(3);
    assert!(!desk.path("c.lock").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn more_threads_than_fit_do_no_harm() {
    for command in ["-n 3", "count -n 4", "list -n 3", "spectrum -n 4"] {
        Desk::new()
            .shell(&format!(
                r#"ulimit -v 2000000; timeout -s KILL 60 "$S" {command} --threads 1024"#
            ))
            .exits(0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn annealing_and_dumps_keep_to_the_memory_that_they_need() {
    let desk = Desk::new();
    assert!(desk.run("-n 1023 -r 500001 --max-memory 50").exits(3).contains("memory ran out"));
    desk.run("dimacs -n 10 -r 50 --max-memory 30 -o /dev/null").exits(0);
    desk.run("-n 10 -r 50 --max-memory 30 --engine sat").fails("over the limit");
}

#[test]
fn an_endless_model_is_refused() {
    let script = r#""$S" dimacs -n 3 -o f; (echo s SATISFIABLE; yes v 1 2 3) | "$S" decode f"#;
    Desk::new().shell(script).fails("repeats its literals");
}
