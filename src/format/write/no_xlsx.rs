//! Stands in for the workbook writer in a build without it.

use std::io::{self, Write};

use super::puzzles::Task;
use crate::model::square::{Rules, Square};

#[derive(Default)]
pub(super) struct Book;

impl Book {
    pub fn remarks(&mut self, _: &[String]) -> io::Result<()> {
        missing()
    }

    pub fn square(&mut self, _: &Square, _: &Rules) -> io::Result<()> {
        missing()
    }

    pub fn verdict(&mut self, _: &[String], _: &Square, _: &Rules) -> io::Result<()> {
        missing()
    }

    pub fn for_pupils(&mut self, _: &[Task<'_>], _: &[String]) -> io::Result<()> {
        missing()
    }

    pub fn table(&mut self, _: &[Vec<String>]) -> io::Result<()> {
        missing()
    }

    pub fn write(self, _: &mut impl Write) -> io::Result<()> {
        missing()
    }
}

fn missing() -> io::Result<()> {
    let message = "writing a workbook needs the cargo feature `workbook`";
    Err(io::Error::new(io::ErrorKind::Unsupported, message))
}
