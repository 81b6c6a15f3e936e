//! Text input as numbered lines, whatever its compression, encoding and line ends.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::compression::{Rejoined, Unpacked, peek};
use crate::error::Error;

/// The longest line that is read. A square of the largest order fits on one.
pub(crate) const MAX_LINE_BYTES: usize = 256 << 20;

/// Reads UTF-8 and UTF-16, with or without a byte-order mark, and lines that end in LF, CR LF or
/// CR. A line that is not UTF-8 is taken as Windows-1252: digits and separators are the same in
/// all legacy code pages, so only the letters of a title can come out wrong.
pub(crate) struct NumberedLines<R> {
    input: BufReader<Utf8<R>>,
    line: String,
    after_cr: bool,
    /// The number of the last line returned, from 1.
    pub number: usize,
}

impl<R: Read> NumberedLines<R> {
    pub fn new(input: R) -> Self {
        let input = BufReader::with_capacity(1 << 16, Utf8::new(input));
        Self { input, line: String::new(), after_cr: false, number: 0 }
    }

    /// The first few bytes, to tell a binary format by.
    pub fn start(&mut self) -> io::Result<&[u8]> {
        self.input.fill_buf()
    }

    /// Up to `limit` of the remaining bytes, in place of their lines.
    #[cfg(feature = "workbook")]
    pub fn bytes(&mut self, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.input.by_ref().take(limit).read_to_end(&mut bytes).map(|_| bytes)
    }

    /// The next line without its end, and its number.
    pub fn next(&mut self) -> Result<Option<(usize, &str)>, Error> {
        let mut bytes = std::mem::take(&mut self.line).into_bytes();
        bytes.clear();
        loop {
            let buffer = self.input.fill_buf()?;
            if std::mem::take(&mut self.after_cr) && buffer.first() == Some(&b'\n') {
                self.input.consume(1);
                continue;
            }
            if buffer.is_empty() && bytes.is_empty() {
                return Ok(None);
            }
            let length = memchr::memchr3(b'\n', b'\r', 0, buffer).unwrap_or(buffer.len());
            let (end, exhausted) = (buffer.get(length).copied(), buffer.is_empty());
            if bytes.len() + length > MAX_LINE_BYTES {
                let message =
                    format!("the line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
                return Err(Error::parse(self.number + 1, message));
            }
            bytes.extend_from_slice(&buffer[..length]);
            self.input.consume(length + usize::from(end.is_some()));
            self.after_cr = end == Some(b'\r');
            if end == Some(0) {
                let message = "this is not text";
                return Err(Error::parse(self.number + 1, message));
            }
            if end.is_some() || exhausted {
                break;
            }
        }
        self.number += 1;
        self.line = String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        });
        // Files joined end to end keep a byte-order mark at each start; DOS ends one with Ctrl-Z.
        Ok(Some((self.number, self.line.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}'))))
    }
}

/// A stream that turns out, at its first read, to be UTF-16 or to need no transcoding.
pub(crate) enum Utf8<R> {
    Unread(Option<R>),
    Plain(Rejoined<Unpacked<R>>),
    Transcoded(Box<encoding_rs_io::DecodeReaderBytes<Rejoined<Unpacked<R>>, Vec<u8>>>),
}

impl<R> Utf8<R> {
    pub fn new(input: R) -> Self {
        Self::Unread(Some(input))
    }
}

impl<R: Read> Read for Utf8<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(input) => input.read(buffer),
            Self::Transcoded(input) => input.read(buffer),
            Self::Unread(input) => {
                let Some(input) = input.take() else { return Ok(0) };
                let (start, rejoined) = peek(Unpacked::new(input)?)?;
                let encoding = utf16(&start);
                *self = match encoding {
                    None => Self::Plain(rejoined),
                    _ => Self::Transcoded(Box::new(
                        encoding_rs_io::DecodeReaderBytesBuilder::new()
                            .encoding(encoding)
                            .build(rejoined),
                    )),
                };
                self.read(buffer)
            }
        }
    }
}

/// UTF-16 shows in a byte-order mark, or in the zero half of a first ASCII character.
fn utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => None,
    }
}
