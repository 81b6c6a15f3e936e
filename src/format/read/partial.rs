//! Partial squares, where an empty field is a blank and so cannot simply be dropped.

use std::io::Read;

use super::row::{Event, Row, Text};
use super::scanner::Scanner;
use crate::error::Error;
use crate::square::{MAX_ORDER, Square, check_order};

/// Reads one partial square for [`Problem::completing`](crate::Problem::completing), in any
/// notation that [`Reader`](super::Reader) takes. `.`, `_`, `?`, `0` and an empty field are blanks,
/// and come out as 0.
///
/// Empty rows around the grid and empty fields after it are dropped where only one square can be
/// meant. `order`, if given, is the order that it must have, and settles the rest.
pub fn read_partial(input: impl Read, order: Option<usize>) -> Result<Square, Error> {
    order.map_or(Ok(()), check_order)?;
    let (mut rows, damaged) = gather(&mut Scanner::new(input, true))?;
    let first = rows[0].line;
    let square = match &mut rows[..] {
        [row] => flat(std::mem::take(row)),
        rows => grid(rows, order),
    };
    // A damaged row explains a wrong shape better than the shape does.
    let square = square.map_err(|error| damaged.unwrap_or(error))?;
    match order {
        Some(order) if order != square.order() => Err(Error::parse(
            first,
            format!("the partial square has order {}, not {order}", square.order()),
        )),
        _ => Ok(square),
    }
}

fn flat(mut row: Row) -> Result<Square, Error> {
    // A separator at the very end may stand for a last blank, or for nothing.
    let length = row.values.len();
    if length.isqrt().pow(2) != length && filled(&row) < length {
        row.values.pop();
    }
    Square::new(row.values).map_err(|error| Error::parse(row.line, error.to_string()))
}

/// The one square that holds all filled fields of these rows.
fn grid(rows: &[Row], order: Option<usize>) -> Result<Square, Error> {
    let top = rows.iter().position(|row| filled(row) > 0).unwrap_or(0);
    let bottom = rows.iter().rposition(|row| filled(row) > 0).map_or(rows.len(), |last| last + 1);
    let narrowest = rows[top..bottom].iter().min_by_key(|row| row.values.len()).unwrap_or(&rows[0]);
    let n = order.unwrap_or(narrowest.values.len().min(rows.len()));

    let misfit = |row: &Row| {
        let (entries, count) = (row.values.len(), rows.len());
        let demanded = order.map(|order| format!(" of order {order}")).unwrap_or_default();
        Error::parse(
            row.line,
            format!(
                "a row of {entries} entries in a grid of {count} rows is not part of a square{demanded}"
            ),
        )
    };
    if n > MAX_ORDER || narrowest.values.len() < n || rows.len() < n || bottom - top > n {
        return Err(misfit(narrowest));
    }
    if let Some(row) = rows.iter().find(|row| filled(row) > n) {
        return Err(misfit(row));
    }
    let start = bottom.saturating_sub(n);
    if start < top.min(rows.len() - n) {
        return Err(Error::parse(
            rows[0].line,
            "it is unclear which empty rows belong to the square; mark blanks with `.`",
        ));
    }
    Ok(Square::from_fn(n, |i, j| rows[start + i].values.get(j).copied().unwrap_or(0)))
}

/// The length of a row without the empty fields at its end.
fn filled(row: &Row) -> usize {
    (0..row.values.len()).rfind(|k| row.empty.binary_search(k).is_err()).map_or(0, |k| k + 1)
}

/// All rows, at least one, and what is wrong with a line next to them that may be a damaged row.
fn gather(scanner: &mut Scanner<impl Read>) -> Result<(Vec<Row>, Option<Error>), Error> {
    let (mut rows, mut below, mut damaged): (Vec<Row>, Option<Text>, _) = (Vec::new(), None, None);
    let mut cells = 0;
    while let Some(event) = scanner.next()? {
        match event {
            Event::Row(row) => {
                cells += row.values.len();
                match &below {
                    Some(_) if filled(&row) == 0 => {}
                    Some(text) => return Err(text.error()),
                    None if cells > 2 * MAX_ORDER * MAX_ORDER || rows.len() > 2 * MAX_ORDER => {
                        return Err(Error::parse(
                            row.line,
                            format!("too many entries: the limit is order {MAX_ORDER}"),
                        ));
                    }
                    None => rows.push(row),
                }
            }
            Event::Text(text) => {
                if text.suspect || text.width.is_some_and(|width| width > 2) {
                    damaged.get_or_insert(text.error());
                }
                if rows.iter().all(|row| filled(row) == 0) && !text.suspect {
                    // Whatever stands above a title is not part of the square.
                    rows.clear();
                } else if !rows.is_empty() {
                    below.get_or_insert(text);
                }
            }
            Event::Gap | Event::HeadRule | Event::End => {}
        }
    }
    match damaged {
        Some(error) if rows.is_empty() => Err(error),
        None if rows.is_empty() => Err(Error::parse(scanner.line(), "the input holds no square")),
        _ => Ok((rows, damaged.or(below.map(|text| text.error())))),
    }
}
