//! How long the seeded tests run.

/// How many rounds a seeded test runs: `quick`, times `LL1GEN_EFFORT` if that is set.
///
/// # Panics
/// If that variable is no number.
pub fn rounds(quick: u64) -> u64 {
    let effort = std::env::var("LL1GEN_EFFORT");
    quick * effort.map_or(1, |effort| effort.parse().expect("LL1GEN_EFFORT is a number"))
}
