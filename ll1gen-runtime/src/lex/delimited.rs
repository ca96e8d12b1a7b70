//! Finding the end of a token that is written `OPEN until CLOSE` or `OPEN nested CLOSE`.

use std::borrow::Cow;

/// How a delimited token ends. The lexer has matched its opener.
#[derive(Clone, Copy, Debug)]
pub struct Delimited<'a> {
    name: &'a str,
    closer: &'a str,
    fence: Option<Fence<'a>>,
    nests: bool,
    ignores_case: bool,
}

#[derive(Clone, Copy, Debug)]
struct Fence<'a> {
    opener_start: &'a str,
    opener_end: &'a str,
    closer_end: &'a str,
}

/// A delimited token that lacks its closer.
#[derive(Clone, Debug)]
pub struct Unterminated {
    /// The token's name.
    pub name: String,
    /// The length of its opener in bytes.
    pub opener_len: usize,
    /// The text that would close it.
    pub closer: String,
    /// Whether it is a `%skip`.
    pub is_skipped: bool,
}

impl<'a> Delimited<'a> {
    /// The token `name`, which ends at the first `closer`.
    #[must_use]
    pub const fn until(name: &'a str, closer: &'a str) -> Self {
        Self { name, closer, fence: None, nests: false, ignores_case: false }
    }

    /// The token `name`, which ends at the `closer` that pairs with its opener.
    #[must_use]
    pub const fn nested(name: &'a str, closer: &'a str) -> Self {
        Self { nests: true, ..Self::until(name, closer) }
    }

    /// The closer goes on with what the opener has between `start` and `end`, then `closer_end`.
    #[must_use]
    pub const fn fenced(self, start: &'a str, end: &'a str, closer_end: &'a str) -> Self {
        Self { fence: Some(Fence { opener_start: start, opener_end: end, closer_end }), ..self }
    }

    /// ASCII letters in the delimiters match in either case.
    #[must_use]
    pub const fn ignoring_case(self) -> Self {
        Self { ignores_case: true, ..self }
    }

    /// The text that closes this opener.
    #[must_use]
    pub fn closer(&self, opener: &str) -> Cow<'a, str> {
        let Some(fence) = self.fence else { return Cow::Borrowed(self.closer) };
        // Counted in characters, since another letter case may have another length in bytes.
        let mut inner = opener.chars();
        fence.opener_start.chars().for_each(|_| _ = inner.next());
        fence.opener_end.chars().for_each(|_| _ = inner.next_back());
        Cow::Owned([self.closer, inner.as_str(), fence.closer_end].concat())
    }

    /// What to tell of this opener, when it lacks its closer.
    pub(super) fn unterminated(&self, opener: &str, is_skipped: bool) -> Unterminated {
        let closer = self.closer(opener).into_owned();
        Unterminated { name: self.name.into(), opener_len: opener.len(), closer, is_skipped }
    }

    /// How much of `rest`, the text after `opener`, belongs to the token. `None` if it never ends.
    #[must_use]
    pub fn length(&self, opener: &str, rest: &str) -> Option<usize> {
        let closer = self.closer(opener);
        if !self.nests && !self.ignores_case {
            return Some(memchr::memmem::find(rest.as_bytes(), closer.as_bytes())? + closer.len());
        }
        let starts_at = |at: usize, delimiter: &str| {
            rest.get(at..at + delimiter.len()).is_some_and(|text| {
                text == delimiter || self.ignores_case && text.eq_ignore_ascii_case(delimiter)
            })
        };
        let (mut at, mut open) = (0, 1_usize);
        while open > 0 {
            if starts_at(at, &closer) {
                (at, open) = (at + closer.len(), open - 1);
            } else if self.nests && starts_at(at, opener) {
                (at, open) = (at + opener.len(), open + 1);
            } else if at < rest.len() {
                at += 1;
            } else {
                return None;
            }
        }
        Some(at)
    }
}

#[cfg(test)]
mod tests {
    use super::Delimited;

    #[test]
    fn until_ends_at_the_first_closer_and_nested_at_its_own() {
        let rest = " é /* b */ c */ d";
        assert_eq!(Delimited::until("c", "*/").length("/*", rest), Some(11));
        assert_eq!(Delimited::nested("c", "*/").length("/*", rest), Some(16));
        assert_eq!(Delimited::nested("c", "*/").length("/*", "/* */"), None);
    }

    #[test]
    fn the_closer_repeats_the_fence() {
        let long = Delimited::until("s", "]").fenced("[", "[", "]");
        assert_eq!(long.length("[==[", "]] ]=] ]==]x"), Some(11));
    }

    #[test]
    fn letter_case_counts_unless_it_is_ignored() {
        let script = Delimited::until("s", "</a>");
        assert_eq!(script.length("<a>", "x</A>"), None);
        assert_eq!(script.ignoring_case().length("<a>", "x</A>"), Some(5));
    }
}
