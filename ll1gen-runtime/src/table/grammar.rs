//! The table as its text has it: nonterminals of productions, each with the tokens that predict it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::mistake::Mistake;
use super::placement::Placement;
use super::readings::{Reading, ReadingPolicy};
use super::tokens::{Punctuation, TokenInfo};
use crate::lex::{Gap, Kind};

/// An item of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// Takes this token.
    Token(Kind),
    /// Stands for a production of the nonterminal at this index.
    Nonterminal(u32),
    /// Runs the build action at this index.
    Action(u16),
    /// Sets aside this many values, so that a delayed action finds its own on top.
    Hold(u8),
    /// Puts back what `Hold` set aside.
    Release,
    /// Fails unless the next token passes the test with this number.
    Test(u32),
}

/// One way to read a nonterminal.
#[derive(Clone, Debug, Default)]
pub struct Production {
    /// Its items.
    pub symbols: Vec<Symbol>,
    /// The columns that predict it, sorted.
    pub predicted_by: Vec<Kind>,
    /// Whether it is also taken for every token that predicts no production of the nonterminal.
    pub is_default: bool,
}

/// A nonterminal of the rewritten grammar.
#[derive(Clone, Debug, Default)]
pub struct Nonterminal {
    /// Its name in the table.
    pub name: String,
    /// What messages call it, if they speak of it at all.
    pub called: Option<String>,
    /// The rule that it was made from, if it is no rule itself and may look far ahead.
    pub(crate) rule: Option<String>,
    /// Where a token predicts several of these, more lookahead decides.
    pub productions: Vec<Production>,
    /// The columns that predict any of its productions, sorted.
    pub first: Vec<Kind>,
}

impl Nonterminal {
    /// Whether it can match no token.
    #[must_use]
    pub fn is_nullable(&self) -> bool {
        self.productions.iter().any(|production| production.is_default)
    }

    /// The indices of the productions that a token predicts, or else of the default.
    pub fn predicted(&self, token: Kind) -> impl Iterator<Item = usize> {
        let is_listed = self.first.binary_search(&token).is_ok();
        let predicts = move |production: &Production| match is_listed {
            true => production.predicted_by.binary_search(&token).is_ok(),
            false => production.is_default,
        };
        self.productions.iter().enumerate().filter(move |(_, p)| predicts(p)).map(|(at, _)| at)
    }
}

/// A build action, as generated code describes it.
#[derive(Clone, Copy, Debug)]
pub struct Action<Name> {
    /// What the table's text calls it.
    pub name: Name,
    /// How many values it takes.
    pub takes: usize,
    /// How many it leaves in their place.
    pub gives: usize,
    /// Whether it makes a node of the typed tree. An enum without fields is none.
    pub builds_node: bool,
}

/// How many tokens a decision looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lookahead {
    Tokens(usize),
    Unbounded,
}

impl Default for Lookahead {
    fn default() -> Self {
        Self::Tokens(1)
    }
}

/// A token of `%insert`.
#[derive(Clone, Debug)]
pub(crate) struct Insertion {
    pub kind: Kind,
    /// The tokens before which it is inserted within a line.
    pub before: Vec<Kind>,
}

impl Insertion {
    /// Whether it may stand before a token, as the lexer gives that.
    pub fn may_precede(&self, kind: Kind, gap: Gap) -> bool {
        gap == Gap::NewLine || kind == Kind::END || self.before.contains(&kind)
    }
}

/// A whole table, before it is fused.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// By the index of a kind of token.
    pub tokens: Vec<TokenInfo>,
    /// The nonterminals, in the order of the text.
    pub nonterminals: Vec<Nonterminal>,
    /// The names of the entry points, and the indices of their nonterminals.
    pub entries: Vec<(String, u32)>,
    /// The kinds that productions can hold and an input can have, in an order that naming a literal
    /// does not change: literals by their text, other tokens as declared, and the end.
    pub(crate) kinds: Vec<Kind>,
    /// Those of the typed tree, and after them those that only the lossless tree tells apart.
    pub(crate) actions: Vec<Action<String>>,
    /// By action. Without `has_fields`, all that is known is that each joins its parts.
    pub(crate) placements: Arc<[Placement]>,
    /// Whether the text says which field each part fills, as it does for the lossless tree.
    pub(crate) has_fields: bool,
    /// For each action that only the lossless tree has: what the typed tree runs instead, if anything.
    pub(crate) typed_actions: Vec<Option<u16>>,
    pub(crate) lookahead: Lookahead,
    pub(crate) reading_policy: ReadingPolicy,
    pub(crate) has_error_productions: bool,
    /// By the index of a kind as the lexer gives it. Empty for one that has just one reading.
    pub(super) readings: Vec<Vec<Reading>>,
    pub(super) columns: Columns,
    pub(crate) insertions: Vec<Insertion>,
    /// The signs after which the end of a line is none.
    pub(crate) line_joins: Vec<String>,
    /// The tokens that `%layout` makes: `NEWLINE`, `INDENT` and `DEDENT`.
    pub(crate) layout: Option<[Kind; 3]>,
    /// The token that `%newline` makes of a line end.
    pub(crate) line_end: Option<Kind>,
    /// The shortest opener and closer of each delimited token, such as `/*` and `*/`.
    pub(crate) delimiters: Vec<[String; 2]>,
    /// The words of `%describe`, by the name of a rule or a set, or the spelling of a token.
    pub(crate) descriptions: FxHashMap<String, String>,
    /// The sets that have such words, each with its members. Factoring may leave them no row.
    pub(crate) described_sets: Vec<(String, Vec<Kind>)>,
    pub(crate) mistakes: Vec<Mistake>,
    /// Whether the texts of those match in any letter case.
    pub(crate) ignores_case: bool,
    /// The names of the rules as written, for completion.
    pub(crate) rules: Vec<String>,
    /// For each action that builds a rule's node: the index of that rule.
    pub(crate) rule_ended_by: FxHashMap<u16, u32>,
}

impl Grammar {
    /// How `expected` spells a kind of token.
    #[must_use]
    pub fn spelling(&self, kind: Kind) -> &str {
        &self.info(kind).spelling
    }

    /// What is known of the token of any column.
    #[inline]
    pub(crate) fn info(&self, kind: Kind) -> &TokenInfo {
        &self.tokens[self.as_lexed(kind).index()]
    }

    /// The text of a literal.
    pub(crate) fn literal(&self, kind: Kind) -> Option<&str> {
        self.info(kind).text.as_deref()
    }

    /// The `kinds` in the order in which recovery tries them. A named token shows in the tree as
    /// missing, where a keyword might pass for real.
    pub(crate) fn named_kinds_first(&self) -> impl Iterator<Item = Kind> {
        let literals = self.kinds.partition_point(|&kind| self.literal(kind).is_some());
        self.kinds[literals..].iter().chain(&self.kinds[..literals]).copied()
    }

    pub(crate) fn role(&self, kind: Kind) -> Punctuation {
        self.info(kind).role
    }

    /// The closer of a bracket's pair, with +1 if the bracket opens and -1 if it closes.
    pub(crate) fn bracket(&self, kind: Kind) -> Option<(Kind, isize)> {
        match self.role(kind) {
            Punctuation::Opens(closer) => Some((closer, 1)),
            Punctuation::Closes => Some((self.as_lexed(kind), -1)),
            _ => None,
        }
    }

    pub(crate) fn is_indent(&self, kind: Kind) -> bool {
        self.layout.is_some_and(|[_, indent, _]| self.as_lexed(kind) == indent)
    }

    pub(crate) fn is_dedent(&self, kind: Kind) -> bool {
        self.layout.is_some_and(|[_, _, dedent]| self.as_lexed(kind) == dedent)
    }

    pub(crate) fn is_indentation(&self, kind: Kind) -> bool {
        self.is_indent(kind) || self.is_dedent(kind)
    }

    /// Whether it is a token without text that `%insert` makes.
    pub(crate) fn is_inserted(&self, kind: Kind) -> bool {
        self.insertions.iter().any(|insertion| insertion.kind == self.as_lexed(kind))
    }

    /// The text of a literal that is a word.
    pub(crate) fn keyword(&self, kind: Kind) -> Option<&str> {
        self.literal(kind).filter(|text| text.starts_with(char::is_alphabetic))
    }

    /// The words that `%describe` gives a token, a set or a rule.
    pub(crate) fn description(&self, name: &str) -> Option<&str> {
        self.descriptions.get(name).map(String::as_str)
    }

    /// Gives `update` each nonterminal with its index, again and again, until it reports no change.
    pub(crate) fn until_settled(&self, mut update: impl FnMut(usize, &Nonterminal) -> bool) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // Grammars tend to use a rule before they define it.
            for (index, nonterminal) in self.nonterminals.iter().enumerate().rev() {
                has_changed |= update(index, nonterminal);
            }
        }
    }

    /// What the typed tree runs for an action of a production.
    pub(crate) fn typed_action(&self, action: u16) -> Option<u16> {
        let first_lossless = self.actions.len() - self.typed_actions.len();
        let lossless = usize::from(action).checked_sub(first_lossless);
        lossless.map_or(Some(action), |index| self.typed_actions[index])
    }
}
