//! The alternatives of a grammar that some inputs have not used.

use std::io::{self, Write};

use ll1gen::internal::{Label, Sources, Step, Tree, Written};
use ll1gen_runtime::{Position, printable};

/// By plan: whether a tree has had it.
#[derive(Debug, Default)]
pub struct Coverage(Vec<bool>);

impl Coverage {
    /// Counts the nodes of a tree, but for those of which recovery has made up a token.
    pub fn add(&mut self, written: &Written, tree: &Tree<'_>) {
        self.0.resize(written.shape.plans.len(), false);
        // For each open alternative: whether the input has all of its own tokens.
        let mut is_whole = Vec::new();
        for step in tree.walk() {
            match step {
                Step::Enter(Label::Alternative(_)) => is_whole.push(true),
                Step::Enter(Label::Token(token)) if token.is_missing => {
                    *is_whole.last_mut().expect("a token is in a rule") = false;
                }
                Step::Leave(Label::Alternative(plan)) => {
                    self.0[plan.index()] |= is_whole.pop() == Some(true)
                }
                Step::Enter(_) | Step::Leave(_) => {}
            }
        }
    }

    /// Writes a line for each unused alternative of a rule, in the order of the rules, and a total.
    pub fn write(
        &self,
        out: &mut dyn Write,
        written: &Written,
        sources: &Sources,
    ) -> io::Result<()> {
        let (mut all, mut unused) = (0, 0);
        for (rule, own) in written.grammar.rules.iter().zip(&written.shape.rules) {
            all += own.plans.len();
            for &plan in own.plans.iter().filter(|plan| self.0.get(plan.index()) != Some(&true)) {
                let plan = &written.shape.plans[plan];
                let (file, place) = sources.locate(plan.origin.span);
                let (path, position) =
                    (file.path().display(), Position::of(file.text(), place.start));
                let line = format!(
                    "{path}:{position}: unused: {} = {}",
                    rule.name.value,
                    plan.words.join(" ")
                );
                writeln!(out, "{}", printable(&line))?;
                unused += 1;
            }
        }
        writeln!(out, "{} of {all} alternatives are used", all - unused)
    }
}
