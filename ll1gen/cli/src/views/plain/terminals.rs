//! How views spell terminals: the tokens as conditions tell them apart.

use std::collections::BTreeMap;

use ll1gen::internal::grammar::{Gap, TokenId};

use super::Names;

/// How text views spell the end of the input.
pub const END: &str = "$";
/// By gap.
const MARKS: [char; 3] = ['‿', '␣', '⏎'];

impl Names<'_> {
    /// A token as productions have it.
    pub fn word(&self, token: TokenId) -> String {
        let is_end = token == self.grammar.end_token();
        if is_end { END.into() } else { self.grammar.tokens[token].written() }
    }

    /// One terminal.
    pub fn token(&self, terminal: TokenId) -> String {
        self.tokens(&[terminal]).concat()
    }

    /// Some terminals. Where all those of a token are among them, that is one word.
    pub fn tokens(&self, terminals: &[TokenId]) -> Vec<String> {
        let alphabet = &self.alphabet;
        let mut by_token = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
        for &terminal in terminals {
            let variants = by_token.entry(alphabet.token(terminal)).or_default();
            variants.entry(alphabet.variant_number(terminal)).or_default().push(terminal);
        }
        let mut words = Vec::new();
        for (token, variants) in by_token {
            let marks = Vec::from_iter(variants.values().map(|own| self.marks(own)));
            let count = alphabet.terminals(token).count() / (1 + alphabet.wider_gaps.len());
            if marks.len() == count && marks.iter().all(|own| *own == marks[0]) {
                words.push(format!("{}{}", marks[0], self.word(token)));
            } else {
                let spelt = marks.iter().zip(variants.values());
                words.extend(spelt.map(|(marks, own)| format!("{marks}{}", self.variant(own[0]))));
            }
        }
        words
    }

    /// As `tokens`, each word with whether it is of the sorted terminals that are `marked`.
    pub fn marked(&self, terminals: &[TokenId], marked: &[TokenId]) -> Vec<(String, bool)> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for own in terminals {
            let key = (self.alphabet.token(*own), marked.binary_search(own).is_ok());
            groups.entry(key).or_default().push(*own);
        }
        let words = |((_, is_marked), own): (_, Vec<_>)| {
            self.tokens(&own).into_iter().map(move |word| (word, is_marked))
        };
        groups.into_iter().flat_map(words).collect()
    }

    /// What the signs in a list of terminals mean.
    pub fn legend(&self) -> String {
        let gaps = "\nA token after ‿ touches the one before, after ␣ it is further on in that line, \
                    and after ⏎ on a new one.";
        let variants =
            "\nIn A=\"b\", the keyword is read as an A. In A!(\"b\"), no \"b\" follows the A.";
        let parts =
            [(gaps, self.alphabet.wider_gaps.len()), (variants, self.alphabet.variants.len())];
        parts.into_iter().filter(|&(_, count)| count > 0).map(|(text, _)| text).collect()
    }

    /// The gaps of some terminals of one variant, or nothing if they have all.
    fn marks(&self, terminals: &[TokenId]) -> String {
        let alphabet = &self.alphabet;
        let is_listed = |gap| {
            let narrowest = alphabet.gap(alphabet.after_gap(TokenId::new(0), gap));
            terminals.iter().any(|&own| alphabet.gap(own) == narrowest)
        };
        let listed = Gap::ALL.into_iter().zip(MARKS).filter(|&(gap, _)| is_listed(gap));
        let is_all = Gap::ALL.into_iter().all(is_listed);
        listed.filter(|_| !is_all).map(|(_, mark)| mark).collect()
    }

    fn variant(&self, terminal: TokenId) -> String {
        let alphabet = &self.alphabet;
        let (token, word) = (alphabet.token(terminal), alphabet.word(terminal));
        let mut text = self.word(token);
        text.extend((word != token).then(|| format!("={}", self.word(word))));
        text.extend(
            alphabet.promises(terminal).iter().map(|&own| &*alphabet.conditions[own].written),
        );
        text
    }
}
