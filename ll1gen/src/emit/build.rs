//! The module `build`: the stacks and the actions, as the runtime's macro takes them.

use super::actions::{Actions, regrouping};
use super::ast::{type_name, variant_path};
use super::empty::{Empty, EmptyVariant};
use super::layout::{Module, braced, fits, indent, joined, list};
use crate::bnf::{Action, ActionId, Bnf};
use crate::shape::{Count, Form, Plan, PlanId, Shape, TypeId, ValueType};
use crate::support::sorted::{Order, distinct};
use crate::written::Written;

pub(super) fn module(written: &Written, bnf: &Bnf, actions: &Actions, empty: &Empty) -> Module {
    let shape = &written.shape;
    let writer = ActionWriter { shape, actions, empty };
    let (mut regroupings, mut keeps, mut builds) = (Vec::new(), Vec::new(), Vec::new());
    for (id, action) in ActionId::enumerate(&bnf.actions) {
        let Some(name) = actions.name(id) else { continue };
        if let Some((targets, gives)) = regrouping(shape, action) {
            regroupings.push(regrouping_line(name, &targets, gives));
        } else if let &Action::Keep(value_type, index) = action {
            keeps.push(writer.keep(name, value_type, index));
        } else if let &Action::Discard(value_type) = action {
            regroupings.push(format!("{name}: drop({}),\n", actions.stack_name(value_type, 0)));
        } else if let Action::Build(plan, fields) = action {
            builds.push((&shape.plans[*plan], writer.build(name, *plan, fields)));
        }
    }
    let block = |name, lines: &str| format!("{name} {{\n{}}}\n", indent(lines));
    let section = |name, lines: Vec<String>| block(name, &distinct(lines).concat());
    let mut all = section("stacks", writer.stacks()) + &section("regroup", regroupings);
    for (name, lines) in [("keep", keeps), ("empty", writer.movable_types())] {
        if !lines.is_empty() {
            all += &section(name, lines);
        }
    }
    builds.order_by(|(plan, _)| plan.origin.span);
    // The section says whether a value has a span, and its lines do not. So these stay as they
    // are when an enum gains its first field.
    let is_plain = |plan: &Plan| shape.types[plan.makes].form == Form::Plain;
    if builds.first().is_none_or(|(plan, _)| is_plain(plan)) {
        all += &block("build", "");
    }
    for run in builds.chunk_by(|a, b| is_plain(a.0) == is_plain(b.0)) {
        let lines: String = run.iter().map(|(_, code)| code.as_str()).collect();
        all += &block(if is_plain(run[0].0) { "plain" } else { "build" }, &lines);
    }
    Module {
        doc: "The build actions. `name(N) -> stack` makes a node of the last N parts read, and\n\
              takes its fields off the stacks, last field first. Those in `plain` get no span.",
        name: "build",
        allowed: &[
            "dead_code",
            "unused_imports",
            "clippy::disallowed_names",
            "clippy::struct_field_names",
        ],
        body: format!("use super::ast;\n\nll1gen_runtime::v2::actions! {{\n{}}}", indent(&all)),
        ..Module::default()
    }
}

struct ActionWriter<'a> {
    shape: &'a Shape,
    actions: &'a Actions,
    empty: &'a Empty,
}

impl ActionWriter<'_> {
    /// Values that lists hold, or that change stacks, wait by value. The rest go straight to the
    /// arena.
    fn stacks(&self) -> Vec<String> {
        let mut waiting = Vec::new();
        for plan in &self.shape.plans {
            for (field, &index) in plan.fields.iter().zip(&plan.stack_indices) {
                if field.count == Count::List || index > Some(0) {
                    waiting.push(field.value_type);
                }
            }
        }
        let (waiting, mut lines) = (distinct(waiting), Vec::new());
        for &((_, value_type), ref name) in &self.actions.stacks {
            let is_placed =
                !self.shape.is_by_value(value_type) && waiting.binary_search(&value_type).is_err();
            let store = match value_type {
                ValueType::Token => "by_value,".into(),
                ValueType::Type(id) if is_placed => {
                    format!("in_arena {},", type_name(self.shape, id))
                }
                ValueType::Type(id) => format!("by_value {},", type_name(self.shape, id)),
            };
            lines.push(joined(&format!("{name}:"), &store, 3) + "\n");
        }
        lines
    }

    fn movable_types(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (id, variants) in TypeId::enumerate(&self.empty.movable) {
            let own = &self.shape.types[id];
            let pattern = |(index, children): &EmptyVariant| {
                braced(&variant_path(own, &own.variants[*index]), children, 4)
            };
            if !variants.is_empty() {
                let patterns = Vec::from_iter(variants.iter().map(pattern)).join("\n| ");
                lines.push(joined(&format!("{}:", type_name(self.shape, id)), &patterns, 3) + "\n");
            }
        }
        lines
    }

    fn keep(&self, name: &str, value_type: ValueType, index: usize) -> String {
        let value = match value_type {
            ValueType::Token => "token(0)".into(),
            ValueType::Type(_) => format!("value({})", self.actions.stack_name(value_type, 0)),
        };
        joined(
            &format!("{name}:"),
            &format!("{value} -> {},", self.actions.stack_name(value_type, index)),
            3,
        ) + "\n"
    }

    /// `fields` says for each part which field gets its values.
    fn build(&self, name: &str, id: PlanId, fields: &[Option<usize>]) -> String {
        let plan = &self.shape.plans[id];
        let stack = self.actions.stack_name(ValueType::Type(plan.makes), 0);
        let heading = joined(&format!("{name}({})", fields.len()), &format!("-> {stack} ="), 3);
        let own = &self.shape.types[plan.makes];
        let path = variant_path(own, &own.variants[plan.variant.expect("`=> _` only regroups")]);
        let values = (0..plan.fields.len()).rev().map(|field| {
            let value = format!("{},", self.field_value(id, field, fields));
            joined(&format!("{}:", plan.fields[field].name), &value, 4)
        });
        let values: Vec<_> = values.collect();
        let line = match values.is_empty() {
            true => format!("{path} {{}};"),
            false => format!("{path} {{ {} }};", values.join(" ").trim_end_matches(',')),
        };
        if values.is_empty() || (fits(&line, 4) && !line.contains('\n')) {
            return joined(&heading, &line, 3) + "\n";
        }
        format!(
            "{}\n{}}};\n",
            joined(&heading, &format!("{path} {{"), 3),
            indent(&values.join("\n"))
        )
    }

    fn field_value(&self, id: PlanId, index: usize, fields: &[Option<usize>]) -> String {
        let plan = &self.shape.plans[id];
        let field = &plan.fields[index];
        let parts = (0..fields.len()).filter(|&part| fields[part] == Some(index));
        let parts = parts.map(|part| part.to_string()).collect::<Vec<_>>().join(", ");
        let Some(stack) = plan.stack_indices[index] else { return format!("token({parts})") };
        let stack = self.actions.stack_name(field.value_type, stack);
        let value = match (field.count, self.shape.is_by_value(field.value_type)) {
            (Count::One, true) => format!("value({stack})"),
            (Count::One, false) => format!("node({stack})"),
            (Count::Optional, true) => format!("optional({stack}, {parts})"),
            (Count::Optional, false) => format!("optional_node({stack}, {parts})"),
            (Count::List, _) => format!("list({stack}, {parts})"),
        };
        if self.empty.is_leading(id, index) { format!("leading({value})") } else { value }
    }
}

fn regrouping_line(name: &str, targets: &[usize], gives: usize) -> String {
    let targets: Vec<_> = targets.iter().map(usize::to_string).collect();
    match gives {
        1 => format!("{name}: join({}),\n", targets.len()),
        _ if targets.is_empty() => format!("{name}: deal(0, {gives}),\n"),
        _ => {
            list(&format!("{name}: deal({}, {gives} => ", targets.len()), &targets, "),", 3) + "\n"
        }
    }
}
