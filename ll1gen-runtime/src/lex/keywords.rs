//! Keywords, looked up after a name has matched.
//!
//! logos compiles every letter of every literal to code, which for hundreds of keywords takes
//! minutes. A hash table costs nothing to compile, and is quicker too.

use super::runs::within;

/// The keywords of a lexer whose tokens are `K`. The generated code's `keywords!` makes it.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<K: 'static> {
    /// All ASCII, and in lower case if case is ignored.
    words: &'static [(&'static str, K)],
    /// Open addressing. The length is a power of two, and some slot is empty.
    slots: &'static [Slot],
    ignores_case: bool,
}

/// A place in the hash table.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// The first 8 bytes of the word, which settle nearly every look-up.
    prefix: u64,
    /// 0 for an empty slot.
    length: u32,
    index: u32,
}

impl Slot {
    /// The number of slots for so many words.
    #[must_use]
    pub const fn count(words: usize) -> usize {
        (4 * words + 1).next_power_of_two()
    }

    /// The hash table of these words. `N` must be `count` of their number.
    #[must_use]
    pub const fn table<K, const N: usize>(words: &[(&str, K)]) -> [Self; N] {
        let mut slots = [Self { prefix: 0, length: 0, index: 0 }; N];
        let mut index = 0;
        while index < words.len() {
            let word = words[index].0.as_bytes();
            let prefix = short_prefix(word);
            let mut at = hash(prefix, word.len()) % N;
            while slots[at].length > 0 {
                at = (at + 1) % N;
            }
            slots[at] = Self { prefix, length: word.len() as u32, index: index as u32 };
            index += 1;
        }
        slots
    }
}

impl<K: Copy> Keywords<K> {
    /// For a lexer that looks up no word.
    pub const NONE: Self = Self::new(&[], &Slot::table::<(), 1>(&[]), false);

    /// `slots` is `Slot::table(words)`.
    #[must_use]
    pub const fn new(
        words: &'static [(&'static str, K)],
        slots: &'static [Slot],
        ignores_case: bool,
    ) -> Self {
        Self { words, slots, ignores_case }
    }

    /// The keyword that a name is.
    pub(super) fn find(&self, name: &str) -> Option<K> {
        if name.is_ascii() {
            return self.find_ascii(name.as_bytes(), name.len());
        }
        // Unicode gives just two other letters the same case as an ASCII one.
        let fold = |c: char| match c {
            '\u{17F}' if self.ignores_case => Some(b's'),
            '\u{212A}' if self.ignores_case => Some(b'k'),
            _ => c.is_ascii().then_some(c as u8),
        };
        let folded = name.chars().map(fold).collect::<Option<Vec<_>>>()?;
        self.find_ascii(&folded, folded.len())
    }

    /// The keyword that the first `length` bytes of `text` are, which must be ASCII.
    #[inline(always)]
    pub(super) fn find_ascii(&self, text: &[u8], length: usize) -> Option<K> {
        let mut prefix = match text.first_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes) & u64::MAX >> (64 - 8 * length.clamp(1, 8)),
            None => short_prefix(&text[..length]),
        };
        if self.ignores_case {
            prefix = lower_case(prefix);
        }
        let mut at = hash(prefix, length);
        loop {
            let slot = self.slots[at % self.slots.len()];
            if slot.length == 0 {
                return None;
            }
            if slot.prefix == prefix && slot.length as usize == length {
                let (word, keyword) = self.words[slot.index as usize];
                if length <= 8 || self.is_same(word.as_bytes(), &text[..length]) {
                    return Some(keyword);
                }
            }
            at += 1;
        }
    }

    fn is_same(&self, word: &[u8], name: &[u8]) -> bool {
        if self.ignores_case { word.eq_ignore_ascii_case(name) } else { word == name }
    }
}

/// The first 8 bytes as a number, or all if there are fewer.
const fn short_prefix(word: &[u8]) -> u64 {
    let (mut prefix, mut at) = (0, 0);
    while at < word.len() && at < 8 {
        prefix |= (word[at] as u64) << (8 * at);
        at += 1;
    }
    prefix
}

#[inline(always)]
const fn hash(prefix: u64, length: usize) -> usize {
    let mixed = (prefix ^ (prefix >> 29)).wrapping_add(length as u64);
    (mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44) as usize
}

/// Eight ASCII bytes at once.
#[inline(always)]
fn lower_case(bytes: u64) -> u64 {
    bytes | within(bytes, b'A', b'Z') >> 2
}

#[cfg(test)]
mod tests {
    use super::{Keywords, Slot};

    const WORDS: &[(&str, u8)] = &[("as", 0), ("ask", 1), ("current_date", 2), ("current_time", 3)];
    const SLOTS: [Slot; Slot::count(4)] = Slot::table(WORDS);

    #[test]
    fn a_word_is_found_only_whole() {
        let keywords = Keywords::new(WORDS, &SLOTS, false);
        let found = ["as", "ask", "current_time", "a", "asks", "AS", "current_tame", "aſ"];
        let wanted = [Some(0), Some(1), Some(3), None, None, None, None, None];
        assert_eq!(found.map(|name| keywords.find(name)), wanted);
        assert_eq!(keywords.find_ascii(b"ask me later", 2), Some(0));
    }

    #[test]
    fn letter_case_folds_as_in_a_pattern() {
        let keywords = Keywords::new(WORDS, &SLOTS, true);
        let found = ["AS", "aſ\u{212A}", "Current_DATE", "current\x7Fdate", "äs"];
        assert_eq!(found.map(|name| keywords.find(name)), [Some(0), Some(1), Some(2), None, None]);
    }
}
