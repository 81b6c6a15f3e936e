//! The reader's one rule: the right squares or an error, and a note for every guess.

use fastrand::Rng;
use itertools::Itertools;
use subsq_sat::format::Reader;
use subsq_sat::{Error, Problem, Square, construct, residuum};

use crate::{paper, read_partial, square};

/// The squares, and the notes.
pub fn read(mut reader: Reader<&[u8]>) -> Result<(Vec<Square>, String), Error> {
    let squares = reader.by_ref().collect::<Result<_, _>>()?;
    Ok((squares, reader.take_assumption().unwrap_or_default()))
}

fn whole(text: &str) -> Result<(Vec<Square>, String), Error> {
    read(Reader::new(text.as_bytes(), None))
}

fn partial(text: &str, order: Option<usize>) -> (Square, String) {
    let (mut squares, note) = read(Reader::partial(text.as_bytes(), order)).expect(text);
    assert_eq!(squares.len(), 1, "{text}");
    (squares.remove(0), note)
}

fn lines(square: &Square, separator: &str) -> Vec<String> {
    square.rows().map(|row| row.iter().join(separator)).collect()
}

fn samples() -> impl Iterator<Item = (&'static str, &'static str)> {
    let samples = include_str!("../data/squares/notations.txt").split("\n@@@@ ").skip(1);
    let samples = samples.map(|sample| sample.split_once('\n').unwrap());
    samples
        .filter(|(_, text)| cfg!(feature = "html") || !text.contains("</") && !text.contains("<t"))
}

#[test]
#[cfg(not(any(feature = "html", feature = "workbook")))]
fn input_that_needs_a_feature_names_it() {
    for (text, feature) in [("<td colspan=2>1</td>", "`html`"), ("PK\u{3}\u{4}", "`workbook`")] {
        assert!(whole(text).unwrap_err().to_string().contains(feature));
    }
}

#[test]
fn every_sample_reads_quietly() {
    let wrong = samples()
        .map(|(name, text)| (name, whole(text)))
        .filter(|(_, read)| read.as_ref().ok() != Some(&(vec![paper()[1].clone()], String::new())));
    assert_eq!(wrong.map(|wrong| format!("{wrong:?}")).join("\n"), "");
}

#[test]
fn every_sample_reads_with_a_blank() {
    let mut cells = paper()[1].cells().to_vec();
    cells[6] = 0;
    // A blank changes a sum.
    let samples = samples().filter(|(name, _)| !name.starts_with("sums"));
    let wrong = samples.map(|(name, text)| {
        let blank = if name.contains("JSON") { "null" } else { "NA" };
        let text = text.replace("14L", blank).replace("14 4", "@").replace("14", blank);
        (name, read_partial(text.replace('@', "14 4").as_bytes(), None))
    });
    let wrong = wrong.filter(|(name, read)| {
        read.as_ref().ok() != Some(&square(&cells)) && !name.contains("b-file")
    });
    assert_eq!(wrong.map(|wrong| format!("{wrong:?}")).join("\n"), "");
}

#[test]
fn no_square_of_a_mixed_collection_is_skipped() {
    let texts = samples().filter(|(name, _)| !name.starts_with("Matrix Market")).collect_vec();
    for ((first, a), (second, b)) in texts.iter().cartesian_product(&texts) {
        let read = whole(&format!("{a}\n\n{b}")).map(|(squares, _)| squares);
        assert_eq!(
            read.map_err(|error| error.to_string()),
            Ok(vec![paper()[1].clone(); 2]),
            "{first}; {second}"
        );
    }
    let first = lines(&paper()[0], " ").join("\n");
    for unknown in
        ["8/1/6\n3/5/7\n4/9/2", "a8 b1 c6\na3 b5 c7\na4 b9 c2", "8-1-6-3-5-7-4-9-2", "8 1 6", "77"]
    {
        assert!(whole(&format!("{first}\n\n{unknown}\n")).is_err(), "{unknown}");
    }
}

#[test]
fn collections_are_numbered_or_side_by_side() {
    let [three, a, b] = [0, 1, 2].map(|k| paper()[k].clone());
    let abreast = |squares: &[&Square], separator: &str, between: &str| {
        let row = |i: usize| {
            squares.iter().map(|square| lines(square, separator).remove(i)).join(between)
        };
        (0..4).map(row).join("\n")
    };
    let [first, second] = [&a, &b].map(|square| lines(square, " ").join("\n"));
    let flat = |square: &Square| square.cells().iter().join(" ");
    let pairs = [
        abreast(&[&a, &b], " ", "    "),
        format!("No. 1,,,,,No. 2\n{}", abreast(&[&a, &b], ",", ",,")),
        format!("1,,,,,,2\n{}", abreast(&[&a, &b], ",", ",8,,")),
        format!("1\n{first}\n2\n{second}"),
        format!("{first}\n-----\n{second}\n-----\n====="),
        format!("1: {}\n2: {}", flat(&a), flat(&b)),
        format!("{} 8\n{} 8", flat(&a), flat(&b)),
        format!("{} {}", flat(&a), flat(&b)).replace(' ', "\n"),
    ];
    for text in pairs {
        assert_eq!(
            whole(&text).expect(&text),
            (vec![a.clone(), b.clone()], String::new()),
            "{text}"
        );
    }
    assert_eq!(whole(&format!("1\n\n{first}\n\n2\n\n{second}")).unwrap().0, [a.clone(), b.clone()]);
    assert_eq!(whole(&abreast(&[&a, &b, &b, &a], " ", "  ")).unwrap().0.len(), 4);
    let staggered = "1,6,13,2\n10,5,14,9,,6,9,2\n7,12,11,16,,3,5,7\n8,3,4,15,,8,1,4";
    assert_eq!(whole(staggered).unwrap().0, [a, three]);
}

#[test]
fn a_guess_is_stated_and_order_decides() {
    let sixteen = construct(16, None, 0).unwrap().square().unwrap().clone();
    assert_eq!(whole(&lines(&sixteen, " ").join("\n")).unwrap().1, "");
    let shifted = square(&sixteen.cells().iter().map(|value| value + 500).collect_vec());
    let (squares, note) = whole(&lines(&shifted, " ").join("\n")).unwrap();
    assert!(squares == [shifted] && note.contains("--order 4"), "{note}");

    let slip = "6,1,13,2,8\n10,5,14,9,8\n7,12,11,16,8\n8,3,4,15,8\n8,8,8,8,8";
    let (squares, note) = whole(slip).unwrap();
    assert!(squares[0].order() == 4 && note.contains("--order 5"), "{note}");
    assert_eq!(read(Reader::new(slip.as_bytes(), Some(5))).unwrap().0[0].order(), 5);
    let wrong_total = slip.replace("6,1,", "1,6,").replace("16,8", "16,9");
    assert!(whole(&wrong_total).unwrap_err().to_string().contains("no cell, label or total"));

    let at_b2 = ",,,\n,6,,2\n,,5,\n,8,,";
    let (given, note) = partial(at_b2, None);
    assert!(given.order() == 3 && note.contains("--order 4"), "{note}");
    assert_eq!(partial(at_b2, Some(3)), (given, String::new()));
    assert_eq!(partial(at_b2, Some(4)).0.order(), 4);
    assert!(read_partial(at_b2.as_bytes(), None).unwrap_err().to_string().contains("give --order"));
}

#[test]
fn no_row_of_blanks_is_dropped() {
    let expected = (square(&[1, 2, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]), String::new());
    for blank in [".", "..", "_", "__", "?", "-", "--", "x", "X", "*", "nan", "NaN", "NA", "0"] {
        for (separator, frame) in [(" ", ""), (",", ""), ("\t", ""), (" | ", "| ")] {
            let row = format!("{frame}{}\n", [blank; 4].join(separator));
            let text =
                format!("{frame}{}\n{}", ["1", "2", "4", blank].join(separator), row.repeat(3));
            assert_eq!(partial(&text, None), expected, "{text}");
        }
    }
    assert_eq!(partial(",A,B,C,D\na,1,2,4,\nb,,,,\nc,,,,\nd,,,,", None), expected);
    for text in [
        "1 2 4 .\no o o o\no o o o\no o o o",
        "1 2 4 .",
        "1 2 4 .\n. . . .",
        "1 . .\n. . .\n. . .\n. . .",
    ] {
        assert!(read_partial(text.as_bytes(), None).is_err(), "{text}");
    }
}

/// A square's fields with random labels and margins, and the positions of its cells among them.
fn table(
    rng: &mut Rng,
    square: &Square,
    given: &[i64],
    blank: &str,
) -> (Vec<Vec<String>>, [usize; 2]) {
    let n = square.order();
    let field = |&value: &i64| if value == 0 { blank.to_owned() } else { value.to_string() };
    let mut rows = given.chunks(n).map(|row| row.iter().map(field).collect_vec()).collect_vec();
    let total = residuum(square.rows().next().unwrap().iter().copied()).to_string();
    if rng.u8(..4) == 0 {
        for row in &mut rows {
            row.push(total.clone());
        }
    }
    if rng.u8(..4) == 0 {
        rows.push(vec![total; rows[0].len()]);
    }
    let [top, left] = [(); 2].map(|()| rng.usize(..6));
    let label = |style: usize, k: usize| match style {
        _ if k >= n => "total".to_owned(),
        0 | 1 => (k + style).to_string(),
        _ => char::from(b'A' + k as u8).to_string(),
    };
    if top < 3 {
        rows.insert(0, (0..rows[0].len()).map(|k| label(top, k)).collect());
    }
    let top = usize::from(top < 3);
    if left < 3 {
        for (i, row) in rows.iter_mut().enumerate() {
            row.insert(0, i.checked_sub(top).map_or("no".into(), |k| label(left, k)));
        }
    }
    (rows, [top, usize::from(left < 3)])
}

/// The start, what opens, separates and closes a row's fields, and the end.
const NOTATIONS: [[&str; 5]; 11] = [
    ["", "", ",", "\n", ""],
    ["", "", ";", "\r\n", ""],
    ["", "│ ", " │ ", " │\n├───┼───┤\n", ""],
    ["<table>", "<tr><td>", "</td><td>", "</td></tr>\n", "</table>\n"],
    ["{|\n", "|-\n| ", " || ", "\n", "|}\n"],
    ["\\begin{tabular}{c}\n", "", " & ", " \\\\\n", "\\end{tabular}\n"],
    ["", "", " ", "\n", ""],
    ["", "", "\t", "\n", ""],
    ["%1 =\n", "[", " ", "]\n\n", ""],
    ["Out[2]: [", "[", ", ", "],\n", "]\n"],
    ["x = [|", " ", ", ", "\n |", "];\n"],
];

#[test]
#[cfg_attr(not(feature = "html"), ignore = "needs the feature html")]
fn a_random_file_gives_its_square_or_an_error_and_never_another() {
    let mut rng = Rng::with_seed(1686);
    let squares = paper();
    let mut wrong = Vec::new();
    for _ in 0..10000 {
        let square = &squares[rng.usize(..squares.len())];
        let (n, blanks, notation) = (square.order(), rng.bool(), rng.usize(..NOTATIONS.len()));
        let kept = rng.u8(2..10);
        let given = square
            .cells()
            .iter()
            .map(|&value| if !blanks || rng.u8(..10) < kept { value } else { 0 });
        let given = given.collect_vec();
        let blank = [".", "x", "NA", "__", "0", ""][rng.usize(..if notation < 6 { 6 } else { 5 })];
        let (mut rows, [top, left]) = table(&mut rng, square, &given, blank);

        let (i, j, damage) = (top + rng.usize(..n), left + rng.usize(..n), rng.u8(..14));
        match damage {
            0 => rows[i][j] = "oops".into(),
            1 => rows[i][j] = "2.5".into(),
            2 => drop(rows[i].remove(j)),
            3 => rows[i].insert(j, "77".into()),
            4 => drop(rows.remove(i)),
            5 => rows.insert(i, rows[i].clone()),
            6 => rows[i].fill("oops".into()),
            _ => {}
        }
        let [start, open, separator, close, end] = NOTATIONS[notation];
        let body = rows.iter().map(|row| format!("{open}{}{close}", row.join(separator))).join("");
        let above = ["", "", "Square 7 of 12\n", "Kochański, 1686\n\n", &format!("{n}\n")]
            [rng.usize(..5)]
        .to_owned();
        let below = ["", "", "Figure 3: a square\n", "\nSource: page 394\n"][rng.usize(..4)];
        let text = [&above, start, &body, end, below].concat();

        let order = rng.bool().then_some(n);
        let reader = if blanks { Reader::partial } else { Reader::new };
        match read(reader(text.as_bytes(), order)) {
            Ok((read, _)) if read == [crate::square(&given)] => {}
            // A margin can make up for a row lost or gained, and that is said.
            Ok((_, note)) if matches!(damage, 4 | 5) && !note.is_empty() => {}
            Ok((read, _))
                if blanks && damage <= 6 && Problem::completing(read[0].clone()).is_err() => {}
            // Damage can also leave a partial square that is complete in itself.
            Ok((read, _)) if blanks && (2..=5).contains(&damage) && is_literal(&read[0], &rows) => {
            }
            Err(Error::Parse { .. }) if damage <= 6 => {}
            other => wrong.push(format!("{text}with order {order:?}, damage {damage}: {other:?}")),
        }
    }
    wrong.sort_by_key(String::len);
    assert!(
        wrong.is_empty(),
        "{} cases:\n{}",
        wrong.len(),
        wrong.iter().step_by(wrong.len() / 14 + 1).join("\n\n")
    );
}

/// Whether the square is as high or as wide as the table.
fn is_literal(read: &Square, rows: &[Vec<String>]) -> bool {
    rows.len() == read.order() || rows.iter().any(|row| row.len() == read.order())
}

#[test]
fn a_comma_or_a_space_inside_a_number_never_splits_it() {
    for (row, cause) in [
        ("1,016 1,019 1,012", "`1,016` has a comma"),
        ("998 1,000 1,012", "`1,000` has a comma"),
        ("1,016, 1,019, 1,012", "`1,016` has a comma"),
        ("1,000;2,000;3,000", "`1,000` has a comma"),
        ("[1,016 1,019 1,012]", "`1,016` has a comma"),
        ("0,6 0,9 0,2", "whole numbers"),
        ("0,6, 0,9, 0,2", "whole numbers"),
        ("1\u{a0}016;1\u{a0}019;1\u{a0}012", ""),
    ] {
        for order in [None, Some(3)] {
            let text = [row; 3].join("\n");
            let error = read(Reader::new(text.as_bytes(), order)).expect_err(row).to_string();
            assert!(error.contains(cause), "{row}: {error}");
        }
    }
    for text in
        ["6,9, 2\n3, 5,7\n8,1,4", "6,9,2 3,5,7 8,1,4", "6,0 9,0 2,0\n3,0 5,0 7,0\n8,0 1,0 4,0"]
    {
        assert_eq!(whole(text).expect(text).0, [paper()[0].clone()], "{text}");
    }
}

#[test]
fn a_zero_is_a_blank_only_where_nothing_else_is() {
    for text in [
        "17 06 20 00\n. . . .\n. . . .\n. . . .",
        "6,0,2\n,,\n,,4",
        "[[6, 0, None], [3, 5, 7], [8, 1, 4]]",
    ] {
        let error = read(Reader::partial(text.as_bytes(), None)).expect_err(text);
        assert!(error.to_string().contains("line 1: 0 is not among the values"), "{error}");
    }
    assert_eq!(
        partial("06 00 02\n00 00 00\n00 00 04", None).0,
        square(&[6, 0, 2, 0, 0, 0, 0, 0, 4])
    );
}

#[test]
fn a_semicolon_ends_a_square_of_bracketed_rows_or_else_a_row() {
    let both = "(6, 9, 2), (3, 5, 7), (8, 1, 4); (2, 9, 6), (7, 5, 3), (4, 1, 8)";
    let squares = [paper()[0].clone(), square(&[2, 9, 6, 7, 5, 3, 4, 1, 8])];
    assert_eq!(whole(both).unwrap().0, squares);
    assert_eq!(whole(&format!("[{both}]")).unwrap().0, squares);
    assert_eq!(whole("(6, 9, 2); (3, 5, 7); (8, 1, 4)").unwrap().0, squares[..1]);
}

#[test]
#[cfg(feature = "html")]
fn a_figure_is_refused_alone_and_within_a_page() {
    for square in paper() {
        let mut out = subsq_sat::format::Writer::new(Vec::new(), subsq_sat::format::Format::Svg);
        out.square(&square, 0).unwrap();
        let figure = String::from_utf8(out.into_inner().unwrap()).unwrap();
        for text in [format!("<p>6 9 2<br>3 5 7<br>8 1 4</p>{figure}"), figure] {
            assert!(whole(&text).unwrap_err().to_string().contains("SVG figure"), "{square}");
        }
    }
}
