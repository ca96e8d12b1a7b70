//! The classes that a grammar as written belongs to, and what ll1gen has to do for it.

use ll1gen::internal::bnf::{NonterminalId, Production, Role};
use ll1gen::internal::grammar::Lookahead;
use ll1gen::internal::{Analysis, Code, Diagnostic, Rewritten, Severity, Written};

use crate::views::lr::{Augmented, Automaton, Method, TooLarge};
use crate::views::plain::{Plain, Repeats};
use crate::views::rewritten::changed_nonterminals;

/// No more rules than this are named in one line.
const MAX_NAMED: usize = 8;

/// All that `classify` says of a grammar.
#[derive(Debug)]
pub struct Classes {
    /// For LL(1), LR(0), SLR(1), LALR(1) and LR(1), in this order.
    pub verdicts: Vec<(String, Verdict)>,
    /// The rewrites and declarations that make it work. None do if it is refused.
    pub needs: Vec<String>,
    /// The first of the errors for which it is refused.
    pub refusal: Option<Diagnostic>,
    /// Whether the verdicts of the LR methods are on the grammar without its conditions.
    pub lacks_conditions: bool,
}

/// Whether a grammar is in a class.
#[derive(Clone, Debug)]
pub enum Verdict {
    Yes,
    /// The first conflict: a heading, then a line for each choice.
    No(Vec<String>),
    Unknown(TooLarge),
}

impl Classes {
    pub fn new(written: &Written, analysis: &Analysis) -> Self {
        let mut errors =
            analysis.diagnostics.iter().filter(|d| d.code.severity() == Severity::Error);
        Self {
            verdicts: verdicts(written),
            needs: needs(analysis),
            refusal: errors.next().cloned(),
            lacks_conditions: written.lowered.alphabet.has_conditions(),
        }
    }
}

fn verdicts(written: &Written) -> Vec<(String, Verdict)> {
    let mut verdicts = vec![("LL(1)".to_owned(), top_down(written))];
    let augmented = Augmented::new(written);
    let (mut is_proved, mut inherited) = (false, None);
    for method in [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1] {
        // Each class holds the ones before it.
        let verdict = match (!is_proved).then(|| Automaton::up_to_a_conflict(&augmented, method)) {
            None => Verdict::Yes,
            Some(Err(limit)) => inherited.take().map_or(Verdict::Unknown(limit), Verdict::No),
            Some(Ok(automaton)) => {
                // Merging states makes no shift/reduce conflict, so LR(1) has any that LALR(1) has.
                let lasting = automaton.conflicts().find(|c| method == Method::Lalr && c.has_shift);
                inherited = lasting.map(|conflict| automaton.explain(conflict));
                let first = automaton.conflicts().next();
                first.map_or(Verdict::Yes, |conflict| Verdict::No(automaton.explain(conflict)))
            }
        };
        is_proved = matches!(verdict, Verdict::Yes);
        verdicts.push((method.to_string(), verdict));
    }
    verdicts
}

fn top_down(written: &Written) -> Verdict {
    let (grammar, plain) = (&written.grammar, Plain::as_written(written, Repeats::Right));
    let is_reachable = plain.bnf().reachable();
    let decisions =
        plain.table.decisions.iter().filter(|decision| is_reachable[decision.nonterminal]);
    let Some(first) =
        decisions.min_by_key(|decision| plain.bnf().nonterminals[decision.nonterminal].rule)
    else {
        return Verdict::Yes;
    };
    let nonterminal = &plain.bnf().nonterminals[first.nonterminal];
    let token = *first.tokens.iter().min().expect("a decision is at some token");
    let rivals = first.productions.iter().map(|&index| &nonterminal.productions[index]);
    let starts =
        |rival: &&Production| plain.table.sets.of(&rival.items).first.contains(token.index());
    let kind =
        if rivals.clone().filter(starts).count() > 1 { "FIRST/FIRST" } else { "FIRST/FOLLOW" };
    let (token, rule) = (plain.names.token(token), grammar.name(nonterminal.rule));
    let heading = format!("{kind} conflict at {token} in {rule}");
    let choices = rivals.map(|rival| plain.names.production(first.nonterminal, rival));
    Verdict::No([heading].into_iter().chain(choices).collect())
}

fn needs(analysis: &Analysis) -> Vec<String> {
    let Some((written, rewritten)) = analysis.accepted() else { return Vec::new() };
    let mut needs = rewrites(written, rewritten);
    let is_greedy = analysis.diagnostics.iter().any(|note| note.code == Code::SettledByGreedy);
    needs.extend(is_greedy.then(|| "%greedy".into()));
    needs.extend(written.grammar.has_preferences().then(|| "%prefer".into()));
    let lookahead = rewritten.needed_lookahead.filter(|&needed| needed > Lookahead::Tokens(1));
    needs.extend(lookahead.map(|needed| format!("%lookahead {needed}")));
    needs
}

fn rewrites(written: &Written, rewritten: &Rewritten) -> Vec<String> {
    let Rewritten { with_precedence, with_copies, without_left_recursion, factored, .. } =
        rewritten;
    let in_use = factored.reachable();
    let mut left_recursive = changed_nonterminals(with_copies, without_left_recursion);
    // The generator's own lowering makes every repeat left-recursive.
    left_recursive.retain(|&nonterminal| with_copies.nonterminals[nonterminal].role == Role::Rule);
    let mut with_prefixes = changed_nonterminals(without_left_recursion, factored);
    with_prefixes.retain(|&nonterminal| in_use[nonterminal]);
    let stages = [
        ("%precedence for", changed_nonterminals(&written.lowered, with_precedence)),
        ("removal of left recursion from", left_recursive),
        ("factoring of", with_prefixes),
    ];
    let describe = |(what, nonterminals): (&str, Vec<NonterminalId>)| {
        let mut rules: Vec<_> = nonterminals
            .iter()
            .map(|&nonterminal| factored.nonterminals[nonterminal].rule)
            .collect();
        rules.sort_unstable();
        rules.dedup();
        let named = rules.iter().take(MAX_NAMED).map(|&rule| written.grammar.name(rule));
        let more = match rules.len().saturating_sub(MAX_NAMED) {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        format!("{what} {}{more}", named.collect::<Vec<_>>().join(", "))
    };
    stages.into_iter().filter(|(_, nonterminals)| !nonterminals.is_empty()).map(describe).collect()
}
