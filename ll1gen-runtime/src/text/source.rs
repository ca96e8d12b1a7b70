//! Source text as people save and read it: encodings, lines and columns.

use std::fmt;

use super::span::Span;

/// A line and a column, both from 1.
///
/// A line ends at LF, CRLF or CR. Columns count characters, so a tab is one and a leading
/// byte-order mark is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1.
    pub column: usize,
}

impl Position {
    /// The position of a byte of `text`. An offset past the end gives the end.
    #[must_use]
    pub fn of(text: &str, offset: usize) -> Self {
        Self::counted_from((0, Self { line: 1, column: 1 }), text, offset)
    }

    /// As `of`, but it counts only from an earlier offset whose position is known. So the errors of
    /// a text take one pass in all.
    pub(crate) fn counted_from((from, known): (usize, Self), text: &str, offset: usize) -> Self {
        let (bytes, offset) = (text.as_bytes(), floor_boundary(text, offset));
        let from = from.max(first_offset(text)).min(offset);
        let feeds = memchr::memchr_iter(b'\n', &bytes[from..offset]).count();
        let lone_returns = memchr::memchr_iter(b'\r', &bytes[from..offset])
            .filter(|&at| bytes.get(from + at + 1) != Some(&b'\n'))
            .count();
        let line = known.line + feeds + lone_returns;
        let (start, column) =
            if line == known.line { (from, known.column) } else { (line_start(text, offset), 1) };
        Self { line, column: column + text[start..offset].chars().count() }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Where the line that holds `offset` starts, after any byte-order mark.
pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    let bytes = text.as_bytes();
    let inside_crlf = bytes[offset..].starts_with(b"\n") && bytes[..offset].ends_with(b"\r");
    match memchr::memrchr2(b'\n', b'\r', &bytes[..offset - usize::from(inside_crlf)]) {
        Some(end) => end + 1,
        None => first_offset(text),
    }
}

/// The last character boundary at or before `offset`.
pub(crate) fn floor_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).expect("0 is a boundary")
}

/// Reads the bytes of a file as text: UTF-8, or UTF-16 of either byte order.
///
/// A UTF-8 byte-order mark stays, so that spans are offsets into the file. Parsers pass over it.
///
/// # Errors
///
/// If the bytes are in another encoding, such as a legacy code page.
pub fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(DecodeError::after(String::new(), "the file is UTF-32".into()))
        }
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        all if is_unmarked_utf16(all, 1) => decode_utf16(all, u16::from_le_bytes),
        all if is_unmarked_utf16(all, 0) => decode_utf16(all, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|error| {
            let (good, bad) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let cause = format!(
                "the byte 0x{:02X} is not UTF-8, so the file is probably in a legacy code page \
                 such as Windows-1252",
                bad[0]
            );
            DecodeError::after(String::from_utf8_lossy(good).into_owned(), cause)
        }),
    }
}

/// Mostly-ASCII text in UTF-16 has a zero in nearly every second byte, and none between.
fn is_unmarked_utf16(bytes: &[u8], high: usize) -> bool {
    let units = bytes.chunks_exact(2).take(256);
    let count = units.len();
    let ascii = units.filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count();
    bytes.len().is_multiple_of(2) && count >= 2 && ascii * 4 > count * 3
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let broken = |text| Err(DecodeError::after(text, "the file is broken UTF-16".into()));
    let mut text = String::new();
    for c in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
        match c {
            Ok(c) => text.push(c),
            Err(_) => return broken(text),
        }
    }
    if bytes.len().is_multiple_of(2) { Ok(text) } else { broken(text) }
}

/// A file that [`decode`] cannot read as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    readable: String,
    cause: String,
}

impl DecodeError {
    fn after(readable: String, cause: String) -> Self {
        Self { readable, cause }
    }

    /// The text before the first bad byte.
    #[must_use]
    pub fn readable(&self) -> &str {
        &self.readable
    }

    /// The empty span at the end of that text.
    #[must_use]
    pub fn span(&self) -> Span {
        Span::new(self.readable.len()..self.readable.len())
    }

    /// Where the first bad byte stands.
    #[must_use]
    pub fn position(&self) -> Position {
        Position::of(&self.readable, self.readable.len())
    }

    /// The cause and the fix, without the position.
    #[must_use]
    pub fn message(&self) -> String {
        format!("{}; save it as UTF-8", self.cause)
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position(), self.message())
    }
}

impl std::error::Error for DecodeError {}

/// Where the tokens of a text start: after a byte-order mark, if it has one.
#[must_use]
#[inline]
pub fn first_offset(text: &str) -> usize {
    const MARK: &str = "\u{FEFF}";
    if text.starts_with(MARK) { MARK.len() } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_is_the_same_from_whichever_earlier_one_it_is_counted() {
        let text = "\u{FEFF}aé\r\n\rb\n\n€c\r";
        let offsets = || (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        for (from, to) in offsets().flat_map(|to| offsets().map(move |from| (from.min(to), to))) {
            let counted = Position::counted_from((from, Position::of(text, from)), text, to);
            assert_eq!(counted, Position::of(text, to), "{from}..{to}");
        }
    }

    #[test]
    fn positions_count_characters_and_every_kind_of_line_end() {
        let text = "\u{FEFF}a\r\n\té€x\ry\nz";
        let at = |needle| Position::of(text, text.find(needle).unwrap()).to_string();
        assert_eq!([at('a'), at('x'), at('y'), at('z')], ["1:1", "2:4", "3:1", "4:1"]);
        assert_eq!(Position::of(text, 0).to_string(), "1:1");
        assert_eq!(Position::of(text, 999).to_string(), "4:2");
    }

    #[test]
    fn utf16_is_read_with_and_without_a_mark() {
        let text = "let word = \"é😀\"; print(word);";
        for mark in ["", "\u{FEFF}"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes = format!("{mark}{text}").encode_utf16().flat_map(order).collect();
                assert_eq!(decode(bytes).unwrap(), text);
            }
        }
    }

    #[test]
    fn a_legacy_code_page_is_named_at_its_place() {
        let error = decode(b"a\ncaf\xE9".to_vec()).unwrap_err().to_string();
        assert!(error.starts_with("2:4: the byte 0xE9") && error.contains("code page"), "{error}");
    }
}
