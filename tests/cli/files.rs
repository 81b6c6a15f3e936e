//! Outputs that destroy nothing: links, descriptors, pipes and compressed files.

use crate::{Desk, run};

#[test]
fn a_descriptor_is_added_to_and_a_link_is_followed() {
    let (desk, dump) = (Desk::new(), run("dimacs -n 2").exits(0));
    let script = r#"ln -s /dev/stdout out; echo kept > log; "$S" dimacs -n 2 -o out >> log
        "$S" dimacs -n 2 -o /dev/fd/3 3>> log
        { echo before; "$S" dimacs -n 2 -o out; echo after; } > framed
        mkdir sub; ln -s future sub/link; "$S" dimacs -n 2 -o sub/link; test -L sub/link"#;
    desk.shell(script).exits(0);
    assert_eq!(desk.read("log"), format!("kept\n{dump}{dump}"));
    assert_eq!(desk.read("framed"), format!("before\n{dump}after\n"));
    assert_eq!(desk.read("sub/future"), dump);
    desk.shell(r#"ln -s loop loop; "$S" dimacs -n 2 -o loop"#).fails("levels of symbolic links");
}

#[test]
fn no_output_replaces_an_input() {
    let (desk, given) = (Desk::new(), "1 2 3\n. . .\n. . .");
    desk.write("g", given);
    desk.shell("ln g hard; ln -s g soft").exits(0);
    for arguments in [
        "--given g --proof ./g",
        "--given soft --proof hard",
        "dimacs --given g -o soft",
        "dimacs --given - -o g < g",
        "count --given g --checkpoint g",
        "-n 2 --solver 'sh g {cnf} {proof}' --proof g",
    ] {
        desk.shell(&format!(r#""$S" {arguments}"#)).fails("would overwrite");
    }
    assert_eq!(desk.read("g"), given);
}

#[test]
fn gzip_is_written_by_name_and_read_by_content() {
    let desk = Desk::new();
    let script = r#"set -e; "$S" dimacs -n 2 -o f.cnf.gz; gzip -dc f.cnf.gz > plain; mv f.cnf.gz packed
        echo UNSAT | gzip | "$S" decode packed
        "$S" construct -n 5 | gzip | "$S" verify
        "$S" count -n 3 --checkpoint c.gz; gzip -t c.gz; "$S" count -n 3 --checkpoint c.gz
        for i in 0 1; do "$S" count -n 3 --shard $i/2 | gzip; done | "$S" merge"#;
    desk.shell(script).exits(0);
    assert_eq!(desk.read("plain"), run("dimacs -n 2").exits(0));
    desk.shell(r#"head -c 200 packed > cut; echo UNSAT | "$S" decode cut"#).fails("damaged gzip");
    let bomb = r#"head -c 20000000 /dev/zero | tr '\0' ' ' | gzip -1 | "$S" merge"#;
    desk.shell(bomb).fails("over the limit of 16 MiB");
}

#[test]
fn a_proof_goes_to_a_pipe_but_never_over_a_formula() {
    let desk = Desk::new();
    desk.run("-n 3 -r 4 --proof p").exits(0);
    let piped = desk.run("-n 3 -r 4 --proof -");
    assert!(piped.err.contains("none"));
    assert_eq!(piped.exits(0), desk.read("p"));
    let script =
        r#"mkfifo f; for r in 5 4; do cat f > got$r & "$S" -n 3 -r $r --proof f; wait; done"#;
    desk.shell(script).exits(0);
    assert_eq!([desk.read("got4"), desk.read("got5")], [desk.read("p"), String::new()]);
    for dump in ["f.cnf", "f.cnf.gz"] {
        desk.run(&format!("dimacs -n 2 -o {dump}")).exits(0);
        desk.run(&format!("-n 2 --proof {dump}")).fails("not written as .cnf");
        desk.run(&format!("-n 2 --proof {dump} --proof-format drat"))
            .fails("would overwrite this CNF");
    }
}

#[test]
fn a_name_gets_the_compression_that_it_promises() {
    let desk = Desk::new();
    desk.run("dimacs -n 2 -o f.cnf.xz").exits(0);
    let packed = std::fs::read(desk.path("f.cnf.xz")).unwrap();
    assert!(packed.starts_with(b"\xfd7zXZ"));
    assert!(desk.pipe("UNSAT", "decode f.cnf.xz").exits(0).contains("none"));
    std::fs::write(desk.path("f.cnf.xz"), &packed[..packed.len() - 9]).unwrap();
    desk.pipe("UNSAT", "decode f.cnf.xz").fails("damaged xz data");
    desk.run("dimacs -n 2 -o f.cnf.bz2").fails("end the name in .gz or .xz");
    desk.run("-n 2 --proof p.ZST").fails("end the name in .gz or .xz");
    assert_eq!(desk.files(), ["f.cnf.xz"]);
}
