//! Pest's parsers, whose pairs are then turned into the same tree as the hand-written parser's.

pub mod demo;
pub mod json;
