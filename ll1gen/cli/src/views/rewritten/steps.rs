//! Each rewrite with its reason, as comments that can stand before the rewritten grammar.

use std::collections::{BTreeMap, HashMap, HashSet};

use ll1gen::internal::bnf::{Bnf, Nonterminal, NonterminalId, Production, Role, Symbol};
use ll1gen::internal::grammar::{Repeat, RuleId};
use ll1gen::internal::{Rewritten, Written, reachable, wrap};

use super::{WIDTH, rule_text};
use crate::views::plain::{Namer, Names, Plain};

/// The steps from the grammar as written to `plain`, which is the table of `rewritten`.
pub fn steps(written: &Written, rewritten: &Rewritten, plain: &Plain<'_>) -> String {
    let mut writer = StepWriter::new(written, rewritten, plain);
    writer.lowering();
    writer.precedence();
    writer.flags();
    writer.left_recursion();
    writer.factoring();
    writer.tidying();
    if writer.count == 0 {
        writer.lines.extend(["Nothing needs rewriting.".into(), String::new()]);
    }
    let lines = writer.lines.iter().flat_map(|line| line.split('\n'));
    lines.map(|line| if line.is_empty() { "\n".into() } else { format!("// {line}\n") }).collect()
}

/// The nonterminals of `old` that have other productions in `new`. Their order does not count.
pub fn changed_nonterminals(old: &Bnf, new: &Bnf) -> Vec<NonterminalId> {
    let content = |nonterminal: &Nonterminal| {
        let bodies =
            nonterminal.productions.iter().map(|production| production.matching().collect());
        let mut bodies: Vec<Vec<Symbol>> = bodies.collect();
        bodies.sort_unstable();
        bodies
    };
    let nonterminals = NonterminalId::enumerate(&old.nonterminals);
    nonterminals
        .filter(|&(id, nonterminal)| content(nonterminal) != content(&new.nonterminals[id]))
        .map(|(id, _)| id)
        .collect()
}

struct StepWriter<'a> {
    written: &'a Written,
    rewritten: &'a Rewritten,
    plain: &'a Plain<'a>,
    /// Of the nonterminals before factoring. One that is in the table has the same name there.
    names: Names<'a>,
    /// For each of those nonterminals, its place in the table.
    in_table: Vec<Option<NonterminalId>>,
    lines: Vec<String>,
    count: usize,
}

impl<'a> StepWriter<'a> {
    fn new(written: &'a Written, rewritten: &'a Rewritten, plain: &'a Plain<'a>) -> Self {
        // Building the table renumbers the nonterminals and may add primes to their names. So they
        // are matched by role, rule and name, and where those are equal, by their order.
        let key = |nonterminal: &'a Nonterminal| {
            let name = nonterminal.name.trim_end_matches('\'');
            (
                std::mem::discriminant(&nonterminal.role),
                nonterminal.rule,
                name,
                nonterminal.setting(),
            )
        };
        let mut alike = HashMap::<_, Vec<NonterminalId>>::new();
        for (id, nonterminal) in NonterminalId::enumerate(&plain.bnf().nonterminals).rev() {
            alike.entry(key(nonterminal)).or_default().push(id);
        }
        let nonterminals = &rewritten.without_left_recursion.nonterminals;
        let in_use = rewritten.factored.reachable();
        let place = |(id, nonterminal): (usize, _)| {
            alike.get_mut(&key(nonterminal)).filter(|_| in_use[id])?.pop()
        };
        let in_table: Vec<_> = nonterminals.iter().enumerate().map(place).collect();
        let mut namer = Namer::new(&written.grammar, &plain.names.nonterminals);
        let name = |(nonterminal, place): (_, &Option<NonterminalId>)| {
            place.map_or_else(
                || namer.nonterminal(nonterminal),
                |place| plain.names.nonterminals[place].clone(),
            )
        };
        let names = Names {
            grammar: &written.grammar,
            alphabet: plain.names.alphabet.clone(),
            nonterminals: nonterminals.iter().zip(&in_table).map(name).collect(),
        };
        Self { written, rewritten, plain, names, in_table, lines: Vec::new(), count: 0 }
    }

    fn lowering(&mut self) {
        let Written { grammar, lowered, .. } = self.written;
        let mut helpers = by_rule(
            lowered,
            (grammar.rules.len()..lowered.nonterminals.len()).map(NonterminalId::new),
        );
        for (id, rule) in RuleId::enumerate(&grammar.rules) {
            let nonterminal = NonterminalId::new(id.index());
            let mut symbols =
                lowered.nonterminals[nonterminal].productions.iter().flat_map(Production::symbols);
            if !symbols.any(|s| {
                s.nonterminal()
                    .is_some_and(|nonterminal| nonterminal.index() >= grammar.rules.len())
            }) {
                continue;
            }
            let alternatives = rule.alternatives.iter().map(|one| grammar.words(one).join(" "));
            let alternatives = alternatives.collect::<Vec<_>>().join("\n    | ");
            let nonterminals =
                [vec![nonterminal], helpers.remove(&id).unwrap_or_default()].concat();
            self.step(
                &format!("Spell out the groups and repeats of {}", rule.name.value),
                "A table has only plain productions. Equal groups share one rule.",
                vec![format!("{} = {alternatives};", rule.name.value)],
                rules(&self.names, lowered, &nonterminals),
            );
        }
    }

    fn precedence(&mut self) {
        let (old, new) = (&self.written.lowered, &self.rewritten.with_precedence);
        let mut uses = new.uses();
        uses.iter_mut()
            .for_each(|used| used.retain(|&nonterminal| nonterminal >= old.nonterminals.len()));
        for nonterminal in changed_nonterminals(old, new) {
            let is_new = reachable(&uses, [nonterminal.index()]);
            let nonterminals: Vec<_> =
                (0..is_new.len()).filter(|&at| is_new[at]).map(NonterminalId::new).collect();
            self.step(
                &format!("Apply %precedence to {}", self.names.nonterminals[nonterminal]),
                "Its operators compete for operands. Now an operand takes just the operators \
                 that bind more tightly than the one before it, and all of those that it can.",
                rules(&self.names, old, &[nonterminal]),
                rules(&self.names, new, &nonterminals),
            );
        }
    }

    fn flags(&mut self) {
        if !self.written.grammar.flags.is_empty() {
            let reason = "Each rule gets a copy for each setting of the flags that make a difference \
                          to it. The name of a copy has the flags that are on.";
            self.step("Copy the rules for their flags", reason, Vec::new(), Vec::new());
        }
    }

    fn left_recursion(&mut self) {
        let (old, new) = (&self.rewritten.with_copies, &self.rewritten.without_left_recursion);
        let mut told = HashSet::new();
        // One that has no productions left was spelt out in the rules that it is recursive with.
        for nonterminal in changed_nonterminals(old, new)
            .into_iter()
            .filter(|&r| !new.nonterminals[r].productions.is_empty())
        {
            let mut nonterminals = vec![nonterminal];
            let mut next = 0;
            while let Some(&user) = nonterminals.get(next) {
                let used = new.nonterminals[user]
                    .productions
                    .iter()
                    .filter_map(|p| p.matching().last()?.nonterminal());
                nonterminals.extend(
                    used.filter(|&used| {
                        used.index() >= old.nonterminals.len() && told.insert(used)
                    }),
                );
                next += 1;
            }
            let name = &self.names.nonterminals[nonterminal];
            let reason = match old.nonterminals[nonterminal].role {
                Role::Group(Repeat::Plus) => "A repeat is its first item, then any more.".into(),
                _ if nonterminals.len() > 2 => format!(
                    "{name} can start with itself by way of other rules, so a top-down parser \
                     would never read a token. Now it starts with what is innermost, and \
                     X_after_Y reads the rest of an X that began with a Y."
                ),
                _ => format!(
                    "{name} starts with itself, so a top-down parser would never read a token. \
                     Now it starts with one of its other alternatives, and a new rule repeats \
                     what may come after."
                ),
            };
            self.step(
                &format!("Remove left recursion from {name}"),
                &reason,
                rules(&self.names, old, &[nonterminal]),
                rules(&self.names, new, &nonterminals),
            );
        }
    }

    fn factoring(&mut self) {
        let (old, table) = (&self.rewritten.without_left_recursion, self.plain.bnf());
        let changed: HashSet<_> =
            changed_nonterminals(old, &self.rewritten.factored).into_iter().collect();
        for nonterminal in (0..old.nonterminals.len()).map(NonterminalId::new) {
            let Some(place) = self.in_table[nonterminal] else { continue };
            // The nonterminals that factoring made of this one follow it in the table.
            let after = NonterminalId::enumerate(&table.nonterminals).skip(place.index() + 1);
            let rests = after
                .take_while(|(_, nonterminal)| nonterminal.role == Role::Remainder)
                .map(|(id, _)| id);
            let nonterminals: Vec<_> = [place].into_iter().chain(rests).collect();
            if nonterminals.len() == 1 && !changed.contains(&nonterminal) {
                continue;
            }
            let mut reason = "One token cannot choose between alternatives that start alike, so \
                              what they share is read first and the choice comes after it."
                .to_owned();
            for unfolding in self.rewritten.unfoldings.iter().filter(|u| u.within == nonterminal) {
                reason += &format!(
                    " To decide at {}, {} is replaced here by its alternatives.",
                    self.names.token(unfolding.token),
                    self.names.nonterminals[unfolding.unfolded],
                );
            }
            if self.written.grammar.rules[old.nonterminals[nonterminal].rule].is_preferred() {
                reason += " By %prefer, an alternative is dropped if an earlier one always wins.";
            }
            self.step(
                &format!("Factor the common prefixes of {}", self.names.nonterminals[nonterminal]),
                &reason,
                rules(&self.names, old, &[nonterminal]),
                rules(&self.plain.names, table, &nonterminals),
            );
        }
    }

    fn tidying(&mut self) {
        let gone =
            self.names.nonterminals.iter().zip(&self.in_table).filter(|(_, place)| place.is_none());
        let gone: Vec<_> = gone.map(|(name, _)| name.as_str()).collect();
        if !gone.is_empty() {
            let reason = format!(
                "No entry point leads to these any more, or they have one production and are \
                 spelt out at their one use: {}.",
                gone.join(", ")
            );
            self.step("Drop the rules that are not needed", &reason, Vec::new(), Vec::new());
        }
    }

    fn step(&mut self, title: &str, reason: &str, before: Vec<String>, after: Vec<String>) {
        self.count += 1;
        self.lines.push(format!("Step {}. {title}.", self.count));
        self.lines.push(wrap(&Vec::from_iter(reason.split(' ')), WIDTH - 3, ""));
        for (heading, rules) in [("Before:", before), ("After:", after)] {
            self.lines.extend((!rules.is_empty()).then(|| heading.into()));
            let lines = rules.iter().flat_map(|rule| rule.lines());
            self.lines.extend(lines.map(|line| format!("    {line}")));
        }
        self.lines.push(String::new());
    }
}

fn by_rule(
    bnf: &Bnf,
    nonterminals: impl Iterator<Item = NonterminalId>,
) -> BTreeMap<RuleId, Vec<NonterminalId>> {
    let mut by_rule = BTreeMap::<_, Vec<_>>::new();
    nonterminals.for_each(|nonterminal| {
        by_rule.entry(bnf.nonterminals[nonterminal].rule).or_default().push(nonterminal)
    });
    by_rule
}

fn rules(names: &Names<'_>, bnf: &Bnf, nonterminals: &[NonterminalId]) -> Vec<String> {
    nonterminals
        .iter()
        .map(|&nonterminal| {
            rule_text(names, nonterminal, &bnf.nonterminals[nonterminal].productions)
        })
        .collect()
}
