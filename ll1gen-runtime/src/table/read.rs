//! Reads the text of a table. Checked-in parsers hold such texts, so the format may only grow.
//!
//! ```text
//! format 2                        format 1 lacks this line, the texts of names, and the roles
//! token "+"                       one line for each variant of the lexer's enum, in order
//! token NUMBER
//! token WHILE = "while"           a literal with a name
//! pair "(" ")"                    roles; the others are `closer`, `separator` and `terminator`
//! overlap NUMBER HEX              some text matches both patterns, and is read as the first
//! word NAME                       a pattern that matches a keyword
//! delimiters "/*" "*/"            the ends of a delimited token
//! layout NEWLINE INDENT DEDENT    the tokens that `%layout` makes
//! newline ";"                     the token that `%newline` makes
//! soft "from" for NAME
//! split ">>" for ">"
//! join "\\"                       a sign that joins its line to the next
//! insert SEMI before "}"          a token of `%insert`
//! insert_after NAME ")"           no other comes right before those; with `~` first, only others
//! gaps spaced new_line            the gaps that conditions tell from the narrower ones
//! variant NAME#1 of "let" ?c      `NAME` with the text of `"let"`, and with what it promises
//! condition c = "[" */new_line    the columns that a condition rejects
//! flags In Yield
//! describe sum "a sum"            words for messages; after them a set lists its members
//! mistake "=" => "==" say "…"     texts, the literals to put in their place, and the remark
//! ignore_case                     those texts match in any letter case
//! lookahead 2                     the default is 1; `*` has no limit, and tries all readings
//! start sum                       `start sum = ROW` if its row has another name
//!
//! rule sum:                       a nonterminal that messages may name; `row NAME as WORD:` renames it
//!     NUMBER => NUMBER @number sum'
//! row sum':                       `row NAME in RULE:` if it may look far ahead, to name the rule
//!     "+" => "+" NUMBER @add sum'
//!     "-" likewise                as the line before, with this token in place of the `"+"`
//!     _ =>
//!
//! node sum number add             a rule as written, and the actions that build its nodes
//! action add builds Add a _ $b    for the lossless tree: a variant, and the field of each part
//! ```
//!
//! Before `=>` stands what predicts a production: tokens, nonterminals for all that predicts any of
//! theirs, and `_` for every token that the nonterminal does not list. After it stand tokens,
//! nonterminals, `@action`, `@action^N` for an action that applies N values down the stack, and
//! `!TOKEN`, which fails if that token is next. `%error` is the token of error productions. A line
//! that is indented by more than four spaces continues the one before.
//!
//! A token before `=>` or in a condition stands for all its columns. `NAME#1` is one variant,
//! `NAME#0` the token that is none, and `/new_line` after any of these one gap. `%end` is the end
//! of the input. After `=>`, `?c` fails at the columns of a condition, and `?!c` at all others.
//! Tests at the start of a production also hold for what predicts it.
//!
//! `rule sum[In,Yield]:` has a copy for each setting of those flags. `[+In,~Yield]` at the start of
//! a line says which copies have it, and after a nonterminal it changes the flags for that.
//!
//! `@action:rule` and `@:rule` end an alternative with `=> _`, in a table that also serves the
//! lossless tree. For the typed tree they are `@action` and nothing. `placement` has the other forms
//! of the line `action`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::copies::{self, Flags, Line, Row, Use};
use super::declarations::Tokens;
use super::grammar::{Action, Grammar, Lookahead, Nonterminal, Symbol};
use super::placement::Placement;
use super::readings::ReadingPolicy;
use super::tokens::guess_roles;
use crate::lex::Kind;
use crate::text::split_words;

const INDENT: &str = "    ";
const CONTINUATION: &str = "     ";

/// Reads a table whose `@` names are `actions`. The error says what is wrong with the text.
pub(crate) fn read<'a>(text: &'a str, actions: &[Action<&'a str>]) -> Result<Grammar, String> {
    let owned = actions.iter().map(|action| named(action.name, action));
    let mut table = Grammar { actions: owned.collect(), ..Grammar::default() };
    let mut reader = Reader {
        tokens: Tokens::new(&mut table)?,
        table,
        actions: actions.iter().map(|action| action.name).zip(0..=u16::MAX).collect(),
        ..Reader::default()
    };
    // Nonterminals are used before they are declared, so productions wait for all declarations.
    let (mut productions, mut starts) = (Vec::new(), Vec::new());
    let mut words = Vec::new();
    let mut lines = text.lines().filter(|line| !line.trim().is_empty()).peekable();
    while let Some(line) = lines.next() {
        let first = words.len();
        split_words(line, &mut words);
        while let Some(rest) = lines.next_if(|line| line.starts_with(CONTINUATION)) {
            split_words(rest, &mut words);
        }
        match (reader.rows.len().checked_sub(1), &words[first..]) {
            (Some(row), &[token, "likewise"]) if line.starts_with(INDENT) => {
                let (_, before) =
                    productions.last().ok_or("no production comes before `likewise`")?;
                let own =
                    likewise(&words[Range::clone(before)], token).ok_or("a bad `likewise`")?;
                words.splice(first.., own);
                productions.push((row, first..words.len()))
            }
            (Some(row), _) if line.starts_with(INDENT) => {
                productions.push((row, first..words.len()))
            }
            (_, &(["start", name @ row] | ["start", name, "=", row])) => starts.push((name, row)),
            (_, declaration) => reader.declare(declaration)?,
        }
    }
    if !reader.declares_roles {
        guess_roles(&mut reader.table.tokens);
    }
    reader.tokens.finish(&mut reader.table)?;
    for (row, range) in productions {
        let line = reader.line(&words[range])?;
        reader.rows[row].lines.push(line);
    }
    for (name, row) in starts {
        let used = reader.nonterminal(row)?.ok_or_else(|| format!("bad start {name}"))?;
        reader.table.entries.push((name.into(), used));
    }
    let Reader { mut table, mut rows, uses, flags, mut placements, .. } = reader;
    table.has_fields = !placements.is_empty();
    let placement = |(action, index): (&Action<String>, u16)| match placements.remove(&index) {
        Some(stated) => stated,
        None if action.name.contains(':') => Placement::Pass(action.takes),
        None => Placement::Deal(vec![0; action.takes], action.gives),
    };
    table.placements = table.actions.iter().zip(0..=u16::MAX).map(placement).collect();
    if !flags.is_empty() {
        rows = copies::copy(&rows, &uses, &mut table.entries);
    }
    table.nonterminals = spell_out_predictions(&table, rows)?;
    Ok(table)
}

/// The words of a production that one token predicts and starts, for another token.
pub fn likewise<'a>(words: &[&'a str], token: &'a str) -> Option<Vec<&'a str>> {
    let predictor = words.iter().position(|&word| word == "=>")?.checked_sub(1)?;
    let taken =
        predictor + 1 + words[predictor + 1..].iter().position(|&word| word == words[predictor])?;
    let mut own = words.to_vec();
    (own[predictor], own[taken]) = (token, token);
    Some(own)
}

fn named<Name>(
    name: &str,
    &Action { takes, gives, builds_node, .. }: &Action<Name>,
) -> Action<String> {
    Action { name: name.into(), takes, gives, builds_node }
}

#[derive(Default)]
struct Reader<'a> {
    table: Grammar,
    tokens: Tokens<'a>,
    rows: Vec<Row>,
    /// First each row as it is, and then those that are used with other flags.
    uses: Vec<Use>,
    /// The index of each use.
    names: FxHashMap<&'a str, u32>,
    actions: FxHashMap<&'a str, u16>,
    flags: Vec<&'a str>,
    placements: FxHashMap<u16, Placement>,
    /// Whether the text is of format 2.
    declares_roles: bool,
}

impl<'a> Reader<'a> {
    fn declare(&mut self, words: &[&'a str]) -> Result<(), String> {
        match *words {
            ["format", "2"] => self.declares_roles = true,
            ["flags", ref names @ ..] if names.len() <= u64::BITS as usize => {
                self.flags = names.into()
            }
            ["node", rule, ref actions @ ..] => {
                for &name in actions {
                    let action = self.action(name)?;
                    self.table.rule_ended_by.insert(action, self.table.rules.len() as u32);
                }
                self.table.rules.push(rule.into());
            }
            ["action", name, ref words @ ..] => {
                let action = self.action(name)?;
                let placement =
                    Placement::read(words, self.table.actions[usize::from(action)].gives);
                self.placements
                    .insert(action, placement.ok_or_else(|| format!("bad action {name}"))?);
            }
            ["lookahead", "*"] => {
                self.table.lookahead = Lookahead::Unbounded;
                self.table.reading_policy = ReadingPolicy::FirstThatParses;
            }
            ["lookahead", limit] => {
                let tokens = limit.parse().ok().filter(|&tokens| tokens > 0);
                let tokens = tokens.ok_or_else(|| format!("bad lookahead {limit}"))?;
                self.table.lookahead = Lookahead::Tokens(tokens);
            }
            ["rule", name] => self.add_row(name, Some(name))?,
            ["row", _, .., "in", rule] => {
                self.declare(&words[..words.len() - 2])?;
                let row = self.rows.last_mut().ok_or("a bad row")?;
                row.heading.rule = Some(rule.trim_end_matches(':').into());
            }
            ["row", name] => self.add_row(name, None)?,
            ["row", name, "as", called] => self.add_row(name, Some(called))?,
            _ => self.tokens.declare(&mut self.table, words)?,
        }
        Ok(())
    }

    fn add_row(&mut self, name: &'a str, called: Option<&str>) -> Result<(), String> {
        let (name, flags) = self.with_flags(name)?;
        let called =
            called.map(|called| self.with_flags(called)).transpose()?.map(|own| own.0.into());
        self.names.insert(name, self.rows.len() as u32);
        self.uses.push((self.rows.len(), Flags::default()));
        let heading = Nonterminal { name: name.into(), called, ..Nonterminal::default() };
        self.rows.push(Row { heading, flags: flags.on, lines: Vec::new() });
        Ok(())
    }

    /// Takes a word such as `sum[+In,~Yield]` apart. A flag without a sign counts as on.
    fn with_flags<'w>(&self, word: &'w str) -> Result<(&'w str, Flags), String> {
        let (word, mut flags) = (word.trim_end_matches(':'), Flags::default());
        let Some((name, list)) = word.strip_suffix(']').and_then(|own| own.split_once('[')) else {
            return Ok((word, flags));
        };
        for flag in list.split(',') {
            let index =
                self.flags.iter().position(|&own| own == flag.trim_start_matches(['+', '~']));
            let bits = if flag.starts_with('~') { &mut flags.off } else { &mut flags.on };
            *bits |= 1 << index.ok_or_else(|| format!("unknown flag {flag}"))?;
        }
        Ok((name, flags))
    }

    fn line(&mut self, mut words: &[&'a str]) -> Result<Line, String> {
        let mut line = Line::default();
        if let [test, rest @ ..] = words
            && test.starts_with('[')
        {
            (line.test, words) = (self.with_flags(test)?.1, rest);
        }
        let arrow = words.iter().position(|&word| word == "=>").ok_or("a line lacks its `=>`")?;
        let Line { production, lenders, .. } = &mut line;
        for &word in &words[..arrow] {
            if word == "_" {
                production.is_default = true;
            } else if let Some(lender) = self.nonterminal(word)? {
                lenders.push(lender);
            } else {
                self.tokens.add_columns(&self.table, word, &mut production.predicted_by)?;
            }
        }
        for &word in &words[arrow + 1..] {
            let symbol = match word.as_bytes()[0] {
                b'@' => {
                    self.add_action(&word[1..], &mut production.symbols)?;
                    continue;
                }
                b'!' => Symbol::Test(self.tokens.rejection(&mut self.table, word)?),
                b'?' => Symbol::Test(self.tokens.condition(word)?),
                _ => match self.nonterminal(word)? {
                    Some(used) => Symbol::Nonterminal(used),
                    None => Symbol::Token(self.tokens.kind(word)?),
                },
            };
            self.table.has_error_productions |= symbol == Symbol::Token(Kind::ERROR);
            production.symbols.push(symbol);
        }
        Ok(line)
    }

    /// The index of the use that a word is, if it is of a nonterminal.
    fn nonterminal(&mut self, word: &'a str) -> Result<Option<u32>, String> {
        if !word.ends_with(']') || self.names.contains_key(word) {
            return Ok(self.names.get(word).copied());
        }
        let (name, flags) = self.with_flags(word)?;
        let row = *self.names.get(name).ok_or_else(|| format!("unknown name {name}"))?;
        self.uses.push((row as usize, flags));
        Ok(Some(*self.names.entry(word).or_insert(self.uses.len() as u32 - 1)))
    }

    fn add_action(&mut self, word: &'a str, symbols: &mut Vec<Symbol>) -> Result<(), String> {
        let (name, depth) = word.split_once('^').unwrap_or((word, "0"));
        let action = Symbol::Action(self.action(name)?);
        match depth.parse().map_err(|_| format!("bad depth in {word}"))? {
            0 => symbols.push(action),
            depth => symbols.extend([Symbol::Hold(depth), action, Symbol::Release]),
        }
        Ok(())
    }

    /// The index of an action. One that only the lossless tree has is added at its first use.
    fn action(&mut self, name: &'a str) -> Result<u16, String> {
        if let Some(&known) = self.actions.get(name) {
            return Ok(known);
        }
        let typed = match name.split_once(':') {
            None => return Err(format!("unknown action {name}")),
            Some(("", _)) => None,
            Some((typed, _)) => Some(self.action(typed)?),
        };
        let index = u16::try_from(self.table.actions.len()).map_err(|_| "too many actions")?;
        self.table.actions.push(match typed {
            Some(typed) => named(name, &self.table.actions[usize::from(typed)]),
            None => Action { name: name.into(), takes: 1, gives: 1, builds_node: false },
        });
        self.table.typed_actions.push(typed);
        self.actions.insert(name, index);
        Ok(index)
    }
}

/// Replaces the nonterminals before each `=>` by their tokens, lenders first.
fn spell_out_predictions(table: &Grammar, mut rows: Vec<Row>) -> Result<Vec<Nonterminal>, String> {
    let (mut waits_for, mut borrowers) = (vec![0; rows.len()], vec![Vec::new(); rows.len()]);
    for (borrower, row) in rows.iter().enumerate() {
        for &lender in row.lines.iter().flat_map(|line| &line.lenders) {
            borrowers[lender as usize].push(borrower);
            waits_for[borrower] += 1;
        }
    }
    let mut ready = Vec::from_iter((0..rows.len()).filter(|&row| waits_for[row] == 0));
    while let Some(row) = ready.pop() {
        let (mut productions, mut first) = (Vec::new(), Vec::new());
        for Line { mut production, lenders, .. } in std::mem::take(&mut rows[row].lines) {
            let columns = &mut production.predicted_by;
            lenders.iter().for_each(|&lender| columns.extend(&rows[lender as usize].heading.first));
            for &symbol in &production.symbols {
                match symbol {
                    Symbol::Token(_) | Symbol::Nonterminal(_) => break,
                    Symbol::Test(test) => columns.retain(|&column| !table.rejects(test, column)),
                    Symbol::Action(_) | Symbol::Hold(_) | Symbol::Release => {}
                }
            }
            columns.sort_unstable();
            columns.dedup();
            first.extend(&*columns);
            productions.push(production);
        }
        first.sort_unstable();
        first.dedup();
        (rows[row].heading.productions, rows[row].heading.first) = (productions, first);
        for &borrower in &borrowers[row] {
            waits_for[borrower] -= 1;
            ready.extend((waits_for[borrower] == 0).then_some(borrower));
        }
    }
    match waits_for.iter().position(|&count| count > 0) {
        Some(row) => Err(format!("{} predicts itself", rows[row].heading.name)),
        None => Ok(rows.into_iter().map(|row| row.heading).collect()),
    }
}

#[test]
fn lookahead_is_a_number_of_tokens_or_a_star() {
    let lookahead = |limit| read(&format!("lookahead {limit}"), &[]).map(|table| table.lookahead);
    assert_eq!(lookahead("3"), Ok(Lookahead::Tokens(3)));
    assert_eq!(lookahead("*"), Ok(Lookahead::Unbounded));
    for garbage in ["0", "-1", "3x", "**"] {
        assert_eq!(lookahead(garbage), Err(format!("bad lookahead {garbage}")));
    }
}
