//! What a path stands for, once its symbolic links have been followed.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// Something that must not be replaced, open for writing.
    Stream(File),
    /// The place of a regular file, and the file that is there now.
    File { place: PathBuf, old: Option<File> },
}

impl Destination {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            let name = file_name(&path)?;
            let parent = path.parent().unwrap_or(&path);
            let folder = Path::new(".").join(parent).canonicalize()?;
            let place = folder.join(name);
            let found = match fs::symlink_metadata(&place) {
                Err(error) if error.kind() == ErrorKind::NotFound => {
                    return Ok(Self::File { place, old: None });
                }
                found => found?,
            };
            #[cfg(unix)]
            if let Some(file) = descriptor(&folder, &place, &found) {
                return file.map(Self::Stream);
            }
            if !found.is_symlink() {
                return Self::of_existing(place, &found);
            }
            path = folder.join(fs::read_link(&place)?);
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    fn of_existing(place: PathBuf, found: &Metadata) -> io::Result<Self> {
        // Root could open such a file all the same.
        if found.is_file() && found.permissions().readonly() {
            return Err(io::Error::other("the file is write-protected"));
        }
        // Opening changes nothing, and fails if this user may not write the file.
        let file = File::options().write(true).open(&place)?;
        if !found.is_file() {
            return Ok(Self::Stream(file));
        }
        let old = Some(file);
        Ok(Self::File { place, old })
    }
}

fn file_name(path: &Path) -> io::Result<&OsStr> {
    // `Path` drops a final `/` or `/.`, with which a name means a folder.
    let text = path.as_os_str().as_encoded_bytes();
    path.file_name()
        .filter(|name| text.ends_with(name.as_encoded_bytes()))
        .ok_or_else(|| io::Error::other("this names a folder, not a file"))
}

/// The open descriptor that the path names, if its folder is `/dev/fd` or Linux's `/proc/…/fd`.
#[cfg(unix)]
fn descriptor(folder: &Path, path: &Path, found: &Metadata) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;

    if !folder.ends_with("fd") || !(folder.starts_with("/proc") || folder.starts_with("/dev")) {
        return None;
    }
    // A copy of our own descriptor shares its position with whoever writes to it afterwards.
    let is_ours = Path::new("/dev/fd")
        .canonicalize()
        .is_ok_and(|ours| ours == folder);
    Some(if is_ours && path.ends_with("1") {
        io::stdout().as_fd().try_clone_to_owned().map(File::from)
    } else if is_ours && path.ends_with("2") {
        io::stderr().as_fd().try_clone_to_owned().map(File::from)
    } else if found.permissions().readonly() {
        Err(io::Error::other("the descriptor is open for reading only"))
    } else {
        File::options().append(true).open(path)
    })
}
