//! What to do about a conflict. No advice here takes an input out of the language, apart from the
//! levels of `%precedence`, which say what they do.

use ll1gen_runtime::Span;

use super::classify::{Conflict, ConflictKind};
use super::greedy::loses_nothing;
use super::subject::Subject;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Lookahead, RuleId, TokenId};
use crate::table::Table;
use crate::transform::precedence::{self, Suggestion};

impl Subject<'_> {
    /// Adds the help and the fix. `tokens` are those of all conflicts with the same cause, and
    /// `holders` the rules that hold their ambiguities.
    pub(super) fn advise(
        &self,
        error: Diagnostic,
        conflict: &Conflict<'_>,
        tokens: &[TokenId],
        holders: &[RuleId],
    ) -> Diagnostic {
        let rule = conflict.places[0].rule;
        let is_ambiguous = conflict.ambiguity.is_some() || conflict.kind == ConflictKind::BothEmpty;
        let may_lack_levels = match conflict.kind {
            ConflictKind::FirstFollow => is_ambiguous,
            _ => is_ambiguous && self.grammar.rules[rule].precedence.is_some(),
        };
        if let Some((rule, suggestion)) = may_lack_levels.then(|| self.levels(conflict)).flatten() {
            return self.advise_levels(error, rule, suggestion);
        }
        if conflict.kind == ConflictKind::FirstFollow && self.can_be_greedy(tokens) {
            let line = format!("%greedy {};", self.words(tokens));
            let help = format!("if the inner construct should always take it, add: {line}");
            return self.add_line(error.help(help), rule, &line);
        }
        if !is_ambiguous {
            return self.advise_lookahead(error, rule, conflict.need.lookahead);
        }
        let holders = if holders.is_empty() { &[rule] } else { holders };
        let names: Vec<_> = holders.iter().map(|&holder| self.grammar.name(holder)).collect();
        let line = format!("%prefer {};", names.join(" "));
        let token = self.words(&[conflict.token]);
        let change = match conflict.kind {
            ConflictKind::FirstFollow if conflict.is_follower_starved => format!(
                "before that {token}, use a rule that cannot go on with {token} (with `as` it can \
                 build the same type)"
            ),
            ConflictKind::FirstFollow => "change the rules so that each input has one tree".into(),
            _ => "change or remove one of them, so that each input has one tree".into(),
        };
        let help = format!("{change},\nor let the first tree win with: {line}");
        self.add_line(error.help(help), holders[0], &line)
    }

    /// Under `%lookahead *` the earliest alternative wins any ambiguity that no search finds. A
    /// grammar that relies on this is refused once one is found, and a single edit mends all.
    pub(super) fn offer_to_prefer_all(&self, error: Diagnostic) -> Diagnostic {
        let Some((Lookahead::Adaptive, declared)) = self.grammar.lookahead else { return error };
        let note = "to let the earliest alternative win in every rule, replace `%lookahead *;` \
                    with: %prefer *;";
        error.note(note).fix("Write `%prefer *;`", declared, "%prefer *")
    }

    fn levels(&self, conflict: &Conflict<'_>) -> Option<(RuleId, Suggestion)> {
        conflict.places.iter().chain(&conflict.follower).find_map(|place| {
            let (rule, token) = (place.rule, self.lowered.alphabet.token(conflict.token));
            Some((rule, precedence::suggest(self.grammar, self.shape, self.lowered, rule, token)?))
        })
    }

    fn advise_levels(&self, error: Diagnostic, rule: RuleId, suggestion: Suggestion) -> Diagnostic {
        let name = self.grammar.name(rule);
        let lines = match suggestion {
            Suggestion::Levels(lines) => lines.join("\n"),
            Suggestion::RuleWithout(token) => {
                return error.help(format!(
                    "for the second of two operands side by side, use a rule that cannot start \
                     with {}; with `as {name}` it can build the same type",
                    self.words(&[token])
                ));
            }
        };
        let declared = self.grammar.rules[rule].precedence.iter().flatten();
        let Some((_, last)) = declared.flat_map(|level| &level.operators).last() else {
            let block = format!("%precedence {name} {{\n{lines}\n}}");
            let help = format!("say how the operators bind, loosest first:\n{block}");
            return self.add_line(error.help(help), rule, &block);
        };
        // The `;` of the last level then ends the last new one.
        let (end, inserted) = (Span::new(last.end()..last.end()), lines.trim_end_matches(';'));
        error
            .help(format!("add this to `%precedence {name}`, below the looser levels:\n{lines}"))
            .fix("Add the levels as the tightest", end, format!(";\n{inserted}"))
    }

    fn advise_lookahead(&self, error: Diagnostic, rule: RuleId, need: Lookahead) -> Diagnostic {
        let line = format!("%lookahead {};", need.max(Lookahead::Tokens(2)));
        let how_far = if need == Lookahead::Adaptive { "as far as it takes" } else { "further" };
        let error = error.help(format!("let the parser look {how_far} with: {line}"));
        match self.grammar.lookahead {
            Some((_, declared)) => {
                error.fix(format!("Write `{line}`"), declared, line.trim_end_matches(';'))
            }
            None => self.add_line(error, rule, &line),
        }
    }

    /// Whether the grammar would have the same inputs with these tokens in `%greedy`.
    fn can_be_greedy(&self, tokens: &[TokenId]) -> bool {
        let greedy = [&self.grammar.greedy_tokens(), tokens].concat();
        let is_harmless =
            |table: &_| tokens.iter().all(|&token| loses_nothing(table, &greedy, token));
        // A greedy token changes what is factored, so only a new table is proof. That takes long,
        // and the table at hand tells most cases in which it would be in vain.
        is_harmless(&Table::new(self.table.bnf.clone(), &greedy))
            && self
                .table_with(&greedy, self.grammar.lookahead())
                .is_some_and(|table| is_harmless(&table))
    }

    /// Offers to put a declaration before a rule and the comments above it.
    fn add_line(&self, error: Diagnostic, rule: RuleId, line: &str) -> Diagnostic {
        let (file, name) = self.sources.locate(self.grammar.origin(rule).span);
        let before = &file.text()[..name.start];
        let mut start = name.start;
        let mut lines = before.split_inclusive('\n').rev().peekable();
        let indent = lines.next_if(|last| !last.ends_with('\n')).unwrap_or_default();
        if indent.trim().is_empty() {
            let comments = lines.take_while(|line| line.trim_start().starts_with("//"));
            start -= indent.len() + comments.map(str::len).sum::<usize>();
        }
        let title = format!("Add `{}`", line.lines().next().unwrap_or(line).trim_end_matches(" {"));
        error.fix(title, file.span(start..start), format!("{line}\n"))
    }
}
