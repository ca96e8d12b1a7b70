//! Random text that a regular expression matches.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::derive::pick;

/// Once a text has this many bytes, repeats stop as soon as they may.
const SOFT_LENGTH: usize = 12;

/// Which characters to take from a class that has several kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Mostly letters and digits, and only printable ASCII, so that people can read it.
    Readable,
    Any,
}

/// Recurses no deeper than the pattern nests, which the generator limits.
pub fn matching(hir: &Hir, alphabet: Alphabet, rng: &mut Rng, text: &mut String) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => *text += &String::from_utf8_lossy(&literal.0),
        HirKind::Class(class) => text.extend(member(class, alphabet, rng)),
        HirKind::Capture(capture) => matching(&capture.sub, alphabet, rng, text),
        HirKind::Concat(parts) => parts.iter().for_each(|part| matching(part, alphabet, rng, text)),
        HirKind::Alternation(branches) => {
            if let Some(branch) = pick(branches, rng) {
                matching(branch, alphabet, rng, text);
            }
        }
        HirKind::Repetition(repeat) => {
            let spare = if text.len() < SOFT_LENGTH { 3 } else { 0 };
            let most = repeat.max.unwrap_or(u32::MAX).min(repeat.min.saturating_add(spare));
            (0..rng.u32(repeat.min..=most))
                .for_each(|_| matching(&repeat.sub, alphabet, rng, text));
        }
    }
}

fn member(class: &Class, alphabet: Alphabet, rng: &mut Rng) -> Option<char> {
    let ranges: Vec<_> = match class {
        Class::Unicode(class) => class.iter().map(|range| range.start()..=range.end()).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| char::from(range.start())..=char::from(range.end())).collect()
        }
    };
    let is_member = |c: &char| ranges.iter().take_while(|r| r.start() <= c).any(|r| r.contains(c));
    let printable: Vec<_> = (' '..='~').chain(['\n']).filter(is_member).collect();
    let plain: Vec<_> = printable.iter().copied().filter(char::is_ascii_alphanumeric).collect();
    match alphabet {
        Alphabet::Readable if !plain.is_empty() && rng.u32(..8) > 0 => pick(&plain, rng).copied(),
        Alphabet::Readable if !printable.is_empty() => pick(&printable, rng).copied(),
        _ => pick(&ranges, rng).cloned().map(|range| rng.char(range)),
    }
}
