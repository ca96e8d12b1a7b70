//! The optional parts of a generated parser, in use.

mod fields;
mod fold;
mod layout;
mod lossless;
mod owned;
mod rewrite;
