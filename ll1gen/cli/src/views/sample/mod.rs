//! Random valid inputs that cover every alternative.
//!
//! A derivation of the rules as written need not be valid: `nonassoc`, `%greedy` and the lexer all
//! have a say. So each is spelt out and parsed, and after a failure the next try is smaller.

mod derive;
mod pattern;
mod run;
mod spell;

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use ll1gen::internal::bnf::{Bnf, NonterminalId, Role, Symbol};
use ll1gen::internal::grammar::{Origin, Repeat};
use ll1gen::internal::shape::PlanId;
use ll1gen::internal::{Interpreter, Label, Step, TextScanner, Tree};
use ll1gen_runtime::Span;
use ll1gen_runtime::internal::Request;

use crate::views::plain::{Plain, Repeats, plan_of};
use derive::{Choice, Deriver, Goal};
use spell::Speller;

/// How often one sample is tried for.
const ATTEMPTS: u32 = 120;
/// The tokens of failed attempts, after which each further sample gets only a few.
const MAX_WASTE: usize = 2_000_000;
const LATE_ATTEMPTS: u32 = 16;
/// How many tokens a sample may have beyond those that it must have.
const EXTRA_TOKENS: u64 = 60;
/// And how many more for each production that it is to cover, where samples are few.
const EXTRA_TOKENS_TO_COVER: u64 = 12;
/// Where samples are few, each is the best of this many.
const CANDIDATES: usize = 16;

/// A source of inputs for one entry point.
pub struct Sampler<'a> {
    interpreter: &'a Interpreter<'a>,
    entry: usize,
    rng: Rng,
    bnf: Bnf,
    deriver: Deriver,
    speller: Speller<'a>,
    /// The productions of each alternative of a rule: one for each setting of the flags.
    by_plan: HashMap<PlanId, Vec<Choice>>,
    /// The copies of each production that flags have made. To use one is to use all.
    copies: HashMap<Original, Vec<Choice>>,
    /// What no sample has used yet, and what none could be found for.
    uncovered: BTreeSet<Choice>,
    abandoned: BTreeSet<Choice>,
    waste: usize,
    last: Option<String>,
}

/// What the copies of a production share: the sign of its group, its place, and its symbols.
type Original = (Option<Repeat>, Origin, Vec<Symbol>);

/// A valid input, and the productions that it uses.
struct Sample {
    text: String,
    covers: BTreeSet<Choice>,
}

impl<'a> Sampler<'a> {
    pub fn new(interpreter: &'a Interpreter<'a>, entry: usize, seed: u64) -> Self {
        let (written, mut rng) = (interpreter.written, Rng::with_seed(seed));
        let mut bnf = Plain::as_written(written, Repeats::Right).table.into_owned().bnf;
        bnf.starts = vec![bnf.starts[entry]];
        let speller = Speller::new(written, &mut rng);
        let deriver = Deriver::new(&bnf, |token| speller.can_spell(token));
        let uncovered: BTreeSet<_> = deriver.choices().collect();
        // No valid input has an error production, so that is nothing to warn of.
        let without_errors = Deriver::new(&bnf, |token| token != written.grammar.error_token());
        let abandoned = without_errors.choices().filter(|one| !uncovered.contains(one)).collect();
        let (mut by_plan, mut copies) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for (id, nonterminal) in NonterminalId::enumerate(&bnf.nonterminals) {
            for (index, production) in nonterminal.productions.iter().enumerate() {
                if nonterminal.role == Role::Rule {
                    by_plan.entry(plan_of(written, production)).or_default().push((id, index));
                }
                copies.entry(original(&bnf, (id, index))).or_default().push((id, index));
            }
        }
        let (waste, last) = (0, None);
        Self {
            interpreter,
            entry,
            rng,
            bnf,
            deriver,
            speller,
            by_plan,
            copies,
            uncovered,
            abandoned,
            waste,
            last,
        }
    }

    /// The first of `to_come` more samples. `None` if no valid input could be found at all.
    pub fn sample(&mut self, to_come: usize) -> Option<String> {
        let Some(Sample { text, covers }) =
            self.covering(to_come).or_else(|| self.find(None, EXTRA_TOKENS))
        else {
            return self.last.clone();
        };
        for choice in &covers {
            self.uncovered.remove(choice);
            self.abandoned.remove(choice);
        }
        Some(self.last.insert(text).clone())
    }

    /// The places of the alternatives for which no input was found.
    pub fn out_of_reach(&self) -> BTreeSet<Span> {
        self.abandoned
            .iter()
            .map(|&(nonterminal, index)| {
                self.bnf.nonterminals[nonterminal].productions[index].origin.span
            })
            .collect()
    }

    /// A sample that uses something new, if anything is left that one can use.
    fn covering(&mut self, to_come: usize) -> Option<Sample> {
        while let Some(&target) = self.pick_uncovered() {
            let share = (self.uncovered.len() / to_come) as u64;
            let Some(first) = self.find(Some(target), EXTRA_TOKENS + EXTRA_TOKENS_TO_COVER * share)
            else {
                self.uncovered.remove(&target);
                self.abandoned.insert(target);
                continue;
            };
            let others = if share > 0 { 1..CANDIDATES } else { 0..0 };
            let mut candidates: Vec<_> = others
                .filter_map(|_| {
                    self.find(Some(target), EXTRA_TOKENS + EXTRA_TOKENS_TO_COVER * share)
                })
                .collect();
            candidates.push(first);
            let news = |sample: &Sample| sample.covers.intersection(&self.uncovered).count();
            return candidates.into_iter().max_by_key(news);
        }
        None
    }

    fn pick_uncovered(&mut self) -> Option<&Choice> {
        let count = u32::try_from(self.uncovered.len()).ok().filter(|&count| count > 0)?;
        self.uncovered.iter().nth(self.rng.u32(..count) as usize)
    }

    fn find(&mut self, target: Option<Choice>, mut budget: u64) -> Option<Sample> {
        let to_target = self.deriver.distances(target.map(|(nonterminal, _)| nonterminal));
        let to_uncovered =
            self.deriver.distances(self.uncovered.iter().map(|&(nonterminal, _)| nonterminal));
        for attempt in 0..if self.waste < MAX_WASTE { ATTEMPTS } else { LATE_ATTEMPTS } {
            let goal = Goal {
                target: target.map(|target| (target, to_target.as_slice())),
                // The shortest way to the target may be one that the parser never takes.
                detours: self.rng.u32(..=attempt / 8),
                budget: self.rng.u64(budget / 2..=budget),
                uncovered: &self.uncovered,
                to_uncovered: &to_uncovered,
            };
            let (tokens, used) = self.deriver.derive(&goal, &mut self.rng)?;
            let text = self.speller.spell(&tokens, &mut self.rng);
            let sample = text.and_then(|text| self.verify(text, used));
            match sample {
                Some(sample) if target.is_none_or(|target| sample.covers.contains(&target)) => {
                    return Some(sample);
                }
                _ => self.waste += tokens.len(),
            }
            budget = if budget == 0 { self.rng.u64(..EXTRA_TOKENS / 4) } else { budget * 2 / 3 };
        }
        None
    }

    /// Parses a text. Its alternatives are those of its tree, which need not be those derived.
    fn verify(&self, text: String, mut covers: BTreeSet<Choice>) -> Option<Sample> {
        let Interpreter { written, table, engine } = self.interpreter;
        let (scanner, mut tree) = (TextScanner::new(written, &text), Tree::new(&table.bnf.actions));
        if !engine.run(Request::check(self.entry, &text), scanner, &mut tree).is_empty() {
            return None;
        }
        covers.retain(|&(nonterminal, _)| self.bnf.nonterminals[nonterminal].role != Role::Rule);
        let used = tree.walk().filter_map(|step| match step {
            Step::Enter(Label::Alternative(plan)) => self.by_plan.get(&plan),
            _ => None,
        });
        covers.extend(used.flatten());
        let covers = covers.into_iter().flat_map(|own| &self.copies[&original(&self.bnf, own)]);
        Some(Sample { text, covers: covers.copied().collect() })
    }
}

fn original(bnf: &Bnf, (nonterminal, index): Choice) -> Original {
    let nonterminal = &bnf.nonterminals[nonterminal];
    let production = &nonterminal.productions[index];
    let sign = if let Role::Group(repeat) = nonterminal.role { Some(repeat) } else { None };
    // Which copy of a rule it uses makes no difference.
    let shape = |symbol: Symbol| {
        symbol.nonterminal().map_or(symbol, |_| Symbol::Nonterminal(NonterminalId::new(0)))
    };
    (sign, production.origin, production.symbols().map(shape).collect())
}
