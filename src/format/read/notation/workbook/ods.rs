//! OpenDocument sheets. calamine fills in every cell up to the farthest, and every repeat, before
//! any limit can be applied. So these are read from their XML, cell by cell.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};

use super::sheet::Sheet;
use super::unreadable;
use crate::error::Error;

/// Shows `found` each sheet of a `content.xml`.
pub(super) fn read(
    content: impl BufRead,
    mut found: impl FnMut(Sheet) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut xml = quick_xml::Reader::from_reader(content);
    xml.config_mut().expand_empty_elements = true;
    let (mut sheet, mut buffer) = (Sheet::default(), Vec::new());
    // The open cell's place, how often it is repeated down and across, and what it holds.
    let (mut at, mut repeats, mut text, mut is_text, mut is_formula) =
        ([0, 0], [1, 1], String::new(), false, false);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table" => {
                    (sheet.name, at) = (attribute(&tag, "table:name").unwrap_or_default(), [0, 0])
                }
                "table-row" => (at[1], repeats[0]) = (0, count(&tag, "table:number-rows-repeated")),
                "table-cell" | "covered-table-cell" => {
                    repeats[1] = count(&tag, "table:number-columns-repeated");
                    let last = [
                        at[0] + count(&tag, "table:number-rows-spanned") - 1,
                        at[1] + count(&tag, "table:number-columns-spanned") - 1,
                    ];
                    if last != at {
                        sheet.merged.push([at, last]);
                    }
                    let date = attribute(&tag, "office:date-value").map(|_| "a date".into());
                    text = attribute(&tag, "office:value").or(date).unwrap_or_default();
                    (is_text, is_formula) =
                        (text.is_empty(), attribute(&tag, "table:formula").is_some());
                }
                "annotation" => {
                    xml.read_to_end_into(tag.to_end().name(), &mut Vec::new())
                        .map_err(unreadable)?;
                }
                _ if is_text => text.push(' '),
                _ => {}
            },
            Event::Text(piece) if is_text => text.push_str(&piece),
            Event::End(tag) => match tag.local_name().as_ref() {
                "table" => found(std::mem::take(&mut sheet))?,
                "table-row" => at[0] += repeats[0],
                "table-cell" | "covered-table-cell" => {
                    let copies = if text.trim().is_empty() && !is_formula {
                        0
                    } else {
                        repeats[0] * repeats[1]
                    };
                    for k in 0..copies {
                        sheet.add(
                            [at[0] + k / repeats[1], at[1] + k % repeats[1]],
                            &text,
                            is_formula,
                        )?;
                    }
                    (at[1], is_text) = (at[1] + repeats[1], false);
                }
                _ => {}
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let value = tag.try_get_attribute(name).ok()??.value;
    Some(quick_xml::escape::unescape(&value).ok()?.into())
}

fn count(tag: &BytesStart<'_>, name: &str) -> usize {
    let count = attribute(tag, name).map(|count| count.parse().unwrap_or(u32::MAX));
    count.unwrap_or(1).max(1) as usize
}
