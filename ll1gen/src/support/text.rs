//! Putting users' text into other text, where it must stay text.

use ll1gen_runtime::internal::is_hidden;

/// A JSON string, which is how `expected`, the table and trees spell text.
pub fn json_string(text: &str) -> String {
    quote(text, |c| match c {
        '\u{8}' => "\\b".into(),
        '\u{C}' => "\\f".into(),
        _ => format!("\\u{:04x}", u32::from(c)),
    })
}

/// A string literal of Rust, which is also a literal of the notation.
pub fn rust_string(text: &str) -> String {
    quote(text, |c| c.escape_unicode().to_string())
}

fn quote(text: &str, escape: fn(char) -> String) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            _ if is_hidden(c) => quoted += &escape(c),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// A raw string of Rust, with as few `#` as will do. `None` if it would need too many.
pub fn raw_string(text: &str) -> Option<String> {
    let after_quotes = text.split('"').skip(1);
    let needed = after_quotes.map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len()).max();
    let fence = "#".repeat(needed.unwrap_or(0));
    (fence.len() <= 255).then(|| format!("r{fence}\"{text}\"{fence}"))
}

/// Lays words out in lines of at most `width` columns. Lines after the first start with `indent`.
pub fn wrap<S: AsRef<str>>(words: &[S], width: usize, indent: &str) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for word in words.iter().map(AsRef::as_ref) {
        let length = word.chars().count();
        if column > 0 && column + 1 + length > width {
            text.extend(["\n", indent]);
            column = indent.len();
        } else if column > 0 {
            text.push(' ');
            column += 1;
        }
        text += word;
        column += length;
    }
    text
}
