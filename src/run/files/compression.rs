//! Gzip and xz, which are written by a file's name and read by their content.

use std::io::{self, BufReader, Cursor, Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use lzma_rust2::{XzOptions, XzReader, XzWriter};

const GZIP: &[u8] = b"\x1f\x8b";
const XZ: &[u8] = b"\xfd7zXZ";

/// The memory that unpacking xz may take, in KiB. `xz -9` needs 65 MiB.
const MAX_XZ_MEMORY: u32 = 512 << 10;

/// Other formats: their first bytes, and the endings that promise them.
const OTHER_STARTS: [&[u8]; 4] = [b"BZh", b"\x28\xb5\x2f\xfd", b"\x04\x22\x4d\x18", b"7z\xbc\xaf"];
const OTHER_ENDINGS: [&str; 16] = [
    "7z", "br", "bz", "bz2", "bzip2", "lz", "lz4", "lzma", "lzo", "rar", "tgz", "txz", "z", "zip",
    "zst", "zstd",
];

/// A stream with its first bytes put back.
type Rejoined<R> = io::Chain<Cursor<Vec<u8>>, R>;

/// A stream's content. It is unpacked as it is read, so every limit applies to the unpacked size.
pub(crate) enum Unpacked<R: Read> {
    /// Its format is found out at the first read, which may block.
    Unread(Option<R>),
    Plain(Rejoined<R>),
    Gzip(Box<MultiGzDecoder<Rejoined<R>>>),
    Xz(Box<XzReader<BufReader<Rejoined<R>>>>),
}

impl<R: Read> Unpacked<R> {
    pub fn new(input: R) -> Self {
        Self::Unread(Some(input))
    }

    fn detect(mut input: R) -> io::Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(6).read_to_end(&mut start)?;
        let all = Cursor::new(start.clone()).chain(input);
        if start.starts_with(GZIP) {
            Ok(Self::Gzip(MultiGzDecoder::new(all).into()))
        } else if start.starts_with(XZ) {
            Ok(Self::Xz(XzReader::new_mem_limit(BufReader::new(all), true, MAX_XZ_MEMORY).into()))
        } else if OTHER_STARTS.iter().any(|other| start.starts_with(other)) {
            Err(io::Error::other("this is compressed, but not by gzip or xz; unpack it first"))
        } else {
            Ok(Self::Plain(all))
        }
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (format, read) = match self {
            Self::Unread(input) => {
                let Some(input) = input.take() else { return Ok(0) };
                *self = Self::detect(input)?;
                return self.read(buffer);
            }
            Self::Plain(input) => return input.read(buffer),
            Self::Gzip(input) => ("gzip", input.read(buffer)),
            Self::Xz(input) => ("xz", input.read(buffer)),
        };
        read.map_err(|error| {
            let message = match error.kind() {
                // The stream beneath has failed.
                _ if error.raw_os_error().is_some() => return error,
                io::ErrorKind::OutOfMemory => format!(
                    "unpacking this {format} data needs more memory than there is, or than the limit of {} MiB; unpack it first",
                    MAX_XZ_MEMORY >> 10
                ),
                _ => format!("damaged {format} data: {error}"),
            };
            io::Error::new(error.kind(), message)
        })
    }
}

/// Refuses a name that promises a compression that is not written here.
pub(super) fn check_name(path: &Path) -> io::Result<()> {
    let ending = ending(path);
    if OTHER_ENDINGS.contains(&ending.as_str()) {
        let message = format!("cannot compress as .{ending}; end the name in .gz or .xz");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    Ok(())
}

/// Whether a name ends in a compression, so that the ending of its format comes before that.
pub(super) fn has_an_ending_of_its_own(path: &Path) -> bool {
    matches!(ending(path).as_str(), "gz" | "xz")
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A stream that is compressed as its name says.
pub(super) enum Packed<W: Write> {
    Plain(W),
    Gzip(Box<GzEncoder<W>>),
    Xz(Box<XzWriter<W>>),
}

impl<W: Write> Packed<W> {
    /// Both levels are low: higher ones take far longer, and gain little on clauses.
    pub fn new(out: W, name: &Path) -> io::Result<Self> {
        Ok(match ending(name).as_str() {
            "gz" | "svgz" => Self::Gzip(GzEncoder::new(out, Compression::new(3)).into()),
            "xz" => Self::Xz(XzWriter::new(out, XzOptions::with_preset(1))?.into()),
            _ => Self::Plain(out),
        })
    }

    pub fn finish(self) -> io::Result<W> {
        match self {
            Self::Plain(out) => Ok(out),
            Self::Gzip(encoder) => encoder.finish(),
            Self::Xz(encoder) => encoder.finish(),
        }
    }

    fn out(&mut self) -> &mut dyn Write {
        match self {
            Self::Plain(out) => out,
            Self::Gzip(out) => out,
            Self::Xz(out) => out,
        }
    }
}

impl<W: Write> Write for Packed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out().flush()
    }
}

impl<W: Write> std::fmt::Debug for Packed<W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Packed").finish_non_exhaustive()
    }
}
