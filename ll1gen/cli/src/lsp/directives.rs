//! What hover and completion say of each declaration.

use super::markup::Markup;

/// A declaration's word, an example, and what it does.
pub const DIRECTIVES: [(&str, &str, &str); 22] = [
    ("%start", "%start file, expr;", "Names the entry points. The default is the first rule."),
    ("%import", "%import \"words.ll1\";", "Takes in another file's rules and declarations."),
    ("%token", "%token NAME = r\"[a-z]+\";", "Declares a token."),
    ("%skip", "%skip SPACE = r\"\\s+\";", "Declares text that the parser never sees."),
    ("%fragment", "%fragment DIGIT = r\"[0-9]\";", "A part of patterns, used as `(?&DIGIT)`."),
    (
        "%mode",
        "%mode tag { %token CLOSE = \">\" pop; }",
        "The tokens that are read after a token that says `push tag` or `goto tag`.",
    ),
    ("%set", "%set WORD = NAME | \"get\";", "Names any one of some tokens. `-` takes tokens away."),
    (
        "%insert",
        "%insert SEMI = \";\" before \"}\";",
        "Declares a token that may be left out at the end of a line, or before these tokens.",
    ),
    (
        "%flag",
        "%flag In;",
        "Declares flags, which `expr[+In]` sets and `[+In]` first in an alternative tests.",
    ),
    ("%soft", "%soft \"get\" for NAME;", "Lets keywords be names where they cannot be keywords."),
    ("%split", "%split \">>\";", "Lets a literal also be read as its first character."),
    ("%contextual", "%contextual REGEX;", "Reads these tokens only where they can stand."),
    (
        "%layout",
        "%layout NEWLINE INDENT DEDENT except \"(\" \")\";",
        "Declares three tokens for line ends and indentation.",
    ),
    (
        "%newline",
        "%newline \";\" after NAME \")\";",
        "Reads a line end after one of these tokens as a token.",
    ),
    ("%ignore_case", "%ignore_case;", "Makes literals match in any letter case."),
    (
        "%precedence",
        "%precedence expr { left \"+\"; left \"*\"; }",
        "Orders the operators of a rule, the loosest first.",
    ),
    ("%greedy", "%greedy \"else\";", "These tokens continue a construct wherever they can."),
    (
        "%prefer",
        "%prefer stmt;",
        "In these rules, takes the earliest alternative that leads to a valid input.",
    ),
    ("%lookahead", "%lookahead 2;", "Lets decisions look at so many tokens, or with `*` at any."),
    (
        "%describe",
        "%describe NAME \"a name\";",
        "The words for a token, a set or a rule in syntax errors.",
    ),
    (
        "%mistake",
        "%mistake \"=\" => \"==\" say \"compare with `==`\";",
        "A repair of these texts, and what the syntax error says of it.",
    ),
    ("%allow", "%allow W01;", "Hides the warnings with these codes."),
];

/// The other words that start with `%`, and stand inside a rule or a block.
pub const INNER_WORDS: [(&str, &str, &str); 4] = [
    ("%empty", "sign = \"-\" | %empty;", "An alternative that matches nothing."),
    ("%same_line", "jump = \"throw\" %same_line expr;", "Holds if no line ends here."),
    ("%adjacent", "shift = \">\" %adjacent \">\";", "Holds if nothing is skipped here."),
    ("%else", "%mode tag { %else pop; }", "Changes the mode where none of its tokens matches."),
];

/// An example of a declaration, and what it means.
pub fn describe(word: &str, markup: Markup) -> Option<String> {
    let (_, example, meaning) =
        DIRECTIVES.iter().chain(&INNER_WORDS).find(|(own, ..)| *own == word)?;
    Some(format!("{}\n\n{meaning}", markup.code_block("ll1", example)))
}

#[test]
fn every_declaration_is_described() {
    assert_eq!(DIRECTIVES.map(|(word, ..)| word), ll1gen::internal::syntax::DIRECTIVES);
}
