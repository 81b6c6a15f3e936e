//! Gzip, which is written by a file's name and read by its content.

use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

const MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Whether a file of this name is to be compressed.
pub(crate) fn is_named(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// A stream with its first bytes put back.
pub(super) type Rejoined<R> = io::Chain<Cursor<Vec<u8>>, R>;

/// The first four bytes of a stream, and the whole stream.
pub(super) fn peek<R: Read>(mut input: R) -> io::Result<(Vec<u8>, Rejoined<R>)> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(input)))
}

/// A stream's content. It is unpacked as it is read, so every limit applies to the unpacked size.
pub(crate) enum Unpacked<R> {
    Plain(Rejoined<R>),
    Gzip(Box<MultiGzDecoder<Rejoined<R>>>),
}

impl<R: Read> Unpacked<R> {
    pub fn new(input: R) -> io::Result<Self> {
        Ok(match peek(input)? {
            (start, all) if start.starts_with(&MAGIC) => {
                Self::Gzip(Box::new(MultiGzDecoder::new(all)))
            }
            (_, all) => Self::Plain(all),
        })
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(input) => input.read(buffer),
            Self::Gzip(input) => input.read(buffer).map_err(|error| {
                io::Error::new(error.kind(), format!("damaged gzip data: {error}"))
            }),
        }
    }
}
