//! Reads the lines of a table that are about tokens, and makes its columns. `read` has the format.

use rustc_hash::FxHashMap;

use super::columns::Column;
use super::grammar::{Grammar, Insertion};
use super::mistake::Mistake;
use super::readings::Reading;
use super::tokens::{Punctuation, TokenInfo};
use crate::lex::{Gap, Kind};
use crate::order::Order;
use crate::text::{printable, unquote};

/// What is known of the tokens beside what the table keeps.
#[derive(Default)]
pub(super) struct Tokens<'a> {
    /// As productions know them, and the variants.
    names: FxHashMap<&'a str, Kind>,
    /// By a kind as the lexer gives it: its next reading, and the bytes that this takes of a split.
    second_readings: FxHashMap<Kind, (Kind, Option<u32>)>,
    /// The kinds that the table adds, each with what the lexer calls it.
    keywords: FxHashMap<Kind, Kind>,
    variants: Vec<Variant<'a>>,
    /// Each with the words for the columns that it rejects.
    conditions: Vec<(&'a str, Vec<&'a str>)>,
    /// The gaps that have other columns than the one before.
    gaps: Vec<Gap>,
    /// The numbers of the tests, by their words.
    tests: FxHashMap<&'a str, u32>,
    /// The texts, the literals and the remark of each `%mistake`.
    mistakes: Vec<(Vec<String>, Vec<Kind>, String)>,
}

struct Variant<'a> {
    kind: Kind,
    /// What productions call it.
    of: Kind,
    /// What the lexer calls its text.
    word: Kind,
    promises: Vec<&'a str>,
}

impl<'a> Tokens<'a> {
    pub fn new(table: &mut Grammar) -> Result<Self, String> {
        for spelling in ["end of input", "invalid text", "error"] {
            table.tokens.push(TokenInfo::new(spelling, None)?);
        }
        let names = FxHashMap::from_iter([("%error", Kind::ERROR), ("%end", Kind::END)]);
        Ok(Self { names, ..Self::default() })
    }

    pub fn declare(&mut self, table: &mut Grammar, words: &[&'a str]) -> Result<(), String> {
        let mut set_role = |kind: Kind, role| table.tokens[kind.index()].role = role;
        match *words {
            ["token", spelling] if self.keywords.is_empty() => {
                self.add(table, spelling, TokenInfo::new(spelling, None)?);
            }
            ["token", name, "=", literal] if self.keywords.is_empty() => {
                self.add(table, name, TokenInfo::new(name, Some(literal))?);
            }
            ["pair", opener, closer] => {
                set_role(self.kind(opener)?, Punctuation::Opens(self.kind(closer)?));
                set_role(self.kind(closer)?, Punctuation::Closes);
            }
            ["closer", token] => set_role(self.kind(token)?, Punctuation::ClosesBlock),
            ["separator", token] => set_role(self.kind(token)?, Punctuation::Separates),
            ["terminator", token] => set_role(self.kind(token)?, Punctuation::Terminates),
            ["overlap", winner, loser] => {
                table.tokens[self.kind(winner)?.index()].lookalikes.push(self.kind(loser)?);
            }
            ["word", token] => table.tokens[self.kind(token)?.index()].matches_keywords = true,
            ["delimiters", opener, closer] => {
                let ends = unquote(opener).zip(unquote(closer)).ok_or("bad delimiters")?;
                table.delimiters.push(ends.into());
            }
            ["layout", newline, indent, dedent] => {
                table.layout = Some([self.kind(newline)?, self.kind(indent)?, self.kind(dedent)?]);
            }
            ["newline", token] => table.line_end = Some(self.kind(token)?),
            ["join", sign] => table.line_joins.push(unquote(sign).ok_or("a bad join")?),
            ["insert", token, "before", ref before @ ..] => {
                let before = self.kinds(before)?;
                before.iter().for_each(|own| table.tokens[own.index()].may_follow_insertion = true);
                table.insertions.push(Insertion { kind: self.kind(token)?, before });
            }
            ["insert_after", ref tokens @ ..] => {
                let others = tokens.strip_prefix(&["~"]);
                table
                    .tokens
                    .iter_mut()
                    .for_each(|own| own.may_precede_insertion = others.is_some());
                for token in others.unwrap_or(tokens) {
                    table.tokens[self.kind(token)?.index()].may_precede_insertion =
                        others.is_none();
                }
            }
            ["soft", word, "for", name] => self.add_second_reading(table, word, name, None)?,
            ["split", whole, "for", first] => {
                let text = table.tokens[self.kind(whole)?.index()].text.as_deref();
                let first_char = text.and_then(|text| text.chars().next());
                let length = first_char.ok_or_else(|| format!("{whole} is no literal"))?.len_utf8();
                self.add_second_reading(table, whole, first, Some(length as u32))?;
            }
            ["gaps", ref names @ ..] => {
                self.gaps.extend(Gap::ALL.into_iter().filter(|gap| names.contains(&gap.name())));
            }
            ["variant", name, "of", word, ref promises @ ..] => {
                let (token, _) = name.rsplit_once('#').ok_or("a bad variant")?;
                let (word, of) = (self.keyword(table, word)?, self.kind(token)?);
                let kind = self.add(table, name, table.tokens[of.index()].clone());
                let (word, promises) = (self.keywords[&word], promises.into());
                self.variants.push(Variant { kind, of, word, promises });
            }
            ["condition", name, "=", ref rejected @ ..] => {
                self.conditions.push((name, rejected.into()))
            }
            ["describe", name, words, ref members @ ..] => {
                let words = unquote(words).ok_or("a bad description")?;
                table.descriptions.insert(name.into(), printable(&words).into());
                if !members.is_empty() {
                    table.described_sets.push((name.into(), self.kinds(members)?));
                }
            }
            ["ignore_case"] => table.ignores_case = true,
            ["mistake", ref sides @ .., "say", remark] => {
                let arrow = sides.iter().position(|&word| word == "=>").ok_or("a bad mistake")?;
                let texts = sides[..arrow].iter().map(|text| unquote(text)).collect::<Option<_>>();
                let (texts, remark) = texts.zip(unquote(remark)).ok_or("a bad mistake")?;
                self.mistakes.push((texts, self.kinds(&sides[arrow + 1..])?, remark));
            }
            _ => return Err(format!("bad line `{}`", words.join(" "))),
        }
        Ok(())
    }

    /// Makes the columns and the readings, once all is declared.
    pub fn finish(&mut self, table: &mut Grammar) -> Result<(), String> {
        let own_kinds =
            FxHashMap::from_iter(self.keywords.iter().map(|(&own, &lexed)| (lexed, own)));
        let own_kind = |kind| own_kinds.get(&kind).copied().unwrap_or(kind);
        self.variants.iter_mut().for_each(|variant| variant.of = own_kind(variant.of));
        self.make_columns(table);
        table.columns.has_conditions = !self.conditions.is_empty();
        for (name, words) in std::mem::take(&mut self.conditions) {
            let (mut columns, mut rejected) = (Vec::new(), vec![false; table.column_count()]);
            words.iter().try_for_each(|word| self.add_columns(table, word, &mut columns))?;
            columns.iter().for_each(|column| rejected[column.index()] = true);
            // Its opposite is the test after it.
            let opposite = rejected.iter().map(|is_rejected| !is_rejected).collect();
            self.tests.insert(name, table.columns.rejected.len() as u32);
            table.columns.rejected.extend([rejected, opposite]);
        }
        for Variant { kind, promises, .. } in &self.variants {
            let promises = promises.iter().map(|word| self.condition(word));
            let promises: Vec<_> = promises.collect::<Result<_, _>>()?;
            for column in Gap::ALL.map(|gap| table.column(*kind, gap)) {
                table.columns.all[column.index()].promises.clone_from(&promises);
            }
        }
        for &lexed in own_kinds.keys() {
            table.readings.resize(table.readings.len().max(lexed.index() + 1), Vec::new());
            table.readings[lexed.index()] = self.readings(lexed, &own_kind);
        }

        let mut kinds = Vec::from_iter((Kind::declared(0).0..table.tokens.len() as u32).map(Kind));
        kinds.retain(|&own| {
            table.kind_of(own) == own && !table.has_readings(own) && !table.is_inserted(own)
        });
        kinds.order_by(|&kind| (table.literal(kind).is_none(), table.literal(kind)));
        kinds.push(Kind::END);
        table.kinds = kinds;
        for (texts, right, remark) in self.mistakes.drain(..) {
            table.mistakes.push(Mistake::new(table, texts, &right, &remark));
        }
        Ok(())
    }

    /// What productions call a token.
    pub fn kind(&self, name: &str) -> Result<Kind, String> {
        self.names.get(name).copied().ok_or_else(|| format!("unknown name {name}"))
    }

    fn kinds(&self, names: &[&str]) -> Result<Vec<Kind>, String> {
        names.iter().map(|name| self.kind(name)).collect()
    }

    /// Adds the columns of a word such as `NAME`, `NAME#1`, `NAME#0/new_line` or `*/new_line`. Some
    /// may come twice.
    pub fn add_columns(
        &self,
        table: &Grammar,
        word: &str,
        to: &mut Vec<Kind>,
    ) -> Result<(), String> {
        let of_all_gaps = |kind| Gap::ALL.map(|gap| table.column(kind, gap));
        match (self.kind(word), word.strip_suffix("#0")) {
            (Ok(kind), _) if table.kind_of(kind) == kind => to.extend(table.variants(kind)),
            (Ok(variant), _) => to.extend(of_all_gaps(variant)),
            (_, Some(token)) => to.extend(of_all_gaps(self.kind(token)?)),
            _ if word == "*" => to.extend((0..table.column_count() as u32).map(Kind)),
            (Err(unknown), _) => {
                let with_gap =
                    |gap: Gap| Some((word.strip_suffix(gap.name())?.strip_suffix('/')?, gap));
                let (token, gap) = Gap::ALL.into_iter().find_map(with_gap).ok_or(unknown)?;
                let mut all = Vec::new();
                self.add_columns(table, token, &mut all)?;
                to.extend(
                    all.into_iter().map(|column| table.column(table.parts_of(column).0, gap)),
                );
            }
        }
        Ok(())
    }

    /// The number of the test `?NAME` or `?!NAME`.
    pub fn condition(&self, word: &str) -> Result<u32, String> {
        let name = word.trim_start_matches(['?', '!']);
        let test = self.tests.get(name).ok_or_else(|| format!("unknown condition {name}"))?;
        Ok(test + u32::from(word.starts_with("?!")))
    }

    /// The number of the test `!TOKEN`.
    pub fn rejection(&mut self, table: &mut Grammar, word: &'a str) -> Result<u32, String> {
        if let Some(&known) = self.tests.get(word) {
            return Ok(known);
        }
        let mut rejected = vec![false; table.column_count()];
        let kind = self.kind(&word[1..])?;
        table.variants(kind).for_each(|column| rejected[column.index()] = true);
        table.tokens[self.as_lexed(kind).index()].is_nonassoc = true;
        table.columns.rejected.push(rejected);
        Ok(*self.tests.entry(word).or_insert(table.columns.rejected.len() as u32 - 1))
    }

    fn add(&mut self, table: &mut Grammar, spelling: &'a str, info: TokenInfo) -> Kind {
        let kind = Kind(table.tokens.len() as u32);
        table.tokens.push(info);
        self.names.insert(spelling, kind);
        kind
    }

    /// The kind that productions have for a token with readings. It is added at the first call.
    fn keyword(&mut self, table: &mut Grammar, word: &'a str) -> Result<Kind, String> {
        let known = self.kind(word)?;
        if self.keywords.contains_key(&known) {
            return Ok(known);
        }
        let keyword = self.add(table, word, table.tokens[known.index()].clone());
        self.keywords.insert(keyword, known);
        Ok(keyword)
    }

    fn as_lexed(&self, kind: Kind) -> Kind {
        self.keywords.get(&kind).copied().unwrap_or(kind)
    }

    fn add_second_reading(
        &mut self,
        table: &mut Grammar,
        word: &'a str,
        second: &str,
        length: Option<u32>,
    ) -> Result<(), String> {
        let (keyword, second) = (self.keyword(table, word)?, self.as_lexed(self.kind(second)?));
        self.second_readings.insert(self.as_lexed(keyword), (second, length));
        Ok(())
    }

    fn make_columns(&self, table: &mut Grammar) {
        let (width, columns) = (table.tokens.len() as u32, &mut table.columns);
        columns.offsets =
            Gap::ALL.map(|gap| width * self.gaps.partition_point(|&own| own <= gap) as u32);
        let column = |kind, is_borrowed| Column {
            kind,
            lexed: self.as_lexed(kind),
            is_borrowed,
            promises: Vec::new(),
        };
        columns.all = (0..width).map(|index| column(Kind(index), false)).collect();
        for &Variant { kind, of, word, .. } in &self.variants {
            columns.all[kind.index()] = column(of, self.as_lexed(of) != word);
        }
        self.gaps.iter().for_each(|_| columns.all.extend_from_within(..width as usize));
        if columns.all.len() == width as usize && self.variants.is_empty() {
            return;
        }
        columns.others = vec![Vec::new(); width as usize];
        for offset in (0..columns.all.len() as u32).step_by(width as usize) {
            for index in (0..width).rev().map(|reading| offset + reading) {
                let kind = columns.all[index as usize].kind;
                columns.others[kind.index()].extend(Some(Kind(index)).filter(|&own| own != kind));
            }
        }
    }

    /// `own_kind` gives what productions call a kind of the lexer.
    fn readings(&self, lexed: Kind, own_kind: &dyn Fn(Kind) -> Kind) -> Vec<Reading> {
        let (mut readings, mut word, mut length) = (Vec::new(), lexed, None);
        let mut next = Some((lexed, None));
        // The second reading may be soft itself.
        while let Some((token, split)) = next {
            if split.is_some() {
                (word, length) = (token, split);
            }
            let of = own_kind(token);
            let variants =
                Vec::from_iter(self.variants.iter().filter(|own| (own.of, own.word) == (of, word)));
            let plain = variants.last().is_none_or(|last| !last.promises.is_empty()).then_some(of);
            for kind in variants.iter().map(|own| own.kind).chain(plain) {
                readings.push(Reading { kind, length, index: readings.len() as u32 });
            }
            next = self.second_readings.get(&token).copied();
        }
        readings
    }
}
