//! What a typed tree must look like, worked out from the untyped one.
//!
//! It knows no stacks or delays, and takes each span straight from the tokens.

use std::ops::Range;

use ll1gen::internal::bnf::Action;
use ll1gen::internal::shape::{Count, Form, Plan, Shape};
use ll1gen::internal::{Interpreter, TextScanner};
use ll1gen_runtime::internal::{Goal, Lexeme, Request, TreeSink};

/// The `Debug` form of the typed tree of a text.
pub fn typed_tree(interpreter: &Interpreter<'_>, entry: usize, text: &str) -> String {
    let (shape, actions) = (&interpreter.written.shape, &interpreter.table.bnf.actions);
    let mut builder = Reference { shape, actions, text, slots: Vec::new(), held: Vec::new() };
    let scanner = TextScanner::new(interpreter.written, text);
    interpreter.engine.run(Request::new(entry, text, Goal::Tree), scanner, &mut builder);
    builder.slots.remove(0).values.remove(0)
}

struct Reference<'a> {
    shape: &'a Shape,
    actions: &'a [Action],
    text: &'a str,
    slots: Vec<Slot>,
    held: Vec<Slot>,
}

#[derive(Clone, Default)]
struct Slot {
    values: Vec<String>,
    /// The text and place of a token that no action has asked for yet.
    token: Option<(String, Range<usize>)>,
    /// From its first token to its last, if it has any.
    tokens: Option<Range<usize>>,
}

impl TreeSink for Reference<'_> {
    fn shift(&mut self, token: Lexeme) {
        let text = if token.is_missing {
            "<missing>".into()
        } else {
            format!("{:?}", &self.text[token.span.range()])
        };
        let mut tokens = token.span.range();
        if tokens.is_empty() && !token.is_missing {
            // A token of layout stretches no node.
            tokens.end = self.end();
        }
        self.slots.push(Slot {
            values: Vec::new(),
            token: Some((text, token.span.range())),
            tokens: Some(tokens),
        });
    }

    fn act(&mut self, action: u16, _: u32) {
        let action = &self.actions[usize::from(action)];
        let parts = self.slots.split_off(self.slots.len() - action.effect().takes);
        let tokens =
            parts.iter().filter_map(|part| part.tokens.clone()).reduce(|a, b| a.start..b.end);
        let before = self.end();
        let span = tokens.clone().map_or(before..before, |all| all.start.min(all.end)..all.end);
        let mut results =
            vec![Slot { tokens: tokens.clone(), ..Slot::default() }; action.effect().gives];
        match action {
            Action::Keep(..) => {
                results[0].values.extend(parts.into_iter().flat_map(|part| part.all(&span)))
            }
            Action::Discard(_) => {}
            Action::Regroup(targets, _) => {
                parts
                    .into_iter()
                    .zip(targets)
                    .for_each(|(part, &to)| results[to].values.extend(part.values));
            }
            Action::Build(plan, fields) => {
                let plan = &self.shape.plans[*plan];
                let mut values = vec![Vec::new(); plan.fields.len()];
                for (part, field) in parts.into_iter().zip(fields) {
                    match *field {
                        Some(field) if plan.fields[field].count == Count::One => {
                            values[field].extend(part.all(&span))
                        }
                        Some(field) => values[field].extend(part.values),
                        None => {}
                    }
                }
                // Empty nodes before the first token stand at that token, inside their parent.
                let empty_at = |offset| format!("span: {offset}..{offset} ");
                for value in values.iter_mut().flatten().filter(|_| plan.variant.is_some()) {
                    *value = value.replace(&empty_at(before), &empty_at(span.start));
                }
                results[0].values.push(self.node(plan, values, &span));
            }
        }
        self.slots.extend(results);
    }

    fn hold(&mut self, depth: usize) {
        self.held = self.slots.split_off(self.slots.len() - depth);
    }

    fn release(&mut self) {
        self.slots.append(&mut self.held);
    }

    fn reset(&mut self) {
        self.slots.clear();
    }
}

impl Slot {
    fn all(self, parent: &Range<usize>) -> impl Iterator<Item = String> {
        let inside = |offset: usize| offset.clamp(parent.start, parent.end);
        let token =
            self.token.map(|(text, at)| format!("{text}@{:?}", inside(at.start)..inside(at.end)));
        self.values.into_iter().chain(token)
    }
}

impl Reference<'_> {
    /// Where the last token ends.
    fn end(&self) -> usize {
        self.slots.iter().rev().find_map(|slot| slot.tokens.as_ref()).map_or(0, |last| last.end)
    }

    fn node(&self, plan: &Plan, mut values: Vec<Vec<String>>, span: &Range<usize>) -> String {
        let own = &self.shape.types[plan.makes];
        let Some(variant) = plan.variant.map(|index| &own.variants[index]) else {
            return values.remove(0).remove(0);
        };
        let fields = variant.fields.iter().map(|field| {
            let values = &values[plan.fields.iter().position(|other| other == field).unwrap()];
            let value = match (field.count, values.as_slice()) {
                (Count::One, [only]) => only.clone(),
                (Count::Optional, []) => "None".into(),
                (Count::Optional, [only]) => format!("Some({only})"),
                (Count::List, all) => format!("[{}]", all.join(", ")),
                _ => panic!("{} has {} values", field.name, values.len()),
            };
            format!("{}: {value}, ", field.name.trim_start_matches("r#"))
        });
        match own.form {
            Form::Plain => variant.name.clone(),
            Form::Struct => {
                format!("{} {{ {}span: {span:?} }}", own.name, fields.collect::<String>())
            }
            Form::Enum => {
                format!("{} {{ {}span: {span:?} }}", variant.name, fields.collect::<String>())
            }
        }
    }
}
