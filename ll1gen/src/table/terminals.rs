//! How the text of a table spells terminals and conditions.

use super::Table;
use crate::bnf::{ConditionId, Symbol, TokenSet};
use crate::grammar::{Gap, Grammar, TokenId};
use crate::support::sorted::distinct;

/// A token as the text of a table has it.
pub(super) fn spelling(grammar: &Grammar, token: TokenId) -> String {
    match token {
        _ if token == grammar.error_token() => "%error".into(),
        _ if token == grammar.end_token() => "%end".into(),
        _ => grammar.tokens[token].spelling(),
    }
}

impl Table {
    /// Words for the `wanted` terminals, and for no others but those that are `harmless`.
    pub(super) fn terminal_words(
        &self,
        grammar: &Grammar,
        wanted: &TokenSet,
        harmless: &TokenSet,
    ) -> Vec<String> {
        let alphabet = &self.bnf.alphabet;
        let is_fine =
            |own: &TokenId| wanted.contains(own.index()) || harmless.contains(own.index());
        let mut words = Vec::new();
        for token in self.sets.token_list(wanted) {
            let (name, all) = (spelling(grammar, token), alphabet.terminals(token));

            for own in all.clone().filter(|own| wanted.contains(own.index())) {
                let (number, gap) = (alphabet.variant_number(own), alphabet.gap(own));
                let are_fine = |test: &dyn Fn(TokenId) -> bool| {
                    all.clone().filter(|&other| test(other)).all(|other| is_fine(&other))
                };
                let word = if are_fine(&|_| true) {
                    name.clone()
                } else if are_fine(&|other| alphabet.gap(other) == gap) {
                    format!("{name}/{}", gap.name())
                } else if are_fine(&|other| alphabet.variant_number(other) == number) {
                    format!("{name}#{number}")
                } else {
                    format!("{name}#{number}/{}", gap.name())
                };
                words.extend((!words.contains(&word)).then_some(word));
            }
        }
        words
    }

    /// The word that tests a condition.
    pub(super) fn test_word(&self, condition: ConditionId) -> String {
        format!("?{}", self.bnf.alphabet.conditions[condition].name)
    }

    /// The words of the lines that declare gaps, variants and conditions.
    pub(super) fn alphabet_lines(&self, grammar: &Grammar) -> Vec<Vec<String>> {
        let (alphabet, mut lines) = (&self.bnf.alphabet, Vec::new());
        if !alphabet.wider_gaps.is_empty() {
            let names = alphabet.wider_gaps.iter().map(|gap| gap.name());
            lines.push(["gaps"].into_iter().chain(names).map(String::from).collect());
        }
        for (index, variant) in alphabet.variants.iter().enumerate() {
            let number = alphabet.variant_number(TokenId::new(alphabet.token_count + index));
            let name = format!("{}#{number}", spelling(grammar, variant.token));
            let mut words =
                vec!["variant".into(), name, "of".into(), spelling(grammar, variant.word)];
            words.extend(variant.promises.iter().map(|&own| self.test_word(own)));
            lines.push(words);
        }
        let tested =
            self.bnf.productions().flat_map(|own| own.symbols()).filter_map(Symbol::condition);
        let promised = alphabet.variants.iter().flat_map(|own| own.promises.iter().copied());
        let used = distinct(tested.chain(promised).map(|own| own.min(own.opposite())));
        lines.extend(distinct(used.into_iter().map(|own| self.condition_line(grammar, own))));
        lines
    }

    fn condition_line(&self, grammar: &Grammar, condition: ConditionId) -> Vec<String> {
        let alphabet = &self.bnf.alphabet;
        let mut words =
            vec!["condition".into(), alphabet.conditions[condition].name.clone(), "=".into()];
        let mut rejected = self.sets.terminals(self.sets.allowed(condition.opposite()));
        let mut named = self.sets.nothing();
        for &gap in [Gap::Adjacent].iter().chain(&alphabet.wider_gaps) {
            let all = self.sets.set_of_terminals(
                alphabet.set_where(|own| alphabet.gap(own) == gap).iter().map(TokenId::new),
            );
            if all.is_within(&rejected) {
                words.push(format!("*/{}", gap.name()));
                named.add(&all);
            }
        }
        rejected.subtract(&named);
        words.extend(self.terminal_words(grammar, &rejected, &named));
        words
    }
}
