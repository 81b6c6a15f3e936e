//! No square is lost inside markup, and no mark becomes a digit.

use std::io::Write;

use fastrand::Rng;
use itertools::Itertools;
use subsq_sat::format::Reader;
use subsq_sat::{Error, Square};

use crate::accounting::read;
use crate::{paper, square};

const ROWS: &str = "1 6 13 2\n10 5 14 9\n7 12 11 16\n8 3 4 15\n";

fn whole(bytes: impl AsRef<[u8]>) -> Result<(Vec<Square>, String), Error> {
    read(Reader::new(bytes.as_ref(), None))
}

/// The start, what opens, separates and closes a row's cells, and the end.
type Table = [&'static str; 5];

const PLAIN: Table = ["", "", " ", "\n", ""];
const HTML: Table = ["<table>", "<tr><td>", "</td><td>", "</td></tr>\n", "</table>\n"];
const WIKI: Table = ["{| border=1\n", "|-\n| ", " || ", "\n", "|}\n"];
const LATEX: Table = ["\\begin{tabular}{p{1cm}}\n", "", " & ", " \\\\[2pt]\n", "\\end{tabular}\n"];
const MARKDOWN: Table = ["", "| ", " | ", " |\n", ""];

/// In `cell`, `@` stands for the value, and `I` and `J` for its row and column.
fn write(square: &Square, [start, open, separator, close, end]: Table, cell: &str) -> String {
    let row = |(i, row): (usize, &[i64])| {
        let dress = |(j, value): (usize, &i64)| {
            let cell = cell.replace('I', &i.to_string()).replace('J', &j.to_string());
            cell.replace('@', &value.to_string())
        };
        format!("{open}{}{close}", row.iter().enumerate().map(dress).join(separator))
    };
    format!("{start}{}{end}", square.rows().enumerate().map(row).join(""))
}

#[test]
fn cells_are_read_through_their_markup() {
    let a = &paper()[1];
    let cases = [
        (WIKI, "<big>@</big>"),
        (WIKI, "style=\"width:20px\" | <span style=\"color:#f00\">''@''</span>"),
        (WIKI, "{{color|red|@}}"),
        (WIKI, "[[@ (number)|@]]"),
        (WIKI, "@<ref>Fukś 2020, page 3</ref>"),
        (HTML, "<input value=\"@\">"),
        (HTML, "@<sup><a href=\"#note\">1</a></sup>"),
        (HTML, "<!-- <td>7</td> -->@"),
        (["<table>", "<tr>", "", "</tr>", "</table>"], "<td colspan=2>@</td>"),
        (LATEX, "\\multicolumn{1}{c}{\\phantom{0}@}"),
        (LATEX, "@\\footnote{1}"),
        (MARKDOWN, "<b>@</b>"),
        (MARKDOWN, "@*"),
        (["", "|| ", " || ", " ||\n", ""], "@"),
        (["%e A000001 Next:\n", "%e A000001 ", " ", "\n", ""], "@"),
        (PLAIN, "@.000000000000001"),
        (["[", "{", ",", "},", "{}]"], "\"cJ\":@"),
        (["", "{", ",", "}\n", ""], "\"J\":@"),
    ];
    for (table, cell) in cases {
        let text = write(a, table, cell);
        assert_eq!(whole(&text).expect(&text), (vec![a.clone()], String::new()), "{text}");
    }
    for mark in ["¹", "[1]", "[^a]", "†", "$^{1}$"] {
        let text = write(a, LATEX, "@").replace(" 2 ", &format!(" 2{mark} "));
        assert_eq!(whole(&text).expect(&text).0, std::slice::from_ref(a), "{text}");
    }
    for near in ["7.0000001", "7^2", "<b>7</b><b>0</b>"] {
        assert!(whole(write(a, HTML, "@").replace(">7<", &format!(">{near}<"))).is_err(), "{near}");
    }
    let powers = write(&square(&[4, 9, 2, 30, 50, 70, 8, 1, 6]), HTML, "@<sup>2</sup>");
    assert!(whole(powers).unwrap().1.contains("footnote"));
}

#[test]
fn what_a_page_does_not_show_is_not_read() {
    let [a, b] = [1, 2].map(|k| write(&paper()[k], HTML, "@"));
    for (open, close) in
        [("<p>x<!-- old\n", "-->"), ("<script>'", "'</script>"), ("<template>", "</template>")]
    {
        assert_eq!(whole(format!("{open}{b}{close}\n{a}")).unwrap().0, [paper()[1].clone()]);
        assert!(whole(format!("{a}{open}{b}")).unwrap_err().to_string().contains("never closed"));
    }
    assert!(whole(format!("{a}if x<y\n{ROWS}then y>x")).is_err());
}

#[test]
fn in_random_markup_all_squares_are_read_or_there_is_an_error() {
    let tables = [
        PLAIN,
        HTML,
        WIKI,
        LATEX,
        MARKDOWN,
        ["", "", ",", "\n", ""],
        ["", "", "\n", "\n", ""],
        ["", "%C A000001 ", " ", "\n", ""],
        ["", "## ", " ", "\n", ""],
        ["", "Then come the numbers ", " and ", " in the next row.\n", ""],
        ["[table]", "[tr][td]", "[/td][td]", "[/td][/tr]\n", "[/table]\n"],
        ["<svg>", "<text>", "</text><text>", "</text>", "</svg>\n"],
        ["{\"note\": \"", "", " ", " / ", "\"}\n"],
        ["\\begin{array}{c}\\end{array} ", "", " ", "; ", "\n"],
        ["{|\n|+ ", "", " ", " ", "\n|}\n"],
    ];
    let cells = [
        "@",
        "@",
        "@",
        "<b>@</b>",
        "{{nts|@}}",
        "{{frac|@|1}}",
        "[b]@[/b]",
        "**@**",
        "\\num{@}",
        "(@)",
        "v@",
        "@th",
        "aIJ=@",
        "x[I][J]=@",
        "[@](http://example.org)",
        "@px",
    ];
    let titles = [
        "",
        "Square 7 of 12\n",
        "# 1 2 3\n",
        "<h2>Order 4</h2>\n",
        "Found on 2026-01-31 by a search.\n",
    ];
    let (mut rng, valid, mut read_whole) = (Rng::with_seed(1686), paper(), 0);
    for _ in 0..4000 {
        let (mut squares, mut text) = (Vec::new(), String::new());
        for k in 0..rng.usize(2..4) {
            let mut cells_of_one = valid[rng.usize(..5)].cells().to_vec();
            cells_of_one.swap(0, rng.usize(..2));
            squares.push(square(&cells_of_one));
            let (table, cell) = (rng.choice(tables).unwrap(), rng.choice(cells).unwrap());
            text += rng.choice(titles).unwrap();
            text += &if k == 0 {
                write(&squares[k], PLAIN, "@")
            } else {
                write(&squares[k], table, cell)
            };
            text += "\n";
        }
        match whole(&text) {
            Ok((read, _)) => {
                assert_eq!(read, squares, "{text}");
                read_whole += 1;
            }
            Err(error) => assert!(matches!(error, Error::Parse { .. }), "{error}"),
        }
    }
    assert!(read_whole > 300, "{read_whole}");
}

#[test]
fn numbers_are_labels_only_if_they_cannot_be_cells() {
    let partial = |text: &str| read(Reader::partial(text.as_bytes(), None)).unwrap();
    for text in [",,,\n1,7,,\n2,8,,\n3,,,", ",1,2,3\n,7,8,\n,,,\n,,,"] {
        let (squares, doubt) = partial(text);
        assert!(squares[0].order() == 4 && doubt.contains("--order 3"), "{text}: {doubt}");
    }
    assert_eq!(partial(",1,2,3\n1,6,,\n2,,5,\n3,,,4").0, [square(&[6, 0, 0, 0, 5, 0, 0, 0, 4])]);
}

#[test]
fn only_another_member_may_follow_gzip_data() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(format!("{ROWS}\n").as_bytes()).unwrap();
    let member = packer.finish().unwrap();
    assert_eq!(whole([&member[..], &member].concat()).unwrap().0.len(), 2);
    assert!(whole([&member[..], ROWS.as_bytes()].concat()).is_err());
}

#[test]
fn input_beyond_a_limit_is_refused() {
    let wide = format!("<table><tr>{}</table>", "<td colspan=1000>a".repeat(30_000));
    for text in [wide, format!("[{}[1]]", "[1],".repeat(2_500_000)), "a ".repeat(2_000_000)] {
        assert!(whole(text).unwrap_err().to_string().contains("over the limit"));
    }
}
