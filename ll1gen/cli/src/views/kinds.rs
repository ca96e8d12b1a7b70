//! The runtime numbers its kinds of token in one way, and the generator its tokens in another.

use ll1gen::internal::grammar::{Grammar, TokenId};
use ll1gen_runtime::internal::Kind;

/// `None` for text that is no token.
pub fn token_of(grammar: &Grammar, kind: Kind) -> Option<TokenId> {
    match kind {
        Kind::INVALID => None,
        Kind::END => Some(grammar.end_token()),
        Kind::ERROR => Some(grammar.error_token()),
        _ => Some(TokenId::new(kind.index() - Kind::declared(0).index())),
    }
}

/// The kind of a token that a lexer makes.
pub fn kind_of(token: TokenId) -> Kind {
    Kind::declared(token.index() as u32)
}
