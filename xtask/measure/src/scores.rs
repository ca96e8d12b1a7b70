//! `cargo xtask recovery FOLDER...`: how often a mistake gives exactly one error, and the right advice.

use std::fmt;
use std::path::PathBuf;

use anyhow::Context;
use clap::ValueEnum;
use ll1gen::internal::{Interpreter, Label, Step, Tree, analyse};
use ll1gen_runtime::internal::{Kind, Lexeme, Limits};
use ll1gen_runtime::{Position, SyntaxError};

use crate::languages::files_by_language;
use crate::mistakes::{Edit, Mistake, Sample, Typist, edited};
use crate::verdict::Trial;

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

/// Counts of trials, and of the mistakes in them.
#[derive(Default)]
struct Score {
    trials: usize,
    /// With one error for each mistake.
    exact: usize,
    /// For a lost closer: with one error, which marks the place or the opener.
    marked: Option<usize>,
    /// For a merge conflict: with at most three errors, and of those with all the file's own tokens.
    contained: Option<[usize; 2]>,
    /// With an error that calls a closed bracket open.
    falsely_open: usize,
    /// In which every error has edits, and of those the ones that the edits do not make valid.
    mended: [usize; 2],
    /// The sum of the shares of the valid file's tokens that stay in the tree.
    kept: f64,
    /// The rest count mistakes, as a [`Verdict`](crate::verdict::Verdict) has them.
    mistakes: usize,
    restored: usize,
    named: usize,
    wrong: usize,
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
        if mistake == Mistake::TwoTokens && edits.chunks(1).any(is_harmless) {
            continue;
        }
        let text = edited(&sample.text, &edits);
        let parsed = interpreter.parse_within(0, &text, Limits::DEFAULT);
        if parsed.errors.is_empty() {
            continue;
        }
        let mut is_good =
            parsed.errors.len() == if mistake.is_conflict() { 1 } else { edits.len() };
        score.trials += 1;
        score.exact += usize::from(is_good);
        if let Some(opener) = edits[0].opener {
            is_good &= marks(&parsed.errors[0], sample, &edits[0], opener);
            *score.marked.get_or_insert(0) += usize::from(is_good);
        }
        let repaired = Vec::from_iter(tokens(&parsed.tree).into_iter().map(|(token, _)| token));
        let all_tokens = &interpreter.written.grammar.tokens;
        let literal = |token: Lexeme| {
            all_tokens[token.kind.index().checked_sub(Kind::declared(0).index())?].literal()
        };
        let (errors, edits, text) = (&parsed.errors[..], &edits[..], &*text);
        let trial =
            Trial { sample, mistake, edits, text, errors, repaired: &repaired, literal: &literal };
        is_good &= score.add(&trial);
        if let Some(mended) = mended(text, errors) {
            let is_valid = interpreter.parse(0, &mended, 1).errors.is_empty();
            score.mended = [score.mended[0] + 1, score.mended[1] + usize::from(!is_valid)];
            is_good &= is_valid;
        }
        if settings.verbose && !is_good {
            print_trial(sample, edits, errors);
        }
    }
    score
}

impl Score {
    /// Counts what became of a trial's repairs. Says whether nothing was amiss.
    fn add(&mut self, trial: &Trial<'_>) -> bool {
        let (kept, is_falsely_open) = (trial.kept(), trial.blames_a_closed_bracket());
        self.kept += kept;
        self.falsely_open += usize::from(is_falsely_open);
        if trial.mistake.is_conflict() {
            let (is_few, is_whole) = (trial.errors.len() <= 3, kept == 1.0);
            let [few, whole] = self.contained.get_or_insert_default();
            (*few, *whole) = (*few + usize::from(is_few), *whole + usize::from(is_few && is_whole));
            return is_whole;
        }
        let wrong_before = self.wrong;
        for verdict in trial.verdicts() {
            self.mistakes += 1;
            self.restored += usize::from(verdict.is_restored);
            self.named += usize::from(verdict.is_named);
            self.wrong += usize::from(verdict.is_wrong);
        }
        self.wrong == wrong_before && !is_falsely_open
    }
}

/// The text after the edits of its errors, if each has some.
fn mended(text: &str, errors: &[SyntaxError]) -> Option<String> {
    let mut mended = text.to_owned();
    for edit in errors.iter().flat_map(SyntaxError::edits).rev() {
        mended.replace_range(edit.span().range(), edit.text());
    }
    errors.iter().all(|error| !error.edits().is_empty()).then_some(mended)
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
        if let Some([few, whole]) = self.contained.map(|counts| counts.map(percent)) {
            write!(f, ", {few:.1}% at most three, and {whole:.1}% those and lose no code")?;
        }
        let (kept, [mended, unsound]) = (100.0 * self.kept / self.trials as f64, self.mended);
        write!(f, "; {kept:.2}% of tokens kept; {} call a closed bracket open", self.falsely_open)?;
        if self.mistakes == 0 {
            return Ok(());
        }
        let [restored, named, wrong] = [self.restored, self.named, self.wrong]
            .map(|own| 100.0 * own as f64 / self.mistakes as f64);
        write!(
            f,
            "\n    {restored:.1}% of mistakes restored; advice names a token in {named:.1}%, and a wrong \
             one in {wrong:.1}%; edits for all errors in {mended} trials, of which {unsound} stay faulty"
        )
    }
}
