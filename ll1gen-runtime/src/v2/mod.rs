//! All that generated code calls. Programs need none of it.
//!
//! Checked-in parsers must compile with every later runtime, so what is here may gain items but
//! never changes. To freeze little, a generated file mostly *describes* its grammar to macros:
//! what they accept is fixed, and what they expand to is not. The texts of the table and the
//! lexicon, and the major version of [`logos`], are fixed too.

mod actions;
mod fold;
mod lexer;
mod lossless;
mod nodes;
#[doc(hidden)]
pub mod private;
mod rewrite;
mod types;

pub use logos;

pub use crate::__v2_actions as actions;
pub use crate::__v2_fold as fold;
pub use crate::__v2_keywords as keywords;
pub use crate::__v2_lexicon as lexicon;
pub use crate::__v2_lossless as lossless;
pub use crate::__v2_nodes as nodes;
pub use crate::__v2_parsed_tokens as parsed_tokens;
pub use crate::__v2_parser as parser;
pub use crate::__v2_rewrite as rewrite;
pub use crate::__v2_table as table;
pub use crate::__v2_types as types;
pub use crate::__v2_with_spans as with_spans;
pub use crate::driver::{Descent, Step, Stop};
pub use crate::lex::{
    Delimited, FirstBytes, Keywords, Lexicon, Mode, TokenKind, by_lexicon, close, close_and_skip,
    keyword, skip,
};

use crate::lex::Pieces;

/// The token stream of a text.
#[must_use]
pub fn tokens<K: TokenKind>(text: &str) -> Pieces<'_, K> {
    Pieces::new(text)
}

/// Keeps the text of the table, in the module `table` of a generated file.
#[macro_export]
#[doc(hidden)]
macro_rules! __v2_table {
    ($text:literal) => {
        pub(super) static TABLE: $crate::v2::private::StaticTable =
            $crate::v2::private::StaticTable::new($text);
    };
}

/// Gives the [`Parser`](crate::Parser) of an entry point, in a module of a generated file.
///
/// `parser!(arena, "sum" -> expr)` parses the rule `sum`, whose node ends up on the stack `expr`.
/// With `, by descent::sum` after it, that function parses valid input in place of the table.
#[macro_export]
#[doc(hidden)]
macro_rules! __v2_parser {
    ($arena:expr, $rule:literal -> $stack:ident) => {
        $crate::__v2_parser!(@call run, $arena, $rule, $stack,)
    };
    ($arena:expr, $rule:literal -> $stack:ident, by descent::$function:ident) => {
        $crate::__v2_parser!(@call descend, $arena, $rule, $stack, super::descent::$function)
    };
    (@call $method:ident, $arena:expr, $rule:literal, $stack:ident, $($function:path)?) => {
        $crate::v2::private::parser($arena, &super::table::TABLE, $rule, |job| {
            super::table::TABLE.$method::<super::lexer::TokenKind, super::build::Stacks<'_>, _>(
                job,
                $rule,
                |stacks| &mut stacks.$stack,
                $($function)?
            )
        })
    };
}
