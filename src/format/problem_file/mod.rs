//! Problem files, which `docs/problems.md` describes. Every error names its line.

mod size_limits;

use std::io::Read;

use itertools::Itertools;
use serde::de::{DeserializeOwned, IntoDeserializer};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Error, unknown};
use crate::model::problem::builder::{MAX_ORDER, MAX_VALUES};
use crate::model::problem::{Problem, ProblemBuilder, ambiguity, grids, values};
use crate::model::square::{LineKind, NumberSet, Rule, Total};
use crate::run::files::lines::NumberedLines;

/// The newest version of the format. Version 1 takes any word for the name of a group or an unknown.
const FORMAT: u64 = 2;

pub(crate) const MAX_BYTES: usize = 12 << 20;

const KEYS: [&str; 7] = ["format", "order", "residuum", "lines", "values", "cells", "rule"];
const RULE_KEYS: [&str; 7] = ["on", "within", "map", "sum", "residuum", "increasing", "decreasing"];

type Value<'a> = &'a Spanned<DeValue<'a>>;

/// Whether this text is a problem file that has 0 among its values.
pub(crate) fn has_zero(text: &str) -> bool {
    let values = ProblemBuilder::read(text.as_bytes()).ok().and_then(|file| file.values);
    values.is_some_and(|values| values.contains(&0))
}

impl ProblemBuilder {
    /// Reads a problem file, in any encoding and with any line ends, to add more to it.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] names the line that is wrong; [`Error::Io`] if the input cannot be read.
    pub fn read(input: impl Read) -> Result<Self, Error> {
        File(&read_text(input)?).problem()
    }
}

/// The text of a problem file.
pub(crate) fn read_text(input: impl Read) -> Result<String, Error> {
    let (mut lines, mut text) = (NumberedLines::new(input), String::new());
    while let Some((number, line)) = lines.next()? {
        if text.len() + line.len() > MAX_BYTES {
            let message = format!("the file is over the limit of {} MiB", MAX_BYTES >> 20);
            return Err(Error::parse(number, message));
        }
        text.extend([line, "\n"]);
    }
    Ok(text)
}

struct File<'a>(&'a str);

impl File<'_> {
    fn problem(&self) -> Result<ProblemBuilder, Error> {
        let screened = size_limits::screened(self.0)?;
        let document = DeTable::parse(&screened).map_err(|error| {
            let line = self.line(error.span().map_or(0, |span| span.start));
            Error::parse(line, format!("this is not valid TOML: {}", error.message()))
        })?;
        let mut entries = document.get_ref().iter();
        // A later format may have other keys, so this one is looked at first.
        let mut format = FORMAT;
        if let Some((_, value)) = entries.find(|(key, _)| key.get_ref().to_lowercase() == "format")
        {
            format = self.read(value, "a version, such as 2")?;
            if !(1..=FORMAT).contains(&format) {
                return Err(
                    self.error(value, "this format of problem files needs a newer subsq-sat")
                );
            }
        }
        let document = Spanned::new(0..0, DeValue::Table(document.into_inner()));
        let [_, order, residuum, lines, values, cells, rules] = self.fields(&document, KEYS)?;
        let order =
            order.ok_or_else(|| Error::parse(1, "the file needs an order, as in `order = 6`"))?;
        let n = self.read(order, "a whole number")?;
        if !(1..=MAX_ORDER).contains(&n) {
            return Err(self.error(
                order,
                &format!("the order in a file is from 1 to the limit of {MAX_ORDER}"),
            ));
        }
        let mut builder = Problem::builder(n);
        if let Some(value) = residuum {
            builder = builder.residuum(self.read(value, "a whole number; leave it out for any")?);
            builder.residuum_line = Some(self.line(value.span().start));
        }
        if let Some(value) = lines {
            builder = self.checked(builder.lines(self.kinds(value)?), value)?;
        }
        if let Some(value) = values {
            builder = self.checked(builder.values(self.values(value)?), value)?;
        }
        if let Some(value) = cells {
            builder = self.checked(builder.cells(&self.read::<String>(value, GRID)?), value)?;
        }
        for table in rules.into_iter().flat_map(items) {
            let (rule, blamed) = self.rule(table, n, format)?;
            let add = if format == 1 { ProblemBuilder::literal_rule } else { ProblemBuilder::rule };
            builder = self.checked(add(builder, rule), blamed)?;
        }
        Ok(builder)
    }

    /// A rule, and the part of it that is likeliest to be at fault.
    fn rule<'v>(
        &self,
        table: Value<'v>,
        n: usize,
        format: u64,
    ) -> Result<(Rule, Value<'v>), Error> {
        let [on, within, map, sum, residuum, increasing, decreasing] =
            self.fields(table, RULE_KEYS)?;
        let mut rule = Rule::default();
        if let Some(value) = map {
            let grid: String = self.read(value, GRID)?;
            grids::check_shape(&grid, n).map_err(|fault| self.in_grid(value, fault))?;
            rule = Rule::map(&grid);
        }
        if let Some(value) = on {
            rule.on = Rule::on(self.kinds(value)?).on;
        }
        let mut blamed = table;
        if let Some(value) = within {
            let [Some(top), Some(left), Some(order)] =
                self.fields(value, ["top", "left", "order"])?
            else {
                return Err(self.error(value, "`within` needs top, left and order"));
            };
            let [top, left, order] =
                [top, left, order].map(|it| self.read(it, "a whole number from 1"));
            rule = rule.within(top?, left?, order?);
            if Problem::builder(n).literal_rule(rule.clone().sum(0)).fault.is_some() {
                blamed = value;
            }
        }
        rule.sum = sum.map(|value| self.total(value, format)).transpose()?;
        rule.residuum = residuum.map(|value| self.total(value, format)).transpose()?;
        let flag =
            |value: Option<Value<'_>>| value.map_or(Ok(false), |it| self.read(it, "true or false"));
        (rule.increasing, rule.decreasing) = (flag(increasing)?, flag(decreasing)?);
        Ok((rule, blamed))
    }

    /// The values of a table's keys, which may be in any letter case.
    fn fields<'v, const K: usize>(
        &self,
        table: Value<'v>,
        keys: [&str; K],
    ) -> Result<[Option<Value<'v>>; K], Error> {
        let DeValue::Table(entries) = table.get_ref() else {
            return Err(self.error(table, &format!("expected a table with {}", keys.join(", "))));
        };
        let mut fields = [None; K];
        for (key, value) in entries {
            let name = key.get_ref().to_lowercase();
            let message = match keys.iter().position(|&known| known == name) {
                Some(k) if fields[k].replace(value).is_none() => continue,
                Some(_) => format!("`{name}` stands twice"),
                None if KEYS.contains(&name.as_str()) => {
                    format!("`{name}` must stand before the first [[rule]]")
                }
                None if RULE_KEYS.contains(&name.as_str()) => {
                    format!("`{name}` belongs directly under a [[rule]]")
                }
                None => unknown("key", key.get_ref(), &keys),
            };
            return Err(Error::parse(self.line(key.span().start), message));
        }
        Ok(fields)
    }

    fn values(&self, value: Value<'_>) -> Result<Vec<i64>, Error> {
        let mut values = Vec::new();
        for item in items(value) {
            match item.get_ref().as_str() {
                _ if values.len() > MAX_VALUES => break,
                Some(words) => {
                    values.extend(values::parse(words).map_err(|why| self.error(item, &why))?);
                }
                None => values.push(self.read(item, "a whole number, or a range in quotes")?),
            }
        }
        Ok(values)
    }

    fn kinds(&self, value: Value<'_>) -> Result<Vec<LineKind>, Error> {
        let mut kinds = Vec::new();
        for item in items(value) {
            let words: String = self.read(item, "a kind of line in quotes, such as \"rows\"")?;
            // One string may list them, as `--lines` does.
            kinds.extend(
                LineKind::parse_list(&words).map_err(|why| self.error(item, &why.to_string()))?,
            );
        }
        Ok(kinds)
    }

    fn total(&self, value: Value<'_>, format: u64) -> Result<Total, Error> {
        match value.get_ref() {
            DeValue::String(word) if format == 1 => Ok(Total::number_or_name(word.trim())),
            DeValue::String(words) => Ok(words.as_ref().into()),
            DeValue::Array(items) => {
                items.iter().map(|item| self.total(item, format)).try_collect().map(Total::Each)
            }
            _ => self.read(value, "a whole number, words in quotes, or a list").map(Total::Number),
        }
    }

    fn read<T: DeserializeOwned>(&self, value: Value<'_>, expected: &str) -> Result<T, Error> {
        T::deserialize(value.clone().into_deserializer())
            .map_err(|_| self.error(value, &format!("expected {expected}")))
    }

    /// Blames a value for anything that the builder has just found wrong.
    fn checked(
        &self,
        mut builder: ProblemBuilder,
        value: Value<'_>,
    ) -> Result<ProblemBuilder, Error> {
        builder.fault.take().map_or(Ok(builder), |fault| Err(self.in_grid(value, fault)))
    }

    /// TOML drops a line end that follows the opening quotes.
    fn in_grid(&self, value: Value<'_>, (line, message): grids::Mistake) -> Error {
        let source = &self.0[value.span()];
        let dropped = source.starts_with("\"\"\"\n") || source.starts_with("'''\n");
        let below = (line + usize::from(dropped)).min(source.matches('\n').count());
        Error::parse(self.line(value.span().start) + below, message)
    }

    fn error(&self, value: Value<'_>, message: &str) -> Error {
        Error::parse(self.line(value.span().start), message)
    }

    fn line(&self, position: usize) -> usize {
        size_limits::line(self.0, position)
    }
}

const GRID: &str = "a grid between triple quotes";

/// The items of a list. A value on its own is a list of one.
fn items<'v>(value: Value<'v>) -> impl Iterator<Item = Value<'v>> {
    match value.get_ref() {
        DeValue::Array(items) => items.iter(),
        _ => std::slice::from_ref(value).iter(),
    }
}

impl Problem {
    /// Reads the text of a problem file.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] names the line that is wrong; [`Error::Invalid`] if the parts do not fit
    /// together.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        ProblemBuilder::read(text.as_bytes())?.build()
    }

    /// The problem as a file, with its presets spelled out as rules. An order beyond the limit of
    /// files is an error.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for such an order.
    pub fn to_toml(&self) -> Result<String, Error> {
        self.check_order_of_a_file()?;
        Ok(self.file())
    }

    pub(super) fn check_order_of_a_file(&self) -> Result<(), Error> {
        if self.order > MAX_ORDER {
            return Err(Error::Invalid(format!("a problem file is limited to order {MAX_ORDER}")));
        }
        Ok(())
    }

    /// Its file in the newest format that takes its words.
    pub(crate) fn file(&self) -> String {
        let rules = &self.stated.rules;
        let needs_format_1 = rules.iter().any(|rule| ambiguity::in_rule(rule).is_some());
        self.file_with(if needs_format_1 { 1 } else { FORMAT }, rules)
    }

    /// Its file as dumps, checkpoints and shards hold it. It states every equation that the engines
    /// see, so that a stored problem is searched alike.
    pub(crate) fn stored_file(&self) -> String {
        let rules = &self.stated.rules;
        self.file_with(if rules.iter().any(ambiguity::needs_format_2) { 2 } else { 1 }, rules)
    }

    pub(super) fn file_with<'a>(
        &self,
        format: u64,
        rules: impl IntoIterator<Item = &'a Rule>,
    ) -> String {
        let string = |text: &str| toml::Value::from(text).to_string();
        let kinds = |kinds: &[LineKind]| kinds.iter().map(|kind| string(kind.name())).join(", ");
        let mut lines = vec![format!("format = {format}"), format!("order = {}", self.order)];
        lines.extend(self.residuum.map(|residuum| format!("residuum = {residuum}")));
        lines.push(format!("lines = [{}]", kinds(&self.stated.lines)));
        if !self.is_normal() {
            lines.push(format!("values = [{}]", self.values().join(", ")));
        }
        let grid = |text: String| {
            if text.contains(['"', '\\']) || text.contains(|c: char| c.is_control() && c != '\n') {
                string(&text)
            } else {
                format!("\"\"\"\n{text}\"\"\"")
            }
        };
        if self.given.is_some() || !self.stated.cells.is_empty() {
            let word = |cell: usize| match (self.given(cell), self.stated.cells.get(&cell)) {
                (Some(value), _) => value.to_string(),
                (_, allowed) => allowed.map_or(".".into(), NumberSet::as_a_word),
            };
            let words = (0..self.size()).map(word).collect_vec();
            let text = grids::write(words.iter().map(String::as_str), self.order);
            lines.push(format!("\ncells = {}", grid(text)));
        }
        for rule in rules.into_iter().filter_map(|rule| self.spelled_out(rule)) {
            lines.push("\n[[rule]]".into());
            if !rule.on.is_empty() {
                lines.push(format!("on = [{}]", kinds(&rule.on)));
            }
            if let Some(it) = rule.within {
                lines.push(format!(
                    "within = {{ top = {}, left = {}, order = {} }}",
                    it.top, it.left, it.order
                ));
            }
            if rule.map.is_some() {
                lines.push(format!("map = {}", grid(grids::write(rule.words(), self.order))));
            }
            for (measure, total) in rule.totals() {
                let total =
                    toml::Value::try_from(total).expect("TOML has numbers, words and lists");
                lines.push(format!("{measure} = {total}"));
            }
            lines.extend(rule.increasing.then(|| "increasing = true".into()));
            lines.extend(rule.decreasing.then(|| "decreasing = true".into()));
        }
        lines.join("\n") + "\n"
    }
}
