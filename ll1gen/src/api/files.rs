//! Writing files whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// The path without links. One that does not exist stays as it is.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

/// Whether a path leads to a file whose name, or that of the link, ends in `.` and `extension`.
pub fn is_file_of_type(path: &Path, extension: &str) -> bool {
    let has_it =
        |path: &Path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
    path.is_file() && (has_it(path) || has_it(&canonical(path)))
}

/// Whether a file holds this text, whatever line ends the checkout gave it.
pub(crate) fn holds(path: &Path, text: &str) -> io::Result<bool> {
    if !path.is_file() {
        return Ok(false);
    }
    Ok(String::from_utf8_lossy(&fs::read(path)?).replace("\r\n", "\n") == text)
}

/// Makes a file hold this text, and says whether that changed it. A reader never sees a part.
///
/// # Errors
///
/// If it cannot be written. It is then as it was.
pub fn write_if_changed(path: &Path, text: &str) -> io::Result<bool> {
    if holds(path, text)? {
        return Ok(false);
    }
    write_whole(path, text.as_bytes()).map(|()| true)
}

/// Makes a file hold these bytes, and keeps its owner and permissions. A reader never sees a part,
/// unless the file is another user's: only writing into that leaves it theirs.
///
/// # Errors
///
/// If it cannot be written. It is then as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would replace a link or a device, where the user means what it leads to.
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let path = link_target(path)?;
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)?;
    let (draft_path, mut draft) = new_draft(folder)?;
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| copy_owner(old, &draft).is_err()) {
        fs::remove_file(&draft_path)?;
        return fs::write(path, bytes);
    }
    // The permissions come first, so that a private text is never open to others.
    let written = old
        .map_or(Ok(()), |old| draft.set_permissions(old.permissions()))
        .and_then(|()| draft.write_all(bytes));
    drop(draft);
    let written = written.and_then(|()| fs::rename(&draft_path, &path));
    if written.is_err() {
        _ = fs::remove_file(&draft_path);
    }
    written
}

/// Where a path leads through its links, even if no file is there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.set_file_name(target);
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// An empty file of our own. One that is there already may be a link to anywhere.
fn new_draft(folder: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    loop {
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let path = folder.join(format!(".ll1gen-{}-{number}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            created => return created.map(|file| (path, file)),
        }
    }
}

#[cfg(unix)]
fn copy_owner(old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |file: &Metadata| (file.uid(), file.gid());
    if owner(old) == owner(&new.metadata()?) {
        return Ok(());
    }
    fchown(new, Some(old.uid()), Some(old.gid()))
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}
