//! Writing files whole or not at all.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

/// The path without links. One that does not exist stays as it is.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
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

/// Makes a file hold these bytes, and keeps its permissions. A reader never sees a part.
///
/// # Errors
///
/// If it cannot be written. It is then as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    // Renaming would replace a link or a device, where the user means what it leads to.
    let path = canonical(path);
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)?;
    let draft = folder.join(format!(
        ".ll1gen-{}-{}.tmp",
        std::process::id(),
        DRAFTS.fetch_add(1, Ordering::Relaxed)
    ));
    let written = fs::write(&draft, bytes)
        .and_then(|()| match path.metadata() {
            Ok(old) => fs::set_permissions(&draft, old.permissions()),
            Err(_) => Ok(()),
        })
        .and_then(|()| fs::rename(&draft, &path));
    if written.is_err() {
        _ = fs::remove_file(&draft);
    }
    written
}
