//! Gives each operator form its level, and says where `%precedence` lacks one or has one too many.

use std::collections::{HashMap, HashSet};

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::closest;

use super::forms::{Form, FormChoice, FormFinder};
use crate::bnf::Production;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::grammar::{Binding, Grammar, Level, Operator, RuleId, TokenId};
use crate::shape::names;
use crate::support::sorted::distinct;

/// A production of the rule, and what `%precedence` makes of it.
pub(super) struct Leveled {
    pub production: Production,
    /// The choices that made it, in the order of reading.
    pub choices: Vec<FormChoice>,
    /// The index of its level. `None` if it has no operand at either end, or is left as it is.
    pub level: Option<usize>,
    /// The tokens after its left operand, if it has one.
    pub operator: Option<Vec<TokenId>>,
    /// Whether it has a level other than `postfix`, and can end with an operand.
    pub has_right_operand: bool,
    /// Whether its operands stand side by side.
    pub is_juxtaposition: bool,
    /// Whether it is a prefix form that starts with an infix or postfix operator.
    pub starts_as_infix: bool,
}

pub(super) struct Leveler<'a> {
    grammar: &'a Grammar,
    finder: &'a FormFinder<'a>,
    rule: RuleId,
    levels: &'a [Level],
    by_name: HashMap<String, (usize, Span)>,
    /// By token, and whether the level is `prefix`.
    by_token: HashMap<(TokenId, bool), (usize, Span)>,
    infix_tokens: HashSet<TokenId>,
    /// Whether any form has its operands side by side.
    has_juxtaposition: bool,
    /// The places in the declaration that gave some form its level, and those forms.
    used: HashMap<Span, Vec<Span>>,
    known_names: Vec<&'a str>,
}

impl<'a> Leveler<'a> {
    pub fn new(
        grammar: &'a Grammar,
        finder: &'a FormFinder<'a>,
        rule: RuleId,
        levels: &'a [Level],
    ) -> Self {
        let (mut by_name, mut by_token) = (HashMap::new(), HashMap::new());
        for (index, level) in levels.iter().enumerate() {
            for (operator, span) in &level.operators {
                match operator {
                    Operator::Token(token) => {
                        _ = by_token
                            .insert((*token, level.binding == Binding::Prefix), (index, *span))
                    }
                    Operator::Name(name) => by_name
                        .extend([name.clone(), names::variant(name)].map(|n| (n, (index, *span)))),
                }
            }
        }
        let (infix_tokens, has_juxtaposition, used, known_names) = Default::default();
        Self {
            grammar,
            finder,
            rule,
            levels,
            by_name,
            by_token,
            infix_tokens,
            has_juxtaposition,
            used,
            known_names,
        }
    }

    pub fn assign(mut self, diagnostics: &mut Diagnostics) -> Vec<Leveled> {
        let finder = self.finder;
        let forms = finder.forms();
        self.has_juxtaposition = forms.iter().any(|form| finder.is_juxtaposition(form));
        let infix = forms.iter().filter(|form| finder.has_left_operand(form));
        self.infix_tokens = infix
            .filter(|f| !finder.is_juxtaposition(f))
            .flat_map(|f| finder.operator_tokens(f))
            .collect();
        let (mut all, mut missing) = (Vec::new(), Vec::new());
        for (index, starts) in finder.starts().into_iter().enumerate() {
            let leveled: Vec<_> =
                starts.into_iter().flat_map(|form| self.level_all(form, &mut missing)).collect();
            if leveled.iter().any(|form| form.level.is_some()) {
                all.extend(leveled);
            } else {
                let Form { production, choices, .. } = finder.whole(index);
                all.push(Leveled {
                    production,
                    choices,
                    level: None,
                    operator: None,
                    has_right_operand: false,
                    is_juxtaposition: false,
                    starts_as_infix: false,
                });
            }
        }
        let has_choice = all.iter().any(|form| form.has_right_operand)
            && all.iter().any(|f| f.operator.is_some());
        let has_typo = self.report_operators(has_choice, diagnostics);
        diagnostics.extend(self.missing_levels(&missing).filter(|_| !has_typo));
        all
    }

    /// The forms that one with its start spelt out stands for, with their levels.
    ///
    /// To spell out a nonterminal moves its choice to the start of the form, ahead of choices that
    /// a reader makes first. Preferences go by that order, so with those a form stays whole if all
    /// its parts have one level, and is otherwise split from the left.
    fn level_all(&mut self, form: Form, missing: &mut Vec<(Span, Vec<String>)>) -> Vec<Leveled> {
        let finder = self.finder;
        let is_clear = |form: &Form| self.is_clear(form);
        let ends = finder.ends(form.clone()).into_iter();
        let parts: Vec<_> = ends.flat_map(|part| finder.split_operator(part, is_clear)).collect();
        let parts: Vec<_> = parts.into_iter().map(|part| self.level(part, missing)).collect();
        if !self.grammar.has_preferences() || parts.len() == 1 || !missing.is_empty() {
            return parts;
        }
        if let Some(whole) = self.as_one(&form, &parts) {
            return vec![whole];
        }
        let Some(split) = finder.split_once(&form) else { return parts };
        split.into_iter().flat_map(|part| self.level_all(part, missing)).collect()
    }

    /// The form as a whole, if `%precedence` treats its parts alike.
    fn as_one(&self, form: &Form, parts: &[Leveled]) -> Option<Leveled> {
        let finder = self.finder;
        let has_left = finder.has_left_operand(form);
        let sample = parts.iter().find(|part| part.level.is_some())?;
        // A prefix form may be barred from standing beside an operand. A part without a level is not.
        let may_be_barred = sample.starts_as_infix && self.has_juxtaposition;
        let is_alike = |part: &Leveled| {
            let is_plain = !has_left && finder.endings(&part.production).next().is_none();
            (part.level == sample.level || is_plain && !may_be_barred)
                && (part.is_juxtaposition, part.starts_as_infix)
                    == (sample.is_juxtaposition, sample.starts_as_infix)
        };
        // A rule that is all of the form has the operator inside it.
        let is_wrapped = !has_left && finder.endings(&form.production).any(|index| index == 0);
        (!is_wrapped && parts.iter().all(is_alike)).then(|| Leveled {
            production: form.production.clone(),
            choices: form.choices.clone(),
            operator: has_left.then(|| finder.operator_tokens(form)),
            has_right_operand: parts.iter().any(|part| part.has_right_operand),
            ..*sample
        })
    }

    fn is_operator(&self, form: &Form) -> bool {
        self.finder.has_left_operand(form) || self.finder.has_right_operand(form)
    }

    /// Whether spelling out the form's operator would tell no more about its level.
    fn is_clear(&self, form: &Form) -> bool {
        let mut levels = self
            .finder
            .operator_tokens(form)
            .into_iter()
            .map(|t| self.token_level(form, t).map(|l| l.0));
        let first = levels.next();
        let may_name_inner = !self.by_name.is_empty() && first == Some(None);
        !self.is_operator(form)
            || self.named_level(form).is_some()
            || levels.all(|l| Some(l) == first) && !may_name_inner
    }

    fn named_level(&self, form: &Form) -> Option<(usize, Span)> {
        self.finder.names(form).into_iter().find_map(|name| self.by_name.get(name).copied())
    }

    fn token_level(&self, form: &Form, token: TokenId) -> Option<(usize, Span)> {
        let is_prefix = !self.finder.has_left_operand(form);
        // `right "!";` serves a prefix form too, unless the token is also an infix operator.
        let borrowed =
            || self.by_token.get(&(token, false)).filter(|_| !self.infix_tokens.contains(&token));
        self.by_token.get(&(token, is_prefix)).or_else(borrowed).copied()
    }

    fn level(&mut self, form: Form, missing: &mut Vec<(Span, Vec<String>)>) -> Leveled {
        let finder = self.finder;
        let tokens = finder.operator_tokens(&form);
        let (has_left, origin) = (finder.has_left_operand(&form), form.production.origin.span);
        let mut found: Vec<_> = match self.named_level(&form) {
            _ if !self.is_operator(&form) => Vec::new(),
            Some(named) => vec![Some(named)],
            None => tokens.iter().map(|&token| self.token_level(&form, token)).collect(),
        };
        self.known_names.extend(finder.names(&form));
        for &(_, span) in found.iter().flatten() {
            self.used.entry(span).or_default().push(origin);
        }
        let lacking = tokens.iter().zip(&found).filter(|(_, level)| level.is_none());
        let lacking: Vec<_> =
            lacking.map(|(&token, _)| self.grammar.tokens[token].written()).collect();
        found.dedup_by_key(|level| level.map(|(index, _)| index));
        let level = match found[..] {
            [Some((index, _))] if !has_left || self.levels[index].binding != Binding::Prefix => {
                Some(index)
            }
            _ => None,
        };
        if has_left && level.is_none() {
            // A name on a `prefix` level is the one to move.
            let names = finder.names(&form);
            let named = names.iter().find(|&&name| self.by_name.contains_key(name));
            let by_name = named.or(names.first()).map(|name| name.to_string());
            let needs_name = lacking.is_empty() || finder.is_juxtaposition(&form);
            missing
                .push((origin, if needs_name { by_name.into_iter().collect() } else { lacking }));
        }
        // What ends a form on a `postfix` level is no operand of it, but a whole use of the rule.
        let takes_operand = level.is_some_and(|at| self.levels[at].binding != Binding::Postfix);
        Leveled {
            level,
            has_right_operand: takes_operand && finder.has_right_operand(&form),
            is_juxtaposition: finder.is_juxtaposition(&form),
            starts_as_infix: !has_left
                && tokens.iter().any(|token| self.infix_tokens.contains(token)),
            operator: has_left.then_some(tokens),
            production: form.production,
            choices: form.choices,
        }
    }

    fn missing_levels(&self, missing: &[(Span, Vec<String>)]) -> Option<Diagnostic> {
        let mut seen = HashSet::new();
        let operators: Vec<_> = missing
            .iter()
            .flat_map(|(_, names)| names)
            .filter(|n| seen.insert(*n))
            .take(12)
            .cloned()
            .collect();
        let (name, operators) = (self.grammar.name(self.rule), operators.join(" "));
        let message =
            format!("`%precedence {name}` has no level for the infix or postfix {operators}");
        let error = Diagnostic::new(Code::MissingLevel, missing.first()?.0, message).help(format!(
            "add `left {operators};`, or `right` or `nonassoc`, below the looser levels"
        ));
        Some(
            missing
                .iter()
                .take(6)
                .fold(error, |error, (span, _)| error.label(*span, "this form needs a level")),
        )
    }

    /// Reports what each entry of the declaration does. Says whether one is an unknown name.
    fn report_operators(&self, has_choice: bool, diagnostics: &mut Diagnostics) -> bool {
        let rule = self.grammar.name(self.rule);
        let mut has_typo = false;
        for level in self.levels {
            let mut forms = Vec::new();
            for (operator, span) in &level.operators {
                match (self.used.get(span), operator) {
                    (Some(used), _) => forms.extend(used),
                    (None, Operator::Name(name)) if !self.known_names.contains(&name.as_str()) => {
                        let message = format!("`{rule}` has no operator form named `{name}`");
                        let mut error = Diagnostic::new(Code::UnknownName, *span, message);
                        error.help = closest(name, self.known_names.iter().copied())
                            .map(|meant| format!("did you mean `{meant}`?"));
                        diagnostics.push(error);
                        has_typo = true;
                    }
                    (None, _) => {
                        let kind = if level.binding == Binding::Prefix {
                            "prefix"
                        } else {
                            "infix or postfix"
                        };
                        let message =
                            format!("this settles nothing: it is no {kind} operator of `{rule}`");
                        diagnostics.push(
                            Diagnostic::new(Code::IdleLevel, *span, message).help("remove it"),
                        );
                    }
                }
            }
            let whole = level.operators.iter().map(|(_, span)| *span).reduce(Span::to);
            let Some(whole) = whole.filter(|_| !forms.is_empty()) else { continue };
            diagnostics.push(self.verdict_on_level(whole, forms, has_choice));
        }
        has_typo
    }

    /// The note on a level that these forms have, or the warning that they never compete.
    fn verdict_on_level(&self, level: Span, forms: Vec<Span>, has_choice: bool) -> Diagnostic {
        let rule = self.grammar.name(self.rule);
        if !has_choice {
            let cause = format!("no two operators of `{rule}` compete for an operand");
            let message = format!("this level settles nothing: {cause}");
            return Diagnostic::new(Code::IdleLevel, level, message).help("remove it");
        }
        let message = format!("this level settles how operands of `{rule}` group");
        let note = Diagnostic::new(Code::SettledByPrecedence, level, message);
        distinct(forms)
            .into_iter()
            .take(8)
            .fold(note, |note, form| note.label(form, "in this form"))
    }
}
