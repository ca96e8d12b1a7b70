//! The tokens that were read ahead of the driver, by the place before each.

use rustc_hash::FxHashMap;

use crate::lex::{Checkpoint, Lexeme};
use crate::text::Span;

/// Recovery reads the same few thousand tokens again and again.
const MAX_RECOVERY_SLOTS: usize = 4_096;
/// Prediction goes back less far, and a valid input should not pay for clearing many slots.
const MAX_PREDICTION_SLOTS: usize = 1_024;

/// A token as the source gave it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexed {
    pub token: Lexeme,
    pub after: Checkpoint,
    /// For recovery: its column, if it is the first thing on its line and has text.
    pub indent: Option<u32>,
}

/// For whom tokens are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A contextual token stays as it was first read, since all parses that come to its place were
    /// still followed then.
    #[default]
    Prediction,
    /// Each stack is asked anew about a contextual token, and a lexical mistake is one token.
    Recovery,
    /// As for recovery, but only to word the first error. No token is read twice.
    Diagnosis,
    /// As for recovery, but the text ends in a caret at this offset. The token that is being typed
    /// there counts as the end.
    Completion { caret: u32 },
}

#[derive(Debug, Default)]
pub(super) struct Buffer {
    pub purpose: Purpose,
    /// The tokens that do not depend on the parser. Each place has one slot, which it shares.
    slots: Vec<Option<(Checkpoint, Lexed)>>,
    /// For prediction: those that do. They cannot be read again, so none is dropped early.
    pub contextual: FxHashMap<Checkpoint, Lexed>,
    /// The furthest offset from which any token was read.
    pub reach: u32,
    /// For recovery: whole lines that are read as if they were blank. Sorted.
    pub hidden: Vec<Span>,
}

impl Buffer {
    pub fn new(purpose: Purpose) -> Self {
        Self { purpose, ..Self::default() }
    }

    #[inline(always)]
    pub fn get(&self, at: Checkpoint) -> Option<&Lexed> {
        match self.slots.get(self.slot(at))? {
            Some((before, lexed)) if *before == at => Some(lexed),
            _ => self.contextual.get(&at),
        }
    }

    #[inline]
    pub fn keep(&mut self, at: Checkpoint, lexed: Lexed, is_contextual: bool, text_len: usize) {
        if self.slots.is_empty() {
            let count = match self.purpose {
                Purpose::Prediction => (text_len / 16).min(MAX_PREDICTION_SLOTS),
                Purpose::Diagnosis => 1,
                Purpose::Recovery | Purpose::Completion { .. } => text_len.min(MAX_RECOVERY_SLOTS),
            };
            self.slots = vec![None; count.next_power_of_two()];
        }
        self.reach = self.reach.max(at.offset);
        if !is_contextual {
            let slot = self.slot(at);
            self.slots[slot] = Some((at, lexed));
        } else if self.purpose == Purpose::Prediction {
            self.contextual.insert(at, lexed);
        }
    }

    /// Changes what is hidden, and forgets the tokens that were read otherwise.
    pub fn change_hidden(&mut self) -> &mut Vec<Span> {
        self.slots.fill(None);
        &mut self.hidden
    }

    #[inline(always)]
    fn slot(&self, at: Checkpoint) -> usize {
        at.offset.wrapping_add(at.state.wrapping_mul(61)) as usize
            & self.slots.len().wrapping_sub(1)
    }
}
