//! Lays a grammar out in the one style.
//!
//! Only white space changes: every token and comment stays, in its order. Of the old layout just
//! this counts: where blank lines stand, and whether a comment starts its line.

mod declarations;
mod rules;
mod words;
mod writer;

use ll1gen::internal::syntax::{self, File, Statement, StatementKind};
use ll1gen_runtime::internal::first_offset;

use words::Word;
use writer::Writer;

/// The most columns that a line takes, unless a single token or a comment needs more.
const WIDTH: usize = 100;
const INDENT: usize = 4;

/// The formatted text of a grammar, with its byte order mark and its kind of line end.
/// `None` if its syntax has mistakes.
pub fn format(text: &str) -> Option<String> {
    let (file, mistakes) = syntax::parse(text);
    if !mistakes.is_empty() {
        return None;
    }
    let words = words::read(text, &file);
    let (end, words) = words.split_last().expect("the last word is the end of the file");
    let statements: Vec<_> =
        file.statements.iter().map(|s| (s, words::within(words, s.span))).collect();

    let mut writer = Writer::default();
    let mut follows_block = false;
    for run in statements.chunk_by(|(a, _), (b, words)| is_aligned_with(a, b, &words[0])) {
        let name_width = run.iter().map(|(_, words)| declarations::name_width(words)).max();
        for &(statement, words) in run {
            let is_block = is_block(statement, words);
            writer.start_paragraph(0, &words[0], is_block || follows_block);
            match &statement.kind {
                StatementKind::Rule(rule) => rules::write(&mut writer, rule, words),
                kind => declarations::write(&mut writer, kind, words, name_width.unwrap_or(0)),
            }
            follows_block = is_block;
        }
    }
    writer.start_paragraph(0, end, follows_block);

    let line_end = line_end(text, &file);
    let lines = writer.finish();
    let lines = lines.iter().flat_map(|line| [line, line_end]);
    Some([&text[..first_offset(text)]].into_iter().chain(lines).collect())
}

/// Declarations of tokens with no blank line between them have their `=` in one column.
fn is_aligned_with(previous: &Statement, next: &Statement, first_word: &Word<'_>) -> bool {
    let is_token =
        |s: &Statement| matches!(s.kind, StatementKind::Token(_) | StatementKind::Fragment(_));
    is_token(previous) && is_token(next) && !first_word.has_blank_line_above()
}

/// Whether a statement takes several lines, and so gets a blank line on either side.
fn is_block(statement: &Statement, words: &[Word<'_>]) -> bool {
    match &statement.kind {
        StatementKind::Rule(rule) => !rules::is_one_line(rule, words),
        StatementKind::Precedence(_) | StatementKind::Mode(_) => true,
        _ => false,
    }
}

/// The line end that the file has most often between its tokens.
fn line_end(text: &str, file: &File) -> &'static str {
    let blanks = file.lexemes.iter().filter(|lexeme| lexeme.kind == syntax::Kind::Blank);
    let count = |end: &str| -> usize {
        blanks.clone().map(|blank| text[blank.span.range()].matches(end).count()).sum()
    };
    let both = count("\r\n");
    let counts = [(count("\r") - both, "\r"), (both, "\r\n"), (count("\n") - both, "\n")];
    counts.into_iter().max_by_key(|&(count, _)| count).expect("there are three").1
}
