//! Writes the table by name, in the format that the runtime reads.
//!
//! A production that starts with a nonterminal is predicted by that nonterminal's name, not by its
//! tokens, and an empty one by `_`, not by FOLLOW. So a new alternative changes its own line and no
//! other.

use ll1gen_runtime::internal::likewise;

use super::folding::{Folder, Word};
use super::terminals::spelling;
use super::{Table, hints};
use crate::bnf::{ActionId, Guard, Nonterminal, NonterminalId, Production, Role, Symbol, TokenSet};
use crate::grammar::{self, Alternative, Grammar, Lookahead, Rule, TokenId};
use crate::support::text::{json_string, wrap};
use crate::written::Written;

const WIDTH: usize = 100;
/// What starts a line that continues the one before.
const CONTINUATION: &str = "        ";

impl Table {
    /// The text of the table. `action_name` gives `None` for an action that does nothing. The
    /// lossless tree and completion know the AST's fields only if it `has_fields`.
    pub(crate) fn text(
        &self,
        written: &Written,
        action_name: &dyn Fn(ActionId) -> Option<String>,
        has_fields: bool,
    ) -> String {
        let listed = self.predictions.iter().map(|nonterminal| {
            let mut listed = self.sets.nothing();
            nonterminal.iter().for_each(|prediction| _ = listed.add(&prediction.tokens));
            listed
        });
        let grammar = &written.grammar;
        let folder = Folder::new(&self.bnf);
        let writer =
            TableWriter { table: self, grammar, action_name, listed: listed.collect(), folder };
        let mut lines = writer.declarations(written);
        let mut looks_far = vec![false; self.bnf.nonterminals.len()];
        if grammar.has_preferences() || grammar.lookahead() == Lookahead::Adaptive {
            self.decisions
                .iter()
                .for_each(|decision| looks_far[decision.nonterminal.index()] = true);
        }
        let mut paragraph = None;
        let rows = Vec::from_iter(NonterminalId::enumerate(&self.bnf.nonterminals));
        for copies in rows.chunk_by(|a, b| a.1.name == b.1.name) {
            let nonterminal = copies[0].1;
            let owner = Some((!nonterminal.is_shared).then_some(nonterminal.rule));
            if std::mem::replace(&mut paragraph, owner) != owner {
                lines.push(String::new());
            }
            lines.push(
                writer.heading(nonterminal, copies.iter().any(|own| looks_far[own.0.index()])),
            );
            lines.extend(writer.productions(copies));
        }
        lines.push(String::new());
        let mut nodes = hints::node_lines(written, &self.bnf, action_name);
        if has_fields {
            nodes.extend(hints::action_lines(&written.shape, &self.bnf, action_name));
        }
        lines.extend(nodes.iter().map(|words| wrap(words, WIDTH, CONTINUATION)));
        lines.join("\n") + "\n"
    }
}

struct TableWriter<'a> {
    table: &'a Table,
    grammar: &'a Grammar,
    action_name: &'a dyn Fn(ActionId) -> Option<String>,
    /// By nonterminal: the tokens that its name stands for before `=>`.
    listed: Vec<TokenSet>,
    folder: Folder<'a>,
}

impl TableWriter<'_> {
    fn token(&self, token: TokenId) -> String {
        spelling(self.grammar, token)
    }

    fn declarations(&self, written: &Written) -> Vec<String> {
        let grammar = self.grammar;
        let mut lines = vec!["format 2".to_owned()];
        for token in grammar.lexed_tokens() {
            lines.push(match (&token.name, token.literal()) {
                (Some(name), Some(text)) => format!("token {name} = {}", json_string(text)),
                _ => format!("token {}", token.spelling()),
            });
        }
        lines.extend(hints::role_lines(written));
        lines.extend(hints::overlap_lines(written));
        lines.extend(hints::delimiter_lines(written));
        if let Some(layout) = &grammar.layout {
            let made = [layout.newline, layout.indent, layout.dedent].map(|id| self.token(id));
            lines.push(format!("layout {}", made.join(" ")));
        }
        if let Some(newline) = &grammar.newline {
            lines.push(format!("newline {}", self.token(newline.token)));
        }
        lines
            .extend(hints::gap_lines(written).iter().map(|words| wrap(words, WIDTH, CONTINUATION)));
        for (word, name) in written.lexicon.soft.pairs() {
            lines.push(format!("soft {} for {}", self.token(word), self.token(name)));
        }
        for split in &grammar.splits {
            lines.push(format!(
                "split {} for {}",
                self.token(split.whole),
                self.token(split.first)
            ));
        }
        let mut wrapped = self.table.alphabet_lines(grammar);
        let flags = &self.table.bnf.flags;
        wrapped.extend((!flags.is_empty()).then(|| [&["flags".into()], &flags[..]].concat()));
        lines.extend(wrapped.iter().map(|words| wrap(words, WIDTH, CONTINUATION)));
        let next_line = format!("\n{CONTINUATION}");
        lines.extend(hints::description_lines(grammar).iter().map(|own| own.join(&next_line)));
        lines
            .extend(hints::mistake_lines(grammar).iter().map(|own| wrap(own, WIDTH, CONTINUATION)));
        // Decisions outside preferred rules are proved to need no more than is declared.
        let limit =
            if grammar.has_preferences() { Lookahead::Adaptive } else { grammar.lookahead() };
        // Unbounded lookahead also chooses among the readings of a soft or split token.
        let has_readings = written.has_readings();
        let (has_decisions, reach) =
            (!self.table.decisions.is_empty(), self.table.bnf.alphabet.promise_reach);
        let limit = match limit {
            Lookahead::Adaptive if has_readings || has_decisions => limit,
            // Only later tokens show whether the last one keeps its promise.
            Lookahead::Tokens(count) if has_decisions => Lookahead::Tokens(count + reach),
            _ => Lookahead::Tokens(1 + reach),
        };
        if limit > Lookahead::Tokens(1) {
            lines.push(format!("lookahead {limit}"));
        }
        for (&start, &row) in grammar.starts.iter().zip(&self.table.bnf.starts) {
            let (name, row) = (grammar.name(start), self.folder.entry(row));
            lines.push(if name == row {
                format!("start {name}")
            } else {
                format!("start {name} = {row}")
            });
        }
        lines
    }

    fn heading(&self, nonterminal: &Nonterminal, looks_far: bool) -> String {
        let (name, rule) =
            (self.folder.heading(&nonterminal.name), &self.grammar.rules[nonterminal.rule]);
        let is_described = self.grammar.is_described(grammar::Symbol::Rule(nonterminal.rule));
        let heading = match nonterminal.role {
            Role::Rule if is_described || !is_list(self.grammar, rule) => {
                return format!("rule {name}:");
            }
            Role::Rule => return format!("row {name}:"),
            Role::Operand => format!("row {name} as {}", rule.name.value),
            Role::Operators => format!("row {name} as operator"),
            Role::Set(set) => format!("row {name} as {}", self.grammar.sets[set].name.value),
            _ => format!("row {name}"),
        };
        if looks_far { format!("{heading} in {}:", rule.name.value) } else { heading + ":" }
    }

    /// The lines of a row's productions, in all its copies.
    fn productions(&self, copies: &[(NonterminalId, &Nonterminal)]) -> Vec<String> {
        let lines_of = |&(id, own): &(NonterminalId, &Nonterminal)| {
            (
                own.setting(),
                Vec::from_iter((0..own.productions.len()).map(|at| self.production(id, at))),
            )
        };
        let lines = self.folder.fold(&Vec::from_iter(copies.iter().map(lines_of)));
        let words = |at: usize| Vec::from_iter(lines[at].0.iter().map(String::as_str));
        // The members of a set often go on alike, and an edit should then change one line. One
        // that only goes on in a row has nothing to edit.
        let repeated = |at: usize| {
            let own = Some(words(at)).filter(|_| !self.grammar.sets.is_empty())?;
            let arrow = own.iter().position(|&word| word == "=>")?;
            let token = own[arrow.checked_sub(1)?];
            let is_alike = likewise(&words(at.checked_sub(1)?), token)? == own;
            (is_alike && own.len() > arrow + 3).then(|| format!("    {token} likewise"))
        };
        let text =
            |at: usize| repeated(at).unwrap_or_else(|| line(lines[at].0.clone(), lines[at].1));
        (0..lines.len()).map(text).collect()
    }

    fn production(&self, nonterminal: NonterminalId, index: usize) -> Vec<Word> {
        let production = &self.table.bnf.nonterminals[nonterminal].productions[index];
        let prediction = &self.table.predictions[nonterminal][index];
        let mut words = self.predictors(production, &prediction.tokens);
        words.extend(prediction.is_default.then(|| Word::Text("_".into())));
        words.push(Word::Text("=>".into()));
        for symbol in production.symbols() {
            let action = |action, delay: &str| {
                Vec::from_iter((self.action_name)(action).map(|name| format!("@{name}{delay}")))
            };
            let texts = match symbol {
                Symbol::Token(token) => vec![self.token(token)],
                Symbol::Nonterminal(nonterminal) => {
                    words.push(Word::Row(nonterminal));
                    continue;
                }
                Symbol::Action(id, 0) => action(id, ""),
                Symbol::Action(id, depth) => action(id, &format!("^{depth}")),
                Symbol::Condition(condition) => vec![self.table.test_word(condition)],
                Symbol::Guard(Guard::NonAssoc, level) => {
                    let tokens = self.table.bnf.levels[level].tokens.iter();
                    tokens.map(|&token| format!("!{}", self.token(token))).collect()
                }
                // Where these rule a token out, another production of the nonterminal has taken it.
                Symbol::Guard(Guard::Operator | Guard::Stop, _) => Vec::new(),
                Symbol::FlagTest(_) => unreachable!("a table has copies instead"),
            };
            words.extend(texts.into_iter().map(Word::Text));
        }
        words
    }

    /// Names for exactly these terminals, as far as the production's first conditions let any pass:
    /// the nonterminals that it starts with, then the rest.
    fn predictors(&self, production: &Production, tokens: &TokenSet) -> Vec<Word> {
        let sets = &self.table.sets;
        let (mut words, mut unnamed, mut rejected) = (Vec::new(), tokens.clone(), sets.nothing());
        production
            .leading_conditions()
            .for_each(|own| _ = rejected.add(sets.allowed(own.opposite())));
        for nonterminal in production.matching().map_while(Symbol::nonterminal) {
            let mut beyond = self.listed[nonterminal].clone();
            beyond.subtract(tokens);
            if beyond.is_within(&rejected) && self.listed[nonterminal].meets(&unnamed) {
                words.push(Word::Row(nonterminal));
                unnamed.subtract(&self.listed[nonterminal]);
            }
            if !sets.nonterminal(nonterminal).is_nullable() {
                break;
            }
        }
        words.extend(
            self.table
                .terminal_words(self.grammar, &unnamed, &rejected)
                .into_iter()
                .map(Word::Text),
        );
        words
    }
}

fn line(mut words: Vec<String>, ends_in_row: bool) -> String {
    words[0].insert_str(0, "    ");
    let text = wrap(&words, WIDTH, CONTINUATION);
    // Unfolded productions are long, come in numbers, and end with the row that goes on. On a line
    // of its own that row is easy to find, and an edit before it leaves the line alone.
    match &words[..] {
        [start @ .., last] if ends_in_row && text.contains('\n') => {
            format!("{}\n{CONTINUATION}{last}", wrap(start, WIDTH, CONTINUATION))
        }
        _ => text,
    }
}

/// Whether a rule is only another, or a list of it. Messages then name that one.
fn is_list(grammar: &Grammar, rule: &Rule) -> bool {
    let is_separator = |symbol: &&grammar::Symbol| match **symbol {
        grammar::Symbol::Literal(token) | grammar::Symbol::Token(token) => {
            matches!(grammar.tokens[token].literal(), Some("," | ";"))
        }
        _ => false,
    };
    let mut children =
        rule.alternatives.iter().flat_map(Alternative::symbols).filter(|s| !is_separator(s));
    let first = children.next();
    matches!(first, Some(grammar::Symbol::Rule(_))) && children.all(|child| Some(child) == first)
}
