//! What each name means at each place of a program.

use std::collections::BTreeMap;
use std::iter::successors;
use std::rc::Rc;

use ll1gen_runtime::{Report, Span, Token};

use crate::demo::{Function, Stmt};
use crate::error::{Error, Result};
use crate::memory::List;

/// The names of one run of a block, whose variables hold values of type `V`.
pub struct Scope<'a, V> {
    outer: Option<Rc<Self>>,
    /// By name, and by the offset in the source from which the name has that meaning.
    names: BTreeMap<(&'a str, usize), Binding<'a>>,
    /// The arguments, and then one value for each `let` that has run.
    values: List<V>,
}

#[derive(Clone, Copy)]
enum Binding<'a> {
    Variable { slot: usize, declared: Span },
    Function(&'a Function<'a>),
}

/// What a name stands for.
pub enum Found<'a, V> {
    /// A variable with this value.
    Variable(V),
    /// A function, and the scope that declares it.
    Function(&'a Function<'a>, Rc<Scope<'a, V>>),
}

impl<'a, V: Clone> Scope<'a, V> {
    /// The scope of `stmts`, in which `params` have the values `args`.
    pub fn new(
        outer: Option<&Rc<Self>>,
        params: &[Token<'a>],
        args: List<V>,
        stmts: &[Stmt<'a>],
        span: Span,
    ) -> Result<Rc<Self>> {
        let mut names = BTreeMap::new();
        let lets = stmts.iter().filter_map(|stmt| match *stmt {
            Stmt::Let { name, span, .. } => Some((name, span.end())),
            _ => None,
        });
        for (slot, (name, from)) in params.iter().map(|&name| (name, 0)).chain(lets).enumerate() {
            names.insert((name.text(), from), Binding::Variable { slot, declared: name.span() });
        }
        for stmt in stmts {
            if let Stmt::Function { function, .. } = stmt {
                names.insert((function.name.text(), 0), Binding::Function(function));
            }
        }
        // A node of the map has room for about a dozen names, however few it holds.
        args.charge((names.len() + 12) * size_of::<(&str, usize, Binding)>(), span)?;
        Ok(Rc::new(Self { outer: outer.cloned(), names, values: args }))
    }

    /// Gives the next `let` of this scope its value. They run in the order of the source.
    pub fn define_next(&self, value: V, span: Span) -> Result<()> {
        self.values.push(value, span)
    }

    /// What `name` stands for at its place in the source, if the program declares it.
    pub fn get(self: &Rc<Self>, name: Token<'a>) -> Result<Option<Found<'a, V>>> {
        Ok(self.resolve(name)?.map(|(scope, binding)| match binding {
            Binding::Variable { slot, .. } => Found::Variable(scope.values.get(slot)),
            Binding::Function(function) => Found::Function(function, Rc::clone(scope)),
        }))
    }

    /// Stores a value in the variable `name`.
    pub fn assign(self: &Rc<Self>, name: Token<'a>, value: V) -> Result<()> {
        let label = match self.resolve(name)? {
            Some((scope, Binding::Variable { slot, .. })) => {
                scope.values.set(slot, value);
                return Ok(());
            }
            Some((_, Binding::Function(_))) => "this is a function",
            None => "no `let` declares it before this place",
        };
        Err(Error::at(name.span(), format!("cannot assign to `{name}`"), label))
    }

    fn resolve(self: &Rc<Self>, name: Token<'a>) -> Result<Option<(&Rc<Self>, Binding<'a>)>> {
        let so_far = (name.text(), 0)..=(name.text(), name.span().start());
        let found = successors(Some(self), |scope| scope.outer.as_ref())
            .find_map(|scope| Some((scope, *scope.names.range(so_far.clone()).next_back()?.1)));
        // A function may be called from above a `let` that it uses.
        if let Some((scope, Binding::Variable { slot, declared })) = found
            && slot >= scope.values.len()
        {
            let report = Report::error(format!("`{name}` has no value yet"))
                .label(name.span(), "used here")
                .label(declared, "this `let` has not run");
            return Err(report.into());
        }
        Ok(found)
    }
}
