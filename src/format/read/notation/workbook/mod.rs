//! Workbooks: xlsx, xls and ods.

#[cfg(feature = "workbook")]
mod ods;
#[cfg(feature = "workbook")]
mod sheet;

use std::collections::HashMap;
use std::io::{self, BufReader, Cursor, Read};

use calamine::{Data, DataRef, Dimensions, Reader, SheetType, Sheets, open_workbook_auto_from_rs};
use itertools::Itertools;
use zip::ZipArchive;

use super::ZIP;
use crate::error::Error;
use crate::format::GRID_NAME;
use crate::format::read::row::Rows;
use sheet::{At, Sheet};

/// The most that a workbook may take, packed or unpacked. Only its sheets are read piece by piece,
/// so its other parts may take an eighth of that.
pub(super) const MAX_BYTES: u64 = 256 << 20;
const MAX_PARTS: usize = 1 << 14;

pub(super) fn read(bytes: &[u8], order: Option<usize>, rows: &mut Rows) -> Result<(), Error> {
    let mut is_stale = false;
    if bytes.starts_with(ZIP) && bytes.len() as u64 <= MAX_BYTES {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        check_size(&mut archive)?;
        if let Ok(content) = archive.by_name("content.xml") {
            return ods::read(BufReader::new(content), |sheet| {
                sheet.find_puzzle(None, rows)?.lay_out(order, false, rows)
            });
        }
        if let Ok(settings) = archive.by_name("xl/workbook.xml") {
            is_stale =
                io::read_to_string(settings).is_ok_and(|xml| xml.contains("fullCalcOnLoad=\"1\""));
        }
    } else if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let puzzles = workbook.defined_names().iter().filter(|(name, _)| name.starts_with(GRID_NAME));
    let puzzles = puzzles.map(|(_, formula)| range(formula)).collect::<Option<Vec<_>>>();
    let puzzles: HashMap<String, [At; 2]> = puzzles.unwrap_or_default().into_iter().collect();
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| {
        sheet.typ == SheetType::WorkSheet
            && (puzzles.is_empty() || puzzles.contains_key(&sheet.name))
    });
    for name in sheets.map(|sheet| sheet.name.clone()).collect_vec() {
        let grid = puzzles.get(&name).copied();
        let sheet = sheet(&mut workbook, name)?.find_puzzle(grid, rows)?;
        sheet.lay_out(order, is_stale && grid.is_none(), rows)?;
    }
    Ok(())
}

/// The sheet and the corners of a range such as `'Puzzle 1'!$B$3:$E$6`, in the first 52 columns.
fn range(formula: &str) -> Option<(String, [At; 2])> {
    let (name, cells) = formula.trim_start_matches('=').rsplit_once('!')?;
    let corner = |cell: &str| {
        let (letters, row) = cell.strip_prefix('$')?.split_once('$')?;
        let column = match *letters.as_bytes() {
            [letter @ b'A'..=b'Z'] => letter - b'A',
            [b'A', letter @ b'A'..=b'Z'] => 26 + letter - b'A',
            _ => return None,
        };
        Some([usize::from(row.parse::<u8>().ok()?.checked_sub(1)?), column.into()])
    };
    let (first, last) = cells.split_once(':').unwrap_or((cells, cells));
    Some((name.trim_matches('\'').into(), [corner(first)?, corner(last)?]))
}

pub(super) fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::parse(1, format!("this is not text, nor a workbook that can be read ({cause})"))
}

fn too_large() -> Error {
    let (all, other) = (MAX_BYTES >> 20, MAX_BYTES >> 23);
    let limits =
        format!("{all} MiB unpacked, {other} MiB for its strings or styles, or {MAX_PARTS} sheets");
    Error::parse(1, format!("the workbook is over the limit of {limits}"))
}

/// The sizes that an archive states may be false, so it is unpacked.
fn check_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(), Error> {
    let mut left = if archive.len() > MAX_PARTS { 0 } else { MAX_BYTES };
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        let is_held = name.ends_with(".xml") && !name.contains("sheets/") && name != "content.xml";
        let most = if is_held { left.min(MAX_BYTES / 8) } else { left };
        match io::copy(&mut part.take(most + 1), &mut io::sink()).map_err(unreadable)? {
            size if size <= most => left -= size,
            _ => return Err(too_large()),
        }
    }
    Ok(())
}

fn sheet(workbook: &mut Sheets<Cursor<&[u8]>>, name: String) -> Result<Sheet, Error> {
    // A date is a number inside, but never a cell of a square.
    let text =
        |data: &Data| if let Data::DateTime(_) = data { "a date".into() } else { data.to_string() };
    let at = |(i, j): (u32, u32)| [i as usize, j as usize];
    let mut sheet = Sheet::default();
    let mut merged: Vec<Dimensions> = Vec::new();
    if let Sheets::Xlsx(workbook) = workbook {
        merged = workbook.merge_cells_by_sheet_name(&name).map_err(unreadable)?;
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
            let value = if let DataRef::SharedString(shared) = cell.value {
                shared.into()
            } else {
                text(&cell.value.into())
            };
            sheet.add(at(cell.pos), &value, cell.formula.is_some())?;
        }
    } else {
        let formulas = workbook.worksheet_formula(&name).unwrap_or_default();
        let values = workbook.worksheet_range(&name).map_err(unreadable)?;
        let (top, left) = values.start().unwrap_or_default();
        for (i, j, value) in values.used_cells() {
            let place = (top + i as u32, left + j as u32);
            sheet.add(
                at(place),
                &text(value),
                formulas.get_value(place).is_some_and(|it| !it.is_empty()),
            )?;
        }
        if let Sheets::Xls(workbook) = workbook {
            merged = workbook.merge_cells_by_sheet_name(&name).map_err(unreadable)?;
        }
    }
    sheet.merged = merged.into_iter().map(|region| [at(region.start), at(region.end)]).collect();
    sheet.name = name;
    Ok(sheet)
}
