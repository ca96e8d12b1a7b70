//! The `^` or `\A` at the start of a pattern's branch.

use regex_syntax::hir::{Hir, HirKind, Look};

/// Where a token starts. An anchor that holds at one place holds at all later ones of this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Anywhere,
    LineStart,
    InputStart,
}

/// The place that an anchor asks for. `None` for `$`, `\b` and the like.
pub(super) fn place(look: Look) -> Option<Place> {
    match look {
        Look::StartLF | Look::StartCRLF => Some(Place::LineStart),
        Look::Start => Some(Place::InputStart),
        _ => None,
    }
}

/// What is wrong with the anchors of a part of a pattern, before which no text comes if `is_first`.
pub(super) fn fault(hir: &Hir, mut is_first: bool) -> Option<&'static str> {
    match hir.kind() {
        HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) => {
            Some("looks for an end with `$` or `\\z`")
        }
        HirKind::Look(look) if place(*look).is_none() => Some("looks for a word boundary"),
        HirKind::Look(_) if !is_first => Some("has a `^` or `\\A` that text can come before"),
        HirKind::Concat(parts) => parts.iter().find_map(|part| {
            let found = fault(part, is_first);
            is_first &= part.properties().maximum_len() == Some(0);
            found
        }),
        HirKind::Repetition(repeat) => fault(&repeat.sub, is_first && repeat.max == Some(1)),
        kind => kind.subs().iter().find_map(|part| fault(part, is_first)),
    }
}
