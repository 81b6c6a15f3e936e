use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, FormatBorder, Formula, Workbook, Worksheet};
use subsq_sat::Square;
use subsq_sat::format::Reader;

use crate::accounting::read;
use crate::{paper, square};

/// Writes a square from this row and column on, and leaves its zeros out.
fn put(sheet: &mut Worksheet, square: &Square, (top, left): (u32, u16)) {
    for (row, i) in square.rows().zip(top..) {
        for (&value, j) in row.iter().zip(left..).filter(|&(&value, _)| value != 0) {
            sheet.write(i, j, value).unwrap();
        }
    }
}

fn workbook(fill: impl FnOnce(&mut Workbook)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    fill(&mut workbook);
    workbook.save_to_buffer().unwrap()
}

#[test]
fn squares_are_found_on_every_sheet_and_anywhere_on_it() {
    let squares = paper();
    let bytes = workbook(|workbook| {
        let sheet = workbook.add_worksheet();
        sheet.write(0, 0, "Squares of subtraction").unwrap().write(2, 20, "a note").unwrap();
        put(sheet, &squares[0], (2, 1));
        put(sheet, &squares[1], (1, 6));
        put(sheet, &squares[2], (1_000_000, 16_000));
        workbook.add_worksheet().write(3, 3, "nothing here").unwrap();
        put(workbook.add_worksheet(), &squares[3], (0, 27));
    });
    let mut reader = Reader::new(&bytes[..], None);
    assert_eq!(reader.by_ref().map(Result::unwrap).collect::<Vec<_>>(), squares[..4]);
    assert_eq!(reader.place(), "sheet `Sheet3`, cell AB1");

    let older: [&[u8]; 2] = [
        include_bytes!("../data/workbooks/two-sheets.xls"),
        include_bytes!("../data/workbooks/two-sheets.ods"),
    ];
    for bytes in older {
        assert_eq!(
            read(Reader::new(bytes, None)).unwrap().0,
            [squares[1].clone(), squares[0].clone()]
        );
        assert!(read(Reader::new(&bytes[..bytes.len() / 2], None)).is_err());
    }
}

#[test]
fn an_error_names_the_sheet_and_the_cell() {
    let bytes = workbook(|workbook| {
        let sheet = workbook.add_worksheet();
        put(sheet, &paper()[1], (2, 2));
        sheet.write(3, 4, "l4").unwrap();
    });
    let error = read(Reader::new(&bytes[..], None)).unwrap_err().to_string();
    assert!(error.contains("sheet `Sheet1`, cell E4: `l4` is not a number"), "{error}");
}

#[test]
fn the_blank_edges_of_a_partial_square_are_never_guessed_in_silence() {
    let given = square(&[1, 0, 4, 0, 0, 5, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0]);
    let at = |corner, framed: bool| {
        workbook(|workbook| {
            let sheet = workbook.add_worksheet();
            if framed {
                sheet.write_blank(4, 4, &Format::new().set_border(FormatBorder::Thin)).unwrap();
            }
            put(sheet, &given, corner);
        })
    };
    let partial = |bytes: Vec<u8>, order| read(Reader::partial(&bytes[..], order));
    assert!(partial(at((0, 0), false), None).unwrap().1.contains("order 3"));
    assert_eq!(partial(at((0, 0), false), Some(4)).unwrap().0, std::slice::from_ref(&given));
    assert_eq!(partial(at((1, 1), true), None).unwrap().0, std::slice::from_ref(&given));
    assert!(partial(at((1, 1), false), Some(4)).unwrap_err().to_string().contains("could be"));
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
    archive.start_file("xl/sharedStrings.xml", options).unwrap();
    (0..257).for_each(|_| archive.write_all(&[b' '; 1 << 20]).unwrap());
    let bytes = archive.finish().unwrap().into_inner();
    assert!(
        read(Reader::new(&bytes[..], None)).unwrap_err().to_string().contains("limit of 256 MiB")
    );
}

#[test]
fn merged_cells_are_one_cell_each() {
    let (whole, mut blanks) = (paper()[1].clone(), paper()[1].cells().to_vec());
    blanks[4..8].fill(0);
    let merged = |square: &Square| {
        workbook(|workbook| {
            let sheet = workbook.add_worksheet();
            for (k, &value) in (0..).zip(square.cells()) {
                let (i, j) = (k as u32 / 4 * 2, k % 4 * 3);
                sheet.merge_range(i, j, i + 1, j + 2, "", &Format::new()).unwrap();
                if value != 0 {
                    sheet.write(i, j, value).unwrap();
                }
            }
        })
    };
    assert_eq!(
        read(Reader::partial(&merged(&square(&blanks))[..], None)).unwrap().0,
        [square(&blanks)]
    );
    assert_eq!(read(Reader::new(&merged(&whole)[..], None)).unwrap().0, [whole]);
    blanks[4..7].fill(1);
    let error = read(Reader::new(&merged(&square(&blanks))[..], None)).unwrap_err();
    assert!(error.to_string().contains("cell A3"), "{error}");
}

#[test]
fn a_formula_that_was_never_computed_is_no_cell_and_no_blank() {
    let with_formulas = |rows: std::ops::Range<u32>, result: &str| {
        workbook(|workbook| {
            let sheet = workbook.add_worksheet();
            put(sheet, &paper()[1], (0, 0));
            for (i, j) in itertools::iproduct!(rows, 0..4) {
                sheet.write(i, j, Formula::new("=1+1").set_result(result)).unwrap();
            }
        })
    };
    let second = read(Reader::new(&with_formulas(6..10, "0")[..], None));
    let given = read(Reader::partial(&with_formulas(2..4, "0")[..], None));
    for (error, cell) in [(second.unwrap_err(), "A7"), (given.unwrap_err(), "A3")] {
        let words = format!("cell {cell}: this formula was never computed; recalculate");
        assert!(error.to_string().contains(&words), "{error}");
    }
    for totals in ["0", "8"] {
        assert_eq!(
            read(Reader::new(&with_formulas(4..5, totals)[..], None)).unwrap().0,
            [paper()[1].clone()]
        );
    }
}

#[test]
fn an_ods_sheet_may_have_a_far_cell_but_no_endless_repeat() {
    let cell = |value: &i64| format!("<table:table-cell office:value=\"{value}\"/>");
    let row = |cells: String| format!("<table:table-row>{cells}</table:table-row>");
    let rows: String =
        paper()[1].rows().map(|values| row(values.iter().map(cell).collect())).collect();
    let ods = |repeated: &str| {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
        let many = format!(
            "<table:table-row table:number-rows-repeated=\"1000000\">\
             <table:table-cell table:number-columns-repeated=\"16000\" {repeated}/></table:table-row>"
        );
        let note = row("<table:table-cell><text:p>far</text:p></table:table-cell>".into());
        write!(archive, "<table:table>{rows}{many}{note}</table:table>").unwrap();
        read(Reader::new(&archive.finish().unwrap().into_inner()[..], None))
    };
    assert_eq!(ods("").unwrap().0, [paper()[1].clone()]);
    assert!(ods("office:value=\"1\"").unwrap_err().to_string().contains("over the limit"));
}
