use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use subsq_sat::format::{Format, Reader, Writer};
use subsq_sat::{Error, Square};

use crate::{paper, read_partial, square};

fn read(bytes: impl AsRef<[u8]>, order: Option<usize>) -> Result<Vec<Square>, Error> {
    Reader::new(bytes.as_ref(), order).collect()
}

const PLAIN: &str = "1 6 13 2\n10 5 14 9\n7 12 11 16\n8 3 4 15\n";
const FLAT: &str = "1, 6, 13, 2, 10, 5, 14, 9, 7, 12, 11, 16, 8, 3, 4, 15\n";

/// The plain rows, each field and each row dressed up.
fn dressed(field: &str, separator: &str, row: &str) -> String {
    let dress = |line: &str| {
        row.replace("ROW", &line.split(' ').map(|x| field.replace('X', x)).join(separator))
    };
    PLAIN.lines().map(dress).collect()
}

#[test]
fn every_notation() {
    let lists = dressed("X", ", ", "[ROW],\n");
    let texts = [
        FLAT.into(),
        format!("[{}]", FLAT.trim()),
        dressed("X", "\t", "ROW\t\r\n"),
        dressed("X", ",", "ROW,,\r"),
        dressed("\"X\"", ";", ";ROW;\n\n"),
        dressed("X.0", ",", "ROW\n"),
        dressed("X,00", ";", "ROW\n"),
        dressed("X.000e+00", "\u{a0}", "ROW # a row\n"),
        dressed("**X**", " | ", "+---+\n| ROW |\n"),
        format!("Kochański 1686, square 1\n# 1 2 3 4\n;;;\n{PLAIN}Source: page 394\n"),
        format!("1686\n\n{PLAIN}"),
        format!("Figure (1)\n[2] Fukś\n0 1 2 3\n{PLAIN}"),
        format!("| a | b | c | d |\n|--|:-:|--|--:|\n{}", dressed("X", " | ", "| ROW |\n")),
        format!("| 5 | 5 | 5 | 5 |\n|-|-|-|-|\n{}", dressed("X", "|", "ROW\n")),
        dressed("X", " | ", "| ROW |\n").replacen('\n', "\n|---|---|---|---|\n", 1),
        format!("square = [\n{lists}]\n"),
        format!("np.array([{lists}], dtype=int64)"),
        format!("[{}]", dressed("X.", " ", "[ ROW]\n")),
        format!("Out[1]= {{{}}} // MatrixForm", dressed("X", ", ", "{ROW},"))
            .replace("Out[1]", "m"),
        format!("A = [{}];", dressed("X", " ", "ROW; ")),
        format!(
            "$$\\left[ \\begin {{array}}{{cc|cc}}\n{}\\end {{array}} \\right]$$",
            dressed("X", "&\n", "ROW\\\\ \\noalign{\\medskip}")
        ),
        format!(
            "\\begin{{pmatrix}}{}\\end{{pmatrix}} % done",
            dressed("\\mathbf{X}", " & ", "ROW \\\\[2pt]")
        ),
        format!("{{\"square\": [{}]}}", dressed("\"X\"", ",", "[ROW],").trim_end_matches(',')),
        dressed("$X$", " & ", "ROW \\\\ \\hline\n"),
        format!(
            "{{\n \"reason\": \"[\\\"\",\n \"square\": [\n{}]\n}}",
            lists.trim_end_matches([',', '\n'])
        ),
        format!("[\n{{\n\"square\": [{}]}}]", lists.trim_end_matches([',', '\n'])),
    ];
    for text in texts {
        assert_eq!(
            read(&text, None).unwrap_or_else(|error| panic!("{text}: {error}")),
            [paper()[1].clone()],
            "{text}"
        );
    }
}

#[test]
fn every_encoding() {
    let text = format!("Kochański\r\n{PLAIN}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect_vec();
    let marked = format!("\u{feff}{text}");
    let files = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        [b"Kocha\xf1ski\n", PLAIN.as_bytes()].concat(),
    ];
    for file in files {
        assert_eq!(read(&file, None).unwrap(), [paper()[1].clone()]);
    }
}

#[test]
fn a_character_that_cannot_be_decoded_is_an_error_where_it_has_a_meaning() {
    for cell in [&b"2\xa0"[..], b"\x96", b"\xb2"] {
        for separator in [&b" "[..], b",", b"\t"] {
            let first_row = [&b"6"[..], b"9", cell].join(separator);
            let others = b"\n3 5 7\n8 1 4\n".split(|&byte| byte == b' ').collect_vec();
            let error = read([first_row, others.join(separator)].concat(), None).unwrap_err();
            assert!(error.to_string().starts_with("line "), "{error}");
        }
    }
    let problem =
        |rest: &[u8]| subsq_sat::ProblemBuilder::read(&[b"order = 2\n", rest].concat()[..]);
    assert!(problem(b"# Kocha\xf1ski\n").is_ok());
    for rule in [&b"map = \"\xe9 \xe8\\n. .\"\nsum = 3"[..], b"on = 'rows'\nsum = 'c\xf4t\xe9'"] {
        let error = problem(&[b"[[rule]]\n", rule].concat()).unwrap_err().to_string();
        assert!(error.contains("save the file as UTF-8"), "{error}");
    }
}

#[test]
fn many_squares_and_the_ambiguous_case() {
    assert_eq!(read([PLAIN, "1\n", FLAT, FLAT, PLAIN].join("\n"), None).unwrap().len(), 5);
    for lines in [2, 15, 16, 17, 40] {
        assert_eq!(read(FLAT.repeat(lines), None).unwrap().len(), lines);
    }
    let grid = (1..=256).chunks(16).into_iter().map(|mut row| row.join(" ")).join("\n");
    for (text, order, other) in [(FLAT.repeat(16), 4, 16), (grid, 16, 4)] {
        let mut reader = Reader::new(text.as_bytes(), None);
        assert_eq!(reader.next().unwrap().unwrap().order(), order);
        assert_eq!(reader.take_assumption(), None);
        assert_eq!(read(&text, Some(other)).unwrap()[0].order(), other);
    }
}

#[test]
fn damage_is_an_error_at_its_line() {
    let cases = [
        (String::new(), "line 1: the input holds no square"),
        ("# nothing\nhere\n".into(), "line 2: the input holds no square"),
        (PLAIN.replace("14 9", "14"), "line 2: this row has 3 numbers"),
        (PLAIN.replace("4 15", "4 15 3"), "line 4: this row has 5 numbers"),
        (PLAIN.replace("13", "l3"), "line 1: `l3` is not a number"),
        (PLAIN.replace("12", "twelve"), "line 3: `twelve`"),
        (PLAIN.replace("\n7", "\noops\n7"), "line 3: `oops`"),
        (PLAIN.replace("12", "12.5"), "line 3: `12.5` is not a whole number"),
        (PLAIN.replace("12", "99999999999999999999"), "line 3: `99999999999999999999`"),
        (PLAIN.replace("12", "."), "line 3: `.`"),
        (PLAIN.replace(' ', ",").replace("12", ""), "line 3: field 2 is empty"),
        (PLAIN.replace("8 3 4 15\n", ""), "line 1: the grid that starts here"),
        ("n/a,9,2\n3,5,7\n8,1,4\n\n6,9,2\n3,5,7\n8,1,4".into(), "line 1: `n/a`"),
        ([FLAT, &FLAT.replacen('1', "#N/A", 1), FLAT].concat(), "line 2: `#N/A`"),
        (PLAIN.repeat(2), "line 5: this is row 5"),
        ([FLAT, &FLAT.replace("13", "x"), FLAT].concat(), "line 2: `x`"),
        ([FLAT, FLAT, &FLAT.replace("13", "x")].concat(), "line 3: `x`"),
        ([FLAT, FLAT, &FLAT.replace("13, ", "")].concat(), "line 3: the grid"),
        ("[[1, 2],\n[3, 4]".into(), "line 1: the list that starts here is never closed"),
        ("[[1, 2],\n[3, x]]".into(), "line 2: `x`"),
        ("[[1, 2], [3,, 4]]".into(), "line 1: an entry is missing"),
        ("[".repeat(100_000), "line 1: lists are nested deeper"),
        (format!("{{\"a\":{}", "[".repeat(100_000)), "line 1: JSON is nested deeper"),
        ("{\"square\": [[1, 2, 3, 4]]}".into(), "line 1: the grid"),
        ("{\"status\": \"unsat\"}".into(), "line 1: the input holds no square"),
        ("\\begin{array}{cc}\n1 & 2 \\\\\n3 & \\pi\\end{array}".into(), "line 3: `pi`"),
        ("1 ".repeat(5000), "line 1: a row of 5000 numbers is over the limit"),
        #[cfg(feature = "workbook")]
        ("PK\x03\x04\0\0".into(), "line 1: this is not text"),
    ];
    let wrong = cases.iter().filter_map(|(text, start)| match read(text, None) {
        Err(error) if error.to_string().starts_with(start) => None,
        other => Some(format!("{text:.80}: {other:?}")),
    });
    assert_eq!(wrong.collect_vec(), [""; 0]);
}

#[test]
fn partial_squares() {
    let texts = [
        "6 . _\n? x .\n. 1 .",
        "6,,\n,,\n,1,\n",
        "Title;;\n;;\n6;;\n;;\n;1;\n;;\n",
        "6,,,\r\n,,,\r\n,1,,\r\n",
        "6\t\t\n\t\t\n\t1\t\n",
        "6 . . . . . . 1 .",
        "6,,,,,,,1,",
        "[[6, None, _], [_, _, _], [_, 1, _]]",
        "{\"square\": [[6, null, null], [null, null, null], [null, 1, null]]}",
        "| a | b | c |\n|-|-|-|\n| 6 | | |\n| | | |\n| | 1 | |",
        "\\begin{array}{ccc} 6 & & \\\\ & \\cdot & \\\\ & 1 & \\end{array}",
    ];
    for text in texts {
        assert_eq!(
            read_partial(text.as_bytes(), None).unwrap_or_else(|error| panic!("{text}: {error}")),
            square(&[6, 0, 0, 0, 0, 0, 0, 1, 0]),
            "{text}"
        );
    }
    let refused = [
        "",
        "6 . .\n. .\n. 1 .",
        "6 . .\n. y .\n. 1 .",
        "6 . .\n. 1 .",
        "6 .\n. .\n. 1",
        ",,\n,,\n,5,\n,,\n",
        "1 .\n. .\n\n2 .\n. .",
    ];
    for text in refused {
        assert!(matches!(read_partial(text.as_bytes(), None), Err(Error::Parse { .. })), "{text}");
    }
    assert!(read_partial(texts[0].as_bytes(), Some(4)).is_err());
}

fn squares_of_any_integers() -> impl Strategy<Value = Vec<Square>> {
    let entry = || prop_oneof![any::<i64>(), -20..20_i64];
    (1..7_usize).prop_flat_map(move |n| {
        prop::collection::vec(
            prop::collection::vec(entry(), n * n).prop_map(|cells| square(&cells)),
            1..4,
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1686), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_reads_back(squares in squares_of_any_integers()) {
        for format in [Format::Text, Format::Json, Format::Csv, Format::Latex] {
            let mut bytes = Vec::new();
            let mut writer = Writer::new(&mut bytes, format);
            squares.iter().try_for_each(|square| writer.square(square, 0)).and_then(|()| writer.finish()).unwrap();
            prop_assert_eq!(&read(&bytes, Some(squares[0].order())).unwrap(), &squares);
        }
    }

    #[test]
    fn any_input_gives_squares_or_an_error_with_its_line(
        pieces in prop::collection::vec(prop::sample::select(&[
            "1", "2", "16", "-", ".", "e9", " ", " ", "\n", "\n", "\r", "\t", ",", ";", "|", "&", "[", "]", "{", "}", "(", ")",
            "\"", "\\", "\\\\", "\\begin{array}", "\\end", "\\cline", "{\"square\":", "#", "%", "=", "é", "│", "\u{a0}", "---",
            "1 2 3\n", ",,\n", "x", "0", "<table>", "</table>", "<td>", "<tr>", "{|", "|}", "|-", "[1,]", "%1 =", "matrix(c(", "(1,2)=", "a:",
        ][..]), 0..40),
        noise in prop::collection::vec(any::<u8>(), 0..3),
        order in prop::option::of(1..4_usize),
    ) {
        let bytes = [noise, pieces.concat().into_bytes()].concat();
        for result in [read(&bytes, order), read_partial(&bytes[..], order).map(|square| vec![square])] {
            let sound = result.as_ref().map_or_else(|error| matches!(error, Error::Parse { line: 1.., .. }), |squares| !squares.is_empty());
            prop_assert!(sound, "{:?}", result);
        }
    }
}

#[test]
fn what_surrounds_a_pasted_square_is_no_part_of_it() {
    let read = |text: &str| -> Vec<Vec<i64>> {
        let squares = Reader::new(text.as_bytes(), None);
        squares.map(|square| square.expect(text).cells().to_vec()).collect()
    };
    let (first, second) = ([6, 9, 2, 3, 5, 7, 8, 1, 4], [2, 9, 6, 7, 5, 3, 4, 1, 8]);
    let example = "%e | 6 | 9 | 2 |\n%e | 3 | 5 | 7 |\n%e | 8 | 1 | 4 |\n";
    for text in [
        r"\begin{array}{ccc}\hfill 6\hfill&\hfil 9&\hspace*{1em}2\\3&\small 5&7\rule{0pt}{2ex}\\8&1&4\end{array}",
        &format!("%I #12\n%S 1,0,2,24488\n%N Squares of order n.\n{example}%K nonn"),
        &format!("%S A123456 1,0,2\n{}", example.replace("%e", "%e A123456")),
        "%I\n%S 6,9,2,3,5,\n%T 7,8,1,4",
        "%e 1 2 3 is a comment\n6 9 2\n3 5 7\n8 1 4",
        "letting m be [[6, 9, 2; int(1..3)], [3, 5, 7; int(1..3)],\n[8, 1, 4; int(1..3)]; int(1..3)]",
        "[6 9 2] [3 5 7] [8 1 4]",
    ] {
        assert_eq!(read(text), [first], "{text}");
    }
    assert_eq!(read("[6 9 2] [2 9 6]\n[3 5 7] [7 5 3]\n[8 1 4] [4 1 8]"), [first, second]);
}

#[test]
fn a_partial_square_is_told_from_a_whole_one() {
    for blank in [".", "", "n/a", "N/A", "#N/A", "<NA>", "pd.NA"] {
        let text = "6,_,2\n_,5,_\n8,_,4".replace('_', blank);
        let given = read_partial(text.as_bytes(), None).expect(&text);
        assert_eq!(given.cells(), [6, 0, 2, 0, 5, 0, 8, 0, 4]);
        let refusal = Reader::new(text.as_bytes(), None).only().unwrap_err().to_string();
        assert!(refusal.contains("partial square, complete it with --given"), "{refusal}");
    }
    let triples = read_partial(&b"4 2\n1 1 4\n2 3 9"[..], None);
    assert!(triples.unwrap_err().to_string().contains("with `.` for a blank"));
}
