//! The bottom-up views of the grammar as written: item sets, tables and a shift-reduce parser.

mod automaton;
mod items;
mod parser;
mod referee;
mod view;

pub use automaton::{Automaton, Method, TooLarge};
pub use items::Augmented;
pub use parser::{Parser, Stuck};
pub use referee::Referee;
pub use view::{LACKS_CONDITIONS, write_tables};
