//! The ways to read a token, and which of them count.
//!
//! After `%soft "from" for NAME;` the lexer still gives one kind for `from`. No production has that
//! kind. They have its *readings*: a kind that the table adds for the keyword, and `NAME`. A
//! literal that can be split has readings too, and so has a token that can make promises: see
//! `columns`.

use super::grammar::Grammar;
use crate::lex::Kind;

/// One way to read a token that the lexer gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    /// As productions know it, or a variant of that.
    pub kind: Kind,
    /// How many bytes of the token it takes, if not all.
    pub length: Option<u32>,
    /// How many better ones there are.
    pub index: u32,
}

/// Which reading of a token wins, where several can stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ReadingPolicy {
    /// The first, even if the input then fails to parse. But a promise must hold.
    #[default]
    FirstThatStands,
    /// The first that leads to a valid input. `%lookahead *` and any `%prefer` ask for this.
    FirstThatParses,
}

impl Grammar {
    /// Whether a kind, as the lexer gives it, can be read in more ways than one.
    #[inline]
    pub(crate) fn has_readings(&self, lexed: Kind) -> bool {
        self.readings.get(lexed.index()).is_some_and(|own| !own.is_empty())
    }

    /// Whether any kind can.
    pub(crate) fn has_any_readings(&self) -> bool {
        !self.readings.is_empty()
    }

    /// Whether `takes` holds of a token as itself, and not as a name or split. That is what a lexer
    /// with contextual tokens asks.
    #[inline(always)]
    pub(crate) fn stands_as_itself(
        &self,
        lexed: Kind,
        mut takes: impl FnMut(Kind) -> bool,
    ) -> bool {
        if !self.has_readings(lexed) {
            return takes(lexed);
        }
        let mut own = self.readings(lexed).take_while(|own| self.as_lexed(own.kind) == lexed);
        own.any(|reading| takes(reading.kind))
    }

    /// The ways to read a token as the lexer gave it, best first. Most tokens have just one.
    #[inline]
    pub(crate) fn readings(&self, lexed: Kind) -> impl Iterator<Item = Reading> {
        let listed = self.readings.get(lexed.index()).map_or(&[][..], Vec::as_slice);
        let only = listed.is_empty().then_some(Reading { kind: lexed, length: None, index: 0 });
        only.into_iter().chain(listed.iter().copied())
    }

    /// The readings that a parse must follow, best first, each with what `take` made of it. `take`
    /// gives `None` for one that cannot stand.
    pub(crate) fn viable_readings<T>(
        &self,
        lexed: Kind,
        mut take: impl FnMut(Reading) -> Option<T>,
    ) -> impl Iterator<Item = (Reading, T)> {
        let mut settled = None;
        self.readings(lexed).filter_map(move |own| {
            let kind = self.kind_of(own.kind);
            let taken = settled.is_none_or(|first| first == kind).then(|| take(own))??;
            if self.reading_policy == ReadingPolicy::FirstThatStands {
                settled = Some(kind);
            }
            Some((own, taken))
        })
    }
}
