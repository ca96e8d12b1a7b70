//! The rewritten grammar as a `.ll1` file of the same language.
//!
//! The table has two things that plain productions lack. Both are written with `%greedy`:
//!
//! - An operand takes every operator that it can, so operator tokens are greedy.
//! - A `nonassoc` operator may not come twice. A rule `"<" error | ε` after the first takes the
//!   second, and since no valid input holds an `error`, that refuses the input.

mod steps;

use std::collections::{BTreeMap, BTreeSet};

use ll1gen::internal::bnf::{Bnf, Guard, Item, Nonterminal, NonterminalId, Production, Symbol};
use ll1gen::internal::grammar::{Lookahead, TokenId};
use ll1gen::internal::syntax::{self, Files, StatementKind};
use ll1gen::internal::{SoftTokens, Table, analyse, wrap};
use ll1gen_runtime::internal::{first_offset, is_hidden};

pub use steps::{changed_nonterminals, steps};

use crate::views::plain::{Namer, Names, Plain};

const WIDTH: usize = 100;

const AS_WRITTEN: &str = "\
// This is the grammar as written, since plain rules cannot say what its declarations do.
// `ll1gen show table` shows the rewritten productions.

";

/// The text of the file. `is_accepted` says that the original has no errors, so this must have
/// none.
pub fn notation(plain: &Plain<'_>, files: &Files, soft: &SoftTokens, is_accepted: bool) -> String {
    let file = NotationWriter::new(plain);
    let text = file.text(files);
    if !is_accepted || file.is_faithful(&plain.table, soft) && analyse(&text).accepted().is_some() {
        return text;
    }
    let source = files.sources.root().text();
    AS_WRITTEN.to_owned() + &visible(&source[first_offset(source)..])
}

struct NotationWriter<'a> {
    bnf: Bnf,
    names: Names<'a>,
    /// The nonterminals from this index on stand for `nonassoc`.
    first_ban: usize,
    greedy: BTreeSet<TokenId>,
    needs_lookahead: bool,
}

impl<'a> NotationWriter<'a> {
    fn new(plain: &Plain<'a>) -> Self {
        let (mut bnf, mut names) = (plain.bnf().clone(), plain.names.clone());
        let (grammar, first_ban) = (names.grammar, bnf.nonterminals.len());
        let mut bans = BTreeMap::new();
        for production in
            bnf.nonterminals.iter_mut().flat_map(|nonterminal| &mut nonterminal.productions)
        {
            for item in &mut production.items {
                if let Symbol::Guard(Guard::NonAssoc, level) = item.symbol {
                    let next = NonterminalId::new(first_ban + bans.len());
                    item.symbol = Symbol::Nonterminal(*bans.entry(level).or_insert(next));
                }
            }
            production
                .items
                .retain(|item| !matches!(item.symbol, Symbol::Action(..) | Symbol::Guard(..)));
        }
        let mut bans: Vec<_> = bans.into_iter().collect();
        bans.sort_by_key(|&(_, nonterminal)| nonterminal);
        let mut namer = Namer::new(grammar, &names.nonterminals);
        for (level, _) in bans {
            let level = &bnf.levels[level];
            let at = grammar.origin(level.rule);
            let item = |token| Item { symbol: Symbol::Token(token), at };
            let bodies =
                level.tokens.iter().map(|&token| vec![item(token), item(grammar.error_token())]);
            let productions =
                bodies.chain([Vec::new()]).map(|items| Production { items, origin: at });
            names.nonterminals.push(namer.claim(&format!("{}_nonassoc", grammar.name(level.rule))));
            let nonterminal = Nonterminal {
                rule: level.rule,
                productions: productions.collect(),
                ..bnf.nonterminals[0].clone()
            };
            bnf.nonterminals.push(nonterminal);
        }
        let operators = std::mem::take(&mut bnf.levels).into_iter().flat_map(|level| level.tokens);
        let candidates: Vec<_> = grammar.greedy.iter().map(|&(t, _)| t).chain(operators).collect();
        let Table { bnf, greedy_cells, decisions, .. } = Table::new(bnf, &candidates);
        let greedy = greedy_cells.into_iter().map(|(_, own)| bnf.alphabet.token(own)).collect();
        Self { bnf, names, first_ban, greedy, needs_lookahead: !decisions.is_empty() }
    }

    /// Whether making the operators greedy, and banning with `error`, changes nothing else.
    fn is_faithful(&self, table: &Table, soft: &SoftTokens) -> bool {
        let grammar = self.names.grammar;
        let cuts_lookahead_short = table.decisions.iter().any(|decision| {
            let may_end =
                |&index: &usize| table.predictions[decision.nonterminal][index].is_default;
            decision.productions.iter().any(may_end)
                && decision
                    .tokens
                    .iter()
                    .any(|&own| self.greedy.contains(&table.bnf.alphabet.token(own)))
        });
        let bans = &self.bnf.nonterminals[self.first_ban..];
        let mut banned = bans
            .iter()
            .flat_map(|nonterminal| &nonterminal.productions)
            .filter_map(Production::head);
        let bans_a_name = banned
            .any(|first| matches!(first, Symbol::Token(word) if soft.name_of(word).is_some()));
        let tokens = grammar.lexed_tokens().iter().filter_map(|token| token.name.as_ref());
        let redefines_error = tokens.chain(&self.names.nonterminals).any(|name| name == "error");
        // A rule cannot tell an inserted token from a written one, as the table does.
        !(cuts_lookahead_short
            || !grammar.insertions.is_empty()
            || bans_a_name
            || redefines_error && !bans.is_empty())
    }

    fn text(&self, files: &Files) -> String {
        let mut lines = self.declarations(files);
        let mut paragraph = None;
        for (id, nonterminal) in NonterminalId::enumerate(&self.bnf.nonterminals) {
            let owner = Some((!nonterminal.is_shared).then_some(nonterminal.rule));
            let is_ban = id.index() >= self.first_ban;
            if std::mem::replace(&mut paragraph, owner) != owner || is_ban {
                lines.push(String::new());
            }
            if is_ban {
                lines.push(
                    "// These operators do not chain: no valid input holds an `error`.".into(),
                );
            }
            lines.push(rule_text(&self.names, id, &nonterminal.productions));
        }
        lines.join("\n") + "\n"
    }

    fn declarations(&self, files: &Files) -> Vec<String> {
        let grammar = self.names.grammar;
        let starts: Vec<_> = grammar.starts.iter().map(|&start| grammar.name(start)).collect();
        let mut lines = vec![format!("%start {};", starts.join(", "))];
        lines.extend(self.reserved_literals(files));
        lines.extend(lexer_declarations(files));
        if !self.greedy.is_empty() {
            let tokens = self.greedy.iter().map(|&token| self.names.word(token));
            let words: Vec<_> = ["%greedy".into()].into_iter().chain(tokens).collect();
            lines.push(wrap(&words, WIDTH, "    ") + ";");
            // What these take out of the language is just what the original lacks too.
            lines.push("%allow W22;".into());
        }
        // `%lookahead *` also has the parser follow both readings of a soft or split token.
        let has_two_readings = !(grammar.soft_listed.is_empty()
            && grammar.soft_all.is_empty()
            && grammar.splits.is_empty());
        let needs_lookahead = self.needs_lookahead
            || (has_two_readings && grammar.lookahead() == Lookahead::Adaptive);
        if grammar.has_preferences() {
            lines.push("%prefer *;".into());
        } else if needs_lookahead && grammar.lookahead() != Lookahead::Tokens(1) {
            lines.push(format!("%lookahead {};", grammar.lookahead()));
        }
        lines
    }

    /// A literal that only dropped rules used is declared too, or the lexer would change.
    fn reserved_literals(&self, files: &Files) -> Vec<String> {
        let productions =
            self.bnf.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let used: BTreeSet<_> = productions.flat_map(Production::symbols).collect();
        let mut namer = Namer::new(self.names.grammar, &self.names.nonterminals);
        let tokens = TokenId::enumerate(self.names.grammar.lexed_tokens());
        tokens
            .filter(|&(id, token)| token.name.is_none() && !used.contains(&Symbol::Token(id)))
            .map(|(_, token)| visible(files.sources.slice(token.span)))
            .map(|literal| format!("%token {} = {literal};", namer.claim("RESERVED")))
            .collect()
    }
}

/// What the grammar's files say about tokens, which no rewrite changes.
fn lexer_declarations(files: &Files) -> impl Iterator<Item = String> {
    use StatementKind::{
        Contextual, Fragment, IgnoreCase, Layout, Mode, Newline, Soft, Split, Token,
    };
    let statements = files.statements().filter(|statement| {
        matches!(
            statement.kind,
            Token(_)
                | Fragment(_)
                | Mode(_)
                | Soft(_)
                | Split(_)
                | Contextual(_)
                | Layout(_)
                | Newline(_)
                | IgnoreCase
        )
    });
    statements.map(|statement| {
        // The blanks that lined it up with its neighbours go.
        let text = files.sources.slice(statement.span);
        let lexemes = syntax::parse(text).0.lexemes;
        let parts = lexemes.iter().map(|lexeme| &text[lexeme.span.range()]);
        let single =
            |part: &str| if part.trim_matches(' ').is_empty() { " ".into() } else { visible(part) };
        parts.map(single).collect()
    })
}

/// A rule on one line if it fits, or else with a line for each alternative.
fn rule_text(names: &Names<'_>, nonterminal: NonterminalId, productions: &[Production]) -> String {
    let bodies: Vec<_> = productions.iter().map(|production| names.body(production)).collect();
    let joined: Vec<_> = bodies.iter().map(|body| body.join(" ")).collect();
    let line = format!("{} = {};", names.nonterminals[nonterminal], joined.join(" | "));
    if line.chars().count() <= WIDTH {
        return line;
    }
    let wrapped: Vec<_> = bodies.iter().map(|body| wrap(body, WIDTH - 6, "      ")).collect();
    format!("{}\n    = {}\n    ;", names.nonterminals[nonterminal], wrapped.join("\n    | "))
}

/// Part of a grammar's file, fit for a terminal. Literals and patterns both read `\u{…}`.
fn visible(source: &str) -> String {
    let mut text = String::new();
    for c in source.chars() {
        if is_hidden(c) && !matches!(c, '\n' | '\r' | '\t') {
            text.extend(c.escape_unicode());
        } else {
            text.push(c);
        }
    }
    text
}
