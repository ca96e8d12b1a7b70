//! Turns lexer rules into declarations of tokens and fragments.

mod delimited;
mod doubts;
mod fixed_text;
mod library;
mod literals;
mod names;

use std::collections::{HashMap, HashSet};

use ll1gen::internal::Code;

use super::log::Log;
use super::model::{Effect, Grammar, LexerRule, Switch};
use super::pattern::{Context, Nfa, Pattern, is_small, with_local_stops, without_lazy_repeats};
use crate::console::failure::Outcome;
pub use delimited::{Delimited, Ending};
use fixed_text::Case;
use library::Library;
use literals::{Contender, Literals};
pub use names::Names;

/// How deep a recursive token is spelled out: the first of these that is not too large.
const NESTINGS: [usize; 5] = [8, 4, 3, 2, 1];

/// What the result declares.
pub struct Tokens {
    /// Whether it has `%ignore_case`.
    pub ignores_case: bool,
    /// What each lexer rule becomes, by its name. That may be nothing, or several declarations.
    pub definitions: HashMap<String, Vec<Definition>>,
    /// By rule: the parts of it that must be declared before all other tokens of its mode.
    pub hoisted: HashMap<String, Vec<Definition>>,
    /// The rules whose patterns had to be built anew.
    pub rebuilt: HashSet<String>,
    /// The rules whose empty match is the `%else` of their mode.
    pub fallbacks: HashSet<String>,
    pub names: Names,
}

#[derive(Debug)]
pub enum Definition {
    Literal(String),
    Pattern(Pattern),
    /// The branches of one pattern.
    InContext(Vec<(Pattern, Context)>),
    Delimited(Delimited),
}

/// A pattern without recursion or lazy repeats.
struct Unrolled {
    pattern: Pattern,
    /// How deep it nests, if the rule can nest deeper.
    cut_at: Option<usize>,
    /// Whether it no longer looks like the rule.
    is_rebuilt: bool,
}

struct Converter<'g> {
    library: &'g Library<'g>,
    /// In the order in which they win ties.
    contenders: &'g [Contender<'g>],
    ignores_case: bool,
    /// The literals of parser rules that have become patterns. They come before the contenders.
    demoted: Vec<Nfa>,
    hoisted: HashMap<String, Vec<Definition>>,
    rebuilt: HashSet<String>,
    /// By mode: the rule that is its `%else`.
    fallbacks: HashMap<String, String>,
    log: &'g mut Log,
}

pub fn convert(grammar: &Grammar, log: &mut Log) -> Outcome<Tokens> {
    let mut names = Names::new(grammar, log);
    let library = Library::new(grammar, &|rule| names.is_only_its_own(rule), log)?;
    let rules: Vec<_> = grammar.lexer_rules().filter(|rule| !rule.is_fragment).collect();
    let branches = rules.iter().flat_map(|&rule| {
        library.pattern(&rule.name.text).branches().iter().map(move |branch| (rule, branch))
    });
    let contenders: Vec<_> = branches
        .map(|(rule, branch)| Contender { rule, branch, nfa: library.starts_of(branch) })
        .collect();
    let literals = Literals::choose(&rules, &names.implicit_literals(), &library, &contenders);

    doubts::warn_of_shadows(&contenders, &library, log);
    doubts::suggest_ignore_case(grammar, &names.implicit_literals(), &contenders, &library, log);
    let (ignores_case, (hoisted, rebuilt, fallbacks)) = (literals.ignores_case, Default::default());
    let demoted = literals
        .demoted
        .iter()
        .map(|text| library.starts_of(&names.implicit_literal(text)))
        .collect();
    let mut converter = Converter {
        library: &library,
        contenders: &contenders,
        ignores_case,
        demoted,
        hoisted,
        rebuilt,
        fallbacks,
        log,
    };
    let mut definitions = HashMap::new();
    for rule in rules {
        let own = match literals.of_rule(rule) {
            Some(text) => vec![Definition::Literal(text.into())],
            None => converter.token(rule),
        };
        definitions.insert(rule.name.text.clone(), own);
    }
    let Converter { hoisted, rebuilt, fallbacks, .. } = converter;
    let patterns =
        definitions.values().chain(hoisted.values()).flatten().flat_map(|own| match own {
            Definition::Pattern(pattern) => vec![pattern],
            Definition::InContext(parts) => parts.iter().map(|(pattern, _)| pattern).collect(),
            Definition::Literal(_) | Definition::Delimited(_) => Vec::new(),
        });
    for (name, pattern) in library.fragments(patterns) {
        definitions.insert(name, vec![Definition::Pattern(pattern)]);
    }
    let is_declared = |name: &str| !definitions[name].is_empty() || hoisted.contains_key(name);
    names.settle(grammar, &is_declared, &literals);
    let fallbacks = fallbacks.into_values().collect();
    log.check().map(|()| Tokens { ignores_case, definitions, hoisted, rebuilt, fallbacks, names })
}

impl<'g> Converter<'g> {
    /// The definitions of a token that is no literal.
    fn token(&mut self, rule: &LexerRule) -> Vec<Definition> {
        if !rule.in_context.is_empty() {
            let converted =
                |(own, context): &(_, Context)| (self.pattern(rule, own), context.clone());
            let mut parts = Vec::from_iter(rule.in_context.iter().map(converted));
            parts.retain(|(pattern, _)| *pattern != Pattern::NEVER);
            return Vec::from_iter((!parts.is_empty()).then_some(Definition::InContext(parts)));
        }
        let (mut definitions, mut others) = (Vec::new(), Vec::new());
        for branch in self.library.pattern(&rule.name.text).branches() {
            if let Some(owner) = self.nested_owner(rule, branch) {
                if owner != rule.name.text {
                    self.warn(rule, &format!("is now skipped as a part of `{owner}`"));
                }
                continue;
            }
            match self.delimited(rule, branch) {
                Some(delimited) => {
                    let opener = Pattern::text(delimited.shortest_opener(), self.ignores_case);
                    let definition = Definition::Delimited(delimited);
                    match self.has_earlier_rival(rule, &opener) {
                        true => self.hoist(rule, definition),
                        false => definitions.push(definition),
                    }
                }
                None => others.push(branch.clone()),
            }
        }
        let pattern = self.pattern(rule, &Pattern::choice(others));
        definitions.extend((pattern != Pattern::NEVER).then_some(Definition::Pattern(pattern)));
        definitions
    }

    /// Comments of several kinds that nest in each other, such as `/* */` and `/** */`, can only be
    /// one token. For a branch that is such a comment: the rule that has the shortest opener,
    /// unless it is this very branch.
    fn nested_owner(&self, rule: &LexerRule, branch: &Pattern) -> Option<&'g str> {
        let is_plain_skip = |own: &LexerRule| {
            own.commands.is_skipped() && own.commands.switches.is_empty() && own.mode == rule.mode
        };
        if !is_plain_skip(rule) || !branch.names().any(|name| self.library.is_recursive(name)) {
            return None;
        }
        let owners =
            self.contenders.iter().filter(|other| is_plain_skip(other.rule)).filter_map(|other| {
                let (own, _) = delimited::approximate(other.branch, self.library)?;
                let is_outer = delimited::is_framed_by(branch, &own, self.library);
                is_outer.then_some((other, own.opener.len()))
            });
        let (owner, _) =
            owners.min_by_key(|&(other, length)| (length, !std::ptr::eq(other.branch, branch)))?;
        (!std::ptr::eq(owner.branch, branch)).then_some(&owner.rule.name.text)
    }

    /// A branch as a delimited token, if that matches the same or comes closer than a pattern.
    fn delimited(&mut self, rule: &LexerRule, branch: &Pattern) -> Option<Delimited> {
        let exact = delimited::recognise(branch, self.library);
        let is_exact = exact.is_some();
        let (delimited, case) = exact.or_else(|| delimited::approximate(branch, self.library))?;
        if !case.suits(self.ignores_case) {
            return None;
        }
        // Only the opener of a delimited token competes with other tokens.
        let opener = delimited.shortest_opener();
        let is_nested = is_exact && matches!(delimited.ending, Ending::Nested);
        // One that holds a whole such token, or is one, wins wherever it matches, as it should.
        let is_harmless = |other: &Contender<'_>| {
            matches!(delimited.ending, Ending::Nested)
                && (self.library.leads_to(other.branch, &rule.name.text)
                    || delimited::is_framed_by(other.branch, &delimited, self.library))
        };
        let rival = self.contenders.iter().find(|other| {
            // One that matches just the opener loses to a nested token: see `Literals` and `token`.
            let competes = if is_nested { Nfa::can_go_beyond } else { Nfa::can_start_with };
            other.rule.mode == rule.mode
                && !std::ptr::eq(other.branch, branch)
                && competes(&other.nfa, &opener, case == Case::Any)
                && !is_harmless(other)
        });
        let (good_depth, how) = match rival.map(|rival| &rival.rule.name.text) {
            None if is_nested && branch.is_lazy() => {
                self.warn(rule, "now needs a closer for each opener in it");
                return Some(delimited);
            }
            None if is_exact => return Some(delimited),
            None => (4, "now ends at the closer that pairs with its opener".into()),
            Some(rival) => (1, format!("competes with `{rival}` by its opener alone")),
        };
        let is_good = |unrolled: Unrolled| unrolled.cut_at.is_none_or(|depth| depth >= good_depth);
        if self.unrolled(branch).is_some_and(is_good) {
            return None;
        }
        self.warn(rule, &how);
        Some(delimited)
    }

    /// The same matches without recursion, lazy repeats or the empty text, and with `End` only at
    /// the end of a branch.
    fn pattern(&mut self, rule: &LexerRule, written: &Pattern) -> Pattern {
        let definitions = &self.library.definitions;
        let exact = self.regular(rule, written);
        if exact.without(&Pattern::End).can_be_empty(definitions)
            && !rule.commands.switches.is_empty()
        {
            self.fall_back(rule);
        }
        let before_end = exact.before(&Pattern::End, definitions).without_empty(definitions);
        let is_beaten = before_end != Pattern::NEVER && self.has_earlier_rival(rule, &before_end);
        let elsewhere = exact.without(&Pattern::End).without_empty(definitions);
        let at_end = Pattern::sequence([before_end, Pattern::End]);
        if !is_beaten {
            return Pattern::choice([elsewhere, at_end]);
        }
        // ANTLR counts `EOF` as a character, so a match with it is longer than one without.
        self.hoist(rule, Definition::Pattern(at_end));
        elsewhere
    }

    /// A rule that matches the empty text wins where no other matches, which is what `%else` says.
    fn fall_back(&mut self, rule: &LexerRule) {
        if !matches!(rule.commands.switches[..], [Switch::Pop | Switch::Goto(_)])
            || !rule.in_context.is_empty()
        {
            return self
                .warn(rule, "no longer changes the mode where it would match the empty text");
        }
        let first =
            self.fallbacks.entry(rule.mode.clone()).or_insert_with(|| rule.name.text.clone());
        if *first == rule.name.text
            && !rule.commands.is_skipped()
            && rule.commands.effect != Effect::More
        {
            self.warn(rule, "makes no token where it would match the empty text");
        }
    }

    fn hoist(&mut self, rule: &LexerRule, definition: Definition) {
        self.hoisted.entry(rule.name.text.clone()).or_default().push(definition);
    }

    /// Whether a token before this rule matches any text that a pattern does.
    fn has_earlier_rival(&self, rule: &LexerRule, pattern: &Pattern) -> bool {
        let own = Nfa::new(pattern, &self.library.definitions);
        let earlier = self.contenders.iter().take_while(|other| !std::ptr::eq(other.rule, rule));
        let rivals = earlier.filter(|other| other.rule.mode == rule.mode).map(|other| &other.nfa);
        rivals.chain(&self.demoted).any(|other| own.ties_with(other))
    }

    /// The same matches without recursion or lazy repeats, as far as that can be done.
    fn regular(&mut self, rule: &LexerRule, written: &Pattern) -> Pattern {
        match self.unrolled(written) {
            Some(Unrolled { pattern, cut_at: Some(depth), .. }) => {
                self.warn(rule, &format!("is recursive, and now nests at most {depth} deep"));
                pattern
            }
            Some(Unrolled { pattern, is_rebuilt, .. }) => {
                self.rebuilt.extend(is_rebuilt.then(|| rule.name.text.clone()));
                pattern
            }
            None => self.roughly_regular(rule, written),
        }
    }

    fn roughly_regular(&mut self, rule: &LexerRule, written: &Pattern) -> Pattern {
        let library = self.library;
        let rough = NESTINGS.into_iter().find_map(|nesting| {
            let (whole, is_cut) = library.spell_out(written, nesting)?;
            Some((with_local_stops(&whole, &library.definitions)?, is_cut.then_some(nesting)))
        });
        let Some((pattern, cut_at)) = rough else {
            let name = &rule.name.text;
            let message = format!("`{name}` is too large without lazy repeats and recursion");
            self.log.say(Code::AntlrLimit, rule.name.span, message);
            return Pattern::NEVER;
        };
        let depth =
            cut_at.map(|depth| format!(", and nests at most {depth} deep")).unwrap_or_default();
        self.warn(rule, &format!("now stops each lazy repeat at its first closer{depth}"));
        pattern
    }

    /// `None` if it is too large at every depth.
    fn unrolled(&self, written: &Pattern) -> Option<Unrolled> {
        NESTINGS.into_iter().find_map(|nesting| {
            let (whole, is_cut) = self.library.spell_out(written, nesting)?;
            let pattern = without_lazy_repeats(&whole, &self.library.definitions)?;
            // A short pattern can still take the lexer past its limit on states.
            if is_cut && !is_small(&Nfa::new(&pattern, &self.library.definitions)) {
                return None;
            }
            let is_rebuilt = pattern != whole.greedy();
            Some(Unrolled { pattern, cut_at: is_cut.then_some(nesting), is_rebuilt })
        })
    }

    fn warn(&mut self, rule: &LexerRule, how: &str) {
        self.log.say(Code::TokenDiffers, rule.span, format!("`{}` {how}", rule.name.text));
    }
}
