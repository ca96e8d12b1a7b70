//! `cargo xtask recovery FOLDER...`: how often a mistake gives exactly one error.

use std::fmt;
use std::path::PathBuf;

use anyhow::Context;
use clap::ValueEnum;
use ll1gen::internal::{Interpreter, Label, Step, Tree, analyse};
use ll1gen_runtime::internal::{Lexeme, Limits};
use ll1gen_runtime::{Position, SyntaxError};

use crate::languages::files_by_language;
use crate::mistakes::{Edit, Mistake, Sample, Typist, edited};

/// Gives up on a language in which a mistake so rarely breaks a file.
const MAX_TRIES_PER_TRIAL: usize = 100;

#[derive(Debug, clap::Args)]
pub struct Settings {
    /// How many faulty files to make for each language and kind of mistake
    #[arg(long, default_value_t = 2_000)]
    trials: usize,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Measure only this kind of mistake; may be given several times
    #[arg(long)]
    mistake: Vec<Mistake>,
    /// Take only every second file of a language: those that recovery was not tuned on
    #[arg(long)]
    held_out: bool,
    /// Print each trial that fails
    #[arg(long)]
    verbose: bool,
}

pub fn run(folders: &[PathBuf], settings: &Settings) -> anyhow::Result<()> {
    for (language, files) in files_by_language(folders)? {
        let analysis = analyse(language.grammar);
        let interpreter = Interpreter::new(&analysis).context("the grammar is refused")?;
        let mut samples = Vec::new();
        for path in files.into_iter().step_by(if settings.held_out { 2 } else { 1 }) {
            let Ok(text) = String::from_utf8(std::fs::read(&path)?) else { continue };
            let parsed = interpreter.parse(0, &text, 1);
            let tokens = tokens(&parsed.tree);
            if parsed.errors.is_empty() && !tokens.is_empty() {
                samples.push(Sample { path, text, tokens });
            }
        }
        println!("{}, {} valid files:", language.name, samples.len());
        let has_layout = interpreter.written.grammar.layout.is_some();
        for &mistake in Mistake::value_variants() {
            let is_asked_for = settings.mistake.is_empty() || settings.mistake.contains(&mistake);
            if is_asked_for && (has_layout || mistake != Mistake::Indentation) {
                let mut typist = Typist::new(&samples, language.is_lone_closer, settings.seed);
                let score = measure(&interpreter, &samples, &mut typist, mistake, settings);
                println!("  {mistake:?}: {score}");
            }
        }
    }
    Ok(())
}

/// Counts of trials.
#[derive(Default)]
struct Score {
    trials: usize,
    /// With one error for each edit.
    exact: usize,
    /// For a lost closer: with one error, which marks the place or the opener.
    marked: Option<usize>,
    /// With a tree that has the same kinds of token, in the same order, as the valid file's.
    restored: usize,
    /// The sum of the shares of the valid file's tokens that stay in the tree.
    kept: f64,
}

fn measure(
    interpreter: &Interpreter<'_>,
    samples: &[Sample],
    typist: &mut Typist<'_>,
    mistake: Mistake,
    settings: &Settings,
) -> Score {
    let mut score = Score::default();
    for _ in 0..settings.trials * MAX_TRIES_PER_TRIAL {
        let Some(sample) = typist.random.choice(samples).filter(|_| score.trials < settings.trials)
        else {
            break;
        };
        let Some(edits) = typist.make(mistake, sample) else { continue };
        let is_harmless =
            |edit: &[Edit]| interpreter.parse(0, &edited(&sample.text, edit), 1).errors.is_empty();
        if edits.len() > 1 && edits.chunks(1).any(is_harmless) {
            continue;
        }
        let text = edited(&sample.text, &edits);
        let parsed = interpreter.parse_within(0, &text, Limits::DEFAULT);
        if parsed.errors.is_empty() {
            continue;
        }
        let mut is_good = parsed.errors.len() == edits.len();
        score.trials += 1;
        score.exact += usize::from(is_good);
        if let Some(opener) = edits[0].opener {
            is_good &= marks(&parsed.errors[0], sample, &edits[0], opener);
            *score.marked.get_or_insert(0) += usize::from(is_good);
        }
        let repaired = tokens(&parsed.tree);
        let kind = |(token, _): &(Lexeme, usize)| token.kind;
        score.restored += usize::from(repaired.iter().map(kind).eq(sample.tokens.iter().map(kind)));
        let is_spared = |(token, _): &&(Lexeme, usize)| {
            edits.iter().all(|edit| {
                token.span.end() <= edit.removed.start || token.span.start() >= edit.removed.end
            })
        };
        let real = repaired.iter().filter(|(token, _)| !token.is_missing).count();
        score.kept +=
            (real as f64 / sample.tokens.iter().filter(is_spared).count().max(1) as f64).min(1.0);
        if settings.verbose && !is_good {
            print_trial(sample, &edits, &parsed.errors);
        }
    }
    score
}

/// Whether an error marks the gap that a lost closer left, or the line that its node starts on.
fn marks(error: &SyntaxError, sample: &Sample, edit: &Edit, opener: usize) -> bool {
    let spans = || sample.tokens.iter().map(|(token, _)| token.span);
    let before =
        spans().rfind(|span| span.end() <= edit.removed.start).map_or(0, |span| span.end());
    let after = spans()
        .find(|span| span.start() >= edit.removed.end)
        .map_or(sample.text.len(), |span| span.start());
    let gap = before..=after - edit.removed.len();
    let line = |offset| Position::of(&sample.text, offset).line;
    let opened_at = error.opener().map(|note| note.span().start()).filter(|&at| at < before);
    error.repair().is_some_and(|note| gap.contains(&note.span().start()))
        || opened_at.is_some_and(|at| line(at) == line(opener))
}

fn print_trial(sample: &Sample, edits: &[Edit], errors: &[SyntaxError]) {
    println!("{}", sample.path.display());
    for Edit { removed, inserted, .. } in edits {
        let (place, old) =
            (Position::of(&sample.text, removed.start), &sample.text[removed.clone()]);
        println!("  {place}: {old:?} became {inserted:?}");
    }
    errors.iter().take(4).for_each(|error| println!("    {error}"));
}

/// The tokens of a tree that have text or are missing, each with the offset of its innermost node.
fn tokens(tree: &Tree<'_>) -> Vec<(Lexeme, usize)> {
    let (mut tokens, mut first_tokens) = (Vec::<(Lexeme, usize)>::new(), Vec::new());
    for step in tree.walk() {
        match step {
            Step::Enter(Label::Token(token)) if token.is_missing || !token.span.is_empty() => {
                let first = first_tokens.last().and_then(|&index| tokens.get(index));
                tokens.push((token, first.map_or(token, |&(first, _)| first).span.start()));
            }
            Step::Enter(Label::Alternative(_)) => first_tokens.push(tokens.len()),
            Step::Leave(Label::Alternative(_)) => _ = first_tokens.pop(),
            _ => {}
        }
    }
    tokens
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.trials == 0 {
            return f.write_str("these files have no place for it");
        }
        let percent = |count: usize| 100.0 * count as f64 / self.trials as f64;
        write!(
            f,
            "of {} trials {:.1}% give one error a mistake",
            self.trials,
            percent(self.exact)
        )?;
        if let Some(marked) = self.marked {
            write!(f, ", and {:.1}% one that marks the place or its opener", percent(marked))?;
        }
        let kept = 100.0 * self.kept / self.trials as f64;
        write!(f, "; {kept:.2}% of tokens kept, {:.1}% of files restored", percent(self.restored))
    }
}
