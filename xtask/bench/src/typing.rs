//! Retypes lines of real files a character at a time, with a whole parse after each.

use crate::contestants::{EDITORS, Editor};
use crate::options::Options;
use crate::workloads::{self, Input};
use anyhow::{Result, ensure};
use std::io::Write;
use std::ops::{Range, RangeInclusive};
use std::time::Instant;

const FILE_BYTES: RangeInclusive<usize> = 60_000..=200_000;
const LINES: usize = 150;

/// Prints the times for each language that has files.
pub fn print(out: &mut impl Write, options: &Options) -> Result<()> {
    writeln!(out, "Milliseconds for a lossless parse of each text, timed once, as {LINES} random")?;
    writeln!(out, "lines of files of 60 to 200 KB are retyped. tree-sitter parses from scratch.")?;
    let mut has_files = false;
    for source in workloads::offered(options)? {
        let Some(editor) = EDITORS.iter().find(|editor| editor.language == source.language) else {
            continue;
        };
        let mut files = source.load()?.inputs;
        files.retain(|file| FILE_BYTES.contains(&file.text.len()) && (editor.ours)(&file.text));
        let name = editor.language.name();
        ensure!(!files.is_empty(), "no valid file of {name} has that size");
        let [valid, faulty, rival] = measure(editor, &files)?;
        writeln!(out, "\n{name}: {} files", files.len())?;
        writeln!(out, "  {:<22}{:>8}{:>8}{:>8}", "", "texts", "median", "99%")?;
        let rows = [
            ("ll1gen, valid", &valid),
            ("ll1gen, faulty", &faulty),
            ("tree-sitter, faulty", &rival),
        ];
        for (title, times) in rows.into_iter().filter(|(_, times)| !times.is_empty()) {
            let [median, high] = [50, 99].map(|percent| percentile(times, percent));
            writeln!(out, "  {title:<22}{:>8}{median:>8.1}{high:>8.1}", times.len())?;
        }
        ensure!(!faulty.is_empty(), "no keystroke made a text faulty");
        let [median, high] = [50, 99].map(|n| percentile(&faulty, n) / percentile(&rival, 50));
        writeln!(out, "  {:<30}{median:>8.2}{high:>8.2}", "faulty, × its median")?;
        has_files = true;
    }
    ensure!(has_files, "`--typing` needs `--java`, `--javascript` or `--python`");
    Ok(())
}

/// The sorted times of ll1gen on the valid texts and on the faulty ones, and of the rival on those.
fn measure(editor: &Editor, files: &[Input]) -> Result<[Vec<f64>; 3]> {
    let (mut random, mut times) = (fastrand::Rng::with_seed(0), [const { Vec::new() }; 3]);
    for _ in 0..LINES {
        let whole = &files[random.usize(..files.len())].text;
        let Some(line) = random.choice(lines(whole)) else { continue };
        for (typed, _) in whole[line.clone()].char_indices().skip(1) {
            let text = [&whole[..line.start + typed], &whole[line.end..]].concat();
            let (is_valid, time) = timed(|| (editor.ours)(&text));
            times[usize::from(!is_valid)].push(time);
            if !is_valid {
                let (tree, time) = timed(|| (editor.rival)(&text));
                tree?;
                times[2].push(time);
            }
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    Ok(times)
}

/// The lines that are not blank, without the blanks at their ends.
fn lines(text: &str) -> Vec<Range<usize>> {
    let mut start = 0;
    let ranges = text.split_inclusive('\n').map(|line| {
        let first = start + line.len() - line.trim_start().len();
        start += line.len();
        first..first + line.trim().len()
    });
    ranges.filter(|range| !range.is_empty()).collect()
}

fn timed<T>(run: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (run(), start.elapsed().as_secs_f64() * 1e3)
}

fn percentile(sorted: &[f64], percent: usize) -> f64 {
    sorted[(sorted.len() - 1) * percent / 100]
}
