//! Values as text, without recursion.

use std::collections::HashSet;
use std::rc::Rc;

use ll1gen_runtime::Span;

use crate::error::{Error, Result};
use crate::value::{Array, Value};

/// An array that shares its parts can be small, and its text astronomically long.
const MAX_TEXT_MIB: usize = 16;

/// The values with spaces between them, as `print` and `str` give them.
pub fn show(values: &[Value], span: Span) -> Result<String> {
    let mut printer = Printer::default();
    for (index, value) in values.iter().enumerate() {
        printer.text += if index == 0 { "" } else { " " };
        printer.start(value);
        while printer.has_room() && printer.step() {}
        if !printer.has_room() {
            let label = format!("its text passes {MAX_TEXT_MIB} MiB");
            return Err(Error::at(span, "a value is too large to show", label));
        }
    }
    Ok(printer.text)
}

#[derive(Default)]
struct Printer<'a> {
    text: String,
    /// The arrays that still lack their `]`, each with the index of its next item.
    open: Vec<(Array<'a>, usize)>,
    open_addresses: HashSet<usize>,
}

impl<'a> Printer<'a> {
    fn has_room(&self) -> bool {
        self.text.len() <= MAX_TEXT_MIB << 20
    }

    /// Writes a value, but of an array only its `[`.
    fn start(&mut self, value: &Value<'a>) {
        match value {
            Value::Nothing => self.text += "nothing",
            Value::Boolean(boolean) => self.text += &boolean.to_string(),
            Value::Integer(integer) => self.text += &integer.to_string(),
            Value::String(text) if self.open.is_empty() => self.text += text,
            Value::String(text) => self.text += &format!("{:?}", &***text),
            Value::Array(array) if self.open_addresses.insert(Rc::as_ptr(array).addr()) => {
                self.text += "[";
                self.open.push((Rc::clone(array), 0));
            }
            Value::Array(_) => self.text += "[...]",
            Value::Function(function, _) => self.text += &format!("<fn {}>", function.name),
            Value::Builtin(builtin) => self.text += &format!("<fn {}>", builtin.name()),
        }
    }

    /// Writes the next item or the end of the innermost open array. Says whether there was one.
    fn step(&mut self) -> bool {
        let Some((array, index)) = self.open.pop() else {
            return false;
        };
        if index == array.len() {
            self.text += "]";
            self.open_addresses.remove(&Rc::as_ptr(&array).addr());
        } else {
            let item = array.get(index);
            self.open.push((array, index + 1));
            self.text += if index == 0 { "" } else { ", " };
            self.start(&item);
        }
        true
    }
}
