//! `cargo xtask diffs`: how many lines of a generated parser change when an alternative of its
//! grammar gains an optional clause.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use ll1gen::Config;
use ll1gen::internal::{Analysis, analyse};

use crate::generate::files;

/// What is added at the end of each alternative: a new keyword, and a field after it.
const CLAUSE: &str = r#" ("extra_clause" extra_clause:"extra_word")?"#;
/// How many of the largest diffs of each grammar are named.
const SHOWN: usize = 3;

/// Prints a table for these grammars, or for all in `folder` if there are none.
pub fn run(folder: &Path, grammars: Vec<PathBuf>, every: usize) -> anyhow::Result<()> {
    let grammars = if grammars.is_empty() { files(folder, "ll1")? } else { grammars };
    println!("| Grammar | Edits | Median | 9 in 10 | Largest |\n|---|---|---|---|---|");
    let mut all = Vec::new();
    for path in &grammars {
        let name = path.file_name().context("a grammar has no name")?.to_string_lossy();
        let (mut edits, refused) = measure(&fs::read_to_string(path)?, every)
            .with_context(|| format!("cannot generate {name}"))?;
        edits.sort();
        let largest = edits.iter().rev().take(SHOWN);
        let largest: Vec<_> =
            largest.map(|e| format!("{} at line {}", e.changed, e.line)).collect();
        eprintln!("{name}: {refused} edits are refused; the largest are {}", largest.join(", "));
        print_row(&name, &edits);
        all.extend(edits);
    }
    all.sort();
    print_row("All", &all);
    Ok(())
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Edit {
    /// Lines added and lines removed, together.
    changed: usize,
    /// The line of the grammar that was edited.
    line: usize,
}

/// Edits one in `every` alternatives. Also gives how many edits made a grammar that is refused, as
/// a clause after a right operand does.
fn measure(text: &str, every: usize) -> anyhow::Result<(Vec<Edit>, usize)> {
    let generate = |analysis: &Analysis| Config::new().generate_analysed(analysis);
    let analysis = analyse(text);
    let before = generate(&analysis)?;
    let rules = &analysis.written.as_ref().context("the grammar is refused")?.grammar.rules;
    let alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
    let (mut edits, mut refused) = (Vec::new(), 0);
    for alternative in alternatives.filter(|a| !a.items.is_empty()).step_by(every) {
        let (start, end) = text.split_at(alternative.span.end());
        match generate(&analyse(&[start, CLAUSE, end].concat())) {
            Ok(after) => {
                let changed = changed_lines(before.source(), after.source());
                edits.push(Edit { changed, line: start.lines().count() });
            }
            Err(_) => refused += 1,
        }
    }
    Ok((edits, refused))
}

/// The length of a shortest diff, by Myers's method, which is quick where that is short.
fn changed_lines(old: &str, new: &str) -> usize {
    let (old, new): (Vec<_>, Vec<_>) = (old.lines().collect(), new.lines().collect());
    // For each number of removals among the changes so far: how many lines of `old` are done.
    let mut reached: Vec<usize> = Vec::new();
    for changes in 0.. {
        let furthest = |removals: usize| {
            let by_removal = removals.checked_sub(1).map(|fewer| reached[fewer] + 1);
            let mut done = by_removal.max(reached.get(removals).copied()).unwrap_or(0);
            let in_new = |done| done + changes - 2 * removals;
            while done < old.len() && old.get(done) == new.get(in_new(done)) {
                done += 1;
            }
            (done, done >= old.len() && in_new(done) >= new.len())
        };
        let (next, are_done): (Vec<_>, Vec<_>) = (0..=changes).map(furthest).unzip();
        if are_done.contains(&true) {
            return changes;
        }
        reached = next;
    }
    unreachable!("removing and adding all lines is a diff")
}

/// `edits` are sorted.
fn print_row(name: &str, edits: &[Edit]) {
    let at = |tenths: usize| {
        let index = (edits.len() * tenths).div_ceil(10).saturating_sub(1);
        edits.get(index).map_or(String::new(), |edit| edit.changed.to_string())
    };
    println!("| {name} | {} | {} | {} | {} |", edits.len(), at(5), at(9), at(10));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diff_counts_additions_and_removals() {
        let count =
            |old: &str, new: &str| changed_lines(&old.replace(' ', "\n"), &new.replace(' ', "\n"));
        assert_eq!([count("a b", "a b"), count("", "a b"), count("a b c", "a x c d")], [0, 2, 3]);
        assert_eq!(count("a b c a b b a", "c b a b a c"), 5);
    }

    fn source(text: &str) -> String {
        Config::new().generate_from_str("g.ll1", text).unwrap().into_source()
    }

    fn grammar(name: &str) -> String {
        fs::read_to_string(crate::root().join("grammars").join(name)).unwrap()
    }

    /// The size of the diff when `clause` goes in after the first `place`.
    fn changed_by(text: &str, place: &str, clause: &str) -> usize {
        assert!(text.contains(place));
        changed_lines(&source(text), &source(&text.replacen(place, &[place, clause].concat(), 1)))
    }

    #[test]
    fn a_clause_in_sql_makes_a_small_diff() {
        let sql = grammar("sql.ll1");
        assert!(changed_by(&sql, "windows:window_clause?", r#" ("QUALIFY" qualify:expr)?"#) <= 60);
        assert!(source(&sql).lines().count() <= 9_000);
    }

    #[test]
    fn the_first_field_in_a_list_of_words_costs_no_more_for_a_longer_list() {
        let changed = |count: usize| {
            let words: Vec<_> = (0..count).map(|index| format!("\"w{index}\"")).collect();
            let text =
                format!("%token NAME = r\"\\w+\"; s = word NAME; word = {};", words.join("|"));
            changed_by(&text, "\"w3\"", CLAUSE)
        };
        assert!(changed(10) <= 60);
        assert_eq!(changed(10), changed(100));
    }

    #[test]
    fn a_new_keyword_costs_no_more_in_a_longer_set_that_is_described() {
        let changed = |count: usize| {
            let words: Vec<_> = (0..count).map(|index| format!("\"z{index}\"")).collect();
            let set = r#"%token NAME = r"\w+"; %set WORD = * for NAME; %describe WORD "a word";"#;
            let text = format!("{set} s = \".\" WORD word; word = {};", words.join("|"));
            changed_by(&text, "\".\"", " \"a_long_keyword\"")
        };
        assert_eq!(changed(30), changed(300));
    }

    #[test]
    fn a_clause_in_the_rule_that_java_unfolds_most_changes_at_most_300_lines() {
        assert!(changed_by(&grammar("java.ll1"), r#""var" | "yield")"#, CLAUSE) <= 300);
    }
}
