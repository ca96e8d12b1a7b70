//! The numbers that tune recovery. A *reach* is in tokens, and a *budget* in steps.
//!
//! Most bound a search, so that one error costs a bounded amount in a text of any size. After a
//! change, measure with `cargo xtask recovery`.

use crate::parse::Allowance;

// Reading on to a mistake.

/// With error productions a decision forks the stacks, so a token is allowed so much more work.
pub(super) const WITHOUT_SETS_FACTOR: u64 = 32;

// Which searches are made.

/// Past it, a text is so faulty that the later errors get the `SHORT_` searches.
pub(super) const FULL_SEARCH_BUDGET: Allowance = Allowance { base: 16_000_000, each: 8 };
/// The same for the work on new moves, of which the rest of the text must still be able to pay some.
pub(super) const FULL_SEARCH_MOVES: u64 = 3_000_000;
/// They also get only this share of each budget.
pub(super) const SHORT_BUDGET_DIVISOR: u64 = 64;
/// For proposing the repairs of one kind.
pub(super) const PROPOSAL_BUDGET: u64 = 2_000_000;
/// An error that is fewer tokens than this after the last repair is taken for junk, amid which a
/// long search would be in vain.
pub(super) const JUNK_DISTANCE: usize = 3;
/// Errors that are fewer tokens apart than this may come of prose that is read as code.
pub(super) const PROSE_DISTANCE: usize = 64;

// Edits of one token.

/// How far before the error an edit may be. A misspelt keyword shows only some tokens later.
pub(super) const EDIT_REACH: usize = 32;
/// Edits this near are tried first, and in a short search they are the only ones.
pub(super) const NEAR_EDIT_REACH: usize = 3;

/// How near after one declared mistake another may be, for the first to count as repaired.
pub(super) const NEXT_MISTAKE_REACH: usize = 16;
/// How far after the first marker of a merge conflict the last may stand.
pub(super) const CONFLICT_BYTES: usize = 200_000;

// Phrases, for a line that was left half typed.

/// The most tokens in a phrase: enough for an operand, and the closers of a line.
pub(super) const PHRASE_LENGTH: usize = 8;
/// A phrase may leave the shortest way only within so many tokens of its start or its last turn,
/// as each place multiplies the phrases.
pub(super) const PHRASE_STRAIGHT: usize = 3;
/// Phrases are tried at the ends of so many lines, as the next lines may seem to go on from it.
pub(super) const PHRASE_LINES: usize = 3;
/// The most tokens that go at once. More are left to panic mode.
pub(super) const PHRASE_DELETIONS: usize = 3;
/// For the phrases at one place, whose number grows with the cube of the kinds of token.
pub(super) const PHRASE_BUDGET: u64 = 300_000;
/// The rest of a line is dropped only if it is shorter, so that a minified file is not lost.
pub(super) const MAX_LINE_BYTES: usize = 1_000;

// A long string or comment that lost one end.

/// How far past the error the other end may stand. Few such texts are longer.
pub(super) const DELIMITER_BYTES: usize = 20_000;
/// How many lines are tried as its start, and how far back, as its first words may pass for code.
pub(super) const DELIMITER_LINES: usize = 3;
pub(super) const DELIMITER_REACH: usize = 64;

// Lines whose indentation shows a lost closer.

/// How many lines are tried, from the error back. Each costs a search for phrases.
pub(super) const SUSPECT_LINES: usize = 24;
pub(super) const SHORT_SUSPECT_LINES: usize = 2;
/// How many of the open levels may be the one that was never closed. People nest no deeper.
pub(super) const SUSPECT_LEVELS: usize = 64;
/// How many misfits are looked at. In a text without indentation, nearly every line is one.
pub(super) const SUSPECT_MISFITS: usize = 10_000;
/// How far before the last repair such a line may start. All between is read again for each trial.
pub(super) const SUSPECT_REPLAY: usize = 5_000;
/// Of the repairs at one line, only the few that are cheapest after some tokens go on, as each must
/// then be followed all the way to the error.
pub(super) const SHORTLIST_SIZE: usize = 4;
pub(super) const SHORTLIST_DISTANCE: usize = 48;
/// For closing a block that the next line plainly still belongs to. It outweighs any other misfits.
pub(super) const EARLY_CLOSE_PENALTY: u32 = 1_000;

// A wrong column, under `%layout`.

/// How many lines before the error are tried at every level. Further back, only those that open a
/// block can be to blame.
pub(super) const REINDENT_LINES: usize = 4;
/// How far back such a line may be: the length of a long class.
pub(super) const REINDENT_REACH: usize = 10_000;
/// How many blocks a line may be found to close. Each number is one more repair to try.
pub(super) const REINDENT_BLOCKS: u32 = 6;
/// How many columns too deep the head of a block may be found to be: one tab.
pub(super) const REINDENT_COLUMNS: u32 = 8;

// Choosing among repairs.

/// At each of these distances past the error, only so many of the cheapest repairs go on. Most
/// fail within a few tokens, so the beam narrows as following it gets dearer.
pub(super) const BEAM_WIDTHS: [(isize, usize); 3] = [(4, 256), (32, 64), (256, 16)];
/// A repair that gets this far counts as getting to the end, so an early error does not read all
/// of a large text.
pub(super) const BEAM_HORIZON: isize = 20_000;
/// For narrowing one beam, and again for following what is left to the horizon.
pub(super) const BEAM_BUDGET: u64 = 2_000_000;
/// What is added to that for each token between a repair and the error.
pub(super) const STEPS_TO_ERROR: u64 = 4;
/// A repair must get this many tokens past the error, or it is only a new error.
pub(super) const MIN_PROGRESS: usize = 3;
/// A repair that gets into a later line loses only to one that gets this many tokens further, or
/// is cheaper. Else an odd repair would win by luck wherever mistakes come close together.
pub(super) const MIN_LEAD: usize = 12;
/// How many of the latest misfits are searched for a sign that a closer was lost besides.
pub(super) const LEFT_OPEN_MISFITS: usize = 64;
/// With such a sign, a repair may leave this many tokens missing at the end of the input.
pub(super) const MAX_LEFT_OPEN: u32 = 3;

/// At these distances past the error, a rival that has come to the winner's place is its equal.
pub(super) const RIVAL_DISTANCES: [isize; 3] = [2, 16, 256];
/// For finding those. Past it, the winner counts as a guess.
pub(super) const RIVAL_BUDGET: u64 = 400_000;

/// A text shows its author's habits once it has so many tokens, and the latest so many are searched.
pub(super) const HABIT_TOKENS: usize = 100;
pub(super) const HABIT_REACH: usize = 5_000;

// Skipping.

/// How far an error production may reach on each side, so that it does not swallow a whole text.
pub(super) const ERROR_PRODUCTION_REACH: usize = 10_000;
/// How many closers panic mode may insert before the end. Each is tried at every skipped token.
pub(super) const PANIC_CLOSERS: usize = 32;
/// After the first believable place to resume, so many more are tried, as the first may be luck.
pub(super) const PANIC_EXTRA_PLACES: usize = 16;
/// Places are compared by how far parsing goes from them, up to this many tokens.
pub(super) const PANIC_HORIZON: usize = 200;
/// Past it, the first token that fits is taken, believable or not.
pub(super) const PANIC_BUDGET: u64 = 1_000_000;
/// For trying one place, where a single token may be offered to very many stacks.
pub(super) const PANIC_PLACE_BUDGET: u64 = 250_000;
/// How many stacks a search for a way round `%greedy` may look at. There may be no way.
pub(super) const MAX_DETOUR: usize = 2_000;

// Messages, which must fit a line.

/// The most things that are listed as expected, and as missing.
pub(super) const EXPECTED_SHOWN: usize = 6;
pub(super) const INSERTIONS_SHOWN: usize = 4;
/// Text from the input is cut to this length.
pub(super) const QUOTED_CHARACTERS: usize = 24;
/// In a list that is too long, this many signs that no rule stands for are called operators.
pub(super) const MANY_SIGNS: usize = 4;
/// How many states are searched for rules to name. A right-recursive list leaves one for each item.
pub(super) const RULE_NAME_STATES: usize = 256;
/// How many of a repair's tokens are tried as the closer of something to point at.
pub(super) const OPENER_CLOSERS: usize = 8;
/// How far into a construct its keyword may stand, and how many tokens it may lack there.
pub(super) const OPENER_REACH: usize = 32;
/// If parsing stops again within so many tokens, the closer of a bracket may be yet to come.
pub(super) const CLOSER_REACH: usize = 32;

// Edits of the text.

/// So many tokens on each side of an edit are read again, as it may join or part them.
pub(super) const PROOF_REACH: usize = 8;
/// The lexer sees so many bytes past those, as a longer token may now match.
pub(super) const PROOF_BYTES: usize = 1_000;
