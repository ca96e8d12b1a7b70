//! Gives the places of an alternative their fields.

use std::collections::HashMap;
use std::ops::Range;

use super::model::{Count, Field, FieldRequest, Part, PartKind, Shape, ValueType};
use super::places::{Choice, Place, keep_telling_literals, places};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::shape::names::{self, Taken};
use crate::support::sorted::Order;

/// Sets the `field` of each part that has one, and gives the number of fields.
pub(super) fn number(parts: &mut [Part]) -> usize {
    keep_telling_literals(parts);
    let mut places = places(parts);
    places.retain(|place| {
        !matches!(place.part.request, FieldRequest::IfNeeded(_) | FieldRequest::Never)
    });
    let (mut labels, mut count, mut is_paired) = (HashMap::new(), 0, false);
    for index in 0..places.len() {
        is_paired = !is_paired && index > 0 && form_a_list(&places[index - 1], &places[index]);
        let field = match &places[index].part.request {
            FieldRequest::Label(label) => *labels.entry(label.value.clone()).or_insert(count),
            _ if is_paired => places[index - 1].part.field.expect("an earlier place has its field"),
            _ => count,
        };
        places[index].part.field = Some(field);
        count = count.max(field + 1);
    }
    count
}

/// Whether two places without labels are the `x ("," x)*` or `(x ",")* x` of one list.
fn form_a_list(a: &Place<'_>, b: &Place<'_>) -> bool {
    let is_same_name = match (&a.part.request, &b.part.request) {
        (FieldRequest::Default(x), FieldRequest::Default(y)) => x == y,
        _ => false,
    };
    let is_same_child = match (&a.part.kind, &b.part.kind) {
        (PartKind::Rule(x), PartKind::Rule(y)) => x == y,
        (PartKind::Group(x), PartKind::Group(y)) => x == y,
        (PartKind::Tokens(x), PartKind::Tokens(y)) => {
            x.iter().map(|leaf| leaf.token).eq(y.iter().map(|leaf| leaf.token))
        }
        (PartKind::Set(x), PartKind::Set(y)) => x == y,
        _ => false,
    };
    let repeats = |one: &Place<'_>, many: &Place<'_>| {
        let further = many.choices.strip_prefix(one.choices.as_slice());
        matches!(further, Some([Choice::Repeated(_)]))
    };
    is_same_name && is_same_child && (repeats(a, b) || repeats(b, a))
}

/// The fields of an alternative, and the index of each one's stack: see `Plan`. A field that is
/// optional in `like` is so here too, even if the alternative requires it.
pub(super) fn assign(
    parts: &mut [Part],
    like: &[Field],
    shape: &Shape,
    diagnostics: &mut Diagnostics,
) -> (Vec<Field>, Vec<Option<usize>>) {
    let mut by_field: Vec<Vec<Place<'_>>> = (0..number(parts)).map(|_| Vec::new()).collect();
    let places = places(parts);
    let extents = extents(&places, by_field.len());
    for place in places {
        if let Some(field) = place.part.field {
            by_field[field].push(place);
        }
    }
    let mut names = field_names(&by_field).into_iter();
    let mut fields = Vec::new();
    for places in &by_field {
        let value_type = |place: &Place<'_>| {
            shape.value_type(&place.part.kind).expect("a place is no flattened group")
        };
        let first = &places[0];
        if let Some(other) = places.iter().find(|place| value_type(place) != value_type(first))
            && let FieldRequest::Label(label) = &other.part.request
        {
            let what = |place| match value_type(place) {
                ValueType::Token => "this is a token".into(),
                ValueType::Type(id) => format!("this builds `{}`", shape.types[id].name),
            };
            let message = format!("the label `{}` stands on values of two types", label.value);
            let error = Diagnostic::new(Code::LabelDisagrees, other.part.span, message)
                .label(other.part.span, what(other))
                .label(first.part.span, what(first))
                .help("one label at several places makes one slice: give these different labels");
            diagnostics.push(error);
        }
        let name = names.next().expect("each field has a name");
        let is_optional = |own: &Field| own.name == name && own.count == Count::Optional;
        let count = match first.choices.as_slice() {
            _ if places.len() > 1 || first.outer_repeat().is_some() => Count::List,
            [] if !like.iter().any(is_optional) => Count::One,
            _ => Count::Optional,
        };
        fields.push(Field { name, value_type: value_type(first), count });
    }
    let stack_indices = stack_indices(&fields, &extents);
    (fields, stack_indices)
}

/// Where names collide, a label in snake case keeps its name before other labels do, and those
/// before defaults.
fn field_names(by_field: &[Vec<Place<'_>>]) -> Vec<String> {
    let requests = by_field.iter().map(|places| match &places[0].part.request {
        FieldRequest::Label(label) => {
            (u8::from(names::snake(&label.value) != label.value), names::snake(&label.value))
        }
        FieldRequest::Default(name) | FieldRequest::IfNeeded(name) => (2, name.clone()),
        FieldRequest::Never | FieldRequest::Nothing => unreachable!("such a part has no field"),
    });
    let mut requests: Vec<_> = requests.enumerate().collect();
    requests.order_by(|&(_, (rank, _))| rank);
    let (mut taken, mut names) = (Taken::default(), vec![String::new(); by_field.len()]);
    for (index, (_, name)) in requests {
        names[index] = taken.claim_snake(if name == "span" { "span_" } else { &name });
    }
    names
}

/// By field: the indices of the places from its first to its last. A repeat around one of them
/// counts whole, as all that is in a repeat takes turns.
fn extents(places: &[Place<'_>], field_count: usize) -> Vec<Range<usize>> {
    let mut extents = vec![places.len()..0; field_count];
    let mut start = 0;
    let in_one_repeat = |a: &Place<'_>, b: &Place<'_>| {
        a.outer_repeat().is_some() && a.outer_repeat() == b.outer_repeat()
    };
    for run in places.chunk_by(in_one_repeat) {
        let end = start + run.len();
        for field in run.iter().filter_map(|place| place.part.field) {
            extents[field] = extents[field].start.min(start)..end;
        }
        start = end;
    }
    extents
}

/// Puts each field on the first of its type's stacks that no earlier field is still using.
fn stack_indices(fields: &[Field], extents: &[Range<usize>]) -> Vec<Option<usize>> {
    let mut busy_until: HashMap<ValueType, Vec<usize>> = HashMap::new();
    let stack_index = |(field, extent): (&Field, &Range<usize>)| {
        if (field.value_type, field.count) == (ValueType::Token, Count::One) {
            return None;
        }
        let ends = busy_until.entry(field.value_type).or_default();
        let stack_index = ends.iter().position(|&end| end <= extent.start).unwrap_or(ends.len());
        ends.resize(ends.len().max(stack_index + 1), 0);
        ends[stack_index] = extent.end;
        Some(stack_index)
    };
    fields.iter().zip(extents).map(stack_index).collect()
}

/// The least and the most values that these parts give. The most is `None` under a repeat.
pub(super) fn value_counts(parts: &[Part]) -> (usize, Option<usize>) {
    parts.iter().fold((0, Some(0)), |(least, most), part| {
        let (each_least, each_most) = match &part.kind {
            PartKind::Branches(branches) => {
                let counts = branches.iter().map(|(branch, _)| value_counts(branch));
                counts
                    .reduce(|a, b| (a.0.min(b.0), a.1.zip(b.1).map(|(a, b)| a.max(b))))
                    .expect("a group has a branch")
            }
            _ => (usize::from(part.field.is_some()), Some(usize::from(part.field.is_some()))),
        };
        let more = each_most.filter(|&count| count == 0 || !part.repeat.is_many());
        (
            least + each_least * usize::from(part.repeat.is_required()),
            most.zip(more).map(|(a, b)| a + b),
        )
    })
}
