//! What the driver asks of prediction, and the words for a question that it gave up on.

use crate::error::{ErrorKind, SyntaxError};
use crate::parse::{Halt, Tokens};
use crate::table::{Grammar, State, Symbol, Table};
use crate::text::{Span, in_quotes, one_of, printable};

/// A message shows no more symbols of a production than this, and no more productions.
const MAX_SHOWN: usize = 6;

/// What a cell of the table cannot say alone about the next token.
#[derive(Clone, Copy, Debug)]
pub(super) enum Question {
    /// Which production of this decision to take. How the token is read is settled.
    Production { decision: u32 },
    /// How to read the token, with this state on top of the stack.
    Reading { state: State },
}

/// Why a question has no answer.
#[derive(Clone, Copy, Debug)]
pub(super) enum Undecided {
    /// The input has a syntax error, here or further on.
    Invalid,
    TooCostly,
}

impl Undecided {
    /// What the driver is told, which asked the question at this token.
    #[cold]
    pub fn halt(self, tokens: &Tokens<'_>, question: Question, at: Span) -> Halt {
        let Self::TooCostly = self else { return Halt::Refused(at) };
        let message = too_much_lookahead(tokens.table, question);
        Halt::Limit(SyntaxError::new(ErrorKind::TooMuchLookahead, tokens.text, at, message))
    }
}

fn too_much_lookahead(table: &Table, question: Question) -> String {
    let Question::Production { decision } = question else {
        return "deciding how to read this token takes too much lookahead".into();
    };
    let decision = table.decision(decision);
    let grammar = &table.grammar;
    let nonterminal = &grammar.nonterminals[decision.nonterminal as usize];
    let productions = decision.productions().map(|(index, _)| &nonterminal.productions[index]);
    let mut shown: Vec<_> =
        productions.map(|production| show(grammar, &production.symbols)).collect();
    if shown.len() > MAX_SHOWN {
        let others = shown.split_off(MAX_SHOWN - 1).len();
        shown.push(format!("one of {others} others"));
    }
    let rule = printable(nonterminal.rule.as_ref().unwrap_or(&nonterminal.name));
    let shown = one_of(&shown);
    format!("deciding between the alternatives of `{rule}` takes too much lookahead here: {shown}")
}

fn show(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let mut names = symbols.iter().filter_map(|&symbol| match symbol {
        Symbol::Token(kind) => Some(grammar.spelling(kind)),
        Symbol::Nonterminal(index) => Some(&grammar.nonterminals[index as usize].name),
        Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release | Symbol::Test(_) => None,
    });
    let mut shown: Vec<_> = names.by_ref().take(MAX_SHOWN).collect();
    shown.extend(names.next().map(|_| "…"));
    if shown.is_empty() { "nothing".into() } else { in_quotes(&shown.join(" ")) }
}
