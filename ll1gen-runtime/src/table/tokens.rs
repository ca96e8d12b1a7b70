//! What the table says of each kind of token: how it is written, and its role as punctuation.

use crate::lex::Kind;
use crate::text::unquote;

/// A kind of token, as messages and recovery know it.
#[derive(Clone, Debug)]
pub struct TokenInfo {
    /// How `expected` spells it: by its name, or a literal without a name as a JSON string.
    pub spelling: String,
    /// The text of a literal, whether it has a name or not.
    pub(crate) text: Option<String>,
    pub(crate) role: Punctuation,
    /// For a pattern: the other patterns that lose some text to it.
    pub(crate) lookalikes: Vec<Kind>,
    /// For a pattern: whether it loses some text to a keyword, as a name does.
    pub(crate) matches_keywords: bool,
    /// Whether the rules let a token of `%insert` come right after it.
    pub(crate) may_precede_insertion: bool,
    /// Whether some `%insert` lists it after `before`.
    pub(crate) may_follow_insertion: bool,
    /// Whether `nonassoc` refuses it somewhere.
    pub(crate) is_nonassoc: bool,
}

/// What a token does as punctuation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Punctuation {
    #[default]
    None,
    /// An opening bracket, with the token that closes it.
    Opens(Kind),
    /// A closing bracket: the partner of some `Opens`.
    Closes,
    /// Ends a construct that has no one opening bracket, as Lua's `end` does.
    ClosesBlock,
    /// Stands between the items of a list, as `,` does.
    Separates,
    /// Ends an item of a list, as `;` does.
    Terminates,
}

impl Punctuation {
    /// Whether it ends a bracket or a block.
    pub fn closes(self) -> bool {
        matches!(self, Self::Closes | Self::ClosesBlock)
    }
}

impl TokenInfo {
    /// `literal` is a JSON string with its quotes. For a token without a name it is the spelling.
    pub(super) fn new(spelling: &str, literal: Option<&str>) -> Result<Self, String> {
        let literal = literal.or(spelling.starts_with('"').then_some(spelling));
        let text = literal.map(|json| unquote(json).ok_or_else(|| format!("bad literal {json}")));
        Ok(Self {
            spelling: spelling.into(),
            text: text.transpose()?,
            role: Punctuation::None,
            lookalikes: Vec::new(),
            matches_keywords: false,
            may_precede_insertion: false,
            may_follow_insertion: false,
            is_nonassoc: false,
        })
    }
}

/// Gives roles to the tokens of a table of format 1, which declares none, by their texts.
pub(super) fn guess_roles(tokens: &mut [TokenInfo]) {
    let kind_of = |tokens: &[TokenInfo], text: &str| {
        let index = tokens.iter().position(|token| token.text.as_deref() == Some(text))?;
        Some(Kind(index as u32))
    };
    for (opener, closer) in [("(", ")"), ("[", "]"), ("{", "}")] {
        if let Some((opener, closer)) = kind_of(tokens, opener).zip(kind_of(tokens, closer)) {
            tokens[opener.index()].role = Punctuation::Opens(closer);
            tokens[closer.index()].role = Punctuation::Closes;
        }
    }
    for token in tokens {
        match token.text.as_deref() {
            Some(",") => token.role = Punctuation::Separates,
            Some(";") => token.role = Punctuation::Terminates,
            Some("end") => token.role = Punctuation::ClosesBlock,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::TokenInfo;

    #[test]
    fn a_literal_has_its_text_with_or_without_a_name() {
        let text = |spelling, literal| TokenInfo::new(spelling, literal).unwrap().text;
        assert_eq!(text(r#""a\"\\\n\u200b""#, None).unwrap(), "a\"\\\n\u{200B}");
        assert_eq!(text("WHILE", Some(r#""while""#)).unwrap(), "while");
        assert_eq!(text("NAME", None), None);
    }
}
