//! The generator's tests, in one binary. Those of compiled parsers are in `ll1gen/compiled`.

mod against_earley;
mod cases;
mod operators;
mod support;
