//! What a parser must answer for a grammar with conditions.

use fastrand::Rng;

use super::spell_out::spell_out;
use super::viable::{GAPS, is_viable};
use crate::backtrack::Backtracker;
use crate::bnf::lower;
use crate::grammar::{Grammar, RuleId};
use crate::input::{END_OF_INPUT, Input};
use crate::sentences::random_inputs;
use crate::tree::Tree;

/// A plain parser that follows the manual sentence by sentence.
pub struct Reference {
    grammar: Grammar,
    start: RuleId,
}

impl Reference {
    /// Prepares to parse from an entry point.
    pub fn new(grammar: &Grammar, start: RuleId) -> Self {
        Self { grammar: spell_out(grammar), start }
    }

    /// Whether any input is valid.
    pub fn has_input(&self) -> bool {
        let (grammar, parser) = (&self.grammar, Backtracker::new(&self.grammar));
        is_viable(&grammar.declarations, &parser.branches, self.start, &[])
    }

    /// Sentences of the rules without their conditions and near misses of those, with random gaps.
    pub fn inputs(&self, seed: u64, count: usize) -> Vec<Input> {
        let mut rng = Rng::with_seed(seed);
        if lower(&self.grammar).productions_of[self.start.0].is_empty() {
            return Vec::new();
        }
        let with_gaps = |input: Input| {
            let mut text = String::new();
            for token in input.tokens().into_iter().chain([""]) {
                let is_left_out =
                    token == super::SEMICOLON && self.insertion().is_some() && rng.bool();
                text.extend([
                    GAPS[rng.usize(..GAPS.len())],
                    if is_left_out { "\n" } else { token },
                ]);
            }
            Input::of_signs(&text)
        };
        random_inputs(&self.grammar, self.start, seed, count).into_iter().map(with_gaps).collect()
    }

    /// The trees that win when choices without a preference are tried first to last, and last to
    /// first. The error is the offset of the first token that no valid input could have.
    pub fn parse(&self, input: &Input) -> Result<[Option<Tree>; 2], usize> {
        let (grammar, parser) = (&self.grammar, Backtracker::new(&self.grammar));
        let stands = |input: &Input, index: usize| {
            is_viable(
                &grammar.declarations,
                &parser.branches,
                self.start,
                &input.with_gaps()[..=index],
            )
        };
        let (mut input, mut index) = (input.clone(), 0);
        while let Some(&(text, gap)) = input.with_gaps().get(index) {
            let offset = input.spans().get(index).map_or(input.text().len(), |span| span.start);
            if !stands(&input, index) {
                let may_insert = self.insertion().is_some_and(|before| {
                    gap.contains('\n') || text == END_OF_INPUT || before.contains(&text)
                });
                (input, index) = (input.with_insertion(index), index + 1);
                if !may_insert || !stands(&input, index) {
                    return Err(offset);
                }
            }
            index += 1;
        }
        Ok([parser.parse(self.start, &input), parser.contrary().parse(self.start, &input)])
    }

    /// What is listed after `before`, if there is an `%insert`.
    fn insertion(&self) -> Option<&[&str]> {
        let declarations = &self.grammar.declarations;
        declarations.sets.iter().any(|set| set.contains(&"")).then_some(&declarations.before)
    }
}
