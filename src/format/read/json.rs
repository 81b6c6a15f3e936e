//! JSON objects that hold a `square`, as this program writes them, on one line or many.

use std::collections::VecDeque;

use serde::Deserialize;
use serde_json::Value;

use super::lines_limit;
use super::nested::MAX_DEPTH;
use super::row::{Event, Row};
use crate::error::{Error, quote};

/// An answer, a listed or verified square, or a spectrum of answers.
#[derive(Deserialize)]
struct Object {
    square: Option<Vec<Vec<Entry>>>,
    #[serde(default)]
    residua: Vec<Object>,
}

/// A whole number, also if written as `7.0` or `"7"`; `null` is a blank.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Entry(Option<i64>);

impl TryFrom<Value> for Entry {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let number = match &value {
            Value::Null => return Ok(Self(None)),
            Value::String(text) => text.trim().parse().ok(),
            // Beyond 2^53, a float may have been rounded.
            _ => value.as_i64().or_else(|| {
                value.as_f64().filter(|x| x.fract() == 0.0 && x.abs() < 9e15).map(|x| x as i64)
            }),
        };
        number.map(|number| Self(Some(number))).ok_or_else(|| {
            format!("{} is not a whole number that fits in 64 bits", quote(&value.to_string()))
        })
    }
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
    blanks: bool,
    pub first_line: usize,
}

impl Json {
    pub fn new(first_line: usize, blanks: bool) -> Self {
        Self { text: String::new(), depth: 0, blanks, first_line }
    }

    /// Reads a line, and says whether the value is complete.
    pub fn feed(
        &mut self,
        number: usize,
        line: &str,
        events: &mut VecDeque<Event>,
    ) -> Result<bool, Error> {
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
        lines_limit(number, &self.text)?;
        if self.depth > 0 && !quoted {
            return Ok(false);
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
        objects.into_iter().try_for_each(|object| self.emit(object, events)).map(|()| true)
    }

    fn emit(&self, object: Object, events: &mut VecDeque<Event>) -> Result<(), Error> {
        for row in object.square.into_iter().flatten() {
            let values = row
                .into_iter()
                .map(|Entry(value)| value.or(self.blanks.then_some(0)))
                .collect::<Option<_>>();
            let values =
                values.ok_or_else(|| Error::parse(self.first_line, "`null` is not a number"))?;
            events.push_back(Event::Row(Row {
                line: self.first_line,
                values,
                empty: Vec::new(),
                in_grid: true,
            }));
        }
        events.push_back(Event::End);
        object.residua.into_iter().try_for_each(|inner| self.emit(inner, events))
    }
}
