//! A shift-reduce parser. It repairs nothing, and settles a conflict only as `%greedy` says.

use std::io;

use ll1gen::internal::bnf::{self, Role, Symbol};
use ll1gen::internal::grammar::TokenId;
use ll1gen::internal::{Tree, Written, json_string};
use ll1gen_runtime::Span;
use ll1gen_runtime::internal::{Build, Kind, Lexeme, one_of};

use super::automaton::{Action, Automaton, Conflict};
use super::items::Numbered;
use crate::columns::cut;
use crate::trace::{Trace, scan, top_of_stack};

/// A message quotes this many characters of a token.
const MAX_QUOTED: usize = 24;

#[derive(Debug)]
pub struct Parser<'a> {
    written: &'a Written,
    automaton: &'a Automaton<'a>,
    /// By production: how the tree takes its reduction.
    builds: Vec<bnf::Action>,
}

/// Why a parse ended early, and at which token.
#[derive(Debug)]
pub struct Stuck {
    pub span: Span,
    pub message: String,
    pub notes: Vec<String>,
    /// For a syntax error: the tokens for which the state has an action.
    pub expected: Option<Vec<String>>,
}

/// Each state, with the symbol that led to it.
type Stack = Vec<(Option<Symbol>, usize)>;

impl<'a> Parser<'a> {
    /// `None` if the grammar has more productions than a tree can number.
    pub fn new(written: &'a Written, automaton: &'a Automaton<'a>) -> Option<Self> {
        let grammar = automaton.grammar;
        u16::try_from(grammar.productions.len()).ok()?;
        let build = |Numbered { place, body }: &Numbered| match *place {
            Some((row, index)) if grammar.plain.bnf().rows[row].role == Role::Rule => {
                let plan = written.shape.rules[row].plans[index];
                bnf::Action::Build(plan, vec![None; body.items.len()])
            }
            _ => bnf::Action::Regroup(vec![0; body.items.len()], 1),
        };
        Some(Self { written, automaton, builds: grammar.productions.iter().map(build).collect() })
    }

    /// Parses from the entry point at this index. Only writing the trace can fail outright.
    pub fn parse(
        &self,
        entry: usize,
        text: &str,
        mut trace: Option<&mut Trace<'_>>,
    ) -> io::Result<Result<Tree<'_>, Stuck>> {
        let (grammar, states) = (self.automaton.grammar, &self.automaton.states);
        let tokens = scan(self.written, text);
        let end = Lexeme { kind: Kind::END, span: Span::new(text.len()..text.len()) };
        let (mut input, mut tree) = (tokens.as_slice(), Tree::new(&self.builds));
        let (mut stack, mut state): (Stack, _) = (vec![(None, entry)], entry);
        let mut patience = self.patience(&stack);
        loop {
            let next = input.first().copied().unwrap_or(end);
            let action = match patience {
                0 => Err(self.endless(next)),
                _ => self.action(state, next, text),
            };
            if let Some(trace) = &mut trace {
                trace.step(&self.shown(&stack), input, self.describe(&action))?;
            }
            let symbol = match action {
                Err(stuck) => return Ok(Err(stuck)),
                Ok((Action::Accept, _)) => return Ok(Ok(tree)),
                Ok((Action::Shift(_), token)) => {
                    tree.shift(next);
                    (input, patience) = (&input[1..], self.patience(&stack));
                    Symbol::Token(token)
                }
                Ok((Action::Reduce(number), _)) => {
                    let Numbered { place, body } = &grammar.productions[number];
                    tree.act(number as u16, 0);
                    stack.truncate(stack.len() - body.items.len());
                    patience -= 1;
                    Symbol::Row(place.expect("an `S' → S` accepts").0)
                }
            };
            state = states[stack[stack.len() - 1].1].next[&symbol];
            stack.push((Some(symbol), state));
        }
    }

    /// How many reductions may come before the next shift. Only a cycle of rules needs more.
    fn patience(&self, stack: &Stack) -> usize {
        (stack.len() + self.automaton.states.len()).saturating_mul(self.builds.len())
    }

    /// What to do, and the token as which the lexeme is taken.
    fn action(&self, state: usize, next: Lexeme, text: &str) -> Result<(Action, TokenId), Stuck> {
        let grammar = &self.written.grammar;
        let lexed = match next.kind {
            Kind::END => grammar.end_token(),
            Kind::INVALID => return Err(self.unexpected(state, next, text)),
            kind => TokenId::new(kind.index() - Kind::declared(0).index()),
        };
        let name = grammar.soft.iter().find(|&&(word, _)| word == lexed).map(|&(_, name)| name);
        let token =
            name.filter(|_| self.automaton.actions(state, lexed).is_empty()).unwrap_or(lexed);
        let is_greedy = grammar.greedy.iter().any(|&(greedy, _)| greedy == token);
        match self.automaton.actions(state, token)[..] {
            [] => Err(self.unexpected(state, next, text)),
            [only] => Ok((only, token)),
            [shift @ Action::Shift(_), ..] if is_greedy => Ok((shift, token)),
            [first, ..] => {
                let has_shift = matches!(first, Action::Shift(_));
                let method = self.automaton.method;
                let explained = self.automaton.explain(Conflict { state, token, has_shift });
                Err(Stuck {
                    span: next.span,
                    message: format!("the {method} table has a conflict here"),
                    notes: vec![explained.join("\n  ")],
                    expected: None,
                })
            }
        }
    }

    fn unexpected(&self, state: usize, next: Lexeme, text: &str) -> Stuck {
        let grammar = &self.written.grammar;
        let takes = |&&token: &&TokenId| {
            token != grammar.error_token() && !self.automaton.actions(state, token).is_empty()
        };
        let expected = self.automaton.grammar.columns.iter().filter(takes);
        let expected: Vec<_> = expected.map(|&token| grammar.tokens[token].spelling()).collect();
        let found = match next.kind {
            Kind::END => "end of input".into(),
            _ => json_string(&cut(&text[next.span.range()], MAX_QUOTED)),
        };
        let message = format!("expected {}, found {found}", one_of(&expected));
        Stuck { span: next.span, message, notes: Vec::new(), expected: Some(expected) }
    }

    fn endless(&self, next: Lexeme) -> Stuck {
        let message = format!("the {} parser reduces without end here", self.automaton.method);
        let notes = vec!["a rule can come back to itself without reading a token".into()];
        Stuck { span: next.span, message, notes, expected: None }
    }

    /// States and symbols by turns, the top last.
    fn shown(&self, stack: &Stack) -> Vec<String> {
        let names = &self.automaton.grammar.plain.names;
        let mut words = top_of_stack(stack.iter().rev().map(|&(symbol, state)| match symbol {
            Some(symbol) => format!("{} {state}", names.symbol(symbol)),
            None => state.to_string(),
        }));
        words.reverse();
        words
    }

    fn describe(&self, action: &Result<(Action, TokenId), Stuck>) -> String {
        match *action {
            Ok((Action::Shift(state), _)) => format!("shift {state}"),
            Ok((Action::Reduce(number), _)) => {
                format!("reduce {}", self.automaton.grammar.production_text(number))
            }
            Ok((Action::Accept, _)) => "accept".into(),
            Err(ref stuck) => format!("error: {}", stuck.message),
        }
    }
}
