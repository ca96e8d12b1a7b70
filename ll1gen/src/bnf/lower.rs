//! Lowers groups, `?`, `*` and `+` to nonterminals. After this there are only plain productions.
//!
//! ```text
//! list = "[" item* "]";       list  → "[" item* "]" @list
//!                             item* → item+ | @nothing
//!                             item+ → item | item+ item @join_two
//! ```
//!
//! `x+` is left-recursive so that no action comes before the first item, and lists need no stack.

use std::collections::HashMap;

use super::conditions;
use super::model::{
    Action, ActionId, Bnf, Effect, Item, Nonterminal, NonterminalId, Production, Role, Symbol,
};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Condition, Flags, Grammar, Origin, Repeat, Rule, RuleId, TokenId};
use crate::shape::names;
use crate::shape::{GroupId, Leaf, Part, PartKind, Plan, PlanId, Shape, ValueType};
use crate::support::sorted::distinct;

/// `soft` has each soft token with every token that it can be read as.
pub(crate) fn lower(
    grammar: &Grammar,
    shape: &Shape,
    soft: &[(TokenId, TokenId)],
) -> Result<Bnf, Diagnostic> {
    let nonterminal = |name: &str, role, rule| {
        let is_shared = role != Role::Rule;
        Nonterminal {
            name: name.into(),
            role,
            rule,
            is_shared,
            is_lazy: false,
            copy: None,
            effect: Effect::ONE_VALUE,
            productions: Vec::new(),
        }
    };
    let rules = RuleId::enumerate(&grammar.rules)
        .map(|(id, _)| nonterminal(grammar.name(id), Role::Rule, id));
    let groups = shape.groups.iter().map(|group| &shape.types[group.makes]);
    let groups = groups.map(|own| {
        nonterminal(&format!("({})", names::snake(&own.name)), Role::Group(Repeat::Once), own.rule)
    });
    let bnf = Bnf {
        nonterminals: rules.chain(groups).collect(),
        starts: grammar.starts.iter().map(|start| NonterminalId::new(start.index())).collect(),
        alphabet: conditions::alphabet(grammar, soft)?,
        flags: grammar.flags.iter().map(|flag| flag.value.clone()).collect(),
        preferred: match grammar.has_preferences() {
            true => grammar.rules.iter().map(Rule::is_preferred).collect(),
            false => Vec::new(),
        },
        ..Bnf::default()
    };
    let mut lowerer =
        Lowerer { grammar, shape, bnf, actions: HashMap::new(), helpers: HashMap::new() };
    for (nonterminal, alternatives) in shape.rules.iter().chain(&shape.groups).enumerate() {
        lowerer.bnf.nonterminals[nonterminal].productions =
            alternatives.plans.iter().map(|&plan| lowerer.plan(plan)).collect();
    }
    Ok(lowerer.bnf)
}

struct Lowerer<'a> {
    grammar: &'a Grammar,
    shape: &'a Shape,
    bnf: Bnf,
    actions: HashMap<Action, ActionId>,
    /// Equal helpers are one nonterminal, so that factoring sees them as a common prefix.
    helpers: HashMap<Helper, NonterminalId>,
}

/// What makes two groups or repeats the same.
#[derive(PartialEq, Eq, Hash)]
struct Helper {
    repeat: Repeat,
    is_lazy: bool,
    is_preferred: bool,
    changes: Flags,
    branches: Vec<Vec<Symbol>>,
}

/// Items, and for each value that they leave the field that it belongs to.
#[derive(Clone, Default)]
struct Sequence {
    items: Vec<Item>,
    fields: Vec<Option<usize>>,
}

impl Lowerer<'_> {
    fn plan(&mut self, id: PlanId) -> Production {
        let plan = &self.shape.plans[id];
        let Sequence { mut items, fields } = self.sequence(plan, &plan.parts);
        items.push(self.action(Action::Build(id, fields), plan.origin));
        Production { items, origin: plan.origin }
    }

    fn sequence(&mut self, plan: &Plan, parts: &[Part]) -> Sequence {
        let (mut whole, mut tests, mut known) = (Sequence::default(), Vec::new(), Flags::default());
        for part in parts {
            let at = plan.at(part.span);
            let mut branches = match &part.kind {
                PartKind::Branches(branches) => branches
                    .iter()
                    .map(|(parts, span)| (self.sequence(plan, parts), plan.at(*span)))
                    .collect(),
                // A test of flags may stand anywhere. At the end it hides no left recursion.
                PartKind::Condition(test @ Condition::Flags(flags)) => {
                    known = self.grammar.flag_bits(flags);
                    tests.push(self.condition(test, at));
                    continue;
                }
                PartKind::Condition(condition) => {
                    whole.items.push(self.condition(condition, at));
                    continue;
                }
                _ => vec![(self.place(plan, part), at)],
            };
            // In `[+In] e[+In] "in" e` the change is none, and `e` is a left operand.
            let changes = Flags { on: part.flags.on & !known.on, off: part.flags.off & !known.off };
            for (branch, origin) in branches.iter_mut().filter(|_| changes.named() != 0) {
                self.change_flags(branch, changes, *origin);
            }
            let Sequence { items, fields } = self.repeat(branches, part.repeat, part.is_lazy, at);
            whole.items.extend(items);
            whole.fields.extend(fields);
        }
        whole.items.extend(tests);
        whole
    }

    fn condition(&mut self, condition: &Condition, at: Origin) -> Item {
        let symbol = match condition {
            Condition::Flags(flags) => self.bnf.flag_test(self.grammar.flag_bits(flags)),
            _ => Symbol::Condition(conditions::id_of(self.grammar, &self.bnf.alphabet, condition)),
        };
        Item { symbol, at }
    }

    /// Puts a sequence into a nonterminal that changes flags.
    fn change_flags(&mut self, sequence: &mut Sequence, changes: Flags, at: Origin) {
        let production = Production { items: std::mem::take(&mut sequence.items), origin: at };
        let branches = vec![production.symbols().collect()];
        let key =
            Helper { repeat: Repeat::Once, is_lazy: false, is_preferred: false, changes, branches };
        let id = *self.helpers.entry(key).or_insert_with(|| {
            let name = production
                .head()
                .map_or("nothing".into(), |head| self.bnf.word(self.grammar, head));
            let effect = Effect { takes: 0, gives: sequence.fields.len() };
            let id = self.bnf.add_nonterminal(
                NonterminalId::new(at.rule.index()),
                name,
                Role::Setting(changes),
                effect,
            );
            self.bnf.nonterminals[id].productions.push(production);
            id
        });
        sequence.items.push(Item { symbol: Symbol::Nonterminal(id), at });
    }

    /// One of some tokens.
    fn choice(&mut self, plan: &Plan, part: &Part, leaves: &[Leaf]) -> Sequence {
        let branch = |Leaf { token, span, conditions }: &Leaf| {
            let [before, after] = conditions.each_ref().map(|side| {
                Vec::from_iter(
                    side.iter().map(|(condition, span)| self.condition(condition, plan.at(*span))),
                )
            });
            let items =
                [before, vec![Item { symbol: Symbol::Token(*token), at: plan.at(*span) }], after]
                    .concat();
            (Sequence { items, fields: vec![part.field] }, plan.at(*span))
        };
        let branches = leaves.iter().map(branch).collect();
        self.repeat(branches, Repeat::Once, false, plan.at(part.span))
    }

    /// One occurrence of a part that is no flattened group.
    fn place(&mut self, plan: &Plan, part: &Part) -> Sequence {
        let at = plan.at(part.span);
        let single =
            |symbol, at| Sequence { items: vec![Item { symbol, at }], fields: vec![part.field] };
        let mut sequence = match part.kind {
            PartKind::Tokens(ref leaves) => self.choice(plan, part, leaves),
            PartKind::Set(id) => {
                let set = &self.grammar.sets[id];
                let leaves =
                    Vec::from_iter(set.members.iter().map(|&token| Leaf::new(token, part.span)));
                let sequence = self.choice(plan, part, &leaves);
                if let Symbol::Nonterminal(helper) = sequence.items[0].symbol {
                    let helper = &mut self.bnf.nonterminals[helper];
                    (helper.name, helper.role) = (set.name.value.clone(), Role::Set(id));
                }
                sequence
            }
            PartKind::Rule(rule) => {
                single(Symbol::Nonterminal(NonterminalId::new(rule.index())), at)
            }
            PartKind::Group(group) => {
                single(Symbol::Nonterminal(self.group_nonterminal(group)), at)
            }
            PartKind::Branches(_) | PartKind::Condition(_) => {
                unreachable!("`sequence` lowers these")
            }
        };
        if let (None, Some(node @ ValueType::Type(_))) =
            (part.field, self.shape.value_type(&part.kind))
        {
            sequence.items.push(self.action(Action::Discard(node), at));
        }
        // A node is on the first stack of its type already; a token is on none.
        if let Some((value_type, stack_index)) =
            part.field.and_then(|f| Some((plan.fields[f].value_type, plan.stack_indices[f]?)))
            && (value_type == ValueType::Token || stack_index > 0)
        {
            sequence.items.push(self.action(Action::Keep(value_type, stack_index), at));
        }
        sequence
    }

    fn group_nonterminal(&self, group: GroupId) -> NonterminalId {
        NonterminalId::new(self.grammar.rules.len() + group.index())
    }

    fn repeat(
        &mut self,
        mut branches: Vec<(Sequence, Origin)>,
        repeat: Repeat,
        is_lazy: bool,
        at: Origin,
    ) -> Sequence {
        if repeat == Repeat::Once && branches.len() == 1 {
            return branches.remove(0).0;
        }
        if repeat == Repeat::Star {
            let some = self.repeat(branches, Repeat::Plus, is_lazy, at);
            return self.repeat(vec![(some, at)], Repeat::Optional, is_lazy, at);
        }
        let mut fields = Vec::new();
        branches.iter().for_each(|(branch, _)| fields.extend_from_slice(&branch.fields));
        fields.retain(Option::is_some);
        let mut fields = distinct(fields);
        // A group without fields still has a place, which its parent's span needs.
        fields.resize(fields.len().max(1), None);

        let mut productions: Vec<_> =
            branches.iter().map(|(b, origin)| self.regrouped(b, &fields, *origin)).collect();
        let key = Helper {
            repeat,
            is_lazy,
            is_preferred: self.bnf.is_preferred(at),
            changes: Flags::default(),
            branches: productions.iter().map(|p| p.symbols().collect()).collect(),
        };
        let nonterminal = self.helpers.get(&key).copied().unwrap_or_else(|| {
            let nonterminal = NonterminalId::new(self.bnf.nonterminals.len());
            let name = self.helper_name(&productions, repeat)
                + if is_lazy && repeat == Repeat::Optional { "?" } else { "" };
            match repeat {
                Repeat::Optional => {
                    let empty = self.regrouped(&Sequence::default(), &fields, at);
                    productions.insert(if is_lazy { 0 } else { productions.len() }, empty);
                }
                Repeat::Plus => productions.extend(branches.iter().map(|(branch, origin)| {
                    let items =
                        [&[Item { symbol: Symbol::Nonterminal(nonterminal), at }], &*branch.items]
                            .concat();
                    let longer = Sequence { items, fields: [&*fields, &branch.fields].concat() };
                    self.regrouped(&longer, &fields, if branches.len() == 1 { at } else { *origin })
                })),
                Repeat::Once | Repeat::Star => {}
            }
            let (role, rule) = (Role::Group(repeat), at.rule);
            let effect = Effect { takes: 0, gives: fields.len() };
            self.bnf.nonterminals.push(Nonterminal {
                name,
                role,
                rule,
                is_shared: true,
                is_lazy: is_lazy && repeat == Repeat::Plus,
                copy: None,
                effect,
                productions,
            });
            self.helpers.insert(key, nonterminal);
            nonterminal
        });
        Sequence { items: vec![Item { symbol: Symbol::Nonterminal(nonterminal), at }], fields }
    }

    /// A production that leaves one value for each of `fields`.
    fn regrouped(
        &mut self,
        sequence: &Sequence,
        fields: &[Option<usize>],
        origin: Origin,
    ) -> Production {
        let target = |field: &Option<usize>| match field {
            Some(_) => fields.binary_search(field).expect("a group has the fields of its branches"),
            // A value of no field only adds its span, to that of the first.
            None => 0,
        };
        let targets: Vec<_> = sequence.fields.iter().map(target).collect();
        let mut items = sequence.items.clone();
        if !targets.iter().copied().eq(0..fields.len()) {
            items.push(self.action(Action::Regroup(targets, fields.len()), origin));
        }
        Production { items, origin }
    }

    fn action(&mut self, action: Action, at: Origin) -> Item {
        let id = *self.actions.entry(action).or_insert_with_key(|action| {
            self.bnf.actions.push(action.clone());
            ActionId::new(self.bnf.actions.len() - 1)
        });
        Item { symbol: Symbol::Action(id, 0), at }
    }

    /// The helper's content, cut short: `stmt+`, `(comma_expr)*`, `(plus|minus)`.
    fn helper_name(&self, productions: &[Production], repeat: Repeat) -> String {
        const MAX_WORDS: usize = 3;
        let word = |symbol| self.bnf.word(self.grammar, symbol);
        if let ([only], Repeat::Optional) = (productions, repeat)
            && let [Symbol::Nonterminal(nonterminal)] = *only.symbols().collect::<Vec<_>>()
            && self.bnf.nonterminals[nonterminal].role == Role::Group(Repeat::Plus)
        {
            return format!("{}*", self.bnf.nonterminals[nonterminal].name.trim_end_matches('+'));
        }
        let (words, separator): (Vec<_>, _) = match productions {
            [only] => (only.matching().take(MAX_WORDS).map(word).collect(), "_"),
            several => {
                // The members of a set have one place. Its first stands for all, so that a new one
                // renames nothing.
                let places =
                    several.chunk_by(|a, b| a.origin == b.origin && !self.grammar.sets.is_empty());
                (places.filter_map(|own| own[0].head()).take(MAX_WORDS).map(word).collect(), "|")
            }
        };
        let content: String = words.join(separator).chars().take(40).collect();
        let is_bare = words.len() == 1 && repeat != Repeat::Once;
        if is_bare { content + repeat.sign() } else { format!("({content}){}", repeat.sign()) }
    }
}
