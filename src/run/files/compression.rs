//! Gzip and xz, which are written by a file's name and read by their content.

use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;
use lzma_rust2::{Action, Status, XzOptions, XzStream, XzWriter};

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
pub(super) type Rejoined<R> = io::Chain<Cursor<Vec<u8>>, R>;

/// The first six bytes of a stream, and the whole stream.
pub(super) fn peek<R: Read>(mut input: R) -> io::Result<(Vec<u8>, Rejoined<R>)> {
    let mut start = Vec::new();
    input.by_ref().take(6).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(input)))
}

/// A stream's content. It is unpacked as it is read, so every limit applies to the unpacked size.
pub(crate) enum Unpacked<R> {
    Plain(Rejoined<R>),
    /// The member that is being read, until the last has ended.
    Gzip(Option<Box<GzDecoder<BufReader<Rejoined<R>>>>>),
    Xz(Box<XzStream>, BufReader<Rejoined<R>>),
}

impl<R: Read> Unpacked<R> {
    pub fn new(input: R) -> io::Result<Self> {
        let (start, all) = peek(input)?;
        if start.starts_with(GZIP) {
            Ok(Self::Gzip(Some(GzDecoder::new(BufReader::new(all)).into())))
        } else if start.starts_with(XZ) {
            Ok(Self::Xz(XzStream::new_mem_limit(true, MAX_XZ_MEMORY).into(), BufReader::new(all)))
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
            Self::Plain(input) => return input.read(buffer),
            Self::Gzip(member) => ("gzip", read_members(member, buffer)),
            Self::Xz(stream, input) => ("xz", read_xz(stream, input, buffer)),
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

/// Gzip members follow one another. Tapes and some tools pad them with zeros.
fn read_members<R: BufRead>(
    member: &mut Option<Box<GzDecoder<R>>>,
    buffer: &mut [u8],
) -> io::Result<usize> {
    while let Some(mut decoder) = member.take() {
        let read = decoder.read(buffer)?;
        if read > 0 || buffer.is_empty() {
            *member = Some(decoder);
            return Ok(read);
        }
        let mut input = decoder.into_inner();
        while let zeros @ 1.. = input.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
            input.consume(zeros);
        }
        if !input.fill_buf()?.is_empty() {
            *member = Some(GzDecoder::new(input).into());
        }
    }
    Ok(0)
}

fn read_xz(
    stream: &mut XzStream,
    input: &mut impl BufRead,
    buffer: &mut [u8],
) -> io::Result<usize> {
    loop {
        let packed = input.fill_buf()?;
        let action = if packed.is_empty() { Action::Finish } else { Action::Run };
        let step = stream.process(packed, buffer, action)?;
        input.consume(step.bytes_consumed);
        if step.bytes_produced > 0 || step.status == Status::StreamEnd || buffer.is_empty() {
            return Ok(step.bytes_produced);
        } else if action == Action::Finish {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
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
