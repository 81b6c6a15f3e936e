//! Workbooks: xlsx, xls and ods. Each sheet is a table of its own.

use std::io::{self, Cursor, Read};
use std::sync::Arc;

use calamine::{Data, DataRef, Reader, Sheets, open_workbook_auto_from_rs};
use itertools::Itertools;
use zip::ZipArchive;

use crate::error::Error;
use crate::format::read::row::{Break, MAX_TOKENS, Place, Row, Rows};
use crate::format::read::token::Kind;

/// The most that a workbook may take, packed or unpacked.
pub(super) const MAX_BYTES: u64 = 256 << 20;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// A cell in use: its row and column, from 0, and its text, which is empty if it is only formatted.
type Cell = ([usize; 2], String);

pub(super) fn starts(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(super) fn read(bytes: &[u8], order: Option<usize>, rows: &mut Rows) -> Result<(), Error> {
    if bytes.len() as u64 > MAX_BYTES || bytes.starts_with(ZIP) && unpacks_too_far(bytes)? {
        let message =
            format!("the workbook unpacks to more than the limit of {} MiB", MAX_BYTES >> 20);
        return Err(Error::parse(1, message));
    }
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheets_metadata().iter();
    let sheets = sheets.filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let mut room = MAX_TOKENS;
    for name in sheets.map(|sheet| sheet.name.clone()).collect_vec() {
        let cells = cells(&mut workbook, &name).map_err(unreadable)?;
        rows.split(Break::End);
        lay_out(&name.into(), cells, order, &mut room, rows)?;
    }
    Ok(())
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::parse(1, format!("this is not text, nor a workbook that can be read ({cause})"))
}

/// The sizes that an archive states settle it at once, but may be false.
fn unpacks_too_far(bytes: &[u8]) -> Result<bool, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut left = MAX_BYTES;
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(unreadable)?;
        let size = match file.size() {
            stated if stated > left => stated,
            _ => io::copy(&mut file.take(left + 1), &mut io::sink()).map_err(unreadable)?,
        };
        let Some(rest) = left.checked_sub(size) else { return Ok(true) };
        left = rest;
    }
    Ok(false)
}

fn cells(workbook: &mut Sheets<Cursor<&[u8]>>, name: &str) -> Result<Vec<Cell>, calamine::Error> {
    // A date is a number inside, but never a cell of a square.
    let text = |data: &Data| match data {
        Data::DateTime(_) => "a date".to_owned(),
        data => data.to_string(),
    };
    let Sheets::Xlsx(workbook) = workbook else {
        let range = workbook.worksheet_range(name)?;
        let (top, left) = range.start().unwrap_or_default();
        let cell = |(i, j, data)| ([top as usize + i, left as usize + j], text(data));
        return Ok(range.used_cells().map(cell).collect());
    };
    let (mut reader, mut cells) = (workbook.worksheet_cells_reader(name)?, Vec::new());
    while let Some(cell) = reader.next_cell_with_formula()? {
        let text = match (cell.value, cell.formula) {
            (DataRef::Empty, Some(_)) => "a formula with no stored value".to_owned(),
            (value, _) => text(&value.into()),
        };
        cells.push(([cell.pos.0 as usize, cell.pos.1 as usize], text));
    }
    Ok(cells)
}

/// The first and the last row and column of some cells.
fn bounds<'a>(cells: impl Iterator<Item = &'a Cell> + Clone) -> Option<[(usize, usize); 2]> {
    let [rows, columns] =
        [0, 1].map(|axis| cells.clone().map(|(at, _)| at[axis]).minmax().into_option());
    Some([rows?, columns?])
}

fn lay_out(
    sheet: &Arc<str>,
    mut cells: Vec<Cell>,
    order: Option<usize>,
    room: &mut usize,
    rows: &mut Rows,
) -> Result<(), Error> {
    let used = bounds(cells.iter());
    cells.retain(|(_, text)| !text.trim().is_empty());
    cells.sort_by_key(|&(at, _)| at);
    let Some(filled) = bounds(cells.iter()) else { return Ok(()) };
    // A sheet does not store the blank edges of a partial square, unless they are formatted.
    let [(top, bottom), (left, right)] = match used {
        Some(used @ [(top, bottom), (left, right)])
            if rows.blanks
                && bottom - top == right - left
                && order.is_none_or(|n| n == bottom - top + 1) =>
        {
            used
        }
        _ if rows.blanks
            && let Some(n) = order =>
        {
            filled.map(|(from, to)| (from.saturating_sub(n), to + n))
        }
        _ => filled,
    };

    let mut cells = cells.into_iter().peekable();
    let mut i = top;
    while i <= bottom {
        let place = Place { line: i + 1, column: left, sheet: Some(Arc::clone(sheet)) };
        let mut row = Row { place, ..Row::default() };
        let pad = |row: &mut Row, to: usize| {
            (row.width()..to - left).for_each(|_| row.push_token(Kind::Empty, 0));
        };
        for ([_, j], text) in cells.peeking_take_while(|(at, _)| at[0] == i) {
            pad(&mut row, j);
            row.push(&text, rows.blanks)?;
        }
        pad(&mut row, if rows.blanks { right + 1 } else { left });
        *room = room.checked_sub(row.width()).ok_or_else(|| {
            row.place.error(
                0,
                format!("the cells in use spread over more than the limit of {MAX_TOKENS}"),
            )
        })?;
        let skip = row.width() == 0;
        rows.push(row);
        i = cells.peek().filter(|_| skip).map_or(i + 1, |(at, _)| at[0]);
    }
    Ok(())
}
