//! The names of variables. `encodings/README.md` says what each of them means.
//!
//! A variable cannot be made without a name, but names are spelled out only if they are recorded.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexSet;

use super::Cnf;

/// The name of each variable so far, in the order of the variables.
pub(crate) type Names = IndexSet<String>;

/// The name of a number or of a group of cells. It is empty unless names are recorded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Name {
    text: Option<Arc<str>>,
    /// If the number is a rank, the values that the ranks from 1 stand for.
    values: Option<Arc<[i64]>>,
}

impl Name {
    /// The name of a variable that compares this number with a threshold, such as `x>=7`.
    pub(super) fn compared(&self, relation: &str, threshold: i64) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let value = self.values.as_ref().map_or(threshold, |all| all[threshold as usize - 1]);
            write!(f, "{self}{relation}{value}")
        })
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text.as_deref().unwrap_or_default())
    }
}

pub(super) struct Recorder {
    names: Names,
    values: Arc<[i64]>,
}

impl Recorder {
    /// A second variable with the same meaning gets a prime after its name. A minus sign is written
    /// as `~`, because solvers read a hyphen in a comment as an option.
    pub fn record(&mut self, name: &dyn fmt::Display) {
        let mut name = name.to_string().replace('-', "~");
        while self.names.contains(&name) {
            name.push('\'');
        }
        self.names.insert(name);
    }
}

impl Cnf<'_> {
    /// Records the names of all variables. Ranks stand for these values, in increasing order.
    pub fn record_names(&mut self, values: impl Iterator<Item = i64>) {
        self.recorder = Some(Recorder { names: Names::new(), values: values.collect() });
    }

    /// The names that were recorded.
    pub fn take_names(&mut self) -> Names {
        self.recorder.take().map(|recorder| recorder.names).unwrap_or_default()
    }

    pub fn name(&self, text: impl fmt::Display) -> Name {
        Name { text: self.recorder.as_ref().map(|_| text.to_string().into()), values: None }
    }

    /// The name of a number that holds the rank of a value. Its variables are named by the values.
    pub fn name_of_rank(&self, text: impl fmt::Display) -> Name {
        let values = self.recorder.as_ref().map(|recorder| Arc::clone(&recorder.values));
        Name { values, ..self.name(text) }
    }
}
