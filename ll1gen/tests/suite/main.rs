//! The generator's tests, in one binary. Those of compiled parsers are in `ll1gen/testing/compiled`.

mod advice;
mod against_earley;
mod bounds;
mod building;
mod cases;
mod completion;
mod conditions;
mod disagreement;
mod fuzz;
mod growth;
mod lexing;
mod limits;
mod lookahead;
mod messages;
mod mistakes;
mod operators;
mod prediction;
mod preferences;
mod reader;
mod recovery;
mod reuse;
mod reviewing;
mod rewriting;
mod support;
mod traps;
