//! The layout of the statements that start with `%`.

use ll1gen::internal::syntax::{Binding, Kind, ModeBlock, StatementKind};

use super::words::{self, Word};
use super::writer::Writer;
use super::{INDENT, WIDTH};

/// `name_width` is the most that [`name_width`] gives for the declarations that align with it.
pub fn write(writer: &mut Writer, kind: &StatementKind, words: &[Word<'_>], name_width: usize) {
    match kind {
        StatementKind::Token(_) | StatementKind::Fragment(_) => token(writer, words, 0, name_width),
        StatementKind::Mode(block) => mode(writer, block, words),
        StatementKind::Precedence(_) => precedence(writer, words),
        StatementKind::Soft(_) if !writer.fits(words, WIDTH) => soft(writer, words),
        _ => list(writer, &words::items(words), INDENT),
    }
}

/// The width of `%token NAME` in a declaration that has a sign after it on its line, and else 0.
pub fn name_width(words: &[Word<'_>]) -> usize {
    match words {
        [_, _, sign, ..] if matches!(sign.kind, Kind::Equals | Kind::BarEquals) => {
            words::width(&words[..2]).unwrap_or(0)
        }
        _ => 0,
    }
}

/// A pattern cannot be broken, so this is one line however long.
fn token(writer: &mut Writer, words: &[Word<'_>], indent: usize, name_width: usize) {
    let (name, definition) = words.split_at(2);
    writer.put(name, indent + INDENT);
    if definition[0].kind != Kind::Semicolon {
        writer.pad_to(indent + name_width + 1);
    }
    writer.put(definition, indent + INDENT);
}

fn mode(writer: &mut Writer, block: &ModeBlock, words: &[Word<'_>]) {
    writer.put(&words[..3], INDENT);
    let spans = block.tokens.iter().map(|own| own.1).chain(block.fallbacks.iter().map(|own| own.1));
    let mut tokens: Vec<_> = spans.map(|span| words::within(words, span)).collect();
    tokens.sort_by_key(|words| words[0].start);
    for run in tokens.chunk_by(|_, next| !next[0].has_blank_line_above()) {
        let width = run.iter().map(|words| name_width(words)).max().unwrap_or(0);
        for words in run {
            match words[0].start == tokens[0][0].start {
                true => writer.start_line(INDENT, &words[0]),
                false => writer.start_paragraph(INDENT, &words[0], false),
            }
            match words[0].text {
                "%else" => writer.put(words, 2 * INDENT),
                _ => token(writer, words, INDENT, width),
            }
        }
    }
    close_block(writer, split_at_closer(words).1);
}

fn precedence(writer: &mut Writer, words: &[Word<'_>]) {
    let (body, closer) = split_at_closer(words);
    writer.put(&body[..3], INDENT);
    for level in body[3..].split_inclusive(|word| word.kind == Kind::Semicolon) {
        writer.start_line(INDENT, &level[0]);
        // An operator that is called `left` would begin a level if it began a line.
        let is_binding = |word: &Word<'_>| Binding::ALL.iter().any(|&(_, name)| name == word.text);
        let pieces = words::cut(level, |_, word| !word.is_tight && !is_binding(word));
        list(writer, &pieces, INDENT + level[0].text.len() + 1);
    }
    close_block(writer, closer);
}

fn split_at_closer<'w, 'a>(block: &'w [Word<'a>]) -> (&'w [Word<'a>], &'w [Word<'a>]) {
    let closer = block.iter().rposition(|word| word.kind == Kind::CloseBrace);
    block.split_at(closer.expect("a block without mistakes is closed"))
}

/// The comments above the `}` are the block's last lines.
fn close_block(writer: &mut Writer, closer: &[Word<'_>]) {
    writer.start_line(INDENT, &closer[0]);
    writer.start_line(0, &closer[0]);
    writer.put(closer, 0);
}

/// A long `%soft` has its words on lines of their own, and then `for NAME;`.
fn soft(writer: &mut Writer, words: &[Word<'_>]) {
    let (listed, ending) = words[1..].split_at(words.len() - 4);
    writer.put(&words[..1], INDENT);
    writer.start_line(INDENT, &listed[0]);
    list(writer, &words::items(listed), INDENT);
    writer.start_line(INDENT, &ending[0]);
    writer.put(ending, INDENT);
}

/// Fills lines with pieces. Each line after the first starts at `indent`.
fn list(writer: &mut Writer, pieces: &[&[Word<'_>]], indent: usize) {
    for piece in pieces {
        if !writer.is_at_line_start() && !writer.fits(piece, WIDTH) {
            writer.start_line(indent, &piece[0]);
        }
        writer.put(piece, indent);
    }
}
