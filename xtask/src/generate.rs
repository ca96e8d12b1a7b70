//! `cargo xtask gen`

use std::fs;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use ll1gen::{Config, ErrorKind};
use pretty_assertions::StrComparison;

/// The folders whose grammars have checked-in parsers.
pub const FOLDERS: [&str; 2] = ["grammars", "ll1gen/cli"];

/// Lines of a diff that are shown on each side of a change.
const CONTEXT: usize = 2;

/// Refreshes or checks `src/generated/NAME.rs` for each `NAME.ll1` in the folder.
pub fn run(folder: &Path, only_checks: bool) -> anyhow::Result<()> {
    let generated_folder = folder.join("src/generated");
    let (mut stale, mut wanted) = (0, Vec::new());
    for grammar in files(folder, "ll1")? {
        let file =
            generated_folder.join(grammar.file_name().expect("it is a file")).with_extension("rs");
        let generated = Config::new().generate(&grammar)?;
        generated.warnings().iter().for_each(|warning| eprintln!("{warning}\n"));
        if !only_checks {
            if generated.write(&file)? {
                println!("wrote {}", file.display());
            }
        } else if let Err(error) = generated.check(&file) {
            ensure!(error.kind() == ErrorKind::Stale, error);
            let old = if file.exists() { fs::read_to_string(&file)? } else { String::new() };
            println!("{error}\n{}", diff(&old.replace("\r\n", "\n"), generated.source()));
            stale += 1;
        }
        wanted.push(file);
    }
    if let Some(orphan) = files(&generated_folder, "rs")?.iter().find(|file| !wanted.contains(file))
    {
        bail!("{} has no grammar: remove it", orphan.display());
    }
    ensure!(stale == 0, "{stale} of the generated files are stale: run `cargo xtask gen`");
    Ok(())
}

pub fn files(folder: &Path, extension: &str) -> anyhow::Result<Vec<PathBuf>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|found| found == extension));
    files.sort();
    Ok(files)
}

/// The changed lines and those near them. `<` marks the file's, and `>` the grammar's.
fn diff(old: &str, new: &str) -> String {
    let whole = StrComparison::new(old, new).to_string();
    let lines: Vec<_> = whole.lines().skip(1).collect();
    let has_colour = std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let is_near_change = |index: usize| {
        let near = &lines[index.saturating_sub(CONTEXT)..lines.len().min(index + CONTEXT + 1)];
        near.iter().any(|line| !line.starts_with(' '))
    };
    let mut shown = String::new();
    for (index, line) in lines.iter().enumerate().filter(|&(index, _)| is_near_change(index)) {
        if index > 0 && !is_near_change(index - 1) {
            shown += "...\n";
        }
        shown += &if has_colour { format!("{line}\n") } else { without_colour(line) + "\n" };
    }
    shown
}

fn without_colour(line: &str) -> String {
    let mut parts = line.split('\x1b');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| text + part.split_once('m').map_or(part, |(_, rest)| rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checked_in_parsers_are_fresh() {
        FOLDERS.iter().for_each(|folder| run(&crate::root().join(folder), true).unwrap());
    }

    #[test]
    fn a_check_fails_on_a_stale_file_and_leaves_it_as_it_is() {
        let folder = tempfile::tempdir().unwrap();
        let (grammar, file) =
            (folder.path().join("g.ll1"), folder.path().join("src/generated/g.rs"));
        fs::write(&grammar, "s = 'a';").unwrap();
        run(folder.path(), false).unwrap();
        run(folder.path(), true).unwrap();

        let before = fs::read(&file).unwrap();
        fs::write(&grammar, "s = 'b';").unwrap();
        assert!(run(folder.path(), true).unwrap_err().to_string().contains("stale"));
        assert_eq!(fs::read(&file).unwrap(), before);
    }

    #[test]
    fn a_diff_shows_only_what_is_near_a_change() {
        let shown = without_colour(&diff("a\nb\nc\nd\ne\nf\ng\n", "a\nb\nc\nd\nE\nf\ng\n"));
        assert_eq!(shown, "...\n c\n d\n<e\n>E\n f\n g\n");
    }
}
