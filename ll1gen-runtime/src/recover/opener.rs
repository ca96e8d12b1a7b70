//! Finds the bracket, keyword or quote that opened what a repair closes.

use super::closing;
use super::progress::History;
use super::reader::Reader;
use super::repair::Repair;
use super::tuning::{CLOSER_REACH, OPENER_CLOSERS, OPENER_REACH};
use crate::lex::{Kind, Lexeme};
use crate::parse::QUOTES;
use crate::table::{Grammar, Symbol};
use crate::text::Span;

/// What opened the first thing that the repair closes, and whether the text has a closer for that.
pub(super) fn find(
    reader: &mut Reader<'_>,
    history: &History,
    repair: &Repair,
) -> Option<(Lexeme, bool)> {
    let found = repair.insert.iter().take(OPENER_CLOSERS).enumerate().find_map(|(at, &kind)| {
        let opener = match reader.grammar.bracket(kind) {
            Some((pair, -1)) => opening_bracket(
                reader.grammar,
                &history.tokens[..repair.at],
                &repair.insert[..at],
                pair,
            ),
            _ => opening_keyword(reader, history, repair.at, &repair.insert[..at], kind),
        }?;
        Some((opener, kind))
    });
    found.map(|(opener, closer)| (opener, is_closed(reader, history, repair, opener, closer)))
}

/// Whether a closer is in text that some repair has skipped, or is about to be skipped by the next.
fn is_closed(
    reader: &mut Reader<'_>,
    history: &History,
    repair: &Repair,
    opener: Lexeme,
    closer: Kind,
) -> bool {
    let text = reader.tokens.text;
    let Some(closing) = reader.grammar.literal(closer) else { return false };
    let opening = &text[opener.span.range()];
    let has_closer = |span: &Span| {
        let mut open = 1;
        text[span.range()].char_indices().any(|(at, _)| {
            let (before, rest) = text.split_at(span.start() + at);
            let is_here = |word: &str| {
                let is_whole = |after: &str| {
                    !before.ends_with(char::is_alphanumeric)
                        && !after.starts_with(char::is_alphanumeric)
                };
                rest.strip_prefix(word)
                    .is_some_and(|after| !word.starts_with(char::is_alphabetic) || is_whole(after))
            };
            open += if is_here(closing) { -1 } else { i32::from(is_here(opening)) };
            open == 0
        })
    };
    let stop = reader.trial(|reader| {
        let mut cursor = history.try_repair(reader, repair, &mut drop)?;
        for _ in 0..CLOSER_REACH {
            match reader.read(&cursor) {
                Ok(accepted) if accepted.token.kind == Kind::END => break,
                Ok(accepted) => cursor = accepted.after,
                Err(stop) => return Some(stop.span),
            }
        }
        None
    });
    let doubtful = stop.map(|stop| history.place(repair).to(stop));
    let skipped = history.deleted.iter().copied().chain(repair.deleted.map(|own| own.span));
    skipped
        .filter(|span| span.start > opener.span.start)
        .chain(doubtful)
        .any(|span| has_closer(&span))
}

fn opening_bracket(
    grammar: &Grammar,
    before: &[Lexeme],
    inserted: &[Kind],
    pair: Kind,
) -> Option<Lexeme> {
    let change = |kind| grammar.bracket(kind).filter(|b| b.0 == pair).map_or(0, |b| b.1);
    let mut open: isize = inserted.iter().map(|&kind| change(kind)).sum();
    if open > 0 {
        return None;
    }
    before.iter().rev().copied().find(|token| {
        open += change(token.kind);
        open > 0
    })
}

/// If `closer` is a keyword or a quote that ends a construct, the one that made it necessary.
fn opening_keyword(
    reader: &mut Reader<'_>,
    history: &History,
    end: usize,
    inserted: &[Kind],
    closer: Kind,
) -> Option<Lexeme> {
    let (table, stack_at) = (reader.tokens.table, |at: usize| history.cursors[at].stack);
    let is_quote = table.grammar.literal(closer)?.ends_with(QUOTES);
    if !is_quote {
        table.grammar.keyword(closer)?;
    }
    let opener = reader.trial(|reader| {
        let before = inserted
            .iter()
            .try_fold(stack_at(end), |c, &kind| Some(reader.stacks.step_any(c, kind)?.1))?;
        let landing = reader.stacks.graph.land(before, closer);
        let top = reader.stacks.graph.top_states(landing).first()?.0;
        // A state that comes of a set has no actions, so the productions are asked too.
        let mut productions = table.grammar.nonterminals.iter().flat_map(|own| &own.productions);
        let ends_in = |symbols: &[Symbol]| ends_alternative(&table.grammar, symbols, closer);
        if !ends_in(&Vec::from_iter(table.symbols(top)))
            || !productions.any(|production| ends_in(&production.symbols))
        {
            return None;
        }

        // All through the construct, the input lacks more than it does once that is closed.
        let closed = reader.stacks.step(before, closer)?;
        let outside = reader.stacks.graph.cost(closed);
        let start =
            (0..end).rfind(|&at| reader.stacks.graph.cost(stack_at(at)) <= outside).unwrap_or(0);
        (start..end).take(OPENER_REACH).find(|&at| {
            let lacking = reader.stacks.graph.cost(stack_at(at + 1)).saturating_sub(outside);
            let limit = OPENER_REACH.min(lacking as usize);
            closing::path(reader, stack_at(at + 1), limit).iter().any(|step| step.0 == closer)
        })
    })?;
    let token = history.tokens[opener];
    // Two keywords in a row are one phrase, not a pair round something.
    let is_keyword = opener + 1 < end && table.grammar.keyword(token.kind).is_some();
    (if is_quote { token.kind == closer } else { is_keyword }).then_some(token)
}

/// Whether some symbols have the closer, with only literals that close nothing between it and the
/// end of its alternative. An action marks that end.
fn ends_alternative(grammar: &Grammar, symbols: &[Symbol], closer: Kind) -> bool {
    let rest = symbols.iter().skip_while(|&&symbol| symbol != Symbol::Token(closer));
    let mut rest = rest.take_while(|symbol| !matches!(symbol, Symbol::Action(_)));
    let is_filler = |&symbol| match symbol {
        Symbol::Token(kind) => grammar.literal(kind).is_some() && !grammar.role(kind).closes(),
        Symbol::Nonterminal(index) => grammar.nonterminals[index as usize].is_nullable(),
        Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => true,
    };
    rest.next().is_some() && rest.all(is_filler)
}
