//! Settles the conflicts that `%precedence` and `%greedy` cover, as the grammar's own parser does.
//!
//! That parser reads the text first. Its tree says which alternatives end before each token.

use std::collections::{HashMap, HashSet};

use ll1gen::internal::grammar::TokenId;
use ll1gen::internal::shape::PlanId;
use ll1gen::internal::{Interpreter, Label, Parsed, Step};
use ll1gen_runtime::SyntaxError;
use ll1gen_runtime::internal::Lexeme;

#[derive(Debug)]
pub struct Referee {
    /// The operators and the greedy tokens.
    declared: HashSet<TokenId>,
    /// By the offset of a token: the alternatives that end just before it, innermost first.
    endings: HashMap<usize, Vec<PlanId>>,
    first_error: Option<SyntaxError>,
}

/// What the grammar's own parser does at a conflict.
#[derive(Debug)]
pub enum Ruling<'a> {
    Shift,
    Reduce(PlanId),
    Error(&'a SyntaxError),
}

impl Referee {
    /// `None` if the grammar declares nothing that could settle a conflict.
    pub fn new(interpreter: &Interpreter<'_>, entry: usize, text: &str) -> Option<Self> {
        let operators = interpreter.table.bnf.levels.iter().flat_map(|level| &level.tokens);
        let greedy = interpreter.written.grammar.greedy.iter().map(|(token, _)| token);
        let declared: HashSet<_> = operators.chain(greedy).copied().collect();
        if declared.is_empty() {
            return None;
        }
        let Parsed { tree, errors, .. } = interpreter.parse(entry, text, 1);
        let (mut endings, mut ended) = (HashMap::new(), Vec::new());
        for step in tree.walk() {
            match step {
                Step::Enter(Label::Token(token)) => {
                    endings.entry(token.span.start()).or_insert(std::mem::take(&mut ended));
                }
                Step::Leave(label @ Label::Alternative(plan)) => {
                    ended.extend(interpreter.written.rule_name(label).map(|_| plan));
                }
                _ => {}
            }
        }
        Some(Self { declared, endings, first_error: errors.into_iter().next() })
    }

    /// The ruling once `ended` alternatives have ended before `next`, which is taken as `token`.
    pub fn rule(&self, token: TokenId, next: Lexeme, ended: usize) -> Option<Ruling<'_>> {
        let offset = self.declared.contains(&token).then_some(next.span.start())?;
        match (self.endings.get(&offset), &self.first_error) {
            (Some(_), Some(error)) if error.span().start() <= offset => Some(Ruling::Error(error)),
            (Some(plans), _) => {
                Some(plans.get(ended).map_or(Ruling::Shift, |&p| Ruling::Reduce(p)))
            }
            // A repair has dropped the token.
            (None, error) => error.as_ref().map(Ruling::Error),
        }
    }
}
