//! The optional parts of a generated parser, in use.

mod fold;
mod layout;
mod lossless;
mod owned;
