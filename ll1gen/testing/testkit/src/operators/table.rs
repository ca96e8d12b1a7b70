//! An operator table, and how it is written as rules and a `%precedence` block.

use crate::grammar::{Alternative, Atom, Grammar, Item, Rule, RuleId};

/// The name of the expression rule.
pub(super) const EXPRESSION: &str = "e";

#[derive(Clone, Debug)]
pub(super) struct Table {
    /// Loosest first.
    pub(super) levels: Vec<Level>,
    pub(super) forms: Vec<Form>,
    /// The literals that are an expression by themselves.
    pub(super) atoms: Vec<&'static str>,
    pub(super) parentheses: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Left,
    Right,
    Nonassoc,
    Prefix,
}

/// An alternative of the expression rule that has an operator.
#[derive(Clone, Debug)]
pub(super) struct Form {
    pub(super) shape: Shape,
    /// Several stand in a group, unless there is an `operator_rule`.
    pub(super) operators: Vec<Operator>,
    /// The rule that holds the choice of operators.
    pub(super) operator_rule: Option<String>,
    /// The rule that holds the whole form.
    pub(super) wrapper: Option<String>,
    /// The alternative's name, by which its level lists it. Its operators then share one level.
    pub(super) name: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Operator {
    pub(super) token: &'static str,
    pub(super) level: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// `op e`
    Prefix,
    /// `e op e`
    Infix,
    /// `e op`
    Postfix,
    /// `e op e ":" e`
    Conditional,
    /// `e op e "]"`
    Index,
}

impl Shape {
    /// The token that ends the middle operand, if there is one.
    pub(super) fn closer(self) -> Option<&'static str> {
        match self {
            Self::Conditional => Some(":"),
            Self::Index => Some("]"),
            Self::Prefix | Self::Infix | Self::Postfix => None,
        }
    }

    pub(super) fn ends_in_operand(self) -> bool {
        matches!(self, Self::Prefix | Self::Infix | Self::Conditional)
    }
}

impl Form {
    /// The form written inline, with its level given by token.
    pub(super) fn inline(shape: Shape, operators: Vec<Operator>) -> Self {
        Self { shape, operators, operator_rule: None, wrapper: None, name: None }
    }

    /// Adds the rules that the form needs to `rules`, and gives its alternative.
    fn write(&self, rules: &mut Vec<Rule>) -> Alternative {
        let tokens = self.operators.iter().map(|operator| vec![literal(operator.token)].into());
        let operator = match (&self.operator_rule, &self.operators[..]) {
            (Some(name), _) => add_rule(rules, name, tokens.collect()),
            (None, [only]) => literal(only.token),
            (None, _) => Atom::Group(tokens.collect()).into(),
        };
        let mut items = Vec::from_iter((self.shape != Shape::Prefix).then(operand));
        items.push(operator);
        if let Some(closer) = self.shape.closer() {
            items.extend([operand(), literal(closer)]);
        }
        items.extend(self.shape.ends_in_operand().then(operand));
        if let Some(name) = &self.wrapper {
            items = vec![add_rule(rules, name, vec![items.into()])];
        }
        Alternative { items, name: self.name.clone() }
    }
}

impl Table {
    pub(super) fn grammar(&self) -> Grammar {
        let mut rules = vec![Rule { name: EXPRESSION.to_owned(), alternatives: Vec::new() }];
        let mut choice: Vec<_> = self.forms.iter().map(|form| form.write(&mut rules)).collect();
        if self.parentheses {
            choice.push(vec![literal("("), operand(), literal(")")].into());
        }
        choice.extend(self.atoms.iter().map(|atom| Alternative::from(vec![literal(atom)])));
        rules[0].alternatives = choice;
        Grammar::new(rules)
    }

    pub(super) fn precedence_block(&self) -> String {
        let mut block = format!("%precedence {EXPRESSION} {{\n");
        for (index, level) in self.levels.iter().enumerate() {
            let keyword = match level {
                Level::Left => "left",
                Level::Right => "right",
                Level::Nonassoc => "nonassoc",
                Level::Prefix => "prefix",
            };
            let members = self.operators().filter(|(_, operator)| operator.level == index);
            let mut names: Vec<_> = members
                .map(|(form, op)| form.name.clone().unwrap_or_else(|| format!("{:?}", op.token)))
                .collect();
            names.dedup();
            block += &format!("    {keyword} {};\n", names.join(" "));
        }
        block + "}\n"
    }

    pub(super) fn operators(&self) -> impl Iterator<Item = (&Form, Operator)> {
        let forms = self.forms.iter();
        forms.flat_map(|form| form.operators.iter().map(move |&operator| (form, operator)))
    }
}

fn literal(text: &str) -> Item {
    Atom::Literal(text.to_owned()).into()
}

fn operand() -> Item {
    Atom::Rule(RuleId(0)).into()
}

fn add_rule(rules: &mut Vec<Rule>, name: &str, alternatives: Vec<Alternative>) -> Item {
    rules.push(Rule { name: name.to_owned(), alternatives });
    Atom::Rule(RuleId(rules.len() - 1)).into()
}
