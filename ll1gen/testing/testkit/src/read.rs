//! Reads the part of the notation that [`Grammar`] prints, so that a test can spell a grammar out.

use std::str::FromStr;

use crate::grammar::{
    Alternative, Atom, Grammar, Item, Lookahead, Repeat, Rule, RuleId, SKIP_SPACES,
};

/// Takes rules with `=`, `%start`, `%lookahead`, `%prefer`, and literals that need no escapes.
impl FromStr for Grammar {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let words = split(text.strip_prefix(SKIP_SPACES).unwrap_or(text))?;
        let heads = words.windows(2).filter(|pair| pair[1] == "=");
        let names = heads.map(|pair| pair[0]).collect();
        Reader { words: &words, names }.grammar()
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '%'
}

fn split(text: &str) -> Result<Vec<&str>, String> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => rest[1..].find('"').ok_or("a literal is not closed")? + 2,
            '=' if rest.starts_with("=>") => 2,
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        if rest[..length].contains('\\') {
            return Err("escapes are not supported".to_owned());
        }
        words.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    Ok(words)
}

struct Reader<'a> {
    words: &'a [&'a str],
    names: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn grammar(&mut self) -> Result<Grammar, String> {
        let (mut rules, mut starts, mut lookahead) = (Vec::new(), Vec::new(), None);
        let mut preferred = Vec::new();
        while rules.is_empty() || !self.words.is_empty() {
            match self.next()? {
                "%start" => loop {
                    let name = self.next()?;
                    starts.push(self.rule(name)?);
                    if !self.eat(",") {
                        break;
                    }
                },
                "%prefer" if self.eat("*") => preferred.extend((0..self.names.len()).map(RuleId)),
                "%prefer" => {
                    while self.words.first() != Some(&";") {
                        let name = self.next()?;
                        preferred.push(self.rule(name)?);
                    }
                }
                "%lookahead" if self.eat("*") => lookahead = Some(Lookahead::Adaptive),
                "%lookahead" => {
                    let count = self.next()?.parse().or(Err("expected a number or `*`"))?;
                    lookahead = Some(Lookahead::Tokens(count));
                }
                name => {
                    self.expect("=")?;
                    rules.push(Rule { name: name.to_owned(), alternatives: self.choice()? });
                }
            }
            self.expect(";")?;
        }
        if starts.is_empty() {
            starts.push(RuleId(0));
        }
        Ok(Grammar { starts, lookahead, preferred, ..Grammar::new(rules) })
    }

    fn choice(&mut self) -> Result<Vec<Alternative>, String> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("|") {
            let mut alternative = Alternative::from(Vec::new());
            if !self.eat("%empty") {
                while !matches!(self.words, [] | ["|" | ")" | ";" | "=>", ..]) {
                    alternative.items.push(self.item()?);
                }
            }
            if self.eat("=>") {
                alternative.name = Some(self.next()?.to_owned());
            }
            alternatives.push(alternative);
        }
        Ok(alternatives)
    }

    fn item(&mut self) -> Result<Item, String> {
        let mut label = None;
        if let [name, ":", rest @ ..] = self.words {
            label = Some((*name).to_owned());
            self.words = rest;
        }
        let atom = match self.next()? {
            "(" => {
                let alternatives = self.choice()?;
                self.expect(")")?;
                Atom::Group(alternatives)
            }
            word if word.starts_with('"') => Atom::Literal(word.trim_matches('"').to_owned()),
            name => Atom::Rule(self.rule(name)?),
        };
        let signs = [("?", Repeat::Optional), ("*", Repeat::Star), ("+", Repeat::Plus)];
        let repeat = signs.into_iter().find_map(|(sign, repeat)| self.eat(sign).then_some(repeat));
        let is_lazy = repeat == Some(Repeat::Star) && self.eat("?");
        Ok(Item { label, atom, repeat: if is_lazy { Some(Repeat::Lazy) } else { repeat } })
    }

    fn rule(&self, name: &str) -> Result<RuleId, String> {
        let place = self.names.iter().position(|&known| known == name);
        place.map(RuleId).ok_or_else(|| format!("`{name}` is not a rule"))
    }

    fn next(&mut self) -> Result<&'a str, String> {
        let word = self.words.split_off_first().ok_or("the grammar ends early")?;
        Ok(word)
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.words.first() == Some(&word);
        self.words = &self.words[usize::from(found)..];
        found
    }

    fn expect(&mut self, word: &str) -> Result<(), String> {
        match self.next()? {
            found if found == word => Ok(()),
            found => Err(format!("expected `{word}`, found `{found}`")),
        }
    }
}
