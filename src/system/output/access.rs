//! Who may read and write a file that replaces another.

use std::fs::File;
use std::io;

/// Gives the `new` file the owner, the permissions and the access control list of the `old` one.
pub(super) fn copy(old: &File, new: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    // Only root may give a file away, and some file systems have no permissions. Neither is a reason
    // not to write the file.
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, Some(metadata.uid()), None);
        let _ = fchown(new, None, Some(metadata.gid()));
    }
    #[cfg(target_os = "linux")]
    copy_access_list(old, new)?;
    let _ = new.set_permissions(metadata.permissions());
    Ok(())
}

/// A file with an access control list shows the list's mask as the permissions of its group. Without
/// the list, the group would gain those rights, and the users whom it names would lose theirs.
#[cfg(target_os = "linux")]
fn copy_access_list(old: &File, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr};
    use rustix::io::Errno;

    const ATTRIBUTE: &str = "system.posix_acl_access";
    /// Linux allows no larger attribute.
    const MOST_BYTES: usize = 1 << 16;

    let mut list = vec![0; MOST_BYTES];
    match fgetxattr(old, ATTRIBUTE, &mut list[..]) {
        Ok(length) => fsetxattr(new, ATTRIBUTE, &list[..length], XattrFlags::empty())?,
        // The old file has no list, so the new one keeps none that it got from its folder.
        Err(Errno::NODATA) => drop(fremovexattr(new, ATTRIBUTE)),
        Err(Errno::NOTSUP) => {}
        Err(error) => return Err(error.into()),
    }
    Ok(())
}
