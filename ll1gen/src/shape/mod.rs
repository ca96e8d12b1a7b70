//! Derives the AST from the grammar as written. No rewriting is seen here, so none shows in a type.
//!
//! ```text
//! call = callee:NAME "(" args:expr* ")";      struct Call { callee: Token, args: &[Expr] }
//! ```
//!
//! `draft` turns the items of each alternative into *parts*, and decides which groups get a type
//! of their own. `fields` gives the parts their fields, and `variants` gives the alternative its
//! variant. The result for one alternative is a *plan*, which `bnf` turns into build actions.

mod depth;
mod draft;
mod fields;
mod model;
pub(crate) mod names;
mod order;
mod places;
mod variant_names;
mod variants;

use std::collections::HashSet;

pub(crate) use depth::warn_of_depth;
pub use model::*;

use crate::diagnostic::{Diagnostics, Refused};
use crate::grammar::{Alternative, Grammar, Naming, Origin, RuleId, Symbol};
use crate::support::sorted::Order;
use draft::{Drafter, only_literal};
use names::Taken;
use variant_names::variant_names;

/// An alternative on its way to a plan.
struct Draft<'g> {
    alternative: &'g Alternative,
    rule: Option<RuleId>,
    group: Option<GroupId>,
    variant: Option<String>,
    parts: Vec<Part>,
}

pub(crate) fn derive(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Shape, Refused> {
    let mut type_names = Taken::default();
    let mut shape = rule_types(grammar, &mut type_names);
    let mut drafter = Drafter::new(grammar);
    let mut drafts = draft_rules(grammar, &shape, &mut drafter);
    for (id, group) in drafter.groups.into_iter().enumerate() {
        let mut seen = HashSet::new();
        let names = group.names.iter().filter(|(name, _)| seen.insert(name));
        let mut aliases: Vec<_> = names.map(|(name, _)| type_names.claim_camel(name)).collect();
        shape
            .groups
            .push(Alternatives { makes: TypeId::new(shape.types.len()), plans: Vec::new() });
        shape.types.push(Type {
            is_group: true,
            aliases: aliases.split_off(1),
            ..new_type(aliases.remove(0), group.names[0].1)
        });
        let variants =
            variant_names(grammar, &group.branches.iter().collect::<Vec<_>>(), &|_| false);
        let branches = group.branches.iter().zip(variants).zip(group.parts);
        let group = Some(GroupId::new(id));
        drafts.push(
            branches
                .map(|((alternative, variant), parts)| Draft {
                    alternative,
                    rule: None,
                    group,
                    variant,
                    parts,
                })
                .collect(),
        );
    }
    for (index, drafts) in drafts.into_iter().enumerate() {
        let (like, own): (Vec<_>, Vec<_>) =
            drafts.into_iter().partition(|d| is_like(grammar, d.rule));
        shape.types[index].form = form(&own);
        for draft in own.into_iter().chain(like) {
            add_plan(grammar, &mut shape, TypeId::new(index), draft, diagnostics);
        }
    }
    diagnostics.check().map(|()| shape)
}

fn is_like(grammar: &Grammar, rule: Option<RuleId>) -> bool {
    rule.is_some_and(|rule| grammar.rules[rule].is_like)
}

fn new_type(name: String, rule: RuleId) -> Type {
    Type {
        name,
        aliases: Vec::new(),
        rule,
        is_group: false,
        form: Form::Enum,
        variants: Vec::new(),
    }
}

/// Gives each rule its type, as yet without variants.
fn rule_types(grammar: &Grammar, taken: &mut Taken) -> Shape {
    let owners = type_owners(grammar);
    let mut shape = Shape::default();
    let mut type_of = vec![TypeId::new(0); owners.len()];
    for (id, _) in RuleId::enumerate(&owners).filter(|&(id, &owner)| id == owner) {
        type_of[id] = TypeId::new(shape.types.len());
        shape.types.push(new_type(names::upper_camel(grammar.name(id)), id));
    }
    // Of `expr` and `Expr`, the one that is spelt as the type gets the name.
    let mut types: Vec<_> = shape.types.iter_mut().collect();
    types.order_by(|own| own.name != grammar.name(own.rule));
    types.into_iter().for_each(|own| own.name = taken.claim_camel(&own.name));
    shape.rules = owners
        .iter()
        .map(|&owner| Alternatives { makes: type_of[owner], plans: Vec::new() })
        .collect();
    shape
}

/// For each rule, the rule whose type it builds. One that only passes a child on builds the
/// child's.
fn type_owners(grammar: &Grammar) -> Vec<RuleId> {
    let mut owners: Vec<_> = grammar.rules.iter().map(|rule| rule.builds).collect();
    let mut has_variants = vec![false; owners.len()];
    let mut children = vec![Vec::new(); owners.len()];
    for rule in grammar.rules.iter().filter(|rule| !rule.is_like) {
        for alternative in &rule.alternatives {
            has_variants[rule.builds] |=
                !matches!(alternative.naming, Some(Naming::PassThrough(_)));
            children[rule.builds].extend(alternative.symbols().filter_map(|symbol| match symbol {
                Symbol::Rule(child) => Some(grammar.rules[*child].builds.index()),
                _ => None,
            }));
        }
    }
    children.iter_mut().zip(&has_variants).filter(|(_, has)| **has).for_each(|(c, _)| c.clear());
    crate::support::graph::settle(&children, |rule| {
        let found =
            children[rule].iter().find(|&&child| has_variants[owners[child]]).map(|&c| owners[c]);
        let found = found.filter(|_| !has_variants[owners[rule]]);
        found.map(|owner| owners[rule] = owner).is_some()
    });
    grammar.rules.iter().map(|rule| owners[rule.builds]).collect()
}

/// The alternatives of all rules, by type.
fn draft_rules<'g>(
    grammar: &'g Grammar,
    shape: &Shape,
    drafter: &mut Drafter<'g>,
) -> Vec<Vec<Draft<'g>>> {
    let mut by_type: Vec<Vec<_>> = vec![Vec::new(); shape.types.len()];
    for (id, rule) in RuleId::enumerate(&grammar.rules) {
        by_type[shape.rules[id].makes]
            .extend(rule.alternatives.iter().map(|alternative| (id, alternative)));
    }
    let drafts = TypeId::enumerate(&by_type).map(|(id, alternatives)| {
        let names =
            |bare: &[_]| variant_names(grammar, bare, &|rule| shape.rules[rule].makes == id);
        let (like, own): (Vec<_>, Vec<_>) =
            alternatives.iter().partition(|(rule, _)| grammar.rules[*rule].is_like);
        let bare: Vec<_> = own.iter().map(|&&(_, alternative)| alternative).collect();
        // An alternative of a `like` rule repeats a name, so it is named as if it stood alone.
        let repeated = like.iter().flat_map(|&&(_, alternative)| names(&[alternative]));
        let variants = names(&bare).into_iter().chain(repeated);
        let drafts =
            own.iter().chain(&like).zip(variants).map(|(&&(rule, alternative), variant)| {
                let within = variant.as_deref().filter(|_| bare.len() > 1).unwrap_or_default();
                let prefix =
                    [&shape.types[id].name, within].map(|name| name.trim_end_matches('_')).concat();
                let parts = drafter.alternative(alternative, prefix, rule);
                Draft { alternative, rule: Some(rule), group: None, variant, parts }
            });
        drafts.collect()
    });
    drafts.collect()
}

fn form(drafts: &[Draft<'_>]) -> Form {
    let building: Vec<_> = drafts.iter().filter(|draft| draft.variant.is_some()).collect();
    // A rule that only passes a child on adds no alternative to the child's type.
    let own =
        drafts.iter().filter(|draft| building.iter().take(2).any(|other| other.rule == draft.rule));
    let is_single = building.len() == 1 && own.count() == 1;
    let is_literal = |draft: &&Draft<'_>| only_literal(draft.alternative).is_some();
    match building.iter().all(is_literal) {
        true if !is_single || building[0].alternative.naming.is_some() => Form::Plain,
        _ if is_single => Form::Struct,
        _ => Form::Enum,
    }
}

fn add_plan(
    grammar: &Grammar,
    shape: &mut Shape,
    makes: TypeId,
    draft: Draft<'_>,
    diagnostics: &mut Diagnostics,
) {
    let Draft { alternative, rule, group, variant, mut parts } = draft;
    let original = variant.as_ref().filter(|_| is_like(grammar, rule));
    let original = original.and_then(|name| variants::original(&shape.types[makes], name));
    let like = original.map_or(&[][..], |index| &shape.types[makes].variants[index].fields);
    let (fields, stack_indices) = fields::assign(&mut parts, like, shape, diagnostics);
    let id = PlanId::new(shape.plans.len());
    let literal = only_literal(alternative);
    let variant = match variant.map(|name| Variant {
        name,
        fields: fields.clone(),
        plans: vec![id],
        literal,
    }) {
        Some(new) if is_like(grammar, rule) => {
            let joined = variants::join(shape, makes, new, alternative);
            joined.map_err(|error| diagnostics.push(error)).ok()
        }
        Some(new) => Some(variants::add(shape, makes, new, alternative, diagnostics)),
        None => {
            let is_in_group = group.is_some();
            diagnostics.extend(variants::check_pass_through(
                shape,
                makes,
                &fields,
                alternative,
                is_in_group,
            ));
            None
        }
    };
    match (rule, group) {
        (Some(rule), _) => shape.rules[rule].plans.push(id),
        (_, Some(group)) => shape.groups[group].plans.push(id),
        (None, None) => unreachable!("an alternative is in a rule or in a group"),
    }
    let (words, doc) = (grammar.words(alternative), alternative.doc.clone());
    let origin = Origin { rule: rule.unwrap_or(shape.types[makes].rule), span: alternative.span };
    shape.plans.push(Plan {
        rule,
        makes,
        variant,
        words,
        doc,
        origin,
        parts,
        fields,
        stack_indices,
    });
}
