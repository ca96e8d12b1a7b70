//! Says where each token of `%greedy` settles something, or that it settles nothing, and
//! which inputs it loses.

use super::context::contexts;
use super::lost_input;
use super::subject::Subject;
use crate::bnf::NonterminalId;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Origin, TokenId};
use crate::support::sorted::distinct;
use crate::table::explorer::Explorer;
use crate::table::{GoingOn, Table};

/// How many uses of a shared nonterminal are looked for.
const MAX_USES: usize = 8;
/// After this many steps a shared nonterminal is shown at its first use.
const MAX_WORK: usize = 200_000;

/// Of the choices at one greedy token, this many are searched for an input that they lose.
const MAX_SEARCHES: usize = 20;

pub(super) fn report_greedy(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    let Subject { grammar, table, .. } = *subject;
    let mut explorer = None;
    for &(token, span) in &grammar.greedy {
        let mut places: Vec<_> =
            table.greedy_drops.iter().filter(|s| s.0 == token).map(|s| s.1).collect();
        for &(nonterminal, _) in table.greedy_cells.iter().filter(|cell| cell.1 == token) {
            places.extend(continuations(
                explorer.get_or_insert_with(|| Explorer::new(table)),
                nonterminal,
                token,
            ));
        }
        let written = grammar.tokens[token].written();
        if places.is_empty() {
            let message = format!("`%greedy {written}` settles nothing");
            let note = format!("nowhere could {written} both continue a construct and follow it");
            diagnostics.push(
                Diagnostic::new(Code::IdleGreedy, span, message).note(note).help("remove it"),
            );
        }
        diagnostics.extend(distinct(places).into_iter().map(|place| {
            let rule = grammar.name(place.rule);
            let message = format!("in `{rule}`, {written} continues rather than follows");
            Diagnostic::new(Code::SettledByGreedy, place.span, message)
                .label(span, "because of this")
        }));
    }
}

/// Whether it is proved that a table loses no input by `token`, which is one of its `greedy` ones.
pub(super) fn loses_nothing(table: &Table, greedy: &[TokenId], token: TokenId) -> bool {
    table.greedy_drops.iter().all(|drop| drop.0 != token)
        && unproved(table, greedy, token).is_empty()
}

/// The nonterminals that go on at a greedy token, and may lose an input by that.
fn unproved(table: &Table, greedy: &[TokenId], token: TokenId) -> Vec<NonterminalId> {
    let going_on =
        GoingOn::new(&table.bnf, &table.sets, &table.sets.set_of(greedy.iter().copied()));
    let is_unproved = |&nonterminal: &NonterminalId| {
        let productions = &table.bnf.nonterminals[nonterminal].productions;
        let all = table.sets.set_of([token]);
        going_on.safe_tokens(nonterminal, productions, all.clone()) != all
    };
    let cells = table.greedy_cells.iter().filter(|cell| cell.1 == token);
    cells.map(|cell| cell.0).filter(is_unproved).collect()
}

/// Warns of each greedy token for which a search finds an input that it loses.
pub(super) fn warn_of_lost_inputs(subject: &Subject<'_>, diagnostics: &mut Diagnostics) {
    let Subject { grammar, table, .. } = *subject;
    let greedy = grammar.greedy_tokens();
    for &(token, span) in &grammar.greedy {
        let default = |id: NonterminalId| table.predictions[id].iter().position(|p| p.is_default);
        let ends =
            unproved(table, &greedy, token).into_iter().filter_map(|id| Some((id, default(id)?)));
        let search = |rules: &Table, choices: Vec<(NonterminalId, usize)>| {
            if choices.is_empty() {
                return None;
            }
            let (mut rules, mut parser) = (Explorer::new(rules), Explorer::new(table));
            let found = choices
                .into_iter()
                .take(MAX_SEARCHES)
                .filter_map(|choice| lost_input::search(&mut rules, &mut parser, choice, token));
            found.min_by_key(|lost| lost.input.len())
        };
        // What factoring has dropped is only in a table that was made without `%greedy`.
        let among_drops = || {
            table.greedy_drops.iter().find(|drop| drop.0 == token)?;
            let free = subject.table_with(&[], grammar.lookahead())?;
            let decisions = free.decisions.iter().filter(|d| d.tokens.contains(&token));
            let choices = decisions.flat_map(|d| d.productions.iter().map(|&p| (d.nonterminal, p)));
            search(&free, choices.collect())
        };
        let Some(lost) = search(table, ends.collect()).or_else(among_drops) else { continue };
        let written = grammar.tokens[token].written();
        let (before, after) = lost.input.split_at(lost.at);
        let example = format!("{} • {}", subject.words(before), subject.words(after));
        let message = format!("`%greedy {written}` takes inputs out of the language");
        let warning = Diagnostic::new(Code::GreedyLosesInput, span, message)
            .note(format!("the rules allow this, but it is rejected: {}", example.trim_start()))
            .note(format!("at the mark {written} always continues, and here it has to follow"))
            .help(
                "remove it to see which `%prefer` keeps every input; if the loss is meant, add: \
                 %allow W22;",
            );
        diagnostics.push(warning);
    }
}

/// The places at which a nonterminal goes on with a token that could also follow it there.
fn continuations(
    explorer: &mut Explorer<'_>,
    nonterminal: NonterminalId,
    token: TokenId,
) -> Vec<Origin> {
    let table = explorer.table;
    let origin = table
        .predicted(nonterminal, token)
        .map(|index| table.bnf.nonterminals[nonterminal].productions[index].origin);
    let mut places = Vec::new();
    if table.bnf.nonterminals[nonterminal].is_shared && explorer.work < MAX_WORK {
        let role =
            table.follow[nonterminal].iter().find(|&role| table.sets.terminal(role) == token);
        places.extend(
            contexts(explorer, nonterminal, role, MAX_USES).iter().filter_map(|c| c.use_in_rule),
        );
    }
    if places.is_empty() { origin.collect() } else { places }
}
