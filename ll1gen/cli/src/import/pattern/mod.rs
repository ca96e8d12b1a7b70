//! What a lexer rule matches, and the steps from there to a regular expression.

mod dfa;
mod lazy;
mod nfa;
mod print;
mod set;
mod tree;

pub use dfa::{are_equivalent, is_small};
pub use lazy::{with_local_stops, without_lazy_repeats};
pub use nfa::Nfa;
pub use print::{regex, regex_in};
pub use set::{Set, cases};
pub use tree::{Context, Definitions, Pattern};
