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
//! lookahead 2                     the default is 1; `*` has no limit, and tries all readings
//! start sum
//!
//! rule sum:                       a nonterminal that messages may name; `row NAME as WORD:` renames it
//!     NUMBER => NUMBER @number sum'
//! row sum':                       `row NAME in RULE:` if it may look far ahead, to name the rule
//!     "+" => "+" NUMBER @add sum'
//!     _ =>
//!
//! node sum number add             a rule as written, and the actions that build its nodes
//! ```
//!
//! Before `=>` stands what predicts a production: tokens, nonterminals for all that predicts any of
//! theirs, and `_` for every token that the nonterminal does not list. After it stand tokens,
//! nonterminals, `@action`, `@action^N` for an action that applies N values down the stack, and
//! `!TOKEN`, which fails if that token is next. `%error` is the token of error productions. A line
//! that is indented by more than four spaces continues the one before.
//!
//! `@action:rule` and `@:rule` end an alternative with `=> _`, in a table that also serves the
//! lossless tree. For the typed tree they are `@action` and nothing.

use rustc_hash::FxHashMap;

use super::grammar::{Action, Grammar, Lookahead, Nonterminal, Production, Symbol};
use super::readings::{ReadingPolicy, Soft};
use super::tokens::{Punctuation, TokenInfo, guess_roles};
use crate::lex::Kind;
use crate::order::Order;
use crate::text::{split_words, unquote};

const INDENT: &str = "    ";
const CONTINUATION: &str = "     ";

/// Reads a table whose `@` names are `actions`. The error says what is wrong with the text.
pub(crate) fn read<'a>(text: &'a str, actions: &[Action<&'a str>]) -> Result<Grammar, String> {
    let owned = actions.iter().map(|action| named(action.name, action));
    let mut reader = Reader {
        table: Grammar { actions: owned.collect(), ..Grammar::default() },
        names: FxHashMap::from_iter([("%error", Symbol::Token(Kind::ERROR))]),
        actions: actions.iter().map(|action| action.name).zip(0..=u16::MAX).collect(),
        borrowed: Vec::new(),
        declares_roles: false,
    };
    for spelling in ["end of input", "invalid text", "error"] {
        reader.table.tokens.push(TokenInfo::new(spelling, None)?);
    }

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
        match (reader.table.nonterminals.len().checked_sub(1), &words[first..]) {
            (Some(nonterminal), _) if line.starts_with(INDENT) => {
                productions.push((nonterminal, first..words.len()));
            }
            (_, ["start", name]) => starts.push(*name),
            (_, declaration) => reader.declare(declaration)?,
        }
    }
    for (nonterminal, range) in productions {
        reader.add_production(nonterminal, &words[range])?;
    }
    for name in starts {
        let Symbol::Nonterminal(nonterminal) = reader.symbol(name)? else {
            return Err(format!("bad start {name}"));
        };
        reader.table.entries.push((name.into(), nonterminal));
    }
    reader.spell_out_predictions()?;
    if !reader.declares_roles {
        guess_roles(&mut reader.table.tokens);
    }
    let table = reader.table;
    let declared = (Kind::declared(0).0..table.tokens.len() as u32).map(Kind);
    let mut kinds: Vec<_> = declared.filter(|&kind| !table.has_readings(kind)).collect();
    kinds.order_by(|&kind| (table.literal(kind).is_none(), table.literal(kind)));
    kinds.push(Kind::END);
    Ok(Grammar { kinds, ..table })
}

fn named<Name>(
    name: &str,
    &Action { takes, gives, builds_node, .. }: &Action<Name>,
) -> Action<String> {
    Action { name: name.into(), takes, gives, builds_node }
}

struct Reader<'a> {
    table: Grammar,
    names: FxHashMap<&'a str, Symbol>,
    actions: FxHashMap<&'a str, u16>,
    /// For each nonterminal: one of its productions, and a nonterminal whose tokens predict that
    /// production.
    borrowed: Vec<Vec<(usize, usize)>>,
    /// Whether the text is of format 2.
    declares_roles: bool,
}

impl<'a> Reader<'a> {
    fn declare(&mut self, words: &[&'a str]) -> Result<(), String> {
        match *words {
            ["format", "2"] => self.declares_roles = true,
            ["token", spelling] if self.table.soft.is_empty() => {
                self.add_token(spelling, TokenInfo::new(spelling, None)?);
            }
            ["token", name, "=", literal] if self.table.soft.is_empty() => {
                self.add_token(name, TokenInfo::new(name, Some(literal))?);
            }
            ["pair", opener, closer] => {
                self.set_role(opener, Punctuation::Opens(self.token(closer)?))?;
                self.set_role(closer, Punctuation::Closes)?;
            }
            ["overlap", winner, loser] => {
                let (winner, loser) = (self.token(winner)?, self.token(loser)?);
                self.table.tokens[winner.index()].lookalikes.push(loser);
            }
            ["word", token] => {
                let kind = self.token(token)?;
                self.table.tokens[kind.index()].matches_keywords = true;
            }
            ["delimiters", opener, closer] => {
                let ends = unquote(opener).zip(unquote(closer)).ok_or("bad delimiters")?;
                self.table.delimiters.push(ends.into());
            }
            ["node", rule, ref actions @ ..] => {
                for &name in actions {
                    let action = self.action(name)?;
                    self.table.rule_ended_by.insert(action, self.table.rules.len() as u32);
                }
                self.table.rules.push(rule.into());
            }
            ["closer", token] => self.set_role(token, Punctuation::ClosesBlock)?,
            ["separator", token] => self.set_role(token, Punctuation::Separates)?,
            ["terminator", token] => self.set_role(token, Punctuation::Terminates)?,
            ["soft", word, "for", name] => self.add_soft(word, name, None)?,
            ["split", whole, "for", first] => {
                let text = self.table.literal(self.token(whole)?).and_then(|t| t.chars().next());
                let length = text.ok_or_else(|| format!("{whole} is no literal"))?.len_utf8();
                self.add_soft(whole, first, Some(length as u32))?;
            }
            ["layout", newline, indent, dedent] => {
                self.table.layout =
                    Some([self.token(newline)?, self.token(indent)?, self.token(dedent)?]);
            }
            ["newline", token] => self.table.line_end = Some(self.token(token)?),
            ["lookahead", "*"] => {
                self.table.lookahead = Lookahead::Unbounded;
                self.table.reading_policy = ReadingPolicy::FirstThatParses;
            }
            ["lookahead", limit] => {
                let tokens = limit.parse().ok().filter(|&tokens| tokens > 0);
                let tokens = tokens.ok_or_else(|| format!("bad lookahead {limit}"))?;
                self.table.lookahead = Lookahead::Tokens(tokens);
            }
            ["rule", name] => self.add_nonterminal(name, Some(name)),
            ["row", _, .., "in", rule] => {
                self.declare(&words[..words.len() - 2])?;
                let row = self.table.nonterminals.last_mut().ok_or("a bad row")?;
                row.rule = Some(rule.trim_end_matches(':').into());
            }
            ["row", name] => self.add_nonterminal(name, None),
            ["row", name, "as", called] => self.add_nonterminal(name, Some(called)),
            _ => return Err(format!("bad line `{}`", words.join(" "))),
        }
        Ok(())
    }

    fn add_token(&mut self, spelling: &'a str, info: TokenInfo) -> Kind {
        let kind = Kind(self.table.tokens.len() as u32);
        self.table.tokens.push(info);
        self.names.insert(spelling, Symbol::Token(kind));
        kind
    }

    fn set_role(&mut self, token: &str, role: Punctuation) -> Result<(), String> {
        let kind = self.token(token)?;
        self.table.tokens[kind.index()].role = role;
        Ok(())
    }

    fn add_soft(&mut self, word: &'a str, name: &str, length: Option<u32>) -> Result<(), String> {
        let (lexed, name) = (self.token(word)?, self.token(name)?);
        let keyword = self.add_token(word, self.table.tokens[lexed.index()].clone());
        for earlier in self.table.soft.iter_mut().flatten().filter(|soft| soft.name == lexed) {
            earlier.name = keyword;
        }
        self.table.soft.resize(keyword.index(), None);
        self.table.soft[lexed.index()] = Some(Soft { keyword, name, length });
        self.table.soft_words.push(lexed);
        Ok(())
    }

    fn add_nonterminal(&mut self, name: &'a str, called: Option<&str>) {
        let name = name.trim_end_matches(':');
        self.names.insert(name, Symbol::Nonterminal(self.table.nonterminals.len() as u32));
        let called = called.map(|called| called.trim_end_matches(':').into());
        self.table.nonterminals.push(Nonterminal {
            name: name.into(),
            called,
            ..Nonterminal::default()
        });
        self.borrowed.push(Vec::new());
    }

    fn add_production(&mut self, nonterminal: usize, words: &[&'a str]) -> Result<(), String> {
        let arrow = words.iter().position(|&word| word == "=>").ok_or("a line lacks its `=>`")?;
        let mut production = Production::default();
        for &word in &words[..arrow] {
            if word == "_" {
                production.is_default = true;
                continue;
            }
            match self.symbol(word)? {
                Symbol::Nonterminal(lender) => {
                    let index = self.table.nonterminals[nonterminal].productions.len();
                    self.borrowed[nonterminal].push((index, lender as usize));
                }
                _ => production.predicted_by.push(self.token(word)?),
            }
        }
        for &word in &words[arrow + 1..] {
            if let Some(action) = word.strip_prefix('@') {
                self.add_action(action, &mut production.symbols)?;
            } else if let Some(token) = word.strip_prefix('!') {
                production.symbols.push(Symbol::Reject(self.token(token)?));
            } else {
                production.symbols.push(self.symbol(word)?);
            }
        }
        self.table.has_error_productions |=
            production.symbols.contains(&Symbol::Token(Kind::ERROR));
        self.table.nonterminals[nonterminal].productions.push(production);
        Ok(())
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

    fn symbol(&self, name: &str) -> Result<Symbol, String> {
        self.names.get(name).copied().ok_or_else(|| format!("unknown name {name}"))
    }

    fn token(&self, name: &str) -> Result<Kind, String> {
        match self.symbol(name)? {
            Symbol::Token(kind) => Ok(kind),
            _ => Err(format!("{name} is no token")),
        }
    }

    /// Replaces the nonterminals before each `=>` by their tokens, lenders first.
    fn spell_out_predictions(&mut self) -> Result<(), String> {
        let nonterminals = &mut self.table.nonterminals;
        let mut waits_for: Vec<usize> = self.borrowed.iter().map(Vec::len).collect();
        let mut borrowers = vec![Vec::new(); nonterminals.len()];
        for (nonterminal, borrowed) in self.borrowed.iter().enumerate() {
            borrowed.iter().for_each(|&(_, lender)| borrowers[lender].push(nonterminal));
        }
        let mut ready: Vec<usize> =
            (0..nonterminals.len()).filter(|&nonterminal| waits_for[nonterminal] == 0).collect();
        while let Some(nonterminal) = ready.pop() {
            let mut productions = std::mem::take(&mut nonterminals[nonterminal].productions);
            for &(production, lender) in &self.borrowed[nonterminal] {
                productions[production].predicted_by.extend(&nonterminals[lender].first);
            }
            let mut first = Vec::new();
            for production in &mut productions {
                production.predicted_by.sort_unstable();
                production.predicted_by.dedup();
                first.extend(&production.predicted_by);
            }
            first.sort_unstable();
            first.dedup();
            (nonterminals[nonterminal].productions, nonterminals[nonterminal].first) =
                (productions, first);
            for &borrower in &borrowers[nonterminal] {
                waits_for[borrower] -= 1;
                if waits_for[borrower] == 0 {
                    ready.push(borrower);
                }
            }
        }
        match waits_for.iter().position(|&count| count > 0) {
            Some(nonterminal) => Err(format!("{} predicts itself", nonterminals[nonterminal].name)),
            None => Ok(()),
        }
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
