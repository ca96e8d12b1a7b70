//! Writes the table by name, in the format that the runtime reads.
//!
//! A production that starts with a nonterminal is predicted by that nonterminal's name, not by its
//! tokens, and an empty one by `_`, not by FOLLOW. So a new alternative changes its own line and no
//! other.

use super::{Table, hints};
use crate::bnf::{ActionId, Guard, Nonterminal, NonterminalId, Production, Role, Symbol, TokenSet};
use crate::grammar::{self, Alternative, Grammar, Lookahead, Rule, TokenId};
use crate::support::text::{json_string, wrap};
use crate::written::Written;

const WIDTH: usize = 100;
/// What starts a line that continues the one before.
const CONTINUATION: &str = "        ";

impl Table {
    /// The text of the table. `action_name` gives `None` for an action that does nothing.
    pub(crate) fn text(
        &self,
        written: &Written,
        action_name: &dyn Fn(ActionId) -> Option<String>,
    ) -> String {
        let listed = self.predictions.iter().map(|nonterminal| {
            let mut listed = self.sets.nothing();
            nonterminal.iter().for_each(|prediction| _ = listed.add(&prediction.tokens));
            listed
        });
        let grammar = &written.grammar;
        let writer = TableWriter { table: self, grammar, action_name, listed: listed.collect() };
        let mut lines = writer.declarations(written);
        let mut looks_far = vec![false; self.bnf.nonterminals.len()];
        if grammar.has_preferences() || grammar.lookahead() == Lookahead::Adaptive {
            self.decisions
                .iter()
                .for_each(|decision| looks_far[decision.nonterminal.index()] = true);
        }
        let mut paragraph = None;
        for (id, nonterminal) in NonterminalId::enumerate(&self.bnf.nonterminals) {
            let owner = Some((!nonterminal.is_shared).then_some(nonterminal.rule));
            if std::mem::replace(&mut paragraph, owner) != owner {
                lines.push(String::new());
            }
            lines.push(writer.heading(nonterminal, looks_far[id.index()]));
            lines.extend(
                (0..nonterminal.productions.len()).map(|index| writer.production(id, index)),
            );
        }
        lines.push(String::new());
        let nodes = hints::node_lines(written, &self.bnf, action_name);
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
}

impl TableWriter<'_> {
    fn token(&self, token: TokenId) -> String {
        if token == self.grammar.error_token() {
            "%error".into()
        } else {
            self.grammar.tokens[token].spelling()
        }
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
        // Decisions outside preferred rules are proved to need no more than is declared.
        let limit =
            if grammar.has_preferences() { Lookahead::Adaptive } else { grammar.lookahead() };
        // Unbounded lookahead also chooses among the readings of a soft or split token.
        let has_readings = written.has_readings();
        let needs_lookahead = match limit {
            Lookahead::Tokens(count) => count > 1 && !self.table.decisions.is_empty(),
            Lookahead::Adaptive => has_readings || !self.table.decisions.is_empty(),
        };
        if needs_lookahead {
            lines.push(format!("lookahead {limit}"));
        }
        for &start in &grammar.starts {
            lines.push(format!("start {}", grammar.name(start)));
        }
        lines
    }

    fn heading(&self, nonterminal: &Nonterminal, looks_far: bool) -> String {
        let (name, rule) = (&nonterminal.name, &self.grammar.rules[nonterminal.rule]);
        let heading = match nonterminal.role {
            Role::Rule if !is_list(self.grammar, rule) => return format!("rule {name}:"),
            Role::Rule => return format!("row {name}:"),
            Role::Operand => format!("row {name} as {}", rule.name.value),
            Role::Operators => format!("row {name} as operator"),
            _ => format!("row {name}"),
        };
        if looks_far { format!("{heading} in {}:", rule.name.value) } else { heading + ":" }
    }

    fn production(&self, nonterminal: NonterminalId, index: usize) -> String {
        let production = &self.table.bnf.nonterminals[nonterminal].productions[index];
        let prediction = &self.table.predictions[nonterminal][index];
        let mut words = self.predictors(production, &prediction.tokens);
        words.extend(prediction.is_default.then(|| "_".into()));
        words.push("=>".into());
        for symbol in production.symbols() {
            match symbol {
                Symbol::Token(token) => words.push(self.token(token)),
                Symbol::Nonterminal(nonterminal) => {
                    words.push(self.table.bnf.nonterminals[nonterminal].name.clone())
                }
                Symbol::Action(action, 0) => {
                    words.extend((self.action_name)(action).map(|name| format!("@{name}")))
                }
                Symbol::Action(action, depth) => {
                    words.extend((self.action_name)(action).map(|name| format!("@{name}^{depth}")))
                }
                Symbol::Guard(Guard::NonAssoc, level) => {
                    words.extend(
                        self.table.bnf.levels[level]
                            .tokens
                            .iter()
                            .map(|&token| format!("!{}", self.token(token))),
                    );
                }
                // Where these rule a token out, another production of the nonterminal has taken it.
                Symbol::Guard(Guard::Operator | Guard::Stop, _) => {}
            }
        }
        words[0].insert_str(0, "    ");
        let text = wrap(&words, WIDTH, CONTINUATION);
        // Unfolded productions are long, come in numbers, and end with the row that goes on. On a
        // line of its own that row is easy to find, and an edit before it leaves the line alone.
        match production.symbols().last().and_then(Symbol::nonterminal) {
            Some(last) if text.contains('\n') => {
                let start = wrap(&words[..words.len() - 1], WIDTH, CONTINUATION);
                format!("{start}\n{CONTINUATION}{}", self.table.bnf.nonterminals[last].name)
            }
            _ => text,
        }
    }

    /// Names for exactly these tokens: the nonterminals that the production starts with, then the
    /// rest.
    fn predictors(&self, production: &Production, tokens: &TokenSet) -> Vec<String> {
        let (mut words, mut unnamed) = (Vec::new(), tokens.clone());
        for nonterminal in production.matching().map_while(Symbol::nonterminal) {
            let mut beyond = self.listed[nonterminal].clone();
            beyond.subtract(tokens);
            if beyond.is_empty() && self.listed[nonterminal].meets(&unnamed) {
                words.push(self.table.bnf.nonterminals[nonterminal].name.clone());
                unnamed.subtract(&self.listed[nonterminal]);
            }
            if !self.table.sets.nonterminal(nonterminal).is_nullable() {
                break;
            }
        }
        words.extend(unnamed.iter().map(|token| self.token(TokenId::new(token))));
        words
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
