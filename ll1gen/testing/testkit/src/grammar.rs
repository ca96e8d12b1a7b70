//! An EBNF grammar whose tokens are all literals, and its text as a `.ll1` file.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use crate::conditions::{Condition, Declarations, FlagStates, flag_list};

/// A grammar. `to_string()` gives a `.ll1` file that skips spaces, and `parse()` reads one back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    /// The rules, in the order they are written.
    pub rules: Vec<Rule>,
    /// The entry points: at least one.
    pub starts: Vec<RuleId>,
    /// The `%lookahead` declaration, if any.
    pub lookahead: Option<Lookahead>,
    /// The rules of `%prefer`.
    pub preferred: Vec<RuleId>,
    /// The `%precedence` block, if any.
    pub precedence: Option<Precedence>,
    /// Its flags, its sets and the like.
    pub declarations: Declarations,
}

/// `%precedence rule { … }`, whose levels list alternatives by name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// The rule of the operands.
    pub rule: RuleId,
    /// Loosest first: `left`, `right` or `prefix`, and the names on that level.
    pub levels: Vec<(&'static str, Vec<String>)>,
}

/// A place in [`Grammar::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub usize);

/// What `%lookahead` allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookahead {
    /// `%lookahead N;`
    Tokens(u8),
    /// `%lookahead *;`
    Adaptive,
}

/// `name = alternative | alternative;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The name, which is also the head of the rule's nodes in a tree.
    pub name: String,
    /// At least one.
    pub alternatives: Vec<Alternative>,
}

/// One choice of a rule or a group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// None for the empty alternative.
    pub items: Vec<Item>,
    /// The `=> Name` at its end.
    pub name: Option<String>,
}

/// `label:atom*`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// The name of its field in the AST.
    pub label: Option<String>,
    /// What is matched.
    pub atom: Atom,
    /// How often, if not exactly once.
    pub repeat: Option<Repeat>,
}

/// What an item matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    /// A token with exactly this text.
    Literal(String),
    /// A rule.
    Rule(RuleId),
    /// Alternatives in parentheses.
    Group(Vec<Alternative>),
    /// One token of the set at this index.
    Set(usize),
    /// A rule or a group with some flags changed.
    Flagged(Box<Atom>, FlagStates),
    /// What must hold here.
    Condition(Condition),
}

/// The sign after an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// `?`
    Optional,
    /// `*`
    Star,
    /// `+`
    Plus,
    /// `*?`
    Lazy,
}

impl Grammar {
    /// A grammar without declarations, whose entry point is its first rule.
    pub fn new(rules: Vec<Rule>) -> Self {
        let starts = vec![RuleId(0)];
        Self {
            rules,
            starts,
            lookahead: None,
            preferred: Vec::new(),
            precedence: None,
            declarations: Declarations::default(),
        }
    }

    /// The name of a rule.
    pub fn name(&self, rule: RuleId) -> &str {
        &self.rules[rule.0].name
    }

    /// The rule of that name.
    pub fn find(&self, name: &str) -> Option<RuleId> {
        let place = self.rules.iter().position(|rule| rule.name == name);
        place.map(RuleId)
    }

    /// The text of every literal, sorted, each once.
    pub fn literals(&self) -> Vec<&str> {
        let texts = self.rules.iter().flat_map(Rule::atoms);
        let texts = texts.filter_map(|atom| match atom {
            Atom::Literal(text) => Some(text.as_str()),
            _ => None,
        });
        Vec::from_iter(texts.collect::<BTreeSet<_>>())
    }

    /// The same grammar with a `%lookahead` declaration.
    pub fn with_lookahead(mut self, lookahead: Lookahead) -> Self {
        self.lookahead = Some(lookahead);
        self
    }

    fn choice_text(&self, alternatives: &[Alternative]) -> String {
        let texts = alternatives.iter().map(|alternative| {
            let items = alternative.items.iter().map(|item| self.item_text(item));
            let mut words: Vec<_> = items.collect();
            if words.is_empty() {
                words.push("%empty".to_owned());
            }
            words.extend(alternative.name.iter().map(|name| format!("=> {name}")));
            words.join(" ")
        });
        texts.collect::<Vec<_>>().join(" | ")
    }

    pub(crate) fn atom_text(&self, atom: &Atom) -> String {
        match atom {
            Atom::Literal(text) => self.declarations.token_text(text),
            Atom::Rule(rule) => self.name(*rule).to_owned(),
            Atom::Group(alternatives) => format!("({})", self.choice_text(alternatives)),
            Atom::Set(index) => format!("S{index}"),
            Atom::Flagged(inner, flags) => self.atom_text(inner) + &flag_list(flags),
            Atom::Condition(condition) => condition.text(self),
        }
    }

    fn item_text(&self, item: &Item) -> String {
        let label = item.label.as_ref().map(|label| format!("{label}:"));
        let atom = self.atom_text(&item.atom);
        let repeat = match item.repeat {
            None => "",
            Some(Repeat::Optional) => "?",
            Some(Repeat::Star) => "*",
            Some(Repeat::Plus) => "+",
            Some(Repeat::Lazy) => "*?",
        };
        format!("{}{atom}{repeat}", label.unwrap_or_default())
    }
}

pub(crate) const SKIP_SPACES: &str = r#"%skip SPACE = r" +";"#;

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.declarations == Declarations::default() {
            true => writeln!(f, "{SKIP_SPACES}")?,
            false => write!(f, "{}", self.declarations)?,
        }
        if self.starts != [RuleId(0)] {
            let names: Vec<_> = self.starts.iter().map(|&rule| self.name(rule)).collect();
            writeln!(f, "%start {};", names.join(", "))?;
        }
        match self.lookahead {
            Some(Lookahead::Tokens(count)) => writeln!(f, "%lookahead {count};")?,
            Some(Lookahead::Adaptive) => writeln!(f, "%lookahead *;")?,
            None => {}
        }
        if !self.preferred.is_empty() {
            let names: Vec<_> = self.preferred.iter().map(|&rule| self.name(rule)).collect();
            writeln!(f, "%prefer {};", names.join(" "))?;
        }
        if let Some(Precedence { rule, levels }) = &self.precedence {
            write!(f, "%precedence {} {{", self.name(*rule))?;
            for (binding, names) in levels {
                write!(f, " {binding} {};", names.join(" "))?;
            }
            writeln!(f, " }}")?;
        }
        for rule in &self.rules {
            let body = self.choice_text(&rule.alternatives);
            writeln!(f, "{} = {body};", rule.name)?;
        }
        Ok(())
    }
}

impl Rule {
    /// Every atom of the rule, those inside groups included.
    pub(crate) fn atoms(&self) -> Vec<&Atom> {
        let mut atoms = Vec::new();
        let mut pending: Vec<_> = self.alternatives.iter().collect();
        while let Some(alternative) = pending.pop() {
            for item in &alternative.items {
                let atom =
                    if let Atom::Flagged(inner, _) = &item.atom { inner } else { &item.atom };
                atoms.push(atom);
                if let Atom::Group(alternatives) = atom {
                    pending.extend(alternatives);
                }
            }
        }
        atoms
    }
}

/// Calls `change` on each item, and then on those inside it.
pub(crate) fn each_item(alternatives: &mut [Alternative], change: &mut impl FnMut(&mut Item)) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        change(item);
        if let Atom::Group(inner) = &mut item.atom {
            each_item(inner, change);
        }
    }
}

impl From<Vec<Item>> for Alternative {
    fn from(items: Vec<Item>) -> Self {
        Self { items, name: None }
    }
}

impl From<Atom> for Item {
    fn from(atom: Atom) -> Self {
        Self { label: None, atom, repeat: None }
    }
}
