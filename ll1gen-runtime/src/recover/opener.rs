//! Finds the bracket, keyword or quote that opened what a repair closes.

use super::closing;
use super::progress::History;
use super::reader::Reader;
use super::repair::Repair;
use super::tuning::{OPENER_CLOSERS, OPENER_REACH};
use crate::lex::{Kind, Lexeme};
use crate::parse::QUOTES;
use crate::table::{Grammar, Symbol};

/// What opened the first thing that the repair closes.
pub(super) fn find(reader: &mut Reader<'_>, history: &History, repair: &Repair) -> Option<Lexeme> {
    repair.insert.iter().take(OPENER_CLOSERS).enumerate().find_map(|(at, &kind)| {
        match reader.grammar.bracket(kind) {
            Some((pair, -1)) => opening_bracket(
                reader.grammar,
                &history.tokens[..repair.at],
                &repair.insert[..at],
                pair,
            ),
            _ => opening_keyword(reader, history, repair.at, &repair.insert[..at], kind),
        }
    })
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

/// Whether some symbols have the closer, with only literals between it and the end of its
/// alternative. An action marks that end.
fn ends_alternative(grammar: &Grammar, symbols: &[Symbol], closer: Kind) -> bool {
    let rest = symbols.iter().skip_while(|&&symbol| symbol != Symbol::Token(closer));
    let mut rest = rest.take_while(|symbol| !matches!(symbol, Symbol::Action(_)));
    let is_filler = |&symbol| match symbol {
        Symbol::Token(kind) => grammar.literal(kind).is_some(),
        Symbol::Nonterminal(index) => grammar.nonterminals[index as usize].is_nullable(),
        Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => true,
    };
    rest.next().is_some() && rest.all(is_filler)
}
