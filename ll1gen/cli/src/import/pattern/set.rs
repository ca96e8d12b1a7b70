//! Sets of characters.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// A set of characters that remembers the Unicode properties by which it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Set {
    /// The listed characters, but for those of `properties`.
    pub(super) ranges: ClassUnicode,
    /// Each as a pattern writes it.
    pub(super) properties: Vec<String>,
    /// Whether the members are those that are not listed.
    pub(super) is_negated: bool,
}

impl Set {
    pub fn empty() -> Self {
        Self::from(ClassUnicode::empty())
    }

    pub fn of(characters: impl IntoIterator<Item = char>) -> Self {
        Self::from(ClassUnicode::new(characters.into_iter().map(|c| ClassUnicodeRange::new(c, c))))
    }

    /// Lists the characters from one code point to another.
    pub fn add_range(&mut self, first: u32, last: u32) {
        let first = char::from_u32(first).unwrap_or('\u{E000}');
        let last = char::from_u32(last).unwrap_or('\u{D7FF}');
        if first <= last {
            self.ranges.push(ClassUnicodeRange::new(first, last));
        }
    }

    /// Lists `\p{…}` or `\P{…}`, if the `regex` crate knows it or it is one of ANTLR's own.
    pub fn add_property(&mut self, written: &str) -> bool {
        let (sign, name) = written.split_at(2);
        let members = match name {
            // ANTLR means every other character by it, not only the controls.
            _ if name.eq_ignore_ascii_case("{Control}") => r"\p{C}",
            "{EmojiPresentation=EmojiDefault}" => r"\p{Emoji_Presentation}",
            "{EmojiPresentation=TextDefault}" => r"[\p{Emoji}--\p{Emoji_Presentation}]",
            "{EmojiPresentation=Text}" => r"\P{Emoji}",
            _ => "",
        };
        let spelled = match members {
            "" => written.to_owned(),
            _ if sign == r"\P" => format!("[^{members}]"),
            _ => members.into(),
        };
        let is_known = property(&spelled).is_some();
        self.properties.extend(is_known.then_some(spelled));
        is_known
    }

    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// All members.
    pub fn class(&self) -> ClassUnicode {
        let mut class = self.ranges.clone();
        for written in &self.properties {
            class.union(&property(written).expect("only known properties are listed"));
        }
        if self.is_negated {
            class.negate();
        }
        class
    }

    /// The members of either set. `None` if the properties could not stay as they are written.
    pub(super) fn union(&self, other: &Self) -> Option<Self> {
        let properties = [&self.properties[..], &other.properties].concat();
        if self.is_negated || other.is_negated {
            let mut class = self.class();
            class.union(&other.class());
            return properties.is_empty().then(|| class.into());
        }
        let mut ranges = self.ranges.clone();
        ranges.union(&other.ranges);
        Some(Self { ranges, properties, is_negated: false })
    }
}

impl From<ClassUnicode> for Set {
    fn from(ranges: ClassUnicode) -> Self {
        Self { ranges, properties: Vec::new(), is_negated: false }
    }
}

fn property(written: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(written).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(one) => Some(Set::of(str::from_utf8(&one.0).ok()?.chars()).ranges),
        _ => None,
    }
}

/// A character in lower and in upper case. It stays as it is where a case takes several.
pub fn cases(c: char) -> [char; 2] {
    fn only(mut cased: impl ExactSizeIterator<Item = char>) -> Option<char> {
        cased.next().filter(|_| cased.len() == 0)
    }
    [only(c.to_lowercase()).unwrap_or(c), only(c.to_uppercase()).unwrap_or(c)]
}
