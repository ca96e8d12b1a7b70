//! The whole way from the text of a grammar to its table.

use std::io;
use std::path::Path;

use crate::bnf::{self, Bnf};
use crate::conflict::{self, Subject};
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Diagnostic, Diagnostics, Refused, Severity};
use crate::grammar::{self, Lookahead, RuleId};
use crate::lexicon::{self, Lexicon};
use crate::shape;
use crate::support::sorted::Order;
use crate::syntax::{Files, read_file};
use crate::table::{self, Table};
use crate::transform::factor::Unfolding;
use crate::transform::{beaten, left_conditions, left_recursion, precedence, trim};
use crate::written::Written;

/// All that was learnt of a grammar. Each part is there if the stages before it found no error.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// Its files, which say where a span is.
    pub sources: Sources,
    /// Errors, warnings and notes, in the order of the file.
    pub diagnostics: Vec<Diagnostic>,
    /// The grammar as written.
    pub written: Option<Written>,
    /// The grammar as rewritten. It may still have conflicts, which are errors.
    pub rewritten: Option<Rewritten>,
}

/// A grammar after each rewrite. Until the table, a nonterminal keeps its index and new
/// nonterminals come last.
#[derive(Clone, Debug)]
pub struct Rewritten {
    /// After `%precedence`.
    pub with_precedence: Bnf,
    /// With a copy of each nonterminal for each setting of the flags.
    pub with_copies: Bnf,
    /// After the removal of left recursion.
    pub without_left_recursion: Bnf,
    /// After factoring. The nonterminals that this added have no names yet.
    pub factored: Bnf,
    /// What factoring had to unfold.
    pub unfoldings: Vec<Unfolding>,
    /// The table of the reachable nonterminals, named and in order.
    pub table: Table,
    /// The least `%lookahead` that would do outside preferred rules. `None` if the grammar is
    /// ambiguous there.
    pub needed_lookahead: Option<Lookahead>,
}

/// Reads and analyses a grammar, with the files that it imports.
///
/// # Errors
///
/// If the outermost file cannot be read.
pub fn load(path: &Path) -> io::Result<Analysis> {
    Ok(analyse_files(Files::load(path, &read_file)?, None))
}

/// Runs every stage on the text of a grammar that imports nothing.
pub fn analyse(text: &str) -> Analysis {
    let no_files = |_: &Path| Err(io::Error::other("the grammar is not in a file"));
    analyse_files(Files::from_text(Path::new("grammar.ll1"), text, &no_files), None)
}

/// Runs every stage that the grammar allows. `start` is the only entry point if it is given.
pub fn analyse_files(mut files: Files, start: Option<RuleId>) -> Analysis {
    let mut diagnostics = std::mem::take(&mut files.diagnostics);
    let mut sources = files.sources.clone();
    let written = read(&files, &mut sources, start, &mut diagnostics).ok();
    let rewritten =
        written.as_ref().and_then(|written| rewrite(&sources, written, &mut diagnostics).ok());
    Analysis { diagnostics: diagnostics.into_sorted(&sources), sources, written, rewritten }
}

fn read(
    files: &Files,
    sources: &mut Sources,
    start: Option<RuleId>,
    diagnostics: &mut Diagnostics,
) -> Result<Written, Refused> {
    diagnostics.check()?;
    let mut grammar = grammar::resolve(
        &Vec::from_iter(files.statements()),
        sources,
        lexicon::matched_literals,
        diagnostics,
    )?;
    if let Some(start) = start {
        grammar.starts = vec![start];
    }
    grammar::warn_of_unused(&grammar, sources, diagnostics);
    // Neither of these needs the other, so one run reports the mistakes of both.
    let (automata, shape) =
        (lexicon::automata(&grammar, sources, diagnostics), shape::derive(&grammar, diagnostics));
    let (automata, shape) = (automata?, shape?);
    shape::warn_of_depth(&grammar, &shape, diagnostics);
    let lowered = bnf::lower(&grammar, &shape, &automata.soft.all_readings());
    let lowered = lowered.map_err(|error| diagnostics.refuse(error))?;
    let copies =
        bnf::copy_for_flags(&grammar, &lowered).map_err(|error| diagnostics.refuse(error))?;
    let lexicon = Lexicon::new(&grammar, automata, &lowered);
    Ok(Written { grammar, lexicon, shape, lowered, copies })
}

fn rewrite(
    sources: &Sources,
    written: &Written,
    diagnostics: &mut Diagnostics,
) -> Result<Rewritten, Refused> {
    let Written { grammar, shape, lowered, copies, .. } = written;
    table::check_size(grammar, lowered, diagnostics)?;
    bnf::check(grammar, lowered, &copies.bnf, diagnostics)?;
    let is_dead =
        |&start: &bnf::NonterminalId| copies.bnf.nonterminals[start].productions.is_empty();
    if let Some(entry) = copies.bnf.starts.iter().position(is_dead) {
        return Err(diagnostics.refuse(trim::no_input(grammar, entry)));
    }
    lexicon::traps::warn(grammar, &written.lexicon, lowered, diagnostics);
    conflict::warn_of_idle_conditions(sources, written, diagnostics);
    let hoisted = left_conditions::hoist(grammar, lowered, diagnostics)?;
    let with_precedence = precedence::apply(grammar, shape, &hoisted, diagnostics)?;
    let with_copies = bnf::copy_for_flags(grammar, &with_precedence)
        .map_err(|error| diagnostics.refuse(error))?
        .bnf;
    let without_left_recursion = left_recursion::remove(grammar, &with_copies, diagnostics)?;
    let (unbeaten, preferences_used) = beaten::drop_beaten(grammar, &without_left_recursion);
    let (factored, mut table) = table::build(
        grammar,
        &unbeaten,
        &grammar.greedy_tokens(),
        grammar.lookahead(),
        diagnostics,
    )?;
    table.preferences_used.extend(preferences_used);

    table::warn_of_growth(grammar, &unbeaten, &factored, &table, diagnostics);
    table::check_dead_ends(grammar, lowered, &table, diagnostics);
    let subject = Subject::new(sources, written, &without_left_recursion, &table);
    let needed_lookahead = conflict::check(&subject, &unbeaten, diagnostics);
    Ok(Rewritten {
        with_precedence,
        with_copies,
        without_left_recursion,
        factored: factored.bnf,
        unfoldings: factored.unfoldings,
        table,
        needed_lookahead,
    })
}

impl Written {
    /// Runs only the stages that come before rewriting, which are the quick ones.
    pub fn of(files: &Files) -> Option<Self> {
        read(files, &mut files.sources.clone(), None, &mut files.diagnostics.clone()).ok()
    }
}

impl Analysis {
    /// Adds the notes on what `%prefer` and `%split` settle. Each takes a search, so only those who
    /// show them ask.
    pub fn explain_preferences(&mut self) {
        let Some((written, rewritten)) = self.accepted() else { return };
        let Rewritten { without_left_recursion, table, .. } = rewritten;
        let notes =
            conflict::explain(&Subject::new(&self.sources, written, without_left_recursion, table));
        self.diagnostics.extend(notes.into_sorted(&self.sources));
        self.diagnostics.order_by(|message| (message.span(), message.code));
    }

    /// The words of `%prefer` that settle nothing, of which the messages may show only some.
    pub fn idle_preferences(&self) -> Vec<&str> {
        let Some((written, rewritten)) = self.accepted() else { return Vec::new() };
        let Rewritten { without_left_recursion, table, .. } = rewritten;
        let subject = Subject::new(&self.sources, written, without_left_recursion, table);
        subject.idle_preferences().into_iter().map(|span| self.sources.slice(span)).collect()
    }

    /// The grammar as written and as rewritten, if it has no error.
    pub fn accepted(&self) -> Option<(&Written, &Rewritten)> {
        let has_error = self.diagnostics.iter().any(|d| d.code.severity() == Severity::Error);
        self.written.as_ref().zip(self.rewritten.as_ref()).filter(|_| !has_error)
    }
}
