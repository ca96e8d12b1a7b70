//! Makes inputs for a grammar: sentences, near misses and token soup.

use fastrand::Rng;

use crate::bnf::{Bnf, Production, Symbol, lower};
use crate::grammar::{Grammar, RuleId};
use crate::input::Input;

/// `count` inputs. Of every ten, three are short sentences, one is a longer sentence, five are
/// near misses of those, and one is random tokens.
///
/// # Panics
/// If `start` derives no finite input.
pub fn random_inputs(grammar: &Grammar, start: RuleId, seed: u64, count: usize) -> Vec<Input> {
    let mut rng = Rng::with_seed(seed);
    let bnf = lower(grammar);
    let mut latest = Input::new("");
    let inputs = (0..count).map(|index| {
        let steps = match index % 10 {
            0 | 2 | 4 => rng.usize(1..=10),
            6 => rng.usize(20..=60),
            9 => return random_tokens(grammar, rng.u64(..), rng.usize(..=8)),
            _ => return near_miss(grammar, &latest, rng.u64(..)),
        };
        latest = sentence(&bnf, start, steps, &mut rng);
        latest.clone()
    });
    inputs.collect()
}

/// A sentence made by at most `steps` random choices; the rest of it is as small as can be.
///
/// # Panics
/// If `start` derives no finite input.
pub fn random_sentence(grammar: &Grammar, start: RuleId, seed: u64, steps: usize) -> Input {
    sentence(&lower(grammar), start, steps, &mut Rng::with_seed(seed))
}

/// `input` with one token deleted, inserted or replaced, or with its end cut off.
///
/// The result may happen to be a sentence.
pub fn near_miss(grammar: &Grammar, input: &Input, seed: u64) -> Input {
    let mut rng = Rng::with_seed(seed);
    let mut tokens = input.tokens();
    let literals = grammar.literals();
    let edit = rng.u8(..4);
    if edit == 0 || tokens.is_empty() {
        let place = rng.usize(..=tokens.len());
        tokens.splice(place..place, rng.choice(literals));
    } else {
        let place = rng.usize(..tokens.len());
        let others: Vec<_> = literals.into_iter().filter(|&text| text != tokens[place]).collect();
        match (edit, rng.choice(others)) {
            (1, _) => tokens.truncate(place),
            (2, Some(other)) => tokens[place] = other,
            _ => _ = tokens.remove(place),
        }
    }
    Input::spaced(&tokens, &mut rng)
}

/// `length` of the grammar's literals in no order, or none if it has no literals.
pub fn random_tokens(grammar: &Grammar, seed: u64, length: usize) -> Input {
    let mut rng = Rng::with_seed(seed);
    let literals = grammar.literals();
    let tokens: Vec<_> = (0..length).filter_map(|_| rng.choice(&literals).copied()).collect();
    Input::spaced(&tokens, &mut rng)
}

fn sentence(bnf: &Bnf, start: RuleId, steps: usize, rng: &mut Rng) -> Input {
    let mut tokens = Vec::new();
    let mut pending = vec![(Symbol::Nonterminal(start.0), steps)];
    while let Some((symbol, steps)) = pending.pop() {
        match symbol {
            Symbol::Terminal(terminal) => tokens.push(bnf.literals[terminal]),
            Symbol::Nonterminal(rule) => {
                let body = &choose(bnf, rule, steps, rng).body;
                let shares = share(body, steps.saturating_sub(1), rng);
                pending.extend(body.iter().copied().zip(shares).rev());
            }
        }
    }
    Input::spaced(&tokens, rng)
}

fn choose<'a>(bnf: &'a Bnf, rule: usize, steps: usize, rng: &mut Rng) -> &'a Production {
    let all = bnf.productions_of[rule].iter().map(|&production| &bnf.productions[production]);
    let mut options: Vec<_> = all.collect();
    rng.shuffle(&mut options);
    let chosen = if steps == 0 {
        options.iter().min_by_key(|production| production.size)
    } else if rng.usize(..steps) >= 2 {
        // The more steps are left, the less likely is a production that would waste them.
        options.iter().max_by_key(|production| production.body.iter().any(is_nonterminal))
    } else {
        options.first()
    };
    chosen.expect("the start rule derives a finite input")
}

/// Deals `steps` out among the nonterminals of `body`.
fn share(body: &[Symbol], steps: usize, rng: &mut Rng) -> Vec<usize> {
    let mut shares = vec![0; body.len()];
    let takers: Vec<_> = (0..body.len()).filter(|&place| is_nonterminal(&body[place])).collect();
    let mut cuts: Vec<_> = (1..takers.len()).map(|_| rng.usize(..=steps)).collect();
    cuts.extend([0, steps]);
    cuts.sort_unstable();
    for (place, pair) in takers.into_iter().zip(cuts.windows(2)) {
        shares[place] = pair[1] - pair[0];
    }
    shares
}

fn is_nonterminal(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Nonterminal(_))
}
