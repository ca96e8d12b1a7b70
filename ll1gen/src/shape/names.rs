//! Rust names for what a grammar names. Every escape of a keyword happens here.

use std::collections::HashMap;

use heck::{ToSnakeCase, ToUpperCamelCase};

use crate::grammar::Token;
use crate::support::accents::composed;

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// Words that cannot take `r#`.
const RESERVED: [&str; 4] = ["crate", "self", "Self", "super"];

/// A name for a type or a variant.
pub(crate) fn upper_camel(name: &str) -> String {
    let name = plain(name).to_upper_camel_case();
    let name = if name.starts_with(char::is_alphabetic) { name } else { format!("N{name}") };
    if RESERVED.contains(&&*name) { name + "_" } else { name }
}

/// A variant's name as its author wrote it, where Rust allows.
pub fn variant(name: &str) -> String {
    let is_fit = name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric());
    if is_fit && !RESERVED.contains(&name) { name.into() } else { upper_camel(name) }
}

/// A name for a field or a function, not yet escaped.
pub(crate) fn snake(name: &str) -> String {
    let is_fit = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '_'))
        && !name.contains("__");
    let name = if is_fit { name.into() } else { plain(name).to_snake_case() };
    if name.starts_with(char::is_alphabetic) { name } else { format!("n{name}") }
}

/// A snake-case name as Rust source can hold it.
pub(crate) fn escaped(name: &str) -> String {
    if RESERVED.contains(&name) {
        format!("{name}_")
    } else if KEYWORDS.split_whitespace().any(|keyword| keyword == name) {
        format!("r#{name}")
    } else {
        name.into()
    }
}

/// The module for the parser of a grammar with this stem, not yet escaped.
pub(crate) fn module(stem: &str) -> String {
    stem.replace(|c: char| !c.is_alphanumeric(), "_")
}

/// Spells out primes, and characters that rustc would refuse or warn of in a name.
fn plain(name: &str) -> String {
    let spell = |c| match c {
        '\'' => "_prime".into(),
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => c.to_string(),
        'À'..='Ö' | 'Ø'..='ö' | 'ø'..='į' | 'ı' | 'Ĵ'..='ķ' | 'Ĺ'..='ľ' | 'Ł'..='ň' | 'Ŋ'..='ž' => {
            c.to_string()
        }
        'Ё' | 'А'..='я' | 'ё' | 'ぁ'..='ゔ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣' => {
            c.to_string()
        }
        _ => format!("_u{:x}_", u32::from(c)),
    };
    name.chars().map(spell).collect()
}

/// A snake-case word for a token: its name, a keyword itself, `"+"` as `plus`.
pub(crate) fn token_word(token: &Token) -> String {
    match &token.name {
        Some(name) => snake(name),
        None => literal_word(token.expect_literal()),
    }
}

/// A name for a literal: its own letters, or the names of its signs.
pub fn literal_word(text: &str) -> String {
    let whole = match text {
        "->" => Some("arrow"),
        "=>" => Some("fat_arrow"),
        "..." => Some("ellipsis"),
        "_" => Some("underscore"),
        _ => None,
    };
    let mut words = String::new();
    for c in composed(text).chars().take(40) {
        match sign_word(c) {
            Some(_) if matches!(c, '-' | ' ') && is_keyword(text) => words.push('_'),
            Some(word) => words.extend(["_", word, "_"]),
            None => words.push(c),
        }
    }
    snake(whole.unwrap_or(words.trim_matches('_')))
}

/// Whether a literal is a keyword, and not a sign.
pub fn is_keyword(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

fn sign_word(c: char) -> Option<&'static str> {
    const SIGNS: &str = "+-*/%^&|~!?=<>.,:;#$@\\\"'`()[]{} \t\n\r";
    const WORDS: &str = "plus minus star slash percent caret ampersand bar tilde bang question \
        equals less greater dot comma colon semicolon hash dollar at backslash quote apostrophe \
        backtick left_paren right_paren left_bracket right_bracket left_brace right_brace space tab \
        newline return";
    WORDS.split_whitespace().nth(SIGNS.find(c)?)
}

/// A count in words, where it is small.
pub(crate) fn number_word(count: usize) -> String {
    const WORDS: &str = "zero one two three four five six seven eight nine ten eleven twelve";
    WORDS.split(' ').nth(count).map_or_else(|| count.to_string(), Into::into)
}

/// Names that are taken. A name that is asked for again gets `second`, `third` and so on before it.
#[derive(Debug, Default)]
pub(crate) struct Taken(HashMap<String, usize>);

impl Taken {
    pub fn contains(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn claim_snake(&mut self, name: &str) -> String {
        self.claim(|ordinal| escaped(&format!("{ordinal}_{name}")), escaped(name))
    }

    pub fn claim_camel(&mut self, name: &str) -> String {
        self.claim(
            |ordinal| ordinal.to_upper_camel_case() + name.trim_end_matches('_'),
            name.into(),
        )
    }

    fn claim(&mut self, with_ordinal: impl Fn(&str) -> String, first: String) -> String {
        const ORDINALS: &str = "second third fourth fifth sixth seventh eighth ninth tenth";
        let mut candidate = first.clone();
        while self.contains(&candidate) {
            let repeats = self.0.entry(first.clone()).or_default();
            let ordinal = ORDINALS.split(' ').nth(*repeats);
            candidate =
                with_ordinal(&ordinal.map_or_else(|| format!("n{}", *repeats + 2), Into::into));
            *repeats += 1;
        }
        self.0.insert(candidate.clone(), 0);
        candidate
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_a_rust_name() {
        let types = ["binary_op", "E'", "self", "NAME", "_1", "größe", "α"].map(upper_camel);
        assert_eq!(types, ["BinaryOp", "EPrime", "Self_", "Name", "N1", "Größe", "U3b1"]);
        let fields =
            ["type", "self", "fooBar", "x_", "gen", "__"].map(|name| escaped(&snake(name)));
        assert_eq!(fields, ["r#type", "self_", "foo_bar", "x_", "r#gen", "n"]);
    }

    #[test]
    fn literals_are_named_by_their_signs() {
        let words =
            ["+", "<=", "end-if", "%start", "\r", "1", "→", "gro\u{308}ße"].map(literal_word);
        assert_eq!(
            words,
            ["plus", "less_equals", "end_if", "percent_start", "return", "n1", "u2192", "größe"]
        );
    }

    #[test]
    fn a_name_is_given_once() {
        let mut taken = Taken::default();
        let names = ["second_in", "in", "in", "in"].map(|name| taken.claim_snake(name));
        assert_eq!(names, ["second_in", "r#in", "third_in", "fourth_in"]);
    }
}
