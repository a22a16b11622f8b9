//! The native file: a circuit's families and metadata, in a frame that detects damage.
//!
//! The frame is the same in every version: the magic number, the version, the body's length, the
//! body, and a CRC-32 of all that. Numbers in the frame are little-endian.

#[cfg(test)]
mod tests;
mod version1;

use std::io::{self, Read, Write};

use super::Metadata;
use crate::{Circuit, Malformed};

const MAGIC: &[u8; 8] = b"\x89BRITTON";
const VERSION: u32 = 1;
/// The bytes of the magic number, the version and the body's length.
const HEADER: usize = MAGIC.len() + size_of::<u32>() + size_of::<u64>();
const CHECKSUM: usize = size_of::<u32>();
/// The longest body, in bytes.
const LIMIT: usize = 32 << 20;

/// Why a file gives no circuit.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Reading failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The magic number is missing.
    #[error("not a native circuit file")]
    Foreign,
    /// The version is not one that this program knows.
    #[error(
        "the file has format version {0}, and this program reads version {VERSION}; it needs a newer britton"
    )]
    Version(u32),
    /// The file ends before its checksum does.
    #[error("the file is cut short")]
    Truncated,
    /// The body is longer than any that is written.
    #[error("the file is damaged, or larger than the limit of {} MiB", LIMIT >> 20)]
    TooLong,
    /// The checksum or the encoding is wrong.
    #[error("the file is damaged: {0}")]
    Damaged(String),
    /// The file is intact, but its circuit breaks an invariant.
    #[error("the file's circuit is malformed: {0}")]
    Malformed(#[from] Malformed),
}

fn frame(body: &[u8]) -> Vec<u8> {
    let version = VERSION.to_le_bytes();
    let len = (body.len() as u64).to_le_bytes();
    let mut bytes = [MAGIC, &version[..], &len, body].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// Writes a circuit in the current version.
pub fn write(circuit: &Circuit, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let body = version1::encode(circuit, metadata);
    if body.len() > LIMIT {
        let reason = format!("a native file holds at most {} MiB", LIMIT >> 20);
        return Err(io::Error::new(io::ErrorKind::Unsupported, reason));
    }
    out.write_all(&frame(&body))
}

/// The length of the body, from the first [`HEADER`] bytes of a file, or from all of a shorter one.
fn body_len(header: &[u8]) -> Result<usize, Error> {
    let starts_right = header
        .iter()
        .zip(MAGIC)
        .all(|(found, magic)| found == magic);
    if header.is_empty() || !starts_right {
        return Err(Error::Foreign);
    }
    let fields = header.get(MAGIC.len()..).ok_or(Error::Truncated)?;
    let (version, rest) = fields.split_first_chunk().ok_or(Error::Truncated)?;
    let version = u32::from_le_bytes(*version);
    let len = u64::from_le_bytes(*rest.first_chunk().ok_or(Error::Truncated)?);
    if version != VERSION {
        Err(Error::Version(version))
    } else if len > LIMIT as u64 {
        Err(Error::TooLong)
    } else {
        Ok(len as usize)
    }
}

/// Reads a circuit, which has then passed [`Circuit::check`].
pub fn read(mut file: impl Read) -> Result<(Circuit, Metadata), Error> {
    let mut bytes = Vec::new();
    file.by_ref().take(HEADER as u64).read_to_end(&mut bytes)?;
    let len = body_len(&bytes)?;
    // One byte more than the checksum shows whether anything follows it.
    file.take((len + CHECKSUM + 1) as u64)
        .read_to_end(&mut bytes)?;
    if bytes.len() < HEADER + len + CHECKSUM {
        return Err(Error::Truncated);
    }
    let (content, checksum) = bytes.split_at(HEADER + len);
    if checksum.len() > CHECKSUM {
        return Err(Error::Damaged("it goes on after its end".to_owned()));
    }
    if checksum != crc32fast::hash(content).to_le_bytes() {
        return Err(Error::Damaged("its checksum does not match".to_owned()));
    }
    let (circuit, metadata) = version1::decode(&content[HEADER..]).map_err(Error::Damaged)?;
    circuit.check()?;
    Ok((circuit, metadata))
}
