//! Finds the role of each token as punctuation, which guides recovery from errors in the input.
//!
//! ```text
//! stat = "do" stat* "end" | NAME "(" NAME ("," NAME)* ")" ";";
//! ```
//!
//! Here `(` and `)` are a pair, `end` is a closer, `,` a separator and `;` a terminator. A role
//! changes only which repair is tried first and how a message is worded, never the language.

use crate::grammar::{Alternative, Atom, Grammar, Item, Repeat, Symbol, TokenId};

/// What a token does as punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Punctuation {
    /// An opening bracket, with the token that closes it.
    Opens(TokenId),
    /// A closing bracket.
    Closes,
    /// Ends a construct that has no one opening bracket.
    Closer,
    Separator,
    Terminator,
}

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// A place where a token is written: an alternative's items, and the index of the token in them.
#[derive(Clone, Copy)]
struct TokenUse<'a> {
    items: &'a [&'a Item],
    index: usize,
    /// Whether the items are those of a group with `*` or `+`.
    is_in_loop: bool,
}

/// By token: its role, if it has one.
pub(super) fn roles(grammar: &Grammar) -> Vec<Option<Punctuation>> {
    let sequences = sequences(grammar);
    let uses = uses(grammar, &sequences);
    let tokens = || TokenId::enumerate(grammar.lexed_tokens()).map(|(id, _)| id);
    let text = |token: TokenId| grammar.tokens[token].literal();
    let literal = |wanted| tokens().find(|&token| text(token) == Some(wanted));
    let mut roles = vec![None; grammar.tokens.len()];

    // These mean the same to every reader, even where a grammar also uses them in other ways.
    for (opener, closer) in BRACKETS {
        if let Some((opener, closer)) = literal(opener).zip(literal(closer)) {
            roles[opener.index()] = Some(Punctuation::Opens(closer));
            roles[closer.index()] = Some(Punctuation::Closes);
        }
    }
    for (sign, role) in [(",", Punctuation::Separator), (";", Punctuation::Terminator)] {
        literal(sign).into_iter().for_each(|token| roles[token.index()] = Some(role));
    }

    let is_word = |token| text(token).is_some_and(|text| text.starts_with(char::is_alphabetic));
    let is_always = |token: TokenId, test: &dyn Fn(TokenUse<'_>) -> bool| {
        !uses[token.index()].is_empty() && uses[token.index()].iter().copied().all(test)
    };
    for token in tokens() {
        if roles[token.index()].is_some() || is_word(token) {
            continue;
        }
        // Other brackets, such as `${` with `}`, or the two ends of a string with holes.
        let closer = uses[token.index()].first().and_then(TokenUse::closer).filter(|&closer| {
            let is_free = matches!(roles[closer.index()], None | Some(Punctuation::Closes));
            let is_bracket =
                roles[closer.index()].is_some() || is_always(closer, &|at| at.closes());
            closer != token && is_free && is_bracket && !is_word(closer)
        });
        let opens = |at: TokenUse<'_>, closer| {
            // In `"@" NAME "(" list ")"` the `)` is not the partner of `@`.
            let mut inner = at.items.iter().copied().filter_map(required_token);
            at.closer() == Some(closer)
                && !inner.any(|other| roles[other.index()] == Some(Punctuation::Opens(closer)))
        };
        if let Some(closer) = closer.filter(|&closer| is_always(token, &|at| opens(at, closer))) {
            roles[token.index()] = Some(Punctuation::Opens(closer));
            roles[closer.index()] = Some(Punctuation::Closes);
        }
    }
    for token in tokens() {
        if roles[token.index()].is_some() || text(token).is_none() {
            continue;
        }
        if is_always(token, &|at| at.closes()) {
            roles[token.index()] = Some(Punctuation::Closer);
        } else if !is_word(token) && is_always(token, &|at| at.separates()) {
            roles[token.index()] = Some(Punctuation::Separator);
        }
    }
    roles
}

impl TokenUse<'_> {
    /// If the token starts an alternative that holds more than tokens, the token that ends it.
    fn closer(&self) -> Option<TokenId> {
        let last = TokenUse { index: self.items.len() - 1, ..*self };
        required_token(self.items[last.index]).filter(|_| self.index == 0 && last.closes())
    }

    /// Whether the token ends an alternative that starts with a token, and holds more than tokens.
    fn closes(&self) -> bool {
        let [first, inner @ .., last] = self.items else { return false };
        self.index == self.items.len() - 1
            && required_token(first).and(required_token(last)).is_some()
            && inner.iter().any(|item| required_token(item).is_none())
    }

    /// Whether the token stands as `|` does in `("|" item)*`.
    fn separates(&self) -> bool {
        self.is_in_loop && self.index == 0 && self.items.len() == 2 && self.items[0].label.is_none()
    }
}

/// The items of each alternative and branch without its conditions, and whether it is repeated.
fn sequences(grammar: &Grammar) -> Vec<(Vec<&Item>, bool)> {
    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let mut pending: Vec<(&Alternative, bool)> = alternatives.map(|found| (found, false)).collect();
    let mut sequences = Vec::new();
    while let Some((alternative, is_in_loop)) = pending.pop() {
        for item in &alternative.items {
            if let Atom::Group(branches) = &item.atom {
                pending.extend(branches.iter().map(|branch| (branch, item.repeat.is_many())));
            }
        }
        sequences.push((alternative.matching().collect(), is_in_loop));
    }
    sequences
}

/// By token: where it is written.
fn uses<'a>(grammar: &Grammar, sequences: &'a [(Vec<&Item>, bool)]) -> Vec<Vec<TokenUse<'a>>> {
    let mut uses = vec![Vec::new(); grammar.tokens.len()];
    for &(ref items, is_in_loop) in sequences {
        for (index, item) in items.iter().enumerate() {
            if let Some(token) = token(item) {
                uses[token.index()].push(TokenUse { items, index, is_in_loop });
            }
        }
    }
    uses
}

fn token(item: &Item) -> Option<TokenId> {
    match item.atom {
        Atom::Symbol(Symbol::Literal(token) | Symbol::Token(token)) => Some(token),
        _ => None,
    }
}

fn required_token(item: &Item) -> Option<TokenId> {
    token(item).filter(|_| item.repeat == Repeat::Once)
}
