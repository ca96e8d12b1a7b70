//! Has cargo run the build script again when a grammar changes or a new one comes.
//!
//! Cargo watches a folder only with all that is below it, so it cannot be told to watch one that
//! holds `target`. But where a script names nothing at all, cargo scans the package's files itself,
//! and leaves `target` out. For such a folder we stay silent, if that scan will see every grammar.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use super::inputs::Inputs;
use crate::api::files::canonical;

/// The only copy of this text in the library, so that any other in a script is someone else's.
static DIRECTIVE: [u8; 23] = *b"cargo:rerun-if-changed=";

/// The paths that earlier calls have left to cargo's scan. `None` once any path has been named,
/// which turns the scan off.
static LEFT_TO_SCAN: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

pub(super) fn tell_cargo(inputs: &Inputs) {
    let mut left_to_scan = LEFT_TO_SCAN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(paths) = &mut *left_to_scan
        && (inputs.partly_watched.is_some() || !paths.is_empty())
        && scan_would_see(inputs)
    {
        return paths.extend_from_slice(&inputs.watched);
    }
    for path in left_to_scan.take().iter().flatten().chain(&inputs.watched) {
        println!("{}{}", directive(), nearest_nameable(path));
    }
}

fn directive() -> &'static str {
    // The optimiser must make no second copy.
    str::from_utf8(black_box(&DIRECTIVE)).expect("it is ASCII")
}

/// The path, or else a folder above it. Cargo reads lines of UTF-8, and trims them.
fn nearest_nameable(path: &Path) -> &str {
    let mut names = path.ancestors().filter_map(Path::to_str);
    let is_nameable = |name: &&str| !name.contains('\n') && name.trim_end() == *name;
    names.find(is_nameable).filter(|name| !name.is_empty()).unwrap_or(".")
}

/// The scan takes the files that `cargo package` would.
fn scan_would_see(inputs: &Inputs) -> bool {
    let Some(package) = env::var_os("CARGO_MANIFEST_DIR") else { return false };
    let package = canonical(Path::new(&package));
    let is_scanned = |path: &PathBuf| {
        let path = canonical(path);
        let is_left_out = |part: &Path| {
            part.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
                || ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|mark| part.join(mark).exists())
        };
        path.starts_with(&package)
            && !path.ancestors().take_while(|&part| part != package).any(is_left_out)
    };
    inputs.files.iter().chain(&inputs.partly_watched).all(is_scanned)
        && !picks_its_files(&package)
        && !others_may_name_paths()
}

/// Whether the manifest may have `include` or `exclude`.
fn picks_its_files(package: &Path) -> bool {
    let Ok(manifest) = fs::read_to_string(package.join("Cargo.toml")) else { return true };
    let mut keys = manifest.lines().filter_map(|line| Some(line.split_once('=')?.0));
    keys.any(|key| key.contains("include") || key.contains("exclude"))
}

/// Whether the script, or a crate such as `cc` that it calls, may print a directive of its own.
/// That would turn the scan off unnoticed. We cannot read what it prints, but its program has the
/// words.
fn others_may_name_paths() -> bool {
    let Ok(program) = env::current_exe().and_then(fs::read) else { return true };
    let words = directive().trim_start_matches("cargo:").trim_end_matches("changed=");
    String::from_utf8_lossy(&program).matches(words).count() != 1
}
