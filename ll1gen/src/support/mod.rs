//! What every stage may use. Nothing here knows what a grammar is.

pub(crate) mod accents;
pub(crate) mod graph;
pub(crate) mod ids;
pub(crate) mod limits;
pub(crate) mod sorted;
pub(crate) mod text;
