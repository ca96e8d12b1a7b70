//! The values of literals and patterns.

use std::ops::Range;

/// The text of a pattern that is written `r#"..."#`. Line ends become LF, as in Rust.
pub(super) fn raw_value(written: &str) -> String {
    let quoted = written[1..].trim_matches('#');
    quoted[1..quoted.len() - 1].replace("\r\n", "\n")
}

/// The text of a quoted literal, or the bytes of its first bad escape.
pub(super) fn unescape(written: &str) -> Result<String, Range<usize>> {
    let mut value = String::new();
    let mut rest = &written[1..written.len() - 1];
    while let Some((plain, escape)) = rest.split_once('\\') {
        let at = written.len() - escape.len() - 2;
        let width = escape.chars().next().map_or(0, char::len_utf8);
        let (c, length) = read_escape(escape).ok_or(at..at + 1 + width)?;
        value += plain;
        value.push(c);
        rest = &escape[length..];
    }
    Ok(value + rest)
}

/// The character of the escape that `text` starts with, after its backslash, and its length.
fn read_escape(text: &str) -> Option<(char, usize)> {
    let code = |digits: &str| {
        let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)?)
    };
    Some(match text.chars().next()? {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        '0' => ('\0', 1),
        c @ ('\\' | '"' | '\'') => (c, 1),
        'x' => (code(text.get(1..3)?).filter(char::is_ascii)?, 3),
        'u' => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            (code(&digits.replace('_', ""))?, digits.len() + 3)
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_those_of_rust() {
        assert_eq!(unescape(r#"'a\n\\\'\x41\u{1F6_00}\0'"#).unwrap(), "a\n\\'A😀\0");
        assert_eq!(unescape(r#""é\q""#), Err(3..5));
        for bad in [r#""\x80""#, r#""\x+1""#, r#""\u{D800}""#, r#""\u{}""#, r#""\xé""#] {
            assert_eq!(unescape(bad), Err(1..3), "{bad}");
        }
    }

    #[test]
    fn a_pattern_keeps_its_own_hashes() {
        assert_eq!(raw_value("r##\"#\"#\r\n\"##"), "#\"#\n");
    }
}
