//! The dialects of outside solvers, and answers that must not be believed.

use itertools::Itertools;
use subsq_sat::dimacs::{Reply, decode, decode_all, write_plain};
use subsq_sat::{Answer, Encoder, Outcome, Problem, Stop};

use crate::{keeping, paper, problem};

fn dump(problem: &Problem) -> String {
    let (mut bytes, mut encoder) = (Vec::new(), Encoder::default());
    encoder.break_symmetry = false;
    write_plain(problem, &encoder, &mut bytes, &Stop::new()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn decoded(dump: &str, reply: &str) -> Result<Answer, String> {
    Reply::read(reply.as_bytes())
        .and_then(|reply| decode(dump.as_bytes(), &reply))
        .map_err(|error| error.to_string())
}

/// The true cell variables of the order-3 square: a legal partial model.
fn literals() -> Vec<i64> {
    (0..).zip(paper()[0].cells()).map(|(cell, value)| 9 * cell + value).collect()
}

#[test]
fn every_dialect_of_a_model() {
    let (dump, all) = (dump(&problem(3, None)), literals().iter().join(" "));
    let wrapped =
        literals().chunks(4).map(|chunk| format!("v {}", chunk.iter().join(" "))).join("\n");
    let dialects = [
        format!("c kissat\nc 12 conflicts\ns SATISFIABLE\n{wrapped}\nv 0\nc exit 10\n"),
        format!("s SATISFIABLE\r\nv {all} 0 \r\n"),
        format!("SAT\n{all} 0\n"),
        format!("{all} 0\n"),
        format!("[{}]\n", literals().iter().join(", ")),
        format!("True\n[{}]", literals().iter().join(",\n ")),
    ];
    for reply in dialects {
        let answer = decoded(&dump, &reply).unwrap();
        assert_eq!((answer.square(), answer.residuum), (Some(&paper()[0]), Some(5)), "{reply}");
    }
}

#[test]
fn giving_up_is_unknown_and_unsatisfiable_is_unchecked() {
    let dump = dump(&problem(3, 4));
    for reply in ["c UNKNOWN\n", "s UNKNOWN\n", "s INDETERMINATE\n", "INDET\n", "timeout\n", ""] {
        assert!(decoded(&dump, reply).unwrap().is_unknown());
    }
    for reply in ["s UNSATISFIABLE\n", "UNSAT\n", "s SOLUTIONS 0\n"] {
        assert!(matches!(
            decoded(&dump, reply).unwrap().outcome,
            Outcome::Unsat { proof_checked: false, .. }
        ));
    }
}

#[test]
fn broken_and_foreign_answers_are_errors() {
    let (good, all) = (dump(&problem(3, 5)), literals().iter().join(" "));
    let model = format!("SAT\n{all} 0\n");
    let cases = [
        (good.clone(), format!("s SATISFIABLE\nv {all}\n"), "cut short"),
        (good.clone(), "s SATISFIABLE\n".into(), "no model"),
        (good.clone(), "<stdin>:1: invalid header\n".into(), "no verdict"),
        (
            good.clone(),
            format!("SAT\n{} 0\n", literals()[1..].iter().join(" ")),
            "row 1, column 1 0 values",
        ),
        (good.clone(), format!("SAT\n1 {all} 0\n"), "2 values"),
        (good.clone(), format!("SAT\n-6 {all} 0\n"), "both ways"),
        (good.clone(), format!("SAT\n{all} 999999 0\n"), "variable 999999"),
        (good.clone(), format!("SAT\n{all} 82 -82x 0\n"), "not a literal"),
        (good.clone(), format!("SAT\n{all} -82 83 0\n"), "falsifies"),
        (good.clone(), format!("s UNSATISFIABLE\nv {all} 0\n"), "other than satisfiable"),
        (good.clone(), "s SATISFIABLE\ns UNSATISFIABLE\n".into(), "two different"),
        (good[..good.len() / 2].into(), "UNSAT\n".into(), "line"),
        (good.replace("format 1", "format 2"), model.clone(), "newer"),
        ("p cnf 1 1\n1 0\n".into(), model.clone(), "not a dump"),
        (dump(&problem(3, 7)), model.clone(), "residuum 5, not 7"),
        (dump(&problem(3, 5).with_additive(true)), model.clone(), "has sum"),
        (
            good.replace("c encoding", "c given 1 0 0 0 0 0 0 0 0\nc encoding"),
            model,
            "not the given 1",
        ),
    ];
    for (dump, reply, words) in cases {
        let error = decoded(&dump, &reply).unwrap_err();
        assert!(error.contains(words), "{reply}: {error}");
    }
}

#[test]
fn a_dump_records_the_whole_problem_in_harmless_comments() {
    let problem = keeping(&paper()[1], |cell| cell < 3)
        .with_residuum(8)
        .with_additive(true)
        .with_associated(true)
        .with_pandiagonal(true);
    let dump = dump(&problem);
    assert_eq!(decoded(&dump, "UNSAT").unwrap().problem, problem);
    assert!(
        dump.lines()
            .filter(|line| line.starts_with('c'))
            .all(|line| !line.contains('-') && !line.contains("cnf"))
    );
}

#[test]
fn the_refutation_of_an_edited_dump_is_unknown() {
    let good = dump(&problem(3, 5));
    let counts = good.lines().find(|line| line.starts_with("p cnf")).unwrap();
    let (start, clauses) = counts.rsplit_once(' ').unwrap();
    let longer = format!("{start} {}", clauses.parse::<usize>().unwrap() + 1);
    let model = format!("SAT\n{} 0\n", literals().iter().join(" "));
    let edits = [
        good.replace(counts, &longer) + "6 0\n",
        good.clone() + "6 0\n",
        good.replacen("\n-83 82 0\n", "\n82 0\n", 1),
        good.replace("c residuum 5", "c residuum any"),
    ];
    for edited in edits {
        let outcome = decoded(&edited, "UNSAT").unwrap().outcome;
        assert!(matches!(outcome, Outcome::Unknown { reason, .. } if reason.contains("edited")));
        assert_eq!(decoded(&edited, &model).unwrap().square(), Some(&paper()[0]));
    }
    let restyled = good.replace(" 0\n", "  0\r\nc a remark\n");
    assert!(!decoded(&restyled, "UNSAT").unwrap().is_unknown());
}

#[test]
fn every_model_of_an_enumeration_is_verified() {
    let dump = dump(&problem(3, 5));
    let model = |cells: &[i64]| {
        let literals = (0..).zip(cells).map(|(cell, value)| 9 * cell + value).join(" ");
        format!("s SATISFIABLE\nv {literals} 0\n")
    };
    let first = model(paper()[0].cells());
    let turned = model(&paper()[0].cells().iter().copied().rev().collect_vec());
    for end in ["s SOLUTIONS 3\n", "s UNSATISFIABLE\n"] {
        let reply = Reply::read(format!("{first}{turned}{first}{end}").as_bytes()).unwrap();
        assert_eq!(decode_all(dump.as_bytes(), &reply).unwrap().len(), 2);
    }
    let wrong = model(&[1, 2, 3, 4, 5, 6, 7, 8, 9]);
    assert!(decoded(&dump, &(first + &wrong)).unwrap_err().contains("fails the checker"));
}
