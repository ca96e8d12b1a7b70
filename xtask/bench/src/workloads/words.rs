//! Words for generated inputs.

use fastrand::Rng;

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "count", "total", "index", "value", "result", "items", "name", "left", "right", "node", "size",
    "row", "column", "width", "height", "first", "last", "next", "key", "line", "price", "offset",
    "limit", "buffer", "score", "letter", "printer", "found", "queue", "weight", "depth", "sum",
];

/// Any one of `choices`.
pub fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    // `u32` draws the same numbers on every platform, which `usize` does not.
    choices[rng.u32(..choices.len() as u32) as usize]
}

/// One lower-case word, which is no keyword.
pub fn word(rng: &mut Rng) -> &'static str {
    pick(rng, WORDS)
}

/// From one to `most` words, with spaces between them.
pub fn phrase(rng: &mut Rng, most: u32) -> String {
    let words: Vec<_> = (0..rng.u32(1..=most)).map(|_| word(rng)).collect();
    words.join(" ")
}
