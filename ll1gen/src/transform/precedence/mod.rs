//! Applies `%precedence`. After this no rule with levels starts with itself, and each operand at
//! the end of a form takes only the operators that bind more tightly than the form.
//!
//! ```text
//! %precedence e { left "+"; left "*"; }     e         → e.operand e'
//! e = e "+" e | e "*" e | N;                e.operand → N
//!                                           e'        → "+" e>=star e' | "*" e.operand e' | ε
//!                                           e>=star   → e.operand e'>=star
//!                                           e'>=star  → "*" e.operand e'>=star | ε
//! ```
//!
//! An operator after an inner operand continues it by construction, which guards record. The same
//! token following the rule for any other reason is still a conflict.

mod forms;
mod layers;
mod levels;
mod order;
mod suggest;

pub(crate) use suggest::{Suggestion, suggest};

use super::too_large;
use crate::bnf::{Bnf, NonterminalId, Sets};
use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::{Grammar, RuleId};
use crate::shape::Shape;
use crate::support::limits;
use forms::FormFinder;
use layers::Layers;
use levels::{Leveled, Leveler};

pub(crate) fn apply(
    grammar: &Grammar,
    shape: &Shape,
    old: &Bnf,
    diagnostics: &mut Diagnostics,
) -> Result<Bnf, Refused> {
    let (mut bnf, sets) = (old.clone(), Sets::new(old));
    let mut symbols = 0;
    for (id, rule) in RuleId::enumerate(&grammar.rules) {
        let Some(levels) = &rule.precedence else { continue };
        let finder = FormFinder::new(grammar, shape, old, &sets, id);
        let nonterminal = NonterminalId::new(id.index());
        let forms = Leveler::new(grammar, &finder, id, levels).assign(diagnostics);
        // Each level repeats the forms of the tighter ones; the search for forms counts too.
        let repeats = |form: &Leveled| form.production.items.len() * (1 + form.level.unwrap_or(0));
        symbols += forms.iter().map(repeats).sum::<usize>() + old.nonterminals.len() / 8;
        let has_infix = forms.iter().any(|form| form.operator.is_some());
        if symbols <= limits::SYMBOLS && diagnostics.check().is_ok() && has_infix {
            symbols += Layers::new(grammar, &finder, &mut bnf, nonterminal, levels, &forms).build();
        }
        if symbols > limits::SYMBOLS {
            return Err(diagnostics.refuse(too_large(grammar, id, "applying `%precedence` to")));
        }
    }
    diagnostics.check().map(|()| bnf)
}
