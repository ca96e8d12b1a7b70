//! The seam through which a tree leaves the parser.

use crate::lex::Lexeme;
use crate::text::Span;

/// Makes something of the tokens and actions that the driver meets.
pub trait TreeSink {
    /// Whether `shift` must be told if a soft keyword was taken as the keyword or as a name.
    const NEEDS_READINGS: bool = false;

    /// Whether `act` is told of the ends of alternatives with `=> _`, where the table has them.
    const IS_LOSSLESS: bool = false;

    /// The index of every action is below this. The driver checks it, so that `act` need not.
    const ACTION_LIMIT: u32 = 1 << 16;

    /// Pushes a token as a value.
    fn shift(&mut self, token: Lexeme);

    /// As `shift`, for a token that is known to have text.
    #[inline(always)]
    fn shift_text(&mut self, token: Lexeme) {
        self.shift(token);
    }

    /// Runs an action. The next token starts at `ahead`.
    fn act(&mut self, action: u16, ahead: u32);

    /// Sets aside the top values.
    fn hold(&mut self, depth: usize);

    /// Puts back what `hold` set aside.
    fn release(&mut self);

    /// Is told of the end of the input, once that is accepted.
    #[inline(always)]
    fn finish(&mut self, _end: Lexeme) {}

    /// Forgets all values.
    fn reset(&mut self);

    /// The production to follow at a decision that took more than one token.
    fn choose(&mut self, choice: Choice) -> usize {
        choice.production
    }
}

/// The outcome of a decision that took more than one token.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// The index of the nonterminal.
    pub nonterminal: usize,
    /// The index in that nonterminal of the production that won.
    pub production: usize,
    /// A later production that may read the same input just as well.
    pub rival: Option<usize>,
    /// The token at which the decision stands.
    pub at: Span,
}
