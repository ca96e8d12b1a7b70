//! Item sets, the action and goto tables, and conflicts in words.

use std::io::{self, Write};

use ll1gen::internal::bnf::Symbol;

use super::automaton::{Action, Automaton, Conflict};
use crate::views::columns::{MAX_GRID_WIDTH, counted, fits, write_aligned};
use crate::views::plain::END;

/// No more conflicts than this are explained. All are marked in the table.
const MAX_EXPLAINED: usize = 20;
/// No more symbols than this are shown of the way to a conflict.
const MAX_PREFIX: usize = 12;
pub const LACKS_CONDITIONS: &str =
    "The LR methods leave out `!(...)`, `%same_line` and `%adjacent`.";

pub fn write_tables(out: &mut dyn Write, automaton: &Automaton<'_>) -> io::Result<()> {
    let grammar = automaton.grammar;
    writeln!(out, "Productions")?;
    let numbered = |number: usize| vec![format!("  {number}"), grammar.production_text(number)];
    write_aligned(out, &(0..grammar.productions.len()).map(numbered).collect::<Vec<_>>())?;
    for state in 0..automaton.states.len() {
        writeln!(out, "\nState {state}")?;
        write_items(out, automaton, state)?;
    }
    writeln!(out)?;
    match grid(automaton).filter(|lines| fits(lines)) {
        Some(lines) => write_aligned(out, &lines)?,
        None => write_list(out, automaton)?,
    }
    let states = counted(automaton.states.len(), "state", "states");
    writeln!(out, "\n{}: {states}. {END} is the end of input.", automaton.method)?;
    writeln!(out, "sN: shift and go to state N. rN: reduce by production N. acc: accept.")?;
    if grammar.lacks_conditions {
        writeln!(out, "{LACKS_CONDITIONS}")?;
    }
    let mut conflicts = automaton.conflicts();
    for conflict in conflicts.by_ref().take(MAX_EXPLAINED) {
        writeln!(out, "! {}", automaton.explain(conflict).join("\n    "))?;
    }
    match conflicts.count() {
        0 => Ok(()),
        more => writeln!(out, "! and {}", counted(more, "more conflict", "more conflicts")),
    }
}

fn write_items(out: &mut dyn Write, automaton: &Automaton<'_>, state: usize) -> io::Result<()> {
    let (grammar, plain) = (automaton.grammar, &automaton.grammar.plain);
    let items = grammar.closure(&automaton.states[state].kernel, &mut 0);
    let lines = items.iter().map(|(item, after)| {
        let lookaheads = automaton
            .method
            .has_lookaheads()
            .then(|| format!("[{}]", plain.names.tokens(&plain.table.sets.list(after)).join(" ")));
        [String::new(), grammar.item_text(*item)].into_iter().chain(lookaheads).collect()
    });
    write_aligned(out, &lines.collect::<Vec<_>>())
}

/// `s4`, or `!s4/r2` for a conflict.
fn cell(actions: &[Action]) -> String {
    let short = |action: &Action| match action {
        Action::Shift(state) => format!("s{state}"),
        Action::Reduce(production) => format!("r{production}"),
        Action::Accept => "acc".into(),
    };
    let mark = if actions.len() > 1 { "!" } else { "" };
    format!("{mark}{}", actions.iter().map(short).collect::<Vec<_>>().join("/"))
}

/// `None` if it has far too many columns.
fn grid(automaton: &Automaton<'_>) -> Option<Vec<Vec<String>>> {
    let (plain, tokens) = (&automaton.grammar.plain, &automaton.grammar.columns);
    if tokens.len() + plain.names.nonterminals.len() > MAX_GRID_WIDTH / 4 {
        return None;
    }
    let line = |title: String, actions: Vec<String>, gotos: Vec<String>| {
        [vec![title], actions, vec!["|".into()], gotos].concat()
    };
    let mut titles = vec![String::new(); tokens.len()];
    titles[0] = "ACTION".into();
    let mut lines = vec![
        line(String::new(), titles, vec!["GOTO".into()]),
        line("STATE".into(), plain.names.tokens(tokens), plain.names.nonterminals.clone()),
    ];
    for (index, state) in automaton.states.iter().enumerate() {
        let actions = tokens.iter().map(|&token| cell(&automaton.actions(index, token)));
        let gotos = plain
            .nonterminals()
            .map(|(nonterminal, _)| state.next.get(&Symbol::Nonterminal(nonterminal)));
        let gotos = gotos.map(|target| target.map(usize::to_string).unwrap_or_default());
        lines.push(line(index.to_string(), actions.collect(), gotos.collect()));
    }
    Some(lines)
}

fn write_list(out: &mut dyn Write, automaton: &Automaton<'_>) -> io::Result<()> {
    let names = &automaton.grammar.plain.names;
    writeln!(out, "STATE")?;
    for (index, state) in automaton.states.iter().enumerate() {
        let actions = automaton.grammar.columns.iter().filter_map(|&token| {
            let actions = automaton.actions(index, token);
            (!actions.is_empty()).then(|| format!("{} {}", names.token(token), cell(&actions)))
        });
        writeln!(out, "{index:<7}ACTION  {}", actions.collect::<Vec<_>>().join(", "))?;
        let gotos = state.next.iter().filter_map(|(symbol, target)| {
            Some(format!("{} {target}", names.nonterminals[symbol.nonterminal()?]))
        });
        let gotos: Vec<_> = gotos.collect();
        if !gotos.is_empty() {
            writeln!(out, "{:7}GOTO    {}", "", gotos.join(", "))?;
        }
    }
    Ok(())
}

impl Automaton<'_> {
    /// A line that says where the conflict is, then one for each of its actions.
    pub fn explain(&self, Conflict { state, token, has_shift }: Conflict) -> Vec<String> {
        let (grammar, names) = (self.grammar, &self.grammar.plain.names);
        let mut prefix: Vec<_> = self.prefix(state).into_iter().map(|s| names.symbol(s)).collect();
        if prefix.len() > MAX_PREFIX {
            prefix.splice(..prefix.len() - MAX_PREFIX, ["…".into()]);
        }
        let place = match prefix.is_empty() {
            true => "at the start".into(),
            false => format!("after {}", prefix.join(" ")),
        };
        let kind = if has_shift { "shift/reduce" } else { "reduce/reduce" };
        let heading =
            format!("{kind} conflict at {} in state {state}, {place}", names.token(token));
        let items = grammar.closure(&self.states[state].kernel, &mut 0);
        let shifting = items.iter().find(|(i, _)| grammar.next(*i) == Some(Symbol::Token(token)));
        let actions = self.actions(state, token).into_iter().filter_map(|action| match action {
            Action::Shift(_) => Some(format!("shift   {}", grammar.item_text(shifting?.0))),
            Action::Reduce(number) => Some(format!("reduce  {}", grammar.production_text(number))),
            Action::Accept => Some("accept".into()),
        });
        [heading].into_iter().chain(actions).collect()
    }
}
