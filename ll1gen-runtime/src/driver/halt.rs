//! The ways in which a pass of the driver can fail.

use crate::predict::Undecided;
use crate::text::Span;

/// Why the driver stopped early, and where.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    /// At this token, for a mistake or for want of an answer from prediction.
    Undecided(Undecided, Span),
    /// At this node.
    TooDeep(Span),
    /// After this token. The budget says why.
    Interrupted(Span),
}
