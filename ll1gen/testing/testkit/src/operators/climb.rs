//! Precedence climbing over an operator table.

use super::table::{EXPRESSION, Form, Level, Operator, Shape, Table};
use crate::input::{END_OF_INPUT, Input, Rejection, quote};
use crate::tree::{Child, Tree};

pub(super) fn parse(table: &Table, input: &Input) -> Result<Tree, Rejection> {
    climb(table, input).map_err(|index| {
        // The climber stops at the first bad token, so a token is expected if it gets past it.
        let before = input.tokens()[..index].join(" ");
        let passes = |literal: &&str| {
            climb(table, &Input::new(&format!("{before} {literal}"))).err() != Some(index)
        };
        let grammar = table.grammar();
        let literals = grammar.literals().into_iter().filter(passes).map(quote);
        let end = climb(table, &Input::new(&before)).is_ok().then(|| END_OF_INPUT.to_owned());
        input.reject(index, literals.chain(end).collect())
    })
}

/// Gives the tree, or the index of the first bad token.
fn climb(table: &Table, input: &Input) -> Result<Tree, usize> {
    let mut climber = Climber { table, input, tokens: input.tokens(), next: 0 };
    let tree = climber.expression(0);
    tree.filter(|_| climber.next == climber.tokens.len()).ok_or(climber.next)
}

/// A method that gives `None` leaves `next` at the bad token.
struct Climber<'a> {
    table: &'a Table,
    input: &'a Input,
    tokens: Vec<&'a str>,
    next: usize,
}

impl<'a> Climber<'a> {
    /// An operand and all the operators after it of level `loosest` or tighter.
    fn expression(&mut self, loosest: usize) -> Option<Tree> {
        let start = self.next;
        let mut tree = self.operand()?;
        while let Some((form, operator)) = self.continuation()
            && operator.level >= loosest
        {
            tree = self.form(form, operator, start, vec![Child::Node(tree)])?;
            let chained = self.continuation().is_some_and(|(_, next)| next.level == operator.level);
            if chained && self.table.levels[operator.level] == Level::Nonassoc {
                return None;
            }
        }
        Some(tree)
    }

    fn operand(&mut self) -> Option<Tree> {
        let start = self.next;
        if let Some((form, operator)) = self.operator(|shape| shape == Shape::Prefix) {
            return self.form(form, operator, start, Vec::new());
        }
        let children = if self.table.parentheses && self.peek() == Some("(") {
            vec![self.token("(")?, Child::Node(self.expression(0)?), self.token(")")?]
        } else {
            vec![self.table.atoms.iter().find_map(|atom| self.token(atom))?]
        };
        Some(self.node(EXPRESSION, start, children))
    }

    /// The rest of a form from its operator on, after the `children` that begin at token `start`.
    fn form(
        &mut self,
        form: &Form,
        operator: Operator,
        start: usize,
        mut children: Vec<Child>,
    ) -> Option<Tree> {
        let token = self.token(operator.token)?;
        children.push(match &form.operator_rule {
            Some(rule) => Child::Node(self.node(rule, self.next - 1, vec![token])),
            None => token,
        });
        if let Some(closer) = form.shape.closer() {
            children.extend([Child::Node(self.expression(0)?), self.token(closer)?]);
        }
        if form.shape.ends_in_operand() {
            let loosest = match self.table.levels[operator.level] {
                Level::Right => operator.level,
                Level::Left | Level::Nonassoc | Level::Prefix => operator.level + 1,
            };
            children.push(Child::Node(self.expression(loosest)?));
        }
        if let Some(rule) = &form.wrapper {
            children = vec![Child::Node(self.node(rule, start, children))];
        }
        Some(self.node(EXPRESSION, start, children))
    }

    /// The next token, as an operator that follows a left operand.
    fn continuation(&self) -> Option<(&'a Form, Operator)> {
        self.operator(|shape| shape != Shape::Prefix)
    }

    fn operator(&self, wanted: fn(Shape) -> bool) -> Option<(&'a Form, Operator)> {
        let next = self.peek()?;
        self.table.operators().find(|(form, op)| wanted(form.shape) && op.token == next)
    }

    fn peek(&self) -> Option<&'a str> {
        self.tokens.get(self.next).copied()
    }

    fn token(&mut self, text: &str) -> Option<Child> {
        (self.peek()? == text).then(|| {
            self.next += 1;
            Child::Token(text.to_owned())
        })
    }

    fn node(&self, rule: &str, start: usize, children: Vec<Child>) -> Tree {
        Tree { rule: rule.to_owned(), span: self.input.span_of(start..self.next), children }
    }
}
