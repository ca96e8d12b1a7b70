//! The optional parts of a generated parser, in use.

mod fold;
mod lossless;
mod owned;
