//! The build actions, and the stacks that they work on.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::ast::type_name;
use super::empty::{self, Empty};
use super::layout::{Module, fits, indent, joined, list};
use crate::bnf::{Action, ActionId, Bnf, Production, Symbol};
use crate::names::{self, Taken, number_word};
use crate::pipeline::Written;
use crate::shape::{Count, Form, Plan, PlanId, Shape, TypeId, ValueType};
use crate::sorted::distinct;

/// A type of value, and which of its stacks.
type Stack = (ValueType, usize);

pub(super) struct Actions<'a> {
    shape: &'a Shape,
    bnf: &'a Bnf,
    /// By action. `None` for one that is not used, or does nothing.
    names: Vec<Option<String>>,
    stacks: HashMap<Stack, String>,
    empty: Empty,
}

impl<'a> Actions<'a> {
    pub fn new(written: &'a Written, bnf: &'a Bnf) -> Self {
        let Written { grammar, shape, lowered, .. } = written;
        let symbols = bnf
            .nonterminals
            .iter()
            .flat_map(|nonterminal| &nonterminal.productions)
            .flat_map(Production::symbols);
        let used = distinct(
            symbols.filter_map(|s| if let Symbol::Action(id, _) = s { Some(id) } else { None }),
        );
        let mut actions = Self {
            shape,
            bnf,
            names: vec![None; bnf.actions.len()],
            stacks: HashMap::new(),
            empty: empty::find(shape, lowered),
        };
        let mut stacks: Vec<_> =
            used.iter().flat_map(|&id| actions.stacks_of(&bnf.actions[id])).collect();
        stacks.sort_by_key(|&(value_type, index)| (index, value_type));
        stacks.dedup();
        let mut taken = Taken::default();
        for (value_type, index) in stacks {
            let word = match value_type {
                ValueType::Token => "token".into(),
                ValueType::Type(id) => names::snake(&shape.types[id].name),
            };
            actions.stacks.insert((value_type, index), taken.claim_snake(&word));
        }
        // Those that only regroup are named first, so that any two with one name are the same.
        let mut taken = Taken::default();
        for &id in &used {
            actions.names[id] = actions
                .regrouping(&bnf.actions[id])
                .and_then(|(targets, gives)| regrouping_name(&targets, gives));
        }
        for name in actions.names.iter().flatten() {
            if !taken.contains(name) {
                taken.claim_snake(name);
            }
        }
        for &id in &used {
            let name = match bnf.actions[id] {
                Action::Keep(value_type, index) => {
                    format!(
                        "keep_{}",
                        actions.stack_name(value_type, index).trim_start_matches("r#")
                    )
                }
                Action::Build(plan, _) => {
                    let Some(variant) = shape.variant_name(plan) else { continue };
                    let own = &shape.types[shape.plans[plan].makes];
                    let owner = names::snake(
                        shape.plans[plan].rule.map_or(&own.name, |rule| grammar.name(rule)),
                    );
                    if own.form == Form::Struct {
                        owner
                    } else {
                        format!("{}_{}", owner.trim_end_matches('_'), names::snake(variant))
                    }
                }
                Action::Regroup(..) => continue,
            };
            // The table spells a name as the macro will, so it cannot have `r#`.
            let name = if names::escaped(&name) == name { name } else { name + "_" };
            actions.names[id] = Some(taken.claim_snake(&name));
        }
        actions
    }

    pub fn name(&self, action: ActionId) -> Option<&str> {
        self.names[action].as_deref()
    }

    pub fn stack_name(&self, value_type: ValueType, index: usize) -> &str {
        &self.stacks[&(value_type, index)]
    }

    fn stacks_of(&self, action: &Action) -> Vec<Stack> {
        match *action {
            Action::Build(plan, _) => {
                let plan = &self.shape.plans[plan];
                let read = plan
                    .fields
                    .iter()
                    .zip(&plan.stack_indices)
                    .filter_map(|(field, index)| Some((field.value_type, (*index)?)));
                read.chain([(ValueType::Type(plan.makes), 0)]).collect()
            }
            Action::Keep(value_type, index) => vec![(value_type, index)],
            Action::Regroup(..) => Vec::new(),
        }
    }

    /// The targets and number of results of an action that builds nothing, such as that of `=> _`.
    fn regrouping(&self, action: &Action) -> Option<(Vec<usize>, usize)> {
        match action {
            Action::Regroup(targets, gives) => Some((targets.clone(), *gives)),
            Action::Build(plan, fields) if self.shape.plans[*plan].variant.is_none() => {
                Some((vec![0; fields.len()], 1))
            }
            _ => None,
        }
    }

    pub fn module(&self) -> Module {
        // Values that lists hold, or that change stacks, wait by value. The rest go straight to the
        // arena.
        let fields =
            self.shape.plans.iter().flat_map(|plan| plan.fields.iter().zip(&plan.stack_indices));
        let waiting =
            fields.filter(|(field, index)| field.count == Count::List || **index > Some(0));
        let waiting = distinct(waiting.map(|(field, _)| field.value_type));
        let stack = |(&(value_type, _), name): (&Stack, &String)| {
            let is_placed =
                !self.shape.is_by_value(value_type) && waiting.binary_search(&value_type).is_err();
            let store = match value_type {
                ValueType::Token => "by_value,".into(),
                ValueType::Type(id) if is_placed => {
                    format!("in_arena {},", type_name(self.shape, id))
                }
                ValueType::Type(id) => format!("by_value {},", type_name(self.shape, id)),
            };
            joined(&format!("{name}:"), &store, 3) + "\n"
        };
        let stacks: Vec<_> = self.stacks.iter().map(stack).collect();
        let (mut regroupings, mut keeps, mut builds) = (Vec::new(), Vec::new(), Vec::new());
        for (id, action) in ActionId::enumerate(&self.bnf.actions) {
            let Some(name) = self.name(id) else { continue };
            match (action, self.regrouping(action)) {
                (_, Some((targets, gives))) => {
                    regroupings.push(regrouping_line(name, &targets, gives));
                }
                (&Action::Keep(value_type, index), _) => {
                    keeps.push(self.keep(name, value_type, index))
                }
                (Action::Build(plan, fields), _) => {
                    builds.push((&self.shape.plans[*plan], self.build(name, *plan, fields)));
                }
                (Action::Regroup(..), None) => {}
            }
        }
        builds.sort_by_key(|(plan, _)| plan.origin.span);
        let block = |name, lines: &str| format!("{name} {{\n{}}}\n", indent(lines));
        let section = |name, lines: Vec<String>| block(name, &distinct(lines).concat());
        let mut all = section("stacks", stacks) + &section("regroup", regroupings);
        for (name, lines) in [("keep", keeps), ("empty", self.movable_types())] {
            if !lines.is_empty() {
                all += &section(name, lines);
            }
        }
        // The section says whether a value has a span, and its lines do not. So these stay as they
        // are when an enum gains its first field.
        let is_plain = |plan: &Plan| self.shape.types[plan.makes].form == Form::Plain;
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

    fn keep(&self, name: &str, value_type: ValueType, index: usize) -> String {
        let value = match value_type {
            ValueType::Token => "token(0)".into(),
            ValueType::Type(_) => format!("value({})", self.stack_name(value_type, 0)),
        };
        joined(
            &format!("{name}:"),
            &format!("{value} -> {},", self.stack_name(value_type, index)),
            3,
        ) + "\n"
    }

    fn movable_types(&self) -> Vec<String> {
        let line = |(&id, variants): (&TypeId, &BTreeMap<usize, BTreeSet<String>>)| {
            let patterns = variants.iter().map(|(&variant, children)| match children.len() {
                0 => format!("{} {{}}", self.path(id, variant)),
                _ => list(
                    &format!("{} {{ ", self.path(id, variant)),
                    &Vec::from_iter(children),
                    " }",
                    4,
                ),
            });
            joined(
                &format!("{}:", type_name(self.shape, id)),
                &Vec::from_iter(patterns).join("\n| "),
                3,
            ) + "\n"
        };
        self.empty.movable.iter().map(line).collect()
    }

    /// `Block` for a struct, or `Expr::Add` for a variant.
    fn path(&self, id: TypeId, variant: usize) -> String {
        let own = &self.shape.types[id];
        match own.form {
            Form::Struct => own.name.clone(),
            Form::Enum | Form::Plain => format!("{}::{}", own.name, own.variants[variant].name),
        }
    }

    /// `fields` says for each part which field gets its values.
    fn build(&self, name: &str, id: PlanId, fields: &[Option<usize>]) -> String {
        let plan = &self.shape.plans[id];
        let stack = self.stack_name(ValueType::Type(plan.makes), 0);
        let heading = joined(&format!("{name}({})", fields.len()), &format!("-> {stack} ="), 3);
        let path = self.path(plan.makes, plan.variant.expect("`=> _` only regroups"));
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
        let stack = self.stack_name(field.value_type, stack);
        let value = match (field.count, self.shape.is_by_value(field.value_type)) {
            (Count::One, true) => format!("value({stack})"),
            (Count::One, false) => format!("node({stack})"),
            (Count::Optional, true) => format!("optional({stack}, {parts})"),
            (Count::Optional, false) => format!("optional_node({stack}, {parts})"),
            (Count::List, _) => format!("list({stack}, {parts})"),
        };
        if self.empty.leading.contains(&(id, index)) { format!("leading({value})") } else { value }
    }
}

/// `None` if the action would do nothing.
fn regrouping_name(targets: &[usize], gives: usize) -> Option<String> {
    // A letter for each value that it takes says where that goes: `deal_aab`.
    let letter = |&target: &usize| {
        if target < 26 { char::from(b'a' + target as u8).to_string() } else { format!("z{target}") }
    };
    Some(match (targets.len(), gives) {
        (1, 1) => return None,
        (0, 1) => "nothing".into(),
        (0, _) => format!("nothing_for_{}", number_word(gives)),
        (count, 1) => format!("join_{}", number_word(count)),
        _ => format!(
            "deal_{}_to_{}",
            targets.iter().map(letter).collect::<String>(),
            number_word(gives)
        ),
    })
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
