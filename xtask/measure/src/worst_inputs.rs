//! `cargo xtask worst FOLDER...`: a seeded search for the texts that take most steps.
//!
//! Each round pumps a part of a real file, and climbs to a recipe whose short text is costly. That
//! recipe is then tried at 1 MB.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, ensure};
use fastrand::Rng;
use ll1gen::internal::{Interpreter, analyse};

use crate::languages::{Language, files_by_language};
use crate::recipe::{Model, Recipe};

const SHORT_BYTES: usize = 1_500;
const LONG_BYTES: usize = 1_000_000;
/// A longer file would cost more than the part that is pumped.
const MAX_MODEL_WORDS: usize = 400;
/// A climb ends here, since the allowances would soon hide any further gain.
const ENOUGH_STEPS: u64 = 4_000_000;
/// How many recipes are printed for each language.
const SHOWN: usize = 5;

#[derive(Debug, clap::Args)]
pub struct Settings {
    /// How many recipes to try at 1 MB for each language
    #[arg(long, default_value_t = 100)]
    rounds: usize,
    /// How many changes to try in each round
    #[arg(long, default_value_t = 60)]
    changes: usize,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Write the costliest texts into this folder
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

pub fn run(folders: &[PathBuf], settings: &Settings) -> anyhow::Result<()> {
    for (language, files) in files_by_language(folders)? {
        let analysis = analyse(language.grammar);
        let interpreter = Interpreter::new(&analysis).context("the grammar is refused")?;
        let texts = files.iter().filter_map(|path| std::fs::read_to_string(path).ok());
        let mut models: Vec<_> = texts.filter_map(|text| Model::new(&interpreter, &text)).collect();
        let least = models.iter().map(|model| model.words.len()).min();
        let least = least.with_context(|| format!("no file of {} is valid", language.name))?;
        models.retain(|model| model.words.len() <= MAX_MODEL_WORDS.max(least));

        let mut random = Rng::with_seed(settings.seed);
        let mut found = Vec::from_iter((0..settings.rounds).map(|_| {
            let model = &models[random.usize(..models.len())];
            let recipe = climb(&interpreter, model, settings.changes, &mut random);
            (interpreter.count_steps(&recipe.text(LONG_BYTES)).1, recipe)
        }));
        found.sort_by_key(|&(steps, _)| std::cmp::Reverse(steps));
        println!("{}, the costliest of {} texts of 1 MB:", language.name, found.len());
        for (rank, (steps, recipe)) in found.iter().take(SHOWN).enumerate() {
            let text = recipe.text(LONG_BYTES);
            println!(
                "  {:.1} million steps, {}: {recipe}",
                *steps as f64 / 1e6,
                cost(language, &text)?
            );
            if let Some(folder) = &settings.keep {
                std::fs::write(folder.join(format!("{rank}.{}", language.extensions[0])), text)?;
            }
        }
    }
    Ok(())
}

/// Keeps each change that makes the short text cost no less.
fn climb(interpreter: &Interpreter<'_>, model: &Model, changes: usize, random: &mut Rng) -> Recipe {
    let tokens = interpreter.written.grammar.lexed_tokens();
    let mut words =
        Vec::from_iter(tokens.iter().filter_map(|token| Some(format!(" {}", token.literal()?))));
    words.extend((0..words.len()).filter_map(|_| random.choice(&model.words).cloned()));
    words.extend(["\"", "'", "\\", "\n", " ", "€"].map(String::from));
    // The cost of a mistake alone does not grow with the text.
    let growth = |recipe: &Recipe| {
        let [half, whole] =
            [2, 1].map(|n| interpreter.count_steps(&recipe.text(SHORT_BYTES / n)).1);
        whole.saturating_sub(half)
    };
    let mut best = model.recipe(random);
    let mut most = growth(&best);
    for _ in 0..changes {
        let changed = best.changed(random, &words);
        let steps = growth(&changed);
        if steps >= most {
            (best, most) = (changed, steps);
        }
        if most > ENOUGH_STEPS {
            break;
        }
    }
    best
}

/// The time that the compiled parser takes, with its last error.
fn cost(language: &Language, text: &str) -> anyhow::Result<String> {
    let begun = Instant::now();
    let errors = (language.recover)(text);
    let seconds = begun.elapsed().as_secs_f64();
    let last = errors.last().map(|error| error.kind());
    ensure!(last != Some(ll1gen_runtime::ErrorKind::Internal), "{}", errors[errors.len() - 1]);
    Ok(format!("{seconds:.2} s, {}", last.map_or("valid".into(), |kind| format!("{kind:?}"))))
}
