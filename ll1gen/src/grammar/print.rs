//! Writes parts of a grammar in the notation, in one layout whatever the file's was.

use super::model::{Alternative, Condition, Grammar, Item, Symbol};
use crate::support::text::rust_string;
use crate::syntax::{Atom, FlagState, Naming};

impl Grammar {
    /// A token or a rule as the notation writes it.
    pub fn written(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Literal(token) => rust_string(self.tokens[token].expect_literal()),
            Symbol::Token(token) => self.tokens[token].written(),
            Symbol::Set(set) => self.sets[set].name.value.clone(),
            Symbol::Rule(rule) => self.name(rule).into(),
        }
    }

    /// The items of an alternative, as words that a line may break between.
    pub fn words(&self, alternative: &Alternative) -> Vec<String> {
        if alternative.items.is_empty() {
            return vec!["ε".into()];
        }
        alternative.items.iter().flat_map(|item| self.item_words(item)).collect()
    }

    /// The branches of a group, without its brackets.
    pub(crate) fn group_words(&self, branches: &[Alternative]) -> Vec<String> {
        let mut words = Vec::new();
        for branch in branches {
            words.extend((!words.is_empty()).then(|| "|".into()));
            words.extend(self.words(branch));
            if let Some(Naming::Variant(name)) = &branch.naming {
                words.push(format!("=> {}", name.value));
            }
        }
        words
    }

    /// An item, as words that a line may break between.
    pub fn item_words(&self, item: &Item) -> Vec<String> {
        let (mut words, open, close) = match &item.atom {
            Atom::Symbol(symbol) => (vec![self.written(*symbol)], "", ""),
            Atom::Group(branches) => (self.group_words(branches), "(", ")"),
            Atom::Except(listed) => {
                let tokens: Vec<_> = listed.iter().map(|&(token, _)| self.written(token)).collect();
                (vec![tokens.join(" | ")], "~(", ")")
            }
            Atom::Condition(Condition::SameLine) => (vec!["%same_line".into()], "", ""),
            Atom::Condition(Condition::Adjacent) => (vec!["%adjacent".into()], "", ""),
            Atom::Condition(Condition::Not(branches)) => (self.group_words(branches), "!(", ")"),
            Atom::Condition(Condition::Flags(flags)) => (vec![flag_list(flags)], "", ""),
        };
        let label =
            item.label.as_ref().map(|label| format!("{}:", label.value)).unwrap_or_default();
        words[0].insert_str(0, &(label + open));
        words.last_mut().expect("an item has a word").extend([
            close,
            &flag_list(&item.flags),
            item.sign(),
        ]);
        words
    }
}

/// `[+In, ~Yield]`, or nothing for no flags.
pub fn flag_list(flags: &[FlagState]) -> String {
    let word =
        |flag: &FlagState| format!("{}{}", if flag.is_on { '+' } else { '~' }, flag.name.value);
    let words = Vec::from_iter(flags.iter().map(word)).join(", ");
    if flags.is_empty() { words } else { format!("[{words}]") }
}
