//! The ways to read a soft keyword or a literal that can be split, and which of them count.
//!
//! After `%soft "from" for NAME;` the lexer still gives one kind for `from`. No production has that
//! kind. They have its *readings*: a kind that the table adds for the keyword, and `NAME`.

use super::grammar::Grammar;
use crate::lex::Kind;

/// A token with a second reading.
#[derive(Clone, Copy, Debug)]
pub(super) struct Soft {
    /// The first reading.
    pub keyword: Kind,
    /// The second reading.
    pub name: Kind,
    /// For a split: the bytes of the first character, which are all that the second reading takes.
    pub length: Option<u32>,
}

/// One way to read a token that the lexer gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    /// As productions know it.
    pub kind: Kind,
    /// How many bytes of the token it takes, if not all.
    pub length: Option<u32>,
}

/// Which reading of a token wins, where several can stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ReadingPolicy {
    /// The first, even if the input then fails to parse.
    #[default]
    FirstThatStands,
    /// The first that leads to a valid input. `%lookahead *` and any `%prefer` ask for this.
    FirstThatParses,
}

impl Grammar {
    /// Whether a kind, as the lexer gives it, can be read in more ways than one.
    #[inline]
    pub(crate) fn has_readings(&self, lexed: Kind) -> bool {
        self.soft(lexed).is_some()
    }

    /// The reading by which a lexer with contextual tokens asks whether a kind can stand.
    #[inline]
    pub(crate) fn first_reading(&self, lexed: Kind) -> Kind {
        self.soft(lexed).map_or(lexed, |soft| soft.keyword)
    }

    /// The ways to read a token as the lexer gave it, best first. Most tokens have just one.
    pub(crate) fn readings(&self, lexed: Kind) -> impl Iterator<Item = Reading> {
        let first = Reading { kind: self.first_reading(lexed), length: None };
        let has_more = self.has_readings(lexed);
        // The second reading may be soft itself.
        std::iter::successors(Some(first), move |before| {
            let soft = self.soft(self.as_lexed(before.kind)).filter(|_| has_more)?;
            Some(Reading { kind: soft.name, length: soft.length.or(before.length) })
        })
    }

    /// The readings that a parse must follow, best first, each with what `take` made of it. `take`
    /// gives `None` for one that cannot stand.
    pub(crate) fn viable_readings<T>(
        &self,
        lexed: Kind,
        mut take: impl FnMut(Reading) -> Option<T>,
    ) -> impl Iterator<Item = (Reading, T)> {
        let standing = self.readings(lexed).filter_map(move |own| Some((own, take(own)?)));
        standing.take(match self.reading_policy {
            ReadingPolicy::FirstThatStands => 1,
            ReadingPolicy::FirstThatParses => usize::MAX,
        })
    }

    /// What the lexer says for a token that productions know as `kind`.
    #[must_use]
    #[inline]
    pub fn as_lexed(&self, kind: Kind) -> Kind {
        // The first readings of soft tokens are the last kinds.
        kind.index()
            .checked_sub(self.tokens.len() - self.soft_words.len())
            .map_or(kind, |at| self.soft_words[at])
    }

    #[inline]
    pub(super) fn soft(&self, lexed: Kind) -> Option<Soft> {
        self.soft.get(lexed.index()).copied().flatten()
    }
}
