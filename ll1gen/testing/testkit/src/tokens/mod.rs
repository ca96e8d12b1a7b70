//! Random sets of tokens with every declaration that bears on lexing, and a plain lexer for them.
//!
//! The lexer follows the manual sentence by sentence, and shares no code with the runtime. The
//! rules are a finite automaton, so which tokens can stand is a look-up.

mod lexer;
mod random;

use std::collections::BTreeSet;
use std::ops::Range;

pub use random::random_token_grammar;

/// A grammar of tokens `T0`, `T1` and so on.
#[derive(Clone, Debug)]
pub struct TokenGrammar {
    /// Those that line ends and indentation make come last, and have no declarations.
    token_count: usize,
    declarations: Vec<Declaration>,
    /// By mode: its `%else`.
    fallbacks: Vec<Option<Switch>>,
    skipped: BTreeSet<usize>,
    contextual: BTreeSet<usize>,
    /// A token, the token that it can be read as, and whether that is only its first character.
    readings: Vec<(usize, usize, bool)>,
    /// `NEWLINE`, after which come `INDENT` and `DEDENT`, and the pair of brackets.
    layout: Option<(usize, Option<(usize, usize)>)>,
    newline: Option<(usize, BTreeSet<usize>)>,
    ignores_case: bool,
    /// By state and token: the next state. The input may end in any state.
    states: Vec<Vec<Option<usize>>>,
}

#[derive(Clone, Debug)]
struct Declaration {
    token: usize,
    mode: usize,
    definition: Definition,
    switch: Option<Switch>,
}

#[derive(Clone, Debug)]
enum Definition {
    Literal(&'static str),
    Pattern(Vec<Branch>),
}

/// A `^`, a `\A` or nothing, then the items, then the characters that must not follow.
type Branch = (&'static str, Vec<Item>, &'static str);

/// A class, how often it comes, and whether the grammar writes it as a fragment.
#[derive(Clone, Debug)]
struct Item(&'static str, Range<usize>, bool);

#[derive(Clone, Copy, Debug)]
enum Switch {
    Push(usize),
    Pop,
    Goto(usize),
}

/// What reading a text gives: each token's name and place, and where the first error starts.
pub type Reading = (Vec<(String, Range<usize>)>, Option<usize>);
