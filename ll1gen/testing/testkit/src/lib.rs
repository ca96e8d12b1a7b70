//! Random grammars, and reference parsers that say what a generated parser must answer.
//!
//! This crate shares no code with the generator or its runtime, so that a mistake there cannot
//! hide by being repeated here. All that is random is a function of a seed.
//!
//! ```
//! use ll1gen_testkit::{Earley, random_grammar, random_inputs};
//!
//! let grammar = random_grammar(7).with_labels(7);
//! println!("{grammar}"); // the text of a `.ll1` file
//! for &start in &grammar.starts {
//!     let earley = Earley::new(&grammar, start);
//!     for input in random_inputs(&grammar, start, 7, 20) {
//!         match earley.parse(&input) {
//!             Ok(parse) => assert!(grammar.derives(start, &input, &parse.tree.to_string())),
//!             Err(error) => assert!(error.offset <= input.text().len()),
//!         }
//!     }
//! }
//! ```

mod ambiguous;
mod backtrack;
mod bnf;
mod cases;
mod conditions;
mod earley;
mod effort;
mod grammar;
mod input;
mod labels;
mod lr1;
mod membership;
mod operators;
mod random;
mod read;
mod sentences;
mod tokens;
mod tree;

pub use ambiguous::random_ambiguous_grammar;
pub use backtrack::Backtracker;
pub use cases::{Case, Claim, Example, Outcome, cases};
pub use conditions::{Condition, Declarations, Reference, random_conditional_grammar};
pub use earley::{Earley, Parse};
pub use effort::rounds;
pub use grammar::{Alternative, Atom, Grammar, Item, Lookahead, Precedence, Repeat, Rule, RuleId};
pub use input::{END_OF_INPUT, Input, Rejection};
pub use lr1::is_lr1;
pub use operators::{OperatorGrammar, random_operator_grammar};
pub use random::random_grammar;
pub use sentences::{near_miss, random_inputs, random_sentence, random_tokens};
pub use tokens::{TokenGrammar, random_token_grammar};
pub use tree::{Child, Tree};
