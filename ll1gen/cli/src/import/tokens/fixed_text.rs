//! Finds the patterns that match just one text, perhaps in any letter case.

use crate::import::pattern::{Pattern, cases};

/// In which letter case a text matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    NoLetters,
    AsWritten,
    Any,
}

impl Case {
    /// Whether a literal matches so, with or without `%ignore_case`.
    pub fn suits(self, ignores_case: bool) -> bool {
        self == Self::NoLetters || (self == Self::Any) == ignores_case
    }

    /// The case of two texts together. `None` if they differ.
    pub fn and(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::NoLetters, case) | (case, Self::NoLetters) => Some(case),
            _ => (self == other).then_some(self),
        }
    }
}

/// The one text that a sequence matches, be it written `'if'`, `[Ii] [Ff]` or `I F`. `pattern_of`
/// gives the pattern of a rule, unless that is recursive.
pub fn fixed_text<'p>(
    parts: &'p [Pattern],
    pattern_of: &dyn Fn(&str) -> Option<&'p Pattern>,
) -> Option<(String, Case)> {
    let (mut text, mut case) = (String::new(), Case::NoLetters);
    let mut pending: Vec<_> = parts.iter().rev().collect();
    while let Some(part) = pending.pop() {
        let (piece, ignores_case) = match part {
            Pattern::Sequence(parts) => {
                pending.extend(parts.iter().rev());
                continue;
            }
            Pattern::Rule(name) => {
                pending.push(pattern_of(name)?);
                continue;
            }
            Pattern::Text { text, ignores_case } => (text.clone(), *ignores_case),
            Pattern::Set(set) => {
                let class = set.class();
                let members = class.iter().flat_map(|range| range.start()..=range.end());
                match Vec::from_iter(members.take(3))[..] {
                    [only] => (only.into(), false),
                    [a, b] if [[a, b], [b, a]].contains(&cases(a)) => (cases(a)[0].into(), true),
                    _ => return None,
                }
            }
            _ => return None,
        };
        if piece.chars().any(|c| cases(c) != [c; 2]) {
            case = case.and(if ignores_case { Case::Any } else { Case::AsWritten })?;
        }
        text += &piece;
    }
    (!text.is_empty()).then_some((text, case))
}
