//! The places of an alternative that can give a value, and the choices on which that depends.

use std::collections::HashMap;

use ll1gen_runtime::Span;

use super::model::{FieldRequest, Part, PartId, PartKind};
use crate::grammar::Repeat;

/// Something that the input decides: how often a part stands, or that it takes one branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    Optional(PartId),
    Repeated(PartId),
    Branch(PartId, usize),
}

/// A part that is no flattened group.
pub(super) struct Place<'a> {
    pub part: &'a mut Part,
    /// From the outermost in, the part's own sign last.
    pub choices: Vec<Choice>,
}

impl Place<'_> {
    /// The outermost `*` or `+` around it.
    pub fn outer_repeat(&self) -> Option<PartId> {
        self.choices.iter().find_map(|choice| match choice {
            Choice::Repeated(part) => Some(*part),
            _ => None,
        })
    }
}

pub(super) fn places(parts: &mut [Part]) -> Vec<Place<'_>> {
    fn collect<'a>(parts: &'a mut [Part], outer: &[Choice], found: &mut Vec<Place<'a>>) {
        for part in parts {
            if !matches!(part.kind, PartKind::Branches(_)) {
                found.push(Place { choices: choices(outer, part, None), part });
                continue;
            }
            let inner: Vec<_> =
                (0..branches(part).len()).map(|at| choices(outer, part, Some(at))).collect();
            for ((branch, _), inner) in branches(part).iter_mut().zip(inner) {
                collect(branch, &inner, found);
            }
        }
    }
    let mut found = Vec::new();
    collect(parts, &[], &mut found);
    found
}

fn branches(part: &mut Part) -> &mut [(Vec<Part>, Span)] {
    match &mut part.kind {
        PartKind::Branches(branches) => branches,
        _ => &mut [],
    }
}

fn choices(outer: &[Choice], part: &Part, branch: Option<usize>) -> Vec<Choice> {
    let sign = match part.repeat {
        Repeat::Once => None,
        Repeat::Optional => Some(Choice::Optional(part.id)),
        Repeat::Star | Repeat::Plus => Some(Choice::Repeated(part.id)),
    };
    let has_choice = matches!(&part.kind, PartKind::Branches(branches) if branches.len() > 1);
    let taken = branch.filter(|_| has_choice).map(|index| Choice::Branch(part.id, index));
    outer.iter().copied().chain(sign).chain(taken).collect()
}

/// Gives a field to each literal without which the tree would lose a choice of the input.
///
/// In `("else" otherwise:stmt)?` the statement tells that the group is there, so `"else"` needs
/// none. In `("else" stmts:stmt*)?` nothing else does, so it gets one.
pub(super) fn keep_telling_literals(parts: &mut [Part]) {
    let mut labels = Labels::new();
    for place in places(parts) {
        if let FieldRequest::Label(label) = &place.part.request {
            labels.entry(label.value.clone()).or_default().push(place.choices);
        }
    }
    keep_in(parts, &[], &labels);
}

/// The choices of each place of each label.
type Labels = HashMap<String, Vec<Vec<Choice>>>;

/// Says whether the fields of these parts tell that they stood in the input.
fn keep_in(parts: &mut [Part], outer: &[Choice], labels: &Labels) -> bool {
    let mut is_told = false;
    for part in parts {
        let mut tells = true;
        for index in 0..branches(part).len() {
            let inner = choices(outer, part, Some(index));
            let branch = &mut branches(part)[index].0;
            tells &= keep_in(branch, &inner, labels) || keep_first_literal(branch);
        }
        if part.repeat != Repeat::Once {
            keep(part);
        }
        tells &= match &part.request {
            FieldRequest::Default(_) | FieldRequest::Nothing => true,
            FieldRequest::IfNeeded(_) | FieldRequest::Never => false,
            // The length of a shared slice tells, unless other places vary on their own.
            FieldRequest::Label(label) => labels[&label.value]
                .iter()
                .all(|other| other.starts_with(outer) || outer.starts_with(other)),
        };
        is_told |= tells && part.repeat.is_required();
    }
    is_told
}

/// Says whether there was one.
fn keep_first_literal(parts: &mut [Part]) -> bool {
    parts.iter_mut().any(keep)
}

fn keep(part: &mut Part) -> bool {
    let FieldRequest::IfNeeded(name) = &part.request else { return false };
    part.request = FieldRequest::Default(name.clone());
    true
}
