//! The tokens of a file, each with the comments around it, and the ways to cut a run of them.

use ll1gen::internal::syntax::{File, Kind};
use ll1gen_runtime::Span;
use unicode_width::UnicodeWidthStr;

/// A token with its comments.
#[derive(Debug)]
pub struct Word<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    /// Whether it follows the word before it without a space, as the `*` of `item*` does.
    pub is_tight: bool,
    /// The comments on the lines above it, each with whether a blank line is above that.
    pub above: Vec<(bool, &'a str)>,
    /// Whether there is a blank line straight above it.
    pub follows_blank_line: bool,
    /// The comments after it on its line.
    pub behind: Vec<&'a str>,
}

impl Word<'_> {
    /// Whether a blank line stands anywhere between it and the word before it.
    pub fn has_blank_line_above(&self) -> bool {
        self.follows_blank_line || self.above.iter().any(|&(is_after_blank, _)| is_after_blank)
    }

    /// Whether nothing can follow it on its line.
    pub fn ends_line(&self) -> bool {
        self.behind.last().is_some_and(|comment| comment.starts_with("//"))
    }
}

/// The words of a file without mistakes, and last an empty one for its end.
pub fn read<'a>(text: &'a str, file: &File) -> Vec<Word<'a>> {
    let mut words: Vec<Word<'a>> = Vec::new();
    let (mut above, mut line_ends, mut is_in_flags) = (Vec::new(), 0, false);
    let lexemes = file.lexemes.iter().map(|lexeme| (lexeme.kind, lexeme.span.range()));
    for (kind, range) in lexemes.chain([(Kind::End, text.len()..text.len())]) {
        let (start, text) = (range.start, &text[range]);
        match (kind, words.last_mut()) {
            (Kind::Blank, _) => {
                line_ends = text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
                continue;
            }
            (Kind::Comment, Some(last)) if line_ends == 0 && above.is_empty() => {
                last.behind.push(text.trim_end());
            }
            (Kind::Comment, _) => above.push((line_ends > 1, text.trim_end())),
            (_, last) => {
                let is_tight = last.is_some_and(|last| is_tight(last.kind, kind, is_in_flags));
                is_in_flags =
                    kind == Kind::OpenBracket || is_in_flags && kind != Kind::CloseBracket;
                let (above, follows_blank_line) = (std::mem::take(&mut above), line_ends > 1);
                let behind = Vec::new();
                words.push(Word { kind, text, start, is_tight, above, follows_blank_line, behind });
            }
        }
        line_ends = 0;
    }
    mark_colons_that_are_signs(&mut words, file);
    words
}

fn is_tight(before: Kind, after: Kind, is_in_flags: bool) -> bool {
    if is_in_flags {
        return before != Kind::Comma;
    }
    match (before, after) {
        // An empty alternative, and the `*` of `%prefer *`.
        (Kind::Bar | Kind::Equals | Kind::Sign | Kind::BarEquals, _) => false,
        (Kind::Directive | Kind::Minus, Kind::Star) => false,
        (Kind::Open | Kind::OpenAngle | Kind::Tilde | Kind::Bang | Kind::Colon, _) => true,
        // Flags after an item change it. A test of flags has no item before it.
        (_, Kind::OpenBracket) => true,
        (_, Kind::Close | Kind::OpenAngle | Kind::CloseAngle | Kind::Colon) => true,
        (_, Kind::Comma | Kind::Semicolon | Kind::Question | Kind::Star | Kind::Plus) => true,
        _ => false,
    }
}

/// In `rule : a`, the colon is spaced as `=` is, and not as that of a label.
fn mark_colons_that_are_signs(words: &mut [Word<'_>], file: &File) {
    for statement in &file.statements {
        let first = words.partition_point(|word| word.start < statement.span.start());
        if words[first].kind == Kind::Directive {
            continue;
        }
        let sign = first + sign_index(&words[first..]);
        if words[sign].kind == Kind::Colon {
            words[sign].kind = Kind::Sign;
            (words[sign].is_tight, words[sign + 1].is_tight) = (false, false);
        }
    }
}

/// The index of the `=`, or the like, in the words of a rule.
pub fn sign_index(rule: &[Word<'_>]) -> usize {
    let is_sign = |word: &Word<'_>| {
        matches!(word.kind, Kind::Equals | Kind::Sign | Kind::Colon | Kind::BarEquals)
    };
    rule.iter().position(is_sign).expect("a rule without mistakes has a sign")
}

/// The words at a place.
pub fn within<'w, 'a>(words: &'w [Word<'a>], span: Span) -> &'w [Word<'a>] {
    let index = |offset| words.partition_point(|word| word.start < offset);
    &words[index(span.start())..index(span.end())]
}

/// Cuts before each word that is outside all brackets and for which `starts(before, word)` holds.
pub fn cut<'w, 'a>(
    words: &'w [Word<'a>],
    starts: impl Fn(&Word<'a>, &Word<'a>) -> bool,
) -> Vec<&'w [Word<'a>]> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, word) in words.iter().enumerate() {
        if depth == 0 && index > 0 && starts(&words[index - 1], word) {
            pieces.push(&words[start..index]);
            start = index;
        }
        match word.kind {
            Kind::Open | Kind::OpenAngle | Kind::OpenBracket => depth += 1,
            Kind::Close | Kind::CloseAngle | Kind::CloseBracket => depth -= 1,
            _ => {}
        }
    }
    pieces.extend((start < words.len()).then(|| &words[start..]));
    pieces
}

/// The pieces that a line may break between: items, and `=> Name`. A `|` goes with what follows.
pub fn items<'w, 'a>(words: &'w [Word<'a>]) -> Vec<&'w [Word<'a>]> {
    cut(words, |before, word| {
        !word.is_tight && !matches!(before.kind, Kind::Arrow | Kind::Bar | Kind::Minus)
    })
}

/// The alternatives, each but the first with its `|`.
pub fn alternatives<'w, 'a>(words: &'w [Word<'a>]) -> Vec<&'w [Word<'a>]> {
    cut(words, |_, word| word.kind == Kind::Bar)
}

/// How many columns the words take on one line, or `None` if a comment among them ends a line.
/// The comments above the first and behind the last are not among them.
pub fn width(words: &[Word<'_>]) -> Option<usize> {
    let mut width = words.first().map_or(0, |first| first.text.width());
    for pair in words.windows(2) {
        let (before, word) = (&pair[0], &pair[1]);
        let has_lines = before.behind.iter().any(|comment| comment.contains(['\n', '\r']));
        if before.ends_line() || has_lines || !word.above.is_empty() {
            return None;
        }
        width += before.behind.iter().map(|comment| 1 + comment.width()).sum::<usize>();
        width += usize::from(!word.is_tight) + word.text.width();
    }
    Some(width)
}
