//! Signals, full disks and sudden death: what is left behind, and what is said.

use crate::Desk;

/// Waits until a test of the shell holds.
const AWAIT: &str =
    "await() { for _ in $(seq 3000); do eval \"$1\" && return; sleep 0.01; done; exit 9; }";

#[test]
fn a_signal_leaves_no_draft() {
    for signal in ["TERM", "INT", "USR1"] {
        let desk = Desk::new();
        let run = desk.shell(&format!(
            "{AWAIT}; mkfifo in; $S verify in -o out.json & exec 3>in; echo 1 >&3
             await 'ls .*.part'; kill -{signal} $!; exec 3>&-; wait $!"
        ));
        assert!(run.err.contains("interrupted"), "{}", run.err);
        assert_eq!((run.status, desk.files()), (130, vec!["in".into()]));
    }
}

#[test]
fn a_limit_on_file_size_is_an_error_like_any_other() {
    let desk = Desk::new();
    desk.shell("ulimit -f 1; $S construct -n 100 -o large.csv").fails("File too large");
    desk.shell("ulimit -f 1; $S -n 4 -r 8 --solver true").fails("the temporary folder");
    desk.shell("TMPDIR=nowhere $S -n 4 -r 8 --solver true").fails("nowhere: the temporary folder");
    assert!(desk.files().is_empty());
}

#[test]
fn an_interrupt_that_reaches_the_solver_too_is_no_failure() {
    let desk = Desk::new();
    desk.write("solver", "kill -INT $PPID; exit 1");
    assert!(desk.run("-n 4 -r 8 --solver 'sh solver'").exits(130).contains("unknown; interrupted"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_solver_does_not_outlive_a_killed_run() {
    let desk = Desk::new();
    desk.write("solver", "setsid sleep 100 & sleep 0.2; echo $$ $! > draft; mv draft pids; wait");
    let run = desk.shell(&format!(
        "{AWAIT}; $S -n 4 -r 8 --solver 'sh solver' & await 'test -e pids'; kill -KILL $!
         for pid in $(cat pids); do await \"! grep -qs '^State:.[^Z]' /proc/$pid/status\"; done
         await '! ls -d subsq-sat-*'"
    ));
    assert_eq!(run.status, 0, "{}", run.err);
}

#[test]
fn xz_that_needs_too_much_memory_is_not_called_damaged() {
    // The start of a stream whose dictionary has 1 GiB.
    let mut block = vec![2, 0, 0x21, 1, 36, 0, 0, 0];
    block.extend(crc32fast::hash(&block).to_le_bytes());
    let stream =
        [&b"\xfd7zXZ\0\0\0"[..], &crc32fast::hash(&[0, 0]).to_le_bytes(), &block, &[0; 32]];
    let desk = Desk::new();
    std::fs::write(desk.path("large.xz"), stream.concat()).unwrap();
    for command in ["verify", "merge"] {
        let run = desk.run(&format!("{command} large.xz"));
        assert!(!run.err.contains("damaged"), "{}", run.err);
        run.fails("limit of 512 MiB");
    }
}

#[test]
fn a_list_holds_one_orientation_of_a_large_square_at_a_time() {
    // A square of this order takes 32 MiB, and all 8 orientations with their copies would not fit.
    let run = Desk::new().shell("ulimit -v 450000; $S list -n 2048 --limit 1 --threads 1 | wc -l");
    assert_eq!((run.out.trim(), run.err.as_str()), ("2048", ""));
}
