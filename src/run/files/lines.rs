//! Text input as numbered lines, whatever its compression, encoding and line ends.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::compression::Unpacked;
use crate::error::Error;

/// The longest line that is read. A square of the largest order fits on one.
pub(crate) const MAX_LINE_BYTES: usize = 256 << 20;

/// Reads lines that end in LF, CR LF or CR. Bytes that cannot be decoded become U+FFFD, which is
/// harmless in a title or a comment, and is refused wherever a word has a meaning.
pub(crate) struct NumberedLines<R: Read> {
    input: BufReader<Decoded<R>>,
    line: String,
    after_cr: bool,
    /// The number of the last line returned, from 1.
    pub number: usize,
}

impl<R: Read> NumberedLines<R> {
    pub fn new(input: R) -> Self {
        let input = BufReader::with_capacity(1 << 16, decoded(input));
        Self { input, line: String::new(), after_cr: false, number: 0 }
    }

    /// The first three bytes or more, to tell a binary format by.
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
                let message = "this is not text in UTF-8, or in UTF-16 with a byte-order mark";
                return Err(Error::parse(self.number + 1, message));
            }
            if end.is_some() || exhausted {
                break;
            }
        }
        self.number += 1;
        self.line = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into());
        // Files joined end to end keep a byte-order mark at each start; DOS ends one with Ctrl-Z.
        Ok(Some((self.number, self.line.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}'))))
    }
}

/// A stream as UTF-8: unpacked, and transcoded if its byte-order mark says that it is UTF-16.
pub(crate) fn decoded<R: Read>(input: R) -> Decoded<R> {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(Unpacked::new(input))
}

type Decoded<R> = DecodeReaderBytes<Unpacked<R>, Vec<u8>>;
