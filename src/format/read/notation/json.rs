//! JSON objects, on one line or many. In this program's own, only the `square` holds cells; in any
//! other, every table does.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::brackets::MAX_DEPTH;
use super::{Notation, limit};
use crate::error::Error;
use crate::format::read::row::{Break, Row, Rows};
use crate::format::read::token::Kind;

/// An answer, a listed or verified square, a spectrum of answers, or something foreign.
#[derive(Deserialize)]
struct Object {
    square: Option<Vec<Entries>>,
    #[serde(default)]
    residua: Vec<Object>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

/// A row of a `square`, read without holding a JSON value for each cell of the others.
#[derive(Deserialize)]
#[serde(from = "Value")]
struct Entries(Result<Row, Error>);

impl From<Value> for Entries {
    fn from(value: Value) -> Self {
        Self(row(value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice)))
    }
}

/// `null` is a blank.
fn row<'a>(values: impl IntoIterator<Item = &'a Value>) -> Result<Row, Error> {
    let mut row = Row::default();
    for value in values {
        match (value.as_i64(), value.as_f64()) {
            (Some(number), _) => row.push_token(Kind::Number, number),
            // Beyond 2^53, a float may have been rounded.
            (_, Some(float)) if float.abs() > 9e15 => row.push(&format!("~{value}"), true)?,
            _ => row.push(&value.to_string(), true)?,
        }
    }
    Ok(row)
}

/// Whether the text starts an object, or an array of them.
pub(super) fn starts(text: &str) -> bool {
    let text = text.strip_prefix('[').unwrap_or(text).trim_start();
    text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// A value that is being gathered until its brackets balance.
pub(super) struct Json {
    text: String,
    depth: usize,
    first_line: usize,
}

impl Notation for Json {
    fn name(&self) -> &'static str {
        "JSON value"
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
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
            if self.depth > MAX_DEPTH {
                return Err(Error::parse(
                    number,
                    format!("JSON is nested deeper than the limit of {MAX_DEPTH}"),
                ));
            }
        }
        self.text.extend([line, "\n"]);
        limit(number, &self.text)?;
        if self.depth > 0 && !quoted {
            return Ok(None);
        }
        let objects: Result<Vec<Object>, _> = match self.text.starts_with('[') {
            true => serde_json::from_str(&self.text),
            false => serde_json::Deserializer::from_str(&self.text).into_iter().collect(),
        };
        let objects = objects.map_err(|error| {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            Error::parse(
                number.min(self.first_line + error.line().saturating_sub(1)),
                format!("bad JSON: {cause}"),
            )
        })?;
        objects.into_iter().try_for_each(|object| self.object(object, rows)).map(|()| Some(""))
    }
}

impl Json {
    pub fn new(first_line: usize) -> Self {
        Self { text: String::new(), depth: 0, first_line }
    }

    fn object(
        &self,
        Object { square, residua, rest }: Object,
        rows: &mut Rows,
    ) -> Result<(), Error> {
        rows.split(Break::End);
        match square {
            Some(square) => {
                // A flat list has a number where a row would be.
                let mut square: Vec<Row> =
                    square.into_iter().map(|entries| entries.0).collect::<Result<_, _>>()?;
                let in_grid = square.len() == 1 || square.iter().any(|row| row.width() > 1);
                square.drain(..).try_for_each(|row| self.push(Row { in_grid, ..row }, rows))?;
            }
            None if rest.contains_key("status") || rest.contains_key("complete") => {}
            None => self.foreign(&Value::Object(rest), rows)?,
        }
        rows.split(Break::End);
        residua.into_iter().try_for_each(|inner| self.object(inner, rows))
    }

    /// Lists of numbers are rows. An object's keys name its numbers, unless it has nothing else,
    /// as in pandas' columns; and beside a table, its lists are the table's labels.
    fn foreign(&self, value: &Value, rows: &mut Rows) -> Result<(), Error> {
        let is_nested = |value: &Value| value.is_array() || value.is_object();
        let is_table = |value: &&Value| value.get(0).is_some_and(is_nested);
        match value {
            Value::Array(items) if items.iter().any(is_nested) => {
                items.iter().try_for_each(|item| self.foreign(item, rows))?;
                rows.split(Break::End);
            }
            Value::Array(items) => self.push(row(items)?, rows)?,
            Value::Object(fields)
                if fields.keys().all(|key| key.parse::<usize>().is_ok())
                    && !fields.values().any(is_nested) =>
            {
                self.push(Row { by_columns: true, ..row(fields.values())? }, rows)?;
            }
            Value::Object(fields) => {
                let labelled =
                    fields.contains_key("columns") && fields.values().any(|value| is_table(&value));
                let mut inner = fields
                    .values()
                    .filter(|value| is_nested(value) && (!labelled || is_table(value)));
                inner.try_for_each(|value| self.foreign(value, rows))?;
            }
            single => self.push(row([single])?, rows)?,
        }
        Ok(())
    }

    fn push(&self, mut row: Row, rows: &mut Rows) -> Result<(), Error> {
        if !rows.blanks && row.kinds.contains(&Kind::Blank) {
            return Err(Error::parse(self.first_line, "`null` is not a number"));
        }
        row.place.line = self.first_line;
        rows.push(row);
        Ok(())
    }
}
