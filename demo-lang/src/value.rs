//! The values that a program computes with.

use std::collections::HashMap;
use std::ptr;
use std::rc::Rc;

use ll1gen_runtime::Span;

use crate::demo::Function;
use crate::error::{Error, Result};
use crate::memory::{List, Text};
use crate::scope::Scope;

/// A value. A clone shares its string, array or scope with the original.
#[derive(Clone)]
pub enum Value<'a> {
    /// What a function gives that returns no value.
    Nothing,
    Boolean(bool),
    Integer(i64),
    String(Rc<Text>),
    Array(Array<'a>),
    /// A function, and the scope that declares it.
    Function(&'a Function<'a>, Env<'a>),
    Builtin(Builtin),
}

/// An array, shared by all who hold it.
pub type Array<'a> = Rc<List<Value<'a>>>;

/// A scope, shared by the code that runs in it and the functions that it declares.
pub type Env<'a> = Rc<Scope<'a, Value<'a>>>;

/// A function that every program has.
#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    Len,
    Push,
    Pop,
    Str,
}

impl Builtin {
    /// The one that has this name.
    pub fn named(name: &str) -> Option<Self> {
        [Self::Len, Self::Push, Self::Pop, Self::Str].into_iter().find(|own| own.name() == name)
    }

    /// What programs call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Len => "len",
            Self::Push => "push",
            Self::Pop => "pop",
            Self::Str => "str",
        }
    }
}

impl<'a> Value<'a> {
    /// Its type, as messages name it.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::Boolean(_) => "a boolean",
            Self::Integer(_) => "an integer",
            Self::String(_) => "a string",
            Self::Array(_) => "an array",
            Self::Function(..) | Self::Builtin(_) => "a function",
        }
    }

    /// The error for this value where one of another type is needed.
    pub fn mismatch(&self, expected: &str, span: Span) -> Error {
        Error::at(span, format!("expected {expected}, found {}", self.kind()), "")
    }

    /// The value as a boolean, or an error at `span`.
    pub fn boolean(&self, span: Span) -> Result<bool> {
        match self {
            Self::Boolean(boolean) => Ok(*boolean),
            _ => Err(self.mismatch("a boolean", span)),
        }
    }

    /// The value as an array, or an error at `span`.
    pub fn array(&self, span: Span) -> Result<Array<'a>> {
        match self {
            Self::Array(array) => Ok(Rc::clone(array)),
            _ => Err(self.mismatch("an array", span)),
        }
    }

    /// The value as an index within the bounds of `array`, or an error at `span`.
    pub fn index_into(&self, array: &Array<'a>, span: Span) -> Result<usize> {
        let Self::Integer(index) = *self else {
            return Err(self.mismatch("an integer", span));
        };
        usize::try_from(index).ok().filter(|&index| index < array.len()).ok_or_else(|| {
            let label = format!("the array's length is {}", array.len());
            Error::at(span, format!("index {index} is out of bounds"), label)
        })
    }
}

/// Compares arrays by their items, without recursion.
impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        let mut compared = Classes::default();
        let mut pending = vec![(self.clone(), other.clone())];
        while let Some(pair) = pending.pop() {
            let is_equal_so_far = match pair {
                (Self::Nothing, Self::Nothing) => true,
                (Self::Boolean(a), Self::Boolean(b)) => a == b,
                (Self::Integer(a), Self::Integer(b)) => a == b,
                (Self::String(a), Self::String(b)) => **a == **b,
                (Self::Array(a), Self::Array(b)) if a.len() == b.len() => {
                    if compared.unite(&a, &b) {
                        pending.extend(a.items().iter().cloned().zip(b.items().iter().cloned()));
                    }
                    true
                }
                (Self::Function(a, a_home), Self::Function(b, b_home)) => {
                    ptr::eq(a, b) && Rc::ptr_eq(&a_home, &b_home)
                }
                (Self::Builtin(a), Self::Builtin(b)) => a == b,
                _ => false,
            };
            if !is_equal_so_far {
                return false;
            }
        }
        true
    }
}

/// A union-find of the arrays that a comparison takes to be equal. It keeps the comparison short
/// when arrays contain themselves or share their parts.
#[derive(Default)]
struct Classes {
    parents: HashMap<usize, usize>,
}

impl Classes {
    /// Says whether the two were in different classes.
    fn unite(&mut self, a: &Array, b: &Array) -> bool {
        let (a, b) = (self.root(Rc::as_ptr(a).addr()), self.root(Rc::as_ptr(b).addr()));
        if a != b {
            self.parents.insert(a, b);
        }
        a != b
    }

    fn root(&mut self, mut address: usize) -> usize {
        while let Some(&parent) = self.parents.get(&address) {
            if let Some(&grandparent) = self.parents.get(&parent) {
                self.parents.insert(address, grandparent);
            }
            address = parent;
        }
        address
    }
}
