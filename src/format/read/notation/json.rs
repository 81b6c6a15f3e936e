//! JSON objects, on one line or many. Lists of numbers are rows, and so are pandas' records.

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::brackets::MAX_DEPTH;
use super::{Notation, gather};
use crate::error::Error;
use crate::format::puzzle_file::PuzzleRules;
use crate::format::puzzle_file::record;
use crate::format::read::row::{Break, MAX_FIELDS, Rows};
use crate::format::read::token::{Kind, token};

/// What this program's own objects say beside their squares.
const OWN_KEYS: [&str; 23] = [
    "format",
    "rules",
    "order",
    "residuum",
    "problem",
    "totals",
    "faults",
    "explanation",
    "source",
    "assumption",
    "reason",
    "method",
    "by_residuum",
    "job",
    "state",
    "objective",
    "bound",
    "conflict",
    "conflict_problem",
    "steps",
    "wrong",
    "message",
    "ground",
];

/// Whether the text starts an object, or an array of them.
pub(super) fn starts(text: &str) -> bool {
    let text = text.strip_prefix('[').unwrap_or(text).trim_start();
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// A value that is being gathered until its brackets balance.
#[derive(Default)]
pub(super) struct Json {
    text: String,
    depth: usize,
    /// Its memory once it is parsed, in fields.
    weight: usize,
    first_line: usize,
}

impl Notation for Json {
    fn name(&self) -> &'static str {
        "JSON value"
    }

    fn holds_back(&self) -> bool {
        true
    }

    fn feed<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        rows: &mut Rows,
    ) -> Result<Option<&'a str>, Error> {
        let (mut quoted, mut escaped) = (false, false);
        for byte in line.bytes() {
            match byte {
                b'"' if !escaped => quoted = !quoted,
                b'[' | b'{' if !quoted => self.depth += 1,
                b']' | b'}' if !quoted => self.depth = self.depth.saturating_sub(1),
                b',' | b':' if !quoted => self.weight += if byte == b',' { 1 } else { 3 },
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
            if self.depth > MAX_DEPTH || self.weight > MAX_FIELDS {
                let limits = format!("{MAX_DEPTH}, or longer than that of {MAX_FIELDS} values");
                return Err(Error::parse(
                    number,
                    format!("JSON is nested deeper than the limit of {limits}"),
                ));
            }
        }
        gather(&mut self.text, number, line)?;
        if self.depth > 0 && !quoted {
            return Ok(None);
        }
        if let Ok(fields) = serde_json::from_str(&self.text) {
            return self.object(fields, true, rows).map(|()| Some(""));
        }
        for value in serde_json::Deserializer::from_str(&self.text).into_iter::<&RawValue>() {
            self.value(value.map_err(|error| self.malformed(&error))?.get(), true, rows)?;
        }
        Ok(Some(""))
    }
}

impl Json {
    pub fn new(first_line: usize) -> Self {
        Self { first_line, ..Self::default() }
    }

    fn malformed(&self, error: &serde_json::Error) -> Error {
        let line = error.line().clamp(1, self.text.lines().count()) - 1;
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        Error::parse(self.first_line + line, format!("bad JSON: {cause}"))
    }

    fn parse<'a, T: Deserialize<'a>>(&self, text: &'a str) -> Result<T, Error> {
        serde_json::from_str(text).map_err(|error| self.malformed(&error))
    }

    /// `is_item` says that the value has no name, as a record has none.
    fn value(&self, text: &str, is_item: bool, rows: &mut Rows) -> Result<(), Error> {
        if text.starts_with('{') {
            return self.object(self.parse(text)?, is_item, rows);
        }
        // A table of numbers is most of any large file, and needs no second parse to be split.
        if let Some(table) = text.strip_prefix("[[").and_then(|it| it.strip_suffix("]]"))
            && is_numbers(table)
        {
            rows.split(Break::End);
            for row in table.split(']') {
                for field in row.trim_start_matches([',', '[']).split(',') {
                    rows.field(self.first_line, field)?;
                }
                rows.split(Break::None);
            }
            rows.split(Break::End);
            return Ok(());
        }
        let items: Vec<&RawValue> = self.parse(text)?;
        if !items.iter().any(|item| is_nested(item)) {
            return self.row(items, rows);
        }
        rows.split(Break::End);
        for item in items {
            if is_nested(item) {
                self.value(item.get(), true, rows)?
            } else {
                self.row([item], rows)?
            }
        }
        rows.split(Break::End);
        Ok(())
    }

    fn object(
        &self,
        mut fields: IndexMap<String, &RawValue>,
        is_item: bool,
        rows: &mut Rows,
    ) -> Result<(), Error> {
        // Keys such as a, b, c or x1, x2, x3 have an order, whatever their order in the file.
        let stems = fields.keys().map(|key| key.trim_end_matches(char::is_numeric));
        if stems.clone().all_equal() || stems.clone().all(|stem| stem.len() == 1) {
            fields.sort_by_cached_key(|key, _| (key.len(), key.clone()));
        }
        // A puzzle has its given cells beside its solution, and only one of the two is asked for.
        if ["level", "given", "square"].iter().all(|&key| fields.contains_key(key)) {
            let other = fields.shift_remove(if rows.blanks { "square" } else { "given" });
            rows.unread.claim(other.map_or("", RawValue::get));
        }
        let fields = &fields;
        let is_puzzle = ["given", "order", "residuum"].iter().all(|&key| fields.contains_key(key))
            && ["level", "status", "format"].iter().any(|&key| fields.contains_key(key));
        if is_puzzle && rows.blanks {
            rows.puzzle = Some(self.puzzle_rules(fields)?.into());
        }
        let is_numbered = fields.keys().all(|key| key.parse::<usize>().is_ok());
        let has = |keys: &[&str]| fields.keys().any(|key| keys.contains(&key.as_str()));
        let is_own = is_puzzle
            || has(&["square", "status", "complete", "residua", "runs", "level"])
                && has(&["square", "order"]);
        let entries =
            fields.values().filter(|value| !is_nested(value) && token(value.get()).0 != Kind::Word);
        let is_record = is_item && !is_own && entries.count() >= 3 && !has(&["order", "n", "seed"]);
        if (is_numbered || is_record) && !fields.values().any(|value| is_nested(value)) {
            for (key, value) in fields {
                rows.unread.claim(key);
                rows.field(self.first_line, value.get())?;
            }
            // pandas numbers the entries of a column.
            rows.row.by_columns = is_numbered && !is_item;
            rows.split(Break::None);
            return Ok(());
        }
        // Beside a table, pandas' lists are its labels, and others are no squares.
        let is_labelled = has(&["square"]) || has(&["columns"]) && has(&["data"]);
        rows.split(Break::End);
        for (key, value) in fields {
            let (text, first_row) = (value.get(), rows.queue.len());
            let is_table =
                text.strip_prefix('[').is_some_and(|it| it.trim_start().starts_with(['[', '{']));
            let is_label = is_labelled && !is_table && matches!(key.as_str(), "columns" | "index");
            rows.unread.claim(key);
            if is_label || is_own && OWN_KEYS.contains(&key.as_str()) {
                rows.unread.claim(text);
            } else if is_nested(value) && (is_table || key == "square" || !is_labelled) {
                let is_row = is_numbered
                    && !text
                        .trim_start_matches(['{', ' ', '\n', '"'])
                        .starts_with(char::is_numeric);
                self.value(text, is_row, rows)?;
                for row in rows.queue.range_mut(first_row..) {
                    row.in_grid |= key == "square" && is_table;
                }
            }
        }
        rows.split(Break::End);
        Ok(())
    }

    fn puzzle_rules(&self, fields: &IndexMap<String, &RawValue>) -> Result<PuzzleRules, Error> {
        let text = |key: &str| fields.get(key).map_or("null", |value| value.get());
        if fields.contains_key("format") {
            record::check_version(&token(text("format")).1.to_string())
                .map_err(|why| Error::parse(self.first_line, why))?;
        }
        let (residuum, file) = (self.parse(text("residuum"))?, self.parse(text("problem"))?);
        let mut rules = PuzzleRules { residuum, file, ..PuzzleRules::default() };
        // A problem file has the flags among its rules.
        for key in fields.keys().filter(|key| text(key) == "true" && text("problem") == "null") {
            rules.presets.demand(key);
        }
        Ok(rules)
    }

    fn row<'a>(
        &self,
        items: impl IntoIterator<Item = &'a RawValue>,
        rows: &mut Rows,
    ) -> Result<(), Error> {
        for item in items {
            rows.field(self.first_line, item.get())?;
        }
        rows.split(Break::None);
        Ok(())
    }
}

/// Whether this is rows of digits and commas, with `],[` between them.
fn is_numbers(table: &str) -> bool {
    let bytes = table.as_bytes();
    bytes.iter().enumerate().all(|(k, &byte)| match byte {
        b']' => bytes[k..].starts_with(b"],["),
        b'[' => bytes[..k].ends_with(b"],"),
        _ => byte.is_ascii_digit() || byte == b',',
    })
}

fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['[', '{'])
}
