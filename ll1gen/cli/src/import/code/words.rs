//! Cuts target code into words, spelled alike for all common target languages.

/// Signs of several characters, each with the word that it counts as.
const SIGNS: [(&str, &str); 10] = [
    ("===", "=="),
    ("!==", "!="),
    ("==", "=="),
    ("!=", "!="),
    (">=", ">="),
    ("<=", "<="),
    ("&&", "&&"),
    ("||", "||"),
    ("->", "."),
    ("::", "."),
];

/// The words of some code, without comments and without what only names the lexer or the parser:
/// `this._input.LA(1) !== MyLexer.DOT` gives `_input . LA ( 1 ) != DOT`.
pub fn words(mut code: &str) -> Vec<&str> {
    let mut all: Vec<&str> = Vec::new();
    loop {
        code = code.trim_start();
        let Some((word, length)) = first_word(code) else { return all };
        code = &code[length..];
        match (&all[..], word) {
            (_, "") => {}
            ([earlier @ .., owner], ".")
                if is_recognizer(owner) && earlier.last() != Some(&".") =>
            {
                _ = all.pop()
            }
            (_, "and") => all.push("&&"),
            (_, "or") => all.push("||"),
            _ => all.push(word),
        }
    }
}

/// Go's actions call it `l` or `p`.
fn is_recognizer(name: &str) -> bool {
    matches!(name, "this" | "$this" | "self" | "l" | "p" | "Token")
        || name.ends_with("Lexer")
        || name.ends_with("Parser")
}

/// The word at the start of some code, which is empty for a comment, and its length.
fn first_word(code: &str) -> Option<(&str, usize)> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let first = code.chars().next()?;
    if let Some(&(sign, word)) = SIGNS.iter().find(|(sign, _)| code.starts_with(sign)) {
        return Some((word, sign.len()));
    }
    let length = match first {
        _ if code.starts_with("//") => return Some(("", code.find('\n').unwrap_or(code.len()))),
        _ if code.starts_with("/*") => {
            return Some(("", code[2..].find("*/").map_or(code.len(), |end| end + 4)));
        }
        '\'' | '"' => quoted_length(code, first),
        _ if is_letter(first) => code.find(|c| !is_letter(c)).unwrap_or(code.len()),
        _ => first.len_utf8(),
    };
    Some((&code[..length], length))
}

fn quoted_length(code: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let is_end = |c: char| {
        !std::mem::replace(&mut is_escaped, false) && {
            is_escaped = c == '\\';
            c == quote
        }
    };
    code[1..].find(is_end).map_or(code.len(), |end| end + 2)
}

/// The parts between the separators that stand outside all brackets.
pub fn split<'w, 'a>(words: &'w [&'a str], separators: &[&str]) -> Vec<&'w [&'a str]> {
    let mut depth = 0_i32;
    let is_separator = |word: &&str| {
        depth += i32::from(matches!(*word, "(" | "[")) - i32::from(matches!(*word, ")" | "]"));
        depth == 0 && separators.contains(word)
    };
    words.split(is_separator).collect()
}

/// The words without the brackets that stand around all of them.
pub fn unbracketed<'w, 'a>(mut words: &'w [&'a str]) -> &'w [&'a str] {
    while let ["(", inner @ .., ")"] = words
        && split(words, &[")"]).len() == 2
        && split(words, &[")"])[1].is_empty()
    {
        words = inner;
    }
    words
}
