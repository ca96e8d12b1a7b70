//! Names for the alternatives of one type. A default comes from the alternative's own content.

use std::collections::HashMap;

use crate::grammar::{Alternative, Atom, Grammar, Item, Naming, Repeat, RuleId, Symbol};
use crate::shape::names::{self, Taken};
use crate::support::sorted::Order;

/// The name of each alternative's variant; `None` for `=> _`. `is_own` tells the type's rules.
pub(super) fn variant_names(
    grammar: &Grammar,
    alternatives: &[&Alternative],
    is_own: &dyn Fn(RuleId) -> bool,
) -> Vec<Option<String>> {
    let mut taken = Taken::default();
    let mut written = HashMap::new();
    for alternative in alternatives {
        if let Some(Naming::Variant(name)) = &alternative.naming {
            written
                .entry(&name.value)
                .or_insert_with(|| taken.claim_camel(&names::variant(&name.value)));
        }
    }
    let namer = VariantNamer { grammar, is_own };
    let mut owners: HashMap<String, &Alternative> = HashMap::new();
    let names = alternatives.iter().map(|&alternative| match &alternative.naming {
        Some(Naming::PassThrough(_)) => None,
        Some(Naming::Variant(name)) => Some(written[&name.value].clone()),
        None => {
            let base = namer.base_name(alternative);
            let rival = *owners.entry(base.clone()).or_insert(alternative);
            // The earlier alternative keeps its name. This one adds a word that the other lacks.
            let longer =
                taken.contains(&base).then(|| namer.longer_name(&base, alternative, rival, &taken));
            Some(taken.claim_camel(&longer.flatten().unwrap_or(base)))
        }
    });
    names.collect()
}

struct VariantNamer<'a> {
    grammar: &'a Grammar,
    is_own: &'a dyn Fn(RuleId) -> bool,
}

impl VariantNamer<'_> {
    fn base_name(&self, alternative: &Alternative) -> String {
        let required = |item: &&Item| item.repeat.is_required();
        let symbol = |item: &Item| match item.atom {
            Atom::Symbol(symbol) => Some(symbol),
            Atom::Group(_) | Atom::Except(_) | Atom::Condition(_) => None,
        };
        let symbols: Vec<_> =
            alternative.items.iter().filter(required).filter_map(symbol).collect();
        let error = Symbol::Token(self.grammar.error_token());
        let is_keyword = |symbol: &&Symbol| self.literal(**symbol).is_some_and(names::is_keyword);
        let is_sign = |symbol: &&Symbol| {
            self.literal(**symbol).is_some_and(|text| !matches!(text, ";" | ","))
        };
        let is_own = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(rule) if (self.is_own)(rule));
        let is_child = |symbol: &&Symbol| self.literal(**symbol).is_none() && !is_own(symbol);

        let keywords = symbols.iter().skip_while(|s| !is_keyword(s)).take_while(is_keyword).take(3);
        let words: Vec<String> = match (symbols.as_slice(), symbols.iter().find(is_sign)) {
            _ if symbols.contains(&error) => vec!["error".into()],
            _ if keywords.clone().next().is_some() => {
                keywords.map(|&symbol| self.word(symbol)).collect()
            }
            ([only], _) if alternative.matching().map(|item| item.repeat).eq([Repeat::Once]) => {
                vec![self.word(*only)]
            }
            ([first, ..], Some(sign)) => match (self.bracket(*sign), first == sign) {
                (Some(bracket), true) => vec![bracket.into()],
                (Some(bracket), false) => vec![self.word(*first), bracket.into()],
                (None, true) if symbols.last().is_some_and(is_own) => {
                    vec!["prefix".into(), self.word(*sign)]
                }
                (None, _) => vec![self.word(*sign)],
            },
            _ => {
                let mut all = alternative.symbols();
                let named =
                    symbols.iter().find(is_child).or(symbols.first()).or_else(|| all.next());
                let bare =
                    if alternative.exceptions().next().is_some() { "token" } else { "empty" };
                vec![named.map_or(bare.into(), |&symbol| self.word(symbol))]
            }
        };
        names::upper_camel(&words.join("_"))
    }

    fn longer_name(
        &self,
        base: &str,
        own: &Alternative,
        rival: &Alternative,
        taken: &Taken,
    ) -> Option<String> {
        let theirs: Vec<_> = rival.symbols().collect();
        let mut symbols: Vec<_> = own.symbols().take(64).collect();
        symbols
            .order_by(|&s| (theirs.contains(&s), !self.literal(*s).is_some_and(names::is_keyword)));
        let words = symbols.into_iter().map(|&symbol| names::upper_camel(&self.word(symbol)));
        let mut names = words
            .filter(|word| word != base)
            .map(|word| base.trim_end_matches('_').to_owned() + &word);
        names.find(|name| !taken.contains(name))
    }

    fn literal(&self, symbol: Symbol) -> Option<&str> {
        match symbol {
            Symbol::Literal(token) => self.grammar.tokens[token].literal(),
            _ => None,
        }
    }

    fn bracket(&self, symbol: Symbol) -> Option<&'static str> {
        let text = self.literal(symbol)?;
        [("(", "paren"), ("[", "bracket"), ("{", "brace")]
            .iter()
            .find(|pair| pair.0 == text)
            .map(|pair| pair.1)
    }

    fn word(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Literal(token) | Symbol::Token(token) => {
                names::token_word(&self.grammar.tokens[token])
            }
            Symbol::Set(set) => names::snake(&self.grammar.sets[set].name.value),
            Symbol::Rule(rule) => names::snake(self.grammar.name(rule)),
        }
    }
}
