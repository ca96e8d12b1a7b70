//! `cargo xtask conformance`

use std::path::PathBuf;

use anyhow::Context;
use ll1gen_runtime::printable;

use crate::languages::files_by_language;

pub fn run(folders: &[PathBuf]) -> anyhow::Result<()> {
    let mut wrong = 0;
    for (language, files) in files_by_language(folders)? {
        // For valid and for invalid files: how many were judged rightly, and how many there are.
        let mut counts = [(0, 0); 2];
        for file in files {
            let name = file.file_name().expect("it is a file").to_string_lossy();
            let bytes =
                std::fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
            let fault = match std::str::from_utf8(&bytes) {
                Ok(text) => (language.recover)(text).first().map(ToString::to_string),
                Err(error) => Some(error.to_string()),
            };
            if name.starts_with("i_") {
                continue;
            }
            let is_invalid = name.starts_with("n_");
            let (right, all) = &mut counts[usize::from(is_invalid)];
            *all += 1;
            if fault.is_some() == is_invalid {
                *right += 1;
            } else {
                println!(
                    "{}: {}",
                    printable(&file.to_string_lossy()),
                    fault.as_deref().unwrap_or("accepted")
                );
                wrong += 1;
            }
        }
        let [(accepted, valid), (rejected, invalid)] = counts;
        println!(
            "{}: accepted {accepted} of {valid} valid files, \
             rejected {rejected} of {invalid} invalid files",
            language.name
        );
    }
    anyhow::ensure!(wrong == 0, "{wrong} files were judged wrongly");
    Ok(())
}
