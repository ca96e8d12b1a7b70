//! Tests of generated code.

mod agreement;
mod configured;
mod fields;
mod lexing;
mod reference;
mod released;
mod shapes;
mod templates;
