//! The recursive-descent back end: a function for each nonterminal of the table.
//!
//! A nonterminal that ends by going back to itself, or to one that led to it, is a loop, so that a
//! long list takes no stack.

use std::collections::BTreeMap;

use super::actions::Actions;
use super::layout::{Module, WIDTH, fits, indent};
use crate::bnf::{Guard, Nonterminal, NonterminalId, Production, Role, Symbol, TokenSet};
use crate::grammar::Grammar;
use crate::shape::names::{self, Taken};
use crate::support::graph;
use crate::support::sorted::{Order, distinct};
use crate::support::text::wrap;
use crate::table::Table;

const ALLOWED: &[&str] = &[
    "dead_code",
    "unreachable_patterns",
    "unused_imports",
    "unused_variables",
    "clippy::doc_markdown",
    "clippy::match_same_arms",
    "clippy::match_single_binding",
    "clippy::needless_continue",
    "clippy::single_match",
    "clippy::single_match_else",
    "clippy::too_many_lines",
    "clippy::unnecessary_wraps",
    "clippy::unnested_or_patterns",
];

pub(super) struct Descent<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    actions: &'a Actions,
    tokens: &'a [String],
    /// By nonterminal.
    functions: Vec<String>,
    /// By nonterminal: the nonterminals that it goes round with. Empty if it is no loop.
    loops: Vec<Vec<usize>>,
}

impl<'a> Descent<'a> {
    pub fn new(
        grammar: &'a Grammar,
        table: &'a Table,
        actions: &'a Actions,
        tokens: &'a [String],
    ) -> Self {
        let nonterminals = &table.bnf.nonterminals;
        let mut descent = Self {
            grammar,
            table,
            actions,
            tokens,
            functions: vec![String::new(); nonterminals.len()],
            loops: vec![Vec::new(); nonterminals.len()],
        };
        let mut order: Vec<_> = NonterminalId::enumerate(nonterminals).collect();
        order.order_by(|(_, nonterminal)| nonterminal.role != Role::Rule);
        let mut taken = Taken::default();
        ["p", "row", "build"].iter().for_each(|name| _ = taken.claim_snake(name));
        for (id, nonterminal) in order {
            descent.functions[id] = taken.claim_snake(&function_name(&nonterminal.name));
        }
        let last_nonterminals = |nonterminal: &Nonterminal| {
            nonterminal
                .productions
                .iter()
                .filter_map(|p| descent.last_nonterminal(p))
                .map(NonterminalId::index)
                .collect()
        };
        let tails: Vec<Vec<_>> = nonterminals.iter().map(last_nonterminals).collect();
        for mut group in graph::components(&tails) {
            group.sort_unstable();
            if group.len() > 1 || tails[group[0]].contains(&group[0]) {
                group.iter().for_each(|&nonterminal| descent.loops[nonterminal] = group.clone());
            }
        }
        descent
    }

    /// The function of the entry point at this index.
    pub fn entry(&self, index: usize) -> &str {
        &self.functions[self.table.bnf.starts[index]]
    }

    pub fn module(&self) -> Module {
        let mut body = String::from(
            "use ll1gen_runtime::v2::{Descent, Step, Stop};\n\n\
             use super::{build, lexer::TokenKind as T};\n\n\
             type Parser<'a> = Descent<'a, T, build::Stacks<'a>>;\n",
        );
        for (id, nonterminal) in NonterminalId::enumerate(&self.table.bnf.nonterminals) {
            let visibility = if self.table.bnf.starts.contains(&id) { "pub(super) " } else { "" };
            let heading =
                format!("{visibility}fn {}(p: &mut Parser<'_>) -> Step {{", self.functions[id]);
            let heading = if fits(&heading, 1) {
                heading
            } else {
                heading.replace("(p:", "(\n    p:").replace("'_>)", "'_>,\n)")
            };
            body += &format!(
                "\n/// `{}`\n{heading}\n{}}}\n",
                nonterminal.name,
                indent(&self.function_body(id))
            );
            if self.loops[id].len() > 1 && self.loops[id][0] == id.index() {
                body += &self.shared_loop(&self.loops[id]);
            }
        }
        Module {
            doc: "The parser, with a function for each row of the table.",
            name: "descent",
            allowed: ALLOWED,
            body,
            ..Module::default()
        }
    }

    fn function_body(&self, nonterminal: NonterminalId) -> String {
        match self.loops[nonterminal].as_slice() {
            [] => self.choice(nonterminal, 2) + "Ok(())",
            [_] => format!("loop {{\n{}}}", indent(&self.choice(nonterminal, 3))),
            group => format!(
                "{}::run(\n    p,\n    {0}::{},\n)",
                self.loop_name(group),
                self.step_name(nonterminal)
            ),
        }
    }

    fn loop_name(&self, group: &[usize]) -> String {
        format!("Loop{}", self.step_name(NonterminalId::new(group[0])))
    }

    fn step_name(&self, nonterminal: NonterminalId) -> String {
        let name = self.functions[nonterminal].trim_start_matches("r#");
        // Kept one to one with the function's name, which `upper_camel` would not promise.
        let mut letters = name.chars();
        letters.next().expect("a name has a letter").to_uppercase().chain(letters).collect()
    }

    /// One loop for nonterminals that end with each other.
    fn shared_loop(&self, group: &[usize]) -> String {
        let nonterminals = group.iter().map(|&nonterminal| NonterminalId::new(nonterminal));
        let steps: String = nonterminals
            .clone()
            .map(|nonterminal| format!("{},\n", self.step_name(nonterminal)))
            .collect();
        let arms: String = nonterminals
            .map(|nonterminal| {
                format!(
                    "Self::{} => {{\n{}}}\n",
                    self.step_name(nonterminal),
                    indent(&self.choice(nonterminal, 6))
                )
            })
            .collect();
        let run = format!("loop {{\n{}}}", indent(&format!("match row {{\n{}}}", indent(&arms))));
        let run =
            format!("fn run(p: &mut Parser<'_>, mut row: Self) -> Step {{\n{}}}", indent(&run));
        format!(
            "\n/// Rows that end with each other, and so share one loop.\n\
             #[allow(non_camel_case_types, clippy::enum_variant_names)]\n\
             enum {0} {{\n{1}}}\n\nimpl {0} {{\n{2}}}\n",
            self.loop_name(group),
            indent(&steps),
            indent(&run)
        )
    }

    /// The statements that read a nonterminal once.
    fn choice(&self, nonterminal: NonterminalId, depth: usize) -> String {
        let productions = &self.table.bnf.nonterminals[nonterminal].productions;
        if let [only] = productions.as_slice() {
            return self.statements(nonterminal, only, false);
        }
        let mut contested = self.table.sets.nothing();
        let decisions =
            self.table.decisions.iter().filter(|decision| decision.nonterminal == nonterminal);
        decisions
            .clone()
            .flat_map(|decision| &decision.tokens)
            .for_each(|token| contested.insert(token.index()));
        let arm = |pattern: &str, code: &str| match code.lines().collect::<Vec<_>>()[..] {
            [] => format!("{pattern} => {{}}\n"),
            [only] if fits(&format!("{pattern} => {only}"), depth + 2) => {
                format!("{pattern} => {},\n", only.trim_end_matches(';'))
            }
            _ => format!("{pattern} => {{\n{}}}\n", indent(code)),
        };
        let (mut arms, mut otherwise) = (String::new(), "return Err(Stop);\n".to_owned());
        for decision in decisions {
            let tokens = self.table.sets.set_of_terminals(decision.tokens.iter().copied());

            let choices = decision.productions.iter().map(|&index| {
                arm(
                    &format!("Some({index})"),
                    &self.statements(nonterminal, &productions[index], false),
                )
            });
            let code = format!(
                "match p.predicted() {{\n{}    _ => return Err(Stop),\n}}\n",
                indent(&choices.collect::<String>())
            );
            arms.extend(self.patterns(&tokens, depth).iter().map(|pattern| arm(pattern, &code)));
        }
        for (production, prediction) in productions.iter().zip(&self.table.predictions[nonterminal])
        {
            let mut tokens = prediction.tokens.clone();
            tokens.subtract(&contested);
            if prediction.is_default {
                otherwise = self.statements(nonterminal, production, false);
            } else {
                let code = self.statements(nonterminal, production, true);
                arms.extend(
                    self.patterns(&tokens, depth).iter().map(|pattern| arm(pattern, &code)),
                );
            }
        }
        format!("match p.peek() {{\n{}}}\n", indent(&(arms + &arm("_", &otherwise))))
    }

    /// The patterns for some terminals: one for the tokens that have the same variants among them.
    /// `error` has none, as recovery runs on the table.
    fn patterns(&self, terminals: &TokenSet, depth: usize) -> Vec<String> {
        let alphabet = &self.table.bnf.alphabet;
        let (mut by_variants, mut patterns) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for token in self.table.sets.token_list(terminals) {
            let own = alphabet.terminals(token).filter(|own| terminals.contains(own.index()));
            let numbers = distinct(
                own.map(|own| 3 * alphabet.variant_number(own) + alphabet.gap(own) as usize),
            );
            let is_whole = numbers.len() == alphabet.terminals(token).count();
            by_variants.entry((!is_whole).then_some(numbers)).or_default().push(token);
        }
        for (numbers, tokens) in by_variants {
            let names = tokens.iter().filter_map(|token| self.tokens.get(token.index()));
            let mut words: Vec<_> = names.map(|name| format!("| T::{name}")).collect();
            if !words.is_empty() {
                words[0].replace_range(..2, "Some(");
                words.last_mut().expect("there are words").push(')');
            }
            if tokens.contains(&self.grammar.end_token()) {
                words.push(if words.is_empty() { "None" } else { "| None" }.into());
            }
            if let Some(numbers) = numbers.filter(|_| !words.is_empty()) {
                words.push(format!("if {numbers:?}.contains(&p.variant())"));
            }
            patterns.extend(
                (!words.is_empty())
                    .then(|| wrap(&words, WIDTH - 4 * (depth + 2) - " => {".len(), "    ")),
            );
        }
        patterns
    }

    /// With `is_peeked`, `peek` has chosen the production, so a token at its start needs no test.
    fn statements(
        &self,
        nonterminal: NonterminalId,
        production: &Production,
        mut is_peeked: bool,
    ) -> String {
        let is_loop = !self.loops[nonterminal].is_empty();
        let again = self
            .last_nonterminal(production)
            .filter(|last| self.loops[nonterminal].contains(&last.index()));
        let mut symbols: Vec<_> =
            production.symbols().filter(|&symbol| self.does_something(symbol)).collect();
        symbols.truncate(symbols.len() - usize::from(again.is_some()));
        let mut lines = Vec::new();
        for symbol in symbols {
            match symbol {
                // Error productions are for recovery, which runs on the table.
                Symbol::Token(id) if id == self.grammar.error_token() => {
                    return "Err(Stop)?;\n".to_owned()
                        + if is_loop { "return Ok(());\n" } else { "" };
                }
                Symbol::Token(_) if is_peeked => lines.push("p.take();".into()),
                Symbol::Token(id) => lines.push(format!("p.expect(T::{})?;", self.tokens[id])),
                Symbol::Nonterminal(id) => lines.push(format!("p.call({})?;", self.functions[id])),
                Symbol::Action(id, 0) => {
                    lines.extend(self.actions.name(id).map(|name| format!("p.act(build::{name});")))
                }
                Symbol::Action(id, depth) => lines.extend(
                    self.actions
                        .name(id)
                        .map(|name| format!("p.act_below({depth}, build::{name});")),
                ),
                Symbol::Guard(_, level) => {
                    let tokens = self.table.bnf.levels[level].tokens.iter();
                    let names = tokens.filter_map(|id| self.tokens.get(id.index()));
                    lines.extend(names.map(|name| format!("p.reject(T::{name})?;")));
                }
                Symbol::Condition(_) | Symbol::FlagTest(_) => unreachable!("these do nothing here"),
            }
            is_peeked &= symbol.is_marker();
        }
        match again {
            Some(next) if next != nonterminal => {
                lines.push(format!("row = Self::{};", self.step_name(next)))
            }
            None if is_loop => lines.push("return Ok(());".into()),
            _ => {}
        }
        lines.into_iter().map(|line| line + "\n").collect()
    }

    fn does_something(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Action(action, _) => self.actions.name(action).is_some(),
            Symbol::Guard(guard, _) => guard == Guard::NonAssoc,
            Symbol::Token(_) | Symbol::Nonterminal(_) => true,
            // The table has taken the input by then.
            Symbol::Condition(_) | Symbol::FlagTest(_) => false,
        }
    }

    /// The nonterminal with which a production ends, if nothing is left to do after it.
    fn last_nonterminal(&self, production: &Production) -> Option<NonterminalId> {
        production.symbols().rfind(|&symbol| self.does_something(symbol))?.nonterminal()
    }
}

/// A nonterminal's name with its signs in words: `stmt*` is `stmt_list`.
fn function_name(nonterminal: &str) -> String {
    let word = |c: char| match c {
        '\'' => "_rest_".into(),
        '?' => "_if_any_".into(),
        '*' => "_list_".into(),
        '+' => "_some_".into(),
        '|' => "_or_".into(),
        '/' => "_after_".into(),
        '>' => "_from_".into(),
        _ if c.is_alphanumeric() => c.to_string(),
        _ => "_".into(),
    };
    names::snake(nonterminal.chars().map(word).collect::<String>().trim_matches('_'))
}
