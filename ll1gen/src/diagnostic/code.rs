//! The kinds of message about a grammar.

/// A kind of message. Its code never changes, and `docs/messages.md` explains each.
///
/// The hundreds of its number give its severity, so 103 is `W03`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Code {
    Syntax = 1,
    Encoding = 2,
    UnknownName = 3,
    Duplicate = 4,
    Misuse = 5,
    BadPattern = 6,
    LazyPattern = 7,
    EmptyToken = 8,
    Endless = 9,
    EmptyRepeat = 10,
    Cycle = 11,
    HiddenLeftRecursion = 12,
    BadPassThrough = 13,
    VariantsDisagree = 14,
    LabelDisagrees = 15,
    MissingLevel = 16,
    Ambiguous = 17,
    NeedsLookahead = 18,
    GreedyDeadEnd = 19,
    Limit = 20,
    BadTemplate = 21,
    BadImport = 22,
    LazyWithoutPreference = 23,
    BadMode = 24,
    BadCondition = 25,
    AntlrSyntax = 50,
    MissingGrammar = 51,
    CircleOfImports = 52,
    AntlrName = 53,
    AntlrLimit = 54,
    Unreachable = 101,
    UnusedToken = 102,
    ShadowedToken = 103,
    IdleGreedy = 104,
    IdleLevel = 105,
    IdleLookahead = 106,
    StarvedAlternative = 107,
    LiteralLikePattern = 108,
    IdleDeclaration = 109,
    OverlappingTokens = 112,
    DeadEndMode = 113,
    LostLineEnd = 114,
    TokenOfAnotherMode = 115,
    SoftKeywordEffect = 116,
    IdlePreference = 120,
    BeatenAlternative = 121,
    GreedyLosesInput = 122,
    LargeRule = 123,
    DeepTypes = 126,
    IdleCondition = 127,
    IdleFlag = 128,
    LeftOut = 130,
    TokenDiffers = 131,
    EndLeftOut = 132,
    UndefinedToken = 133,
    ImportRefused = 134,
    InnerCircle = 135,
    EndlessLeftOut = 136,
    OperatorDiffers = 137,
    OneLetterCase = 138,
    IdleAssumption = 139,
    SettledByGreedy = 201,
    SettledByPrecedence = 202,
    SettledByLookahead = 203,
    SettledByPreference = 204,
    SettledBySplit = 205,
}

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The grammar is refused.
    Error,
    /// The grammar works, but probably not as meant.
    Warning,
    /// A decision that a declaration settled, for `check --verbose`.
    Note,
}

impl Code {
    /// The warnings about a `.ll1` file, which `%allow` can turn off. The rest are the importer's.
    pub(crate) const ALLOWABLE: &[Self] = &[
        Self::Unreachable,
        Self::UnusedToken,
        Self::ShadowedToken,
        Self::IdleGreedy,
        Self::IdleLevel,
        Self::IdleLookahead,
        Self::StarvedAlternative,
        Self::LiteralLikePattern,
        Self::IdleDeclaration,
        Self::OverlappingTokens,
        Self::DeadEndMode,
        Self::LostLineEnd,
        Self::TokenOfAnotherMode,
        Self::SoftKeywordEffect,
        Self::IdlePreference,
        Self::BeatenAlternative,
        Self::GreedyLosesInput,
        Self::LargeRule,
        Self::DeepTypes,
        Self::IdleCondition,
        Self::IdleFlag,
    ];

    /// How much messages of this kind matter.
    pub fn severity(self) -> Severity {
        [Severity::Error, Severity::Warning, Severity::Note][self as usize / 100]
    }
}

impl std::fmt::Display for Code {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{:02}", ['E', 'W', 'N'][*self as usize / 100], *self as usize % 100)
    }
}
