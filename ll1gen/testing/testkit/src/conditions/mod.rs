//! Conditions, flags, sets and inserted tokens: what they mean, and random grammars with them.

mod random;
mod reference;
mod spell_out;
mod viable;

use std::fmt::{self, Display, Formatter};

pub use random::random_conditional_grammar;
pub use reference::Reference;

use crate::grammar::{Atom, Grammar};

/// The text of the token that `%insert` lets an input leave out.
const SEMICOLON: &str = ";";
/// The text of the token that soft keywords can be read as.
const NAME: &str = "n";

/// Each flag's number, and whether it is on.
pub(crate) type FlagStates = Vec<(usize, bool)>;
/// A token's text, and the blanks before it.
type Seen<'a> = (&'a str, &'a str);

/// What a grammar with conditions declares. Its tokens are single characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declarations {
    /// How many flags there are. They are called `F0`, `F1` and so on.
    pub flags: usize,
    /// The members of `S0`, `S1` and so on. One that has an empty text is that of `%insert`.
    pub sets: Vec<Vec<&'static str>>,
    /// The tokens after `before` in that `%insert`.
    pub before: Vec<&'static str>,
    /// The soft keywords.
    pub soft: Vec<&'static str>,
}

/// What must hold at a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// `%same_line`, or with `false` its opposite.
    SameLine(bool),
    /// `%adjacent`, or with `false` its opposite.
    Adjacent(bool),
    /// None of these runs of tokens, sets and the two above comes next.
    Not(Vec<Vec<Atom>>),
    /// The flags are so.
    Flags(FlagStates),
}

/// How far a forbidden run has come.
enum Progress<'a> {
    Missed,
    Matched,
    Left(&'a [Atom]),
}

impl Declarations {
    /// Whether a token of the input can be what a rule wants.
    pub(crate) fn reads_as(&self, text: &str, wanted: &str) -> bool {
        text == wanted || wanted == NAME && self.soft.contains(&text)
    }

    pub(crate) fn token_text(&self, text: &str) -> String {
        if text == NAME && !self.soft.is_empty() { "NAME".into() } else { format!("{text:?}") }
    }

    /// Takes a forbidden run past one token.
    fn advance<'a>(&self, mut run: &'a [Atom], (text, gap): Seen<'_>) -> Progress<'a> {
        let text = if text.is_empty() { SEMICOLON } else { text };
        while let Some((first, rest)) = run.split_first() {
            let fits = match first {
                Atom::Condition(own) => own.holds(self, &[(text, gap)]),
                Atom::Literal(own) => own == text,
                Atom::Set(set) => self.sets[*set].contains(&text),
                _ => unreachable!("a run has only tokens and gaps"),
            };
            match first {
                _ if !fits => return Progress::Missed,
                Atom::Literal(_) | Atom::Set(_) if !rest.is_empty() => return Progress::Left(rest),
                _ => run = rest,
            }
        }
        Progress::Matched
    }
}

impl Condition {
    /// Whether it holds before these tokens, of which the last is the end of the input.
    pub(crate) fn holds(&self, declarations: &Declarations, coming: &[Seen<'_>]) -> bool {
        let comes = |mut run: &[Atom]| {
            for &token in coming {
                match declarations.advance(run, token) {
                    Progress::Missed => break,
                    Progress::Matched => return true,
                    Progress::Left(rest) => run = rest,
                }
            }
            false
        };
        match self {
            Self::SameLine(wanted) => coming[0].1.contains('\n') != *wanted,
            Self::Adjacent(wanted) => coming[0].1.is_empty() == *wanted,
            Self::Not(runs) => !runs.iter().any(|run| comes(run)),
            Self::Flags(_) => unreachable!("flags are spelt out"),
        }
    }

    pub(crate) fn text(&self, grammar: &Grammar) -> String {
        let run = |run: &Vec<Atom>| {
            Vec::from_iter(run.iter().map(|own| grammar.atom_text(own))).join(" ")
        };
        match self {
            Self::SameLine(true) => "%same_line".into(),
            Self::SameLine(false) => "!(%same_line)".into(),
            Self::Adjacent(true) => "%adjacent".into(),
            Self::Adjacent(false) => "!(%adjacent)".into(),
            Self::Not(runs) => format!("!({})", Vec::from_iter(runs.iter().map(run)).join(" | ")),
            Self::Flags(flags) => flag_list(flags),
        }
    }
}

pub(crate) fn flag_list(flags: &FlagStates) -> String {
    let word = |&(flag, is_on): &(usize, bool)| format!("{}F{flag}", if is_on { '+' } else { '~' });
    format!("[{}]", Vec::from_iter(flags.iter().map(word)).join(", "))
}

impl Display for Declarations {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let list = |tokens: &[&str], separator| {
            Vec::from_iter(tokens.iter().map(|own| self.token_text(own))).join(separator)
        };
        writeln!(f, r#"%skip SPACE = r"\s+";"#)?;
        (0..self.flags).try_for_each(|flag| writeln!(f, "%flag F{flag};"))?;
        for (index, members) in self.sets.iter().enumerate() {
            let before = if self.before.is_empty() { "" } else { " before " };
            match members.contains(&"") {
                true => {
                    writeln!(f, "%insert S{index} = \";\"{before}{};", list(&self.before, " "))?
                }
                false => writeln!(f, "%set S{index} = {};", list(members, " | "))?,
            }
        }
        if !self.soft.is_empty() {
            writeln!(f, "%token NAME = r\"[{NAME}{}]\";", self.soft.concat())?;
            writeln!(f, "%soft {} for NAME;", list(&self.soft, " "))?;
        }
        Ok(())
    }
}
