//! Runs the automaton over a few tokens, to spare the search what would fail at once.
//!
//! Where the automaton can afford no new move, nothing is ruled out.

use crate::lex::Kind;
use crate::parse::{Budget, Work};
use crate::pushdown::{Automaton, Candidates, Graft, SetId, TooCostly};
use crate::table::{State, Table};

/// How many tokens it looks at.
const DISTANCE: usize = 8;

pub(super) struct Outlook<'a> {
    pub table: &'a Table,
    pub budget: &'a Budget<'a>,
    pub automaton: &'a mut Automaton,
    /// The sets that moves have set aside.
    pub frames: Vec<SetId>,
}

impl Outlook<'_> {
    /// The productions of a decision that may match from the first of these tokens on.
    pub fn productions(&mut self, decision: u32, tokens: &[Kind]) -> Candidates {
        let start = self.automaton.start(self.table, self.budget, decision);
        start.and_then(|set| self.survivors(set, tokens, true)).unwrap_or(Candidates::ALL)
    }

    /// Whether a stack of the set may take the first of these tokens, and go on from there.
    pub fn may_go_on(&mut self, set: SetId, tokens: &[Kind]) -> bool {
        !matches!(self.survivors(set, tokens, false), Ok(Candidates::NONE))
    }

    /// A set with the stack of a state added.
    pub fn with_state(&mut self, set: SetId, state: State) -> Option<SetId> {
        self.automaton.graft(self.table, self.budget, set, Graft::BesideState(state)).ok()
    }

    /// The labels that the tokens do not rule out. At a decision, a stack may be used up before the
    /// first token, and it is enough to know the last label that is left.
    fn survivors(
        &mut self,
        mut top: SetId,
        tokens: &[Kind],
        is_decision: bool,
    ) -> Result<Candidates, TooCostly> {
        let mut ended = Candidates::NONE;
        self.frames.clear();
        for (index, &token) in tokens.iter().take(DISTANCE).enumerate() {
            self.budget.spend(Work::Backtracking, 1);
            let mut found = self.automaton.step(self.table, self.budget, top, token)?;
            while found.top == SetId::NONE
                && found.passed != SetId::NONE
                && let Some(below) = self.frames.pop()
            {
                found = self.automaton.step(self.table, self.budget, below, token)?;
            }
            let sets = &self.automaton.sets;
            if found.passed != SetId::NONE && !self.frames.is_empty() {
                break;
            } else if is_decision || index > 0 {
                ended = ended.and(sets.candidates(found.passed));
            }
            if found.top == SetId::NONE {
                return Ok(ended);
            }
            top = found.top;
            self.frames.extend((found.below != SetId::NONE).then_some(found.below));
            if is_decision && sets.has_one_candidate(*self.frames.first().unwrap_or(&top)) {
                break;
            }
        }
        Ok(ended.and(self.automaton.sets.candidates(*self.frames.first().unwrap_or(&top))))
    }
}
