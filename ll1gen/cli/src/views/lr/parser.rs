//! A shift-reduce parser. It repairs nothing, and stops at a conflict that nothing settles.

use std::io;

use ll1gen::internal::bnf::{self, Role, Symbol};
use ll1gen::internal::grammar::{Alternative, Atom, TokenId};
use ll1gen::internal::shape::PlanId;
use ll1gen::internal::{TextScanner, Tree, Written, json_string};
use ll1gen_runtime::internal::{Kind, Lexeme, TokenSource, TreeSink, one_of};
use ll1gen_runtime::{Span, SyntaxError};

use super::automaton::{Action, Automaton, Conflict};
use super::items::Numbered;
use super::referee::{Referee, Ruling};
use crate::views::columns::cut;
use crate::views::kinds::token_of;
use crate::views::plain::plan_of;
use crate::views::trace::{Trace, top_of_stack};

/// A message quotes this many characters of a token.
const MAX_QUOTED: usize = 24;

#[derive(Debug)]
pub struct Parser<'a> {
    written: &'a Written,
    automaton: &'a Automaton<'a>,
    /// By production: how the tree takes its reduction.
    builds: Vec<bnf::Action>,
    has_lazy_repeats: bool,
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

impl From<&SyntaxError> for Stuck {
    fn from(error: &SyntaxError) -> Self {
        let (message, expected) = (error.message().into(), Some(error.expected().to_vec()));
        Self { span: error.span(), message, notes: Vec::new(), expected }
    }
}

/// A step that the parser takes.
#[derive(Clone, Copy)]
struct Move {
    action: Action,
    /// The token as which the next lexeme is taken.
    token: TokenId,
    /// Whether the cell has other actions too.
    is_settled: bool,
}

/// Where a parse stands.
#[derive(Clone, Copy)]
struct Progress<'a> {
    state: usize,
    next: Lexeme,
    /// How many tokens are shifted.
    index: usize,
    /// How many alternatives of rules have ended since the last shift.
    ended: usize,
    text: &'a str,
    referee: Option<&'a Referee>,
}

/// Each state, with the symbol that led to it.
type Stack = Vec<(Option<Symbol>, usize)>;

impl<'a> Parser<'a> {
    /// `None` if the grammar has more productions than a tree can number.
    pub fn new(written: &'a Written, automaton: &'a Automaton<'a>) -> Option<Self> {
        let grammar = automaton.grammar;
        u16::try_from(grammar.productions.len()).ok()?;
        let build = |Numbered { head, body }: &Numbered| match *head {
            Some(nonterminal)
                if grammar.plain.bnf().nonterminals[nonterminal].role == Role::Rule =>
            {
                let plan = plan_of(written, body);
                bnf::Action::Build(plan, vec![None; body.items.len()])
            }
            _ => bnf::Action::Regroup(vec![0; body.items.len()], 1),
        };
        let builds = grammar.productions.iter().map(build).collect();
        let has_lazy_repeats = written.grammar.rules.iter().any(|rule| is_lazy(&rule.alternatives));
        Some(Self { written, automaton, builds, has_lazy_repeats })
    }

    /// Parses from the entry point at this index. Only writing the trace can fail outright.
    pub fn parse(
        &self,
        entry: usize,
        text: &str,
        referee: Option<&Referee>,
        mut trace: Option<&mut Trace<'_>>,
    ) -> io::Result<Result<Tree<'_>, Stuck>> {
        let (grammar, states) = (self.automaton.grammar, &self.automaton.states);
        let mut scanner = TextScanner::new(self.written, text);
        let mut tokens: Vec<_> = std::iter::from_fn(|| scanner.next(None)).collect();
        if let Some(referee) = referee {
            tokens = referee.tokens(&tokens);
        }
        let end = Lexeme::new(Kind::END, Span::new(text.len()..text.len()));
        let (mut input, mut tree) = (tokens.as_slice(), Tree::new(&self.builds));
        let (mut stack, mut state): (Stack, _) = (vec![(None, entry)], entry);
        let (mut reductions_left, mut ended) = (self.max_reductions(&stack), 0);
        loop {
            let next = input.first().copied().unwrap_or(end);
            let index = tokens.len() - input.len();
            let step = match reductions_left {
                0 => Err(self.endless(next)),
                _ => self.step(Progress { state, next, index, ended, text, referee }),
            };
            if let Some(trace) = &mut trace {
                trace.step(&self.shown(&stack), input, self.describe(&step))?;
            }
            let symbol = match step {
                Err(stuck) => return Ok(Err(stuck)),
                Ok(Move { action: Action::Accept, .. }) => return Ok(Ok(tree)),
                Ok(Move { action: Action::Shift(_), token, .. }) => {
                    tree.shift(next);
                    (input, reductions_left, ended) = (&input[1..], self.max_reductions(&stack), 0);
                    Symbol::Token(token)
                }
                Ok(Move { action: action @ Action::Reduce(number), .. }) => {
                    let Numbered { head, body } = &grammar.productions[number];
                    tree.act(number as u16, 0);
                    stack.truncate(stack.len() - body.items.len());
                    reductions_left -= 1;
                    ended += usize::from(self.plan(action).is_some());
                    Symbol::Nonterminal(head.expect("an `S' → S` accepts"))
                }
            };
            state = states[stack[stack.len() - 1].1].next[&symbol];
            stack.push((Some(symbol), state));
        }
    }

    /// How many reductions may come before the next shift. Only a cycle of rules needs more.
    fn max_reductions(&self, stack: &Stack) -> usize {
        (stack.len() + self.automaton.states.len()).saturating_mul(self.builds.len())
    }

    fn step(&self, place: Progress<'_>) -> Result<Move, Stuck> {
        let grammar = &self.written.grammar;
        // The table has no conditions, so only the referee can tell where one fails.
        let error = place.referee.and_then(|own| own.error_at(place.index));
        if let Some(error) = error.filter(|_| self.automaton.grammar.lacks_conditions) {
            return Err(error.into());
        }
        let lexed = token_of(grammar, place.next.kind).ok_or_else(|| self.unexpected(place))?;
        let actions = |token| self.automaton.actions(place.state, token);
        let name = self.written.lexicon.soft.name_of(lexed);
        let token = name.filter(|_| actions(lexed).is_empty()).unwrap_or(lexed);
        match &actions(token)[..] {
            [] if place.referee.is_some_and(Referee::accepts) => Err(self.misled(place.next)),
            [] => Err(self.unexpected(place)),
            &[action] => Ok(Move { action, token, is_settled: false }),
            rivals => {
                Ok(Move { action: self.settle(place, token, rivals)?, token, is_settled: true })
            }
        }
    }

    fn settle(
        &self,
        place: Progress<'_>,
        token: TokenId,
        rivals: &[Action],
    ) -> Result<Action, Stuck> {
        let shift = rivals.iter().find(|action| matches!(action, Action::Shift(_)));
        // The tree does not show whether a group ends before a token, but `%greedy` says no.
        let groups: Vec<_> = rivals
            .iter()
            .filter(|&rival| Some(rival) != shift && self.plan(*rival).is_none())
            .collect();
        // So does a preference, unless going on fails later or a repeat is lazy.
        let grammar = &self.written.grammar;
        let is_greedy = grammar.greedy.iter().any(|&(greedy, _)| greedy == token)
            || (grammar.has_preferences() && !self.has_lazy_repeats);
        let winner = match place.referee.and_then(|own| own.rule(token, place.index, place.ended)) {
            Some(Ruling::Shift) => shift.filter(|_| groups.is_empty() || is_greedy),
            Some(Ruling::Reduce(plan)) => {
                let own = rivals.iter().find(|&&rival| self.plan(rival) == Some(plan));
                own.or(groups.first().copied().filter(|_| groups.len() == 1))
            }
            Some(Ruling::Error(error)) => return Err(error.into()),
            None => None,
        };
        winner.copied().ok_or_else(|| {
            let conflict = Conflict { state: place.state, token, has_shift: shift.is_some() };
            Stuck {
                span: place.next.span,
                message: format!("the {} table has a conflict here", self.automaton.method),
                notes: vec![self.automaton.explain(conflict).join("\n  ")],
                expected: None,
            }
        })
    }

    /// The alternative of a rule that an action ends, if it ends one.
    fn plan(&self, action: Action) -> Option<PlanId> {
        let Action::Reduce(number) = action else { return None };
        if let bnf::Action::Build(plan, _) = self.builds[number] { Some(plan) } else { None }
    }

    fn unexpected(&self, Progress { state, next, text, .. }: Progress<'_>) -> Stuck {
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

    fn misled(&self, next: Lexeme) -> Stuck {
        let message = format!("the {} parser cannot go on here", self.automaton.method);
        let notes =
            vec!["the input is valid, but an earlier conflict needed more lookahead".into()];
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

    fn describe(&self, step: &Result<Move, Stuck>) -> String {
        let Move { action, is_settled, .. } = match step {
            Ok(step) => *step,
            Err(stuck) => return format!("error: {}", stuck.message),
        };
        let text = match action {
            Action::Shift(state) => format!("shift {state}"),
            Action::Reduce(number) => {
                format!("reduce {}", self.automaton.grammar.production_text(number))
            }
            Action::Accept => "accept".into(),
        };
        if is_settled { text + "  (as declared)" } else { text }
    }
}

/// Whether any item is `x*?`.
fn is_lazy(alternatives: &[Alternative]) -> bool {
    let mut items = alternatives.iter().flat_map(|alternative| &alternative.items);
    items.any(|item| item.is_lazy || matches!(&item.atom, Atom::Group(inner) if is_lazy(inner)))
}
