//! How large a grammar may be. `docs/limits.md` lists those that users are likely to meet.

/// Bytes in a `.ll1` file.
pub const FILE_BYTES: usize = 2 << 20;
/// Files in a grammar: the outermost and all that it imports.
pub const FILES: usize = 200;
/// Items that all the uses of templates in a grammar stand for.
pub const EXPANDED_ITEMS: usize = 100_000;
/// Bytes of templates and arguments that all the uses of templates in a grammar stand for.
pub const EXPANDED_BYTES: usize = 32 << 20;
/// The uses of `~(...)` times the tokens, each of which is listed for each use.
pub const EXCEPT_TOKENS: usize = 5_000_000;
/// Rules in a grammar.
pub const RULES: usize = 10_000;
/// Tokens and literals in a grammar.
pub const TOKENS: usize = 5_000;
/// Characters in a name.
pub const NAME_CHARS: usize = 200;
/// Groups and repeats inside each other.
pub const NESTING: usize = 64;
/// Items in one alternative, those in its groups included.
pub const ALTERNATIVE_ITEMS: usize = 10_000;
/// Alternatives in one rule.
pub const ALTERNATIVES: usize = 5_000;
/// Levels in one `%precedence`.
pub const LEVELS: usize = 100;
/// Bytes in a pattern or a literal.
pub const PATTERN_BYTES: usize = 100_000;
/// Characters in all the classes of patterns that ignore case, which are folded one by one.
pub const FOLDED_CHARS: usize = 100_000_000;
/// Bytes in all patterns together, with their fragments spelt out.
pub const SPELT_OUT_BYTES: usize = 4 << 20;
/// Characters, classes and choices in the patterns of a mode, with their counts spelt out.
pub const PATTERN_ITEMS: usize = 1_000_000;
/// Cells and steps in making one automaton of the lexer.
pub const LEXER_WORK: usize = 30_000_000;
/// States in an automaton of the lexer.
pub const LEXER_STATES: usize = 50_000;
/// Tokens and nodes in the shortest input of a rule, which recovery may have to make up.
pub const SHORTEST_INPUT: u64 = 100_000;
/// Symbols in the grammar at any stage of its rewriting.
pub const SYMBOLS: usize = 400_000;
/// Symbols times tokens, which bounds the cells of the fused table.
pub const CELLS: usize = 200_000_000;
/// Build actions, which the runtime numbers with 16 bits.
pub const ACTIONS: usize = 60_000;
/// The most tokens that `%lookahead N` may name.
pub const LOOKAHEAD: usize = 8;
/// Flags in a grammar.
pub const FLAGS: usize = 32;
/// The settings of flags in which one rule is used, of those flags that make a difference to it.
pub const FLAG_SETTINGS: usize = 256;
/// Tokens in a branch of `!(...)`.
pub const CONDITION_TOKENS: usize = 4;
/// Branches of one `!(...)`, with the groups in it spelt out.
pub const CONDITION_BRANCHES: usize = 1_000;
/// The different conditions that say what may not come after one token.
pub const CONDITIONS_AFTER_TOKEN: usize = 6;
