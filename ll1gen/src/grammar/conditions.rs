//! What conditions mean: which flags they ask for, and which runs of tokens they forbid.
//!
//! ```text
//! !("{" | "async" %same_line "function")     "{"   or   "async", then "function" on its line
//! %same_line                                 any token on a new line
//! ```

pub use ll1gen_runtime::internal::Gap;

use super::model::{Alternative, Condition, Grammar, Item, Symbol, TokenId};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::limits;
use crate::support::sorted::distinct;
use crate::syntax::{Atom, FlagState, Repeat};

/// Some flags that are on and some that are off, as bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs)]
pub struct Flags {
    pub on: u64,
    pub off: u64,
}

/// The runs of tokens that may not come next, sorted. None is empty.
pub type Forbidden = Vec<Vec<Step>>;

/// One token of a forbidden run.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Step {
    /// What may stand between it and the token before.
    pub gaps: Vec<Gap>,
    /// What the lexer may call it, sorted. `None` for any token, and for the end of the input.
    pub tokens: Option<Vec<TokenId>>,
}

impl Flags {
    /// The flags that it says anything about.
    pub fn named(self) -> u64 {
        self.on | self.off
    }

    /// Whether they are so in a setting, which has the bits of those that are on.
    pub fn hold_in(self, setting: u64) -> bool {
        setting & self.named() == self.on && self.on & self.off == 0
    }

    /// The setting with them made so.
    pub fn applied_to(self, setting: u64) -> u64 {
        setting & !self.off | self.on
    }
}

impl Step {
    fn any() -> Self {
        Self { gaps: Gap::ALL.into(), tokens: None }
    }
}

impl Grammar {
    /// The bits of some flags, all of which are declared.
    pub fn flag_bits(&self, states: &[FlagState]) -> Flags {
        states.iter().fold(Flags::default(), |flags, FlagState { name, is_on }| {
            let index = self.flags.iter().position(|flag| flag.value == name.value);
            let bit = 1 << index.expect("an unknown flag is an error");
            match is_on {
                true => Flags { on: flags.on | bit, ..flags },
                false => Flags { off: flags.off | bit, ..flags },
            }
        })
    }

    /// What a condition on the coming tokens forbids.
    ///
    /// # Errors
    ///
    /// If a `!(...)` holds what it cannot.
    pub(crate) fn forbidden(&self, condition: &Condition) -> Result<Forbidden, Diagnostic> {
        let Condition::Not(branches) = condition else {
            let allowed = gaps_of(condition).expect("flags say nothing of tokens");
            let gaps = Gap::ALL.into_iter().filter(|gap| !allowed.contains(gap)).collect();
            return Ok(vec![vec![Step { gaps, tokens: None }]]);
        };
        let mut runs = Vec::new();
        for branch in branches {
            for mut run in self.runs(branch, vec![vec![Step::any()]])? {
                run.pop_if(|last| *last == Step::any());
                if run.is_empty() {
                    let message = "this branch is empty, so it always comes next";
                    return Err(Diagnostic::new(Code::BadCondition, branch.span, message));
                }
                runs.push(run);
            }
        }
        Ok(distinct(runs))
    }

    /// Each of `runs` with the items of a branch after it. The last step of a run is the token
    /// that is still to come.
    fn runs(&self, branch: &Alternative, mut runs: Forbidden) -> Result<Forbidden, Diagnostic> {
        for item in &branch.items {
            let error = |message: &str| Diagnostic::new(Code::BadCondition, item.span, message);
            if item.label.is_some() || item.repeat != Repeat::Once || !item.flags.is_empty() {
                return Err(error("what stands in `!(...)` takes no label, sign or flags"));
            }
            match (&item.atom, self.tokens_of(item)) {
                (_, Some(tokens)) => runs.iter_mut().for_each(|run| {
                    run.last_mut().expect("a run has a step").tokens = Some(tokens.clone());
                    run.push(Step::any());
                }),
                (Atom::Group(inner), _) => {
                    let before = std::mem::take(&mut runs);
                    for branch in inner {
                        runs.extend(self.runs(branch, before.clone())?);
                        if runs.len() > limits::CONDITION_BRANCHES {
                            let limit = limits::CONDITION_BRANCHES;
                            let message =
                                format!("this condition is over the limit of {limit} branches");
                            return Err(Diagnostic::new(Code::Limit, item.span, message));
                        }
                    }
                }
                (Atom::Condition(inner), _) => {
                    let message = "of the conditions, only `%same_line`, `%adjacent` and their \
                                   opposites can stand in `!(...)`";
                    let gaps = gaps_of(inner).ok_or_else(|| error(message))?;
                    for last in runs.iter_mut().filter_map(|run| run.last_mut()) {
                        last.gaps.retain(|gap| gaps.contains(gap));
                    }
                }
                (Atom::Symbol(rule), _) => {
                    let name = self.written(*rule);
                    return Err(error(&format!("`{name}` is a rule, but `!(...)` takes tokens"))
                        .help("list the tokens that it starts with, or name them with `%set`"));
                }
                (Atom::Except(_), _) => unreachable!("`~(...)` is some tokens"),
            }
            if runs.iter().any(|run| run.len() > limits::CONDITION_TOKENS + 1) {
                let limit = limits::CONDITION_TOKENS;
                return Err(error(&format!("a branch of `!(...)` has at most {limit} tokens")));
            }
        }
        Ok(runs)
    }

    /// The tokens that an item is one of, if it is one token. An inserted token counts as the one
    /// that was left out.
    fn tokens_of(&self, item: &Item) -> Option<Vec<TokenId>> {
        let tokens = match &item.atom {
            Atom::Symbol(Symbol::Rule(_)) | Atom::Group(_) | Atom::Condition(_) => return None,
            Atom::Symbol(symbol) => self.members(symbol).to_vec(),
            Atom::Except(listed) => self.tokens_except(listed).collect(),
        };
        Some(distinct(tokens.into_iter().map(|token| self.as_written(token))))
    }

    /// The token that an inserted one stands for. Any other stands for itself.
    pub fn as_written(&self, token: TokenId) -> TokenId {
        let insertion = self.insertions.iter().find(|insertion| insertion.inserted == token);
        insertion.map_or(token, |insertion| insertion.written)
    }
}

/// The gaps that `%same_line`, `%adjacent` or the opposite of one allows.
fn gaps_of(condition: &Condition) -> Option<Vec<Gap>> {
    match condition {
        Condition::SameLine => Some(vec![Gap::Adjacent, Gap::Spaced]),
        Condition::Adjacent => Some(vec![Gap::Adjacent]),
        Condition::Flags(_) => None,
        Condition::Not(branches) => {
            let [Alternative { items, .. }] = &branches[..] else { return None };
            let [only] = &items[..] else { return None };
            let opposite = gaps_of(only.condition()?)?;
            Some(Gap::ALL.into_iter().filter(|gap| !opposite.contains(gap)).collect())
        }
    }
}
