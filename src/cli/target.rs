//! Where a command's file goes. A file is written beside its place and moved there when complete,
//! so a failed or interrupted command leaves what was there before.

use std::fs::{self, File};
use std::io::{self, Stdout, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use super::failure::Failure;

pub(super) enum Target {
    Stdout(Stdout),
    /// A device or a named pipe, which must not be replaced.
    Stream(File),
    Replacement(AtomicWriteFile),
}

impl Target {
    /// `-` is standard output. A symbolic link stays, and the file that it names is replaced.
    pub(super) fn open(path: &Path) -> Result<Target, Failure> {
        let opened = match fs::metadata(path) {
            _ if path == "-" => Ok(Target::Stdout(io::stdout())),
            Ok(found) if found.is_file() => {
                let real = fs::canonicalize(path);
                real.and_then(AtomicWriteFile::open)
                    .map(Target::Replacement)
            }
            Ok(_) => File::options().write(true).open(path).map(Target::Stream),
            Err(_) => AtomicWriteFile::open(path).map(Target::Replacement),
        };
        opened
            .map_err(|error| Failure::Refused(format!("cannot write {}: {error}", path.display())))
    }

    /// Puts the file in its place.
    pub(super) fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        match self {
            Target::Replacement(file) => file.commit(),
            _ => Ok(()),
        }
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Target::Stdout(out) => out,
            Target::Stream(file) => file,
            Target::Replacement(file) => file,
        }
    }
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}
