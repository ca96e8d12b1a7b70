//! Small jobs of wording that messages share.

use std::borrow::Cow;

/// Whether a character would act on a terminal or an editor, or not show at all.
#[must_use]
pub fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}')
        || matches!(c, '\u{2066}'..='\u{2069}' | '\u{FEFF}')
        || matches!(c, '\u{AD}' | '\u{2060}'..='\u{2064}')
}

/// The text with control and text-direction characters escaped, so that it can go to a terminal.
#[must_use]
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_hidden(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// The [`printable`] text between backticks, or between quotes if it holds a backtick itself.
#[must_use]
pub fn in_quotes(text: &str) -> String {
    let quote = ['`', '"', '\''].into_iter().find(|&quote| !text.contains(quote)).unwrap_or('"');
    format!("{quote}{}{quote}", printable(text))
}

/// `a`, `a or b`, `a, b or c`.
#[must_use]
pub fn one_of(items: &[String]) -> String {
    match items {
        [] => "nothing".into(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} or {last}", rest.join(", ")),
    }
}

/// The candidate that `word` is most likely a misspelling of, if any is near enough. Of equally
/// near ones it is the first in the alphabet.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    if word.len() > 100 {
        return None;
    }
    let near = |candidate: &'a str| {
        if word.is_ascii() && candidate.is_ascii() && are_far_apart(word, candidate) {
            return None;
        }
        let (typed, meant) = (letters(word), letters(candidate));
        let allowed = allowed_slips(typed.len(), meant.len());
        let slips =
            (typed.len().abs_diff(meant.len()) <= allowed).then(|| distance(&typed, &meant))?;
        (slips <= allowed).then_some((slips, candidate))
    };
    candidates.into_iter().filter_map(near).min().map(|(_, best)| best)
}

fn allowed_slips(typed: usize, meant: usize) -> usize {
    (typed.max(meant) / 3).min(3)
}

/// Tells of most pairs of ASCII words at once that they are no misspellings of each other.
fn are_far_apart(typed: &str, meant: &str) -> bool {
    let allowed = allowed_slips(typed.len(), meant.len());
    let is_stray = |letter: &u8| !meant.bytes().any(|own| own.eq_ignore_ascii_case(letter));
    typed.len().abs_diff(meant.len()) > allowed || typed.bytes().filter(is_stray).count() > allowed
}

/// The fewest letters added, dropped, changed or swapped with a neighbour that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let changed = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = changed.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_escaped() {
        assert_eq!(printable("é\x1b[0m\u{202E}\n"), "é\\u{1b}[0m\\u{202e}\\n");
    }

    #[test]
    fn a_text_stands_between_quotes_that_it_does_not_hold() {
        assert_eq!(["\"\n", "`", "`\"`"].map(in_quotes), ["`\"\\n`", "\"`\"", "'`\"`'"]);
    }

    #[test]
    fn only_near_words_are_suggested() {
        let suggest = |word| closest(word, ["while", "if", "return"]);
        assert_eq!(suggest("whlie"), Some("while"));
        assert_eq!(suggest("IF"), Some("if"));
        assert_eq!(suggest("retrn"), Some("return"));
        assert_eq!(suggest("of"), None);
        assert_eq!(suggest("whole_thing"), None);
    }
}
