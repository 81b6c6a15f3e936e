use std::io;

use itertools::Itertools;
use subsq_sat::format::{Format, Reader, Writer};
use subsq_sat::{CountOptions, Options, Rules, Square, Stop, count, spectrum};

use crate::{paper, problem, square};

fn written(
    format: Format,
    write: impl FnOnce(&mut Writer<&mut Vec<u8>>) -> io::Result<()>,
) -> String {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, format);
    write(&mut writer).and_then(|()| writer.finish()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn verdict(format: Format, name: &str, square: &Square) -> String {
    let rules = Rules::default();
    written(format, |writer| writer.explained_verdict(name, square, &rules, &square.check(&rules)))
}

/// The texts of a well-formed SVG document, each with its colour.
fn texts(svg: &str) -> Vec<(String, String)> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let nodes = document.descendants().filter(|node| node.has_tag_name("text"));
    nodes
        .map(|node| (node.text().unwrap().into(), node.attribute("fill").unwrap().into()))
        .collect()
}

#[test]
fn a_figure_shows_each_cell_and_residuum_and_marks_failing_lines() {
    let valid = texts(&verdict(Format::Svg, "", &paper()[1]));
    assert_eq!(
        (valid.len(), valid.iter().filter(|(text, _)| text == "8").count()),
        (16 + 10, 1 + 10)
    );
    let lo_shu = texts(&verdict(Format::Svg, "", &square(&[4, 9, 2, 3, 5, 7, 8, 1, 6])));
    let red = lo_shu
        .iter()
        .filter(|(_, fill)| fill == "#b2182b")
        .map(|(text, _)| text.as_str())
        .collect_vec();
    assert_eq!(red, ["7", "3", "7", "3", "not valid"]);
}

#[test]
fn a_files_name_stays_inside_its_comment() {
    for format in [Format::Csv, Format::Latex, Format::Json] {
        let text = verdict(format, "a,=1+1\n1 2\n3 4\r\"\\end", &paper()[1]);
        assert!(text.contains("row 1: 13 − 6 + 2 − 1 = 8"));
        assert_eq!(
            Reader::new(text.as_bytes(), None).map(Result::unwrap).collect_vec(),
            [paper()[1].clone()]
        );
    }
}

#[test]
fn counts_and_spectra_in_every_format() {
    let stopped = Stop::new();
    stopped.cancel();
    let [whole, partial] = [Stop::new(), stopped]
        .map(|stop| count(&problem(4, None), &CountOptions::default(), &stop, |_| {}).unwrap());
    assert!(
        written(Format::Csv, |writer| writer.count(&whole))
            .ends_with("10,64,8,true\ntotal,195904,24488,true\n")
    );
    assert!(
        written(Format::Latex, |writer| writer.count(&whole))
            .contains("total & 195904 &    24488 \\\\")
    );
    assert!(
        texts(&written(Format::Svg, |writer| writer.count(&whole)))
            .iter()
            .any(|(text, _)| text == "10,868")
    );
    for format in [Format::Text, Format::Latex, Format::Svg] {
        assert!(written(format, |writer| writer.count(&partial)).contains("at least 0"));
    }

    let spectrum = spectrum(&problem(4, None), &Options::default(), &Stop::new(), |_| {}).unwrap();
    for format in [Format::Text, Format::Json] {
        assert_eq!(
            Reader::new(written(format, |writer| writer.spectrum(&spectrum)).as_bytes(), None)
                .flatten()
                .count(),
            7
        );
    }
    assert_eq!(written(Format::Csv, |writer| writer.spectrum(&spectrum)).lines().count(), 17);
    assert_eq!(texts(&written(Format::Svg, |writer| writer.spectrum(&spectrum))).len(), 1 + 16 + 3);
}
