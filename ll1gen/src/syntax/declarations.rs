//! Reads statements, and of these the declarations that start with `%`.

use ll1gen_runtime::internal::closest;

use super::items::Text;
use super::lexer::Kind;
use super::reader::Reader;
use super::tree::{
    Binding, Insert, Layout, Lookahead, Mistake, Newline, Precedence, Reference, Selection,
    SetDeclaration, SetTerm, Soft, Statement, StatementKind,
};
use super::{rules, tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::limits;

/// The words that start a declaration.
pub const DIRECTIVES: [&str; 22] = [
    "%start",
    "%import",
    "%token",
    "%skip",
    "%fragment",
    "%mode",
    "%set",
    "%insert",
    "%flag",
    "%soft",
    "%split",
    "%contextual",
    "%layout",
    "%newline",
    "%ignore_case",
    "%precedence",
    "%greedy",
    "%prefer",
    "%lookahead",
    "%describe",
    "%mistake",
    "%allow",
];

/// Reads a rule or a declaration. Whatever its mistakes, the reader is then at the next one.
pub(super) fn statement(reader: &mut Reader<'_>) -> Option<Statement> {
    let (start, first, word) = (reader.position(), reader.span(), reader.slice());
    let kind = match reader.peek() {
        Kind::Directive => declaration(reader),
        _ => rules::read(reader).map(StatementKind::Rule),
    };
    reader.recover(start, if word == "%precedence" { Kind::CloseBrace } else { Kind::Semicolon });
    Some(Statement { kind: kind?, span: first.to(reader.last_span()) })
}

fn declaration(reader: &mut Reader<'_>) -> Option<StatementKind> {
    let directive = reader.slice();
    if !DIRECTIVES.contains(&directive) {
        return reader.fail(unknown_declaration(reader));
    }
    let start = reader.position();
    reader.advance();
    let kind = match directive {
        "%start" => StatementKind::Start(starts(reader)),
        "%import" => StatementKind::Import(reader.literal("a file's path in quotes")?),
        "%token" | "%skip" => StatementKind::Token(tokens::token(reader, start, directive)?),
        "%fragment" => StatementKind::Fragment(tokens::fragment(reader)?),
        "%mode" => return tokens::mode(reader).map(StatementKind::Mode),
        "%set" => StatementKind::Set(set(reader, start)?),
        "%insert" => StatementKind::Insert(insert(reader, start)?),
        "%flag" => StatementKind::Flag(names(reader, "a name for the flag")),
        "%soft" => StatementKind::Soft(soft(reader)?),
        "%split" => StatementKind::Split(references(reader)),
        "%contextual" => StatementKind::Contextual(references(reader)),
        "%layout" => StatementKind::Layout(layout(reader)?),
        "%newline" => StatementKind::Newline(newline(reader)?),
        "%ignore_case" => StatementKind::IgnoreCase,
        "%precedence" => return precedence(reader).map(StatementKind::Precedence),
        "%greedy" => StatementKind::Greedy(references(reader)),
        "%prefer" => StatementKind::Prefer(preferred(reader)),
        "%lookahead" => StatementKind::Lookahead(lookahead(reader)?),
        "%describe" => StatementKind::Describe(
            reference(reader, "a token, a set or a rule")?,
            reader.literal("its words in quotes")?,
        ),
        "%mistake" => StatementKind::Mistake(mistake(reader)?),
        "%allow" => StatementKind::Allow(warning_codes(reader)),
        _ => unreachable!("`{directive}` is listed as a declaration, but not read"),
    };
    reader.end_statement(&format!("`{directive}`"), "`;`");
    Some(kind)
}

fn unknown_declaration(reader: &Reader<'_>) -> Diagnostic {
    let error = Diagnostic::new(Code::Syntax, reader.span(), "unknown declaration");
    match closest(reader.slice(), DIRECTIVES) {
        _ if ["%left", "%right", "%nonassoc"].contains(&reader.slice()) => {
            error.help("levels stand in a block: `%precedence RULE { left \"+\"; }`")
        }
        _ if reader.slice() == "%else" => error.help("`%else` stands in a `%mode` block"),
        Some(meant) => error.did_you_mean(meant),
        None => error.help(format!("the declarations are {}", DIRECTIVES.join(", "))),
    }
}

fn starts(reader: &mut Reader<'_>) -> Vec<Text> {
    let mut names = Vec::from_iter(reader.name("a rule's name"));
    while reader.eat(Kind::Comma) {
        names.extend(reader.name("a rule's name"));
    }
    names
}

fn preferred(reader: &mut Reader<'_>) -> Selection<Text> {
    if reader.eat(Kind::Star) {
        return Selection::All(reader.last_span());
    }
    Selection::Listed(names(reader, "a rule's name or `*`"))
}

/// Commas may stand between the names, as they do in `%start`.
fn names(reader: &mut Reader<'_>, wanted: &str) -> Vec<Text> {
    let mut names = Vec::from_iter(reader.name(wanted));
    while reader.eat(Kind::Comma) || reader.is_reference_at(0) {
        names.extend(reader.name(wanted.trim_end_matches(" or `*`")));
    }
    names
}

/// Reads from after the directive, which is the token at `start`.
fn set(reader: &mut Reader<'_>, start: usize) -> Option<SetDeclaration> {
    let (doc, name) = (reader.take_docs(start), reader.name("a name for the set")?);
    reader.expect(Kind::Equals, "`=`");
    let mut terms = Vec::from_iter(set_term(reader, false));
    while let sign @ (Kind::Bar | Kind::Minus) = reader.peek() {
        reader.advance();
        terms.extend(set_term(reader, sign == Kind::Minus));
    }
    if reader.is_reference_at(0) {
        reader.unexpected::<()>("`|`, `-` or `;`");
    }
    Some(SetDeclaration { name, doc, terms })
}

fn set_term(reader: &mut Reader<'_>, is_removed: bool) -> Option<SetTerm> {
    let has_literals = reader.eat(Kind::Star);
    let tokens = match has_literals {
        false => reference(reader, "a literal, a name or `* for NAME`")?,
        true if reader.eat_word("for") => Reference::Name(reader.name("a token's name")?),
        true => reader.unexpected("`for` and a token's name")?,
    };
    Some(SetTerm { is_removed, has_literals, tokens })
}

/// Reads from after the directive, which is the token at `start`.
fn insert(reader: &mut Reader<'_>, start: usize) -> Option<Insert> {
    let (doc, name) = (reader.take_docs(start), reader.name("a name for the token")?);
    reader.expect(Kind::Equals, "`=`")?;
    let written = reference(reader, "the literal or the token that may be left out")?;
    let mut before = Vec::new();
    if !reader.is_at_statement() && reader.eat_word("before") {
        before = references(reader);
    } else if reader.is_reference_at(0) {
        reader.unexpected::<()>("`before` or `;`");
    }
    Some(Insert { name, doc, written, before })
}

fn mistake(reader: &mut Reader<'_>) -> Option<Mistake> {
    let mut wrong = vec![reader.literal("the faulty text in quotes")?];
    while reader.peek() == Kind::Literal {
        wrong.push(reader.literal("a text")?);
    }
    reader.expect(Kind::Arrow, "`=>`")?;
    // No word is reserved: only a `say` before the last literal ends the list.
    let is_at_end = |r: &Reader<'_>| r.is_at_word("say") && !r.is_reference_at(2);
    let mut right = Vec::new();
    while !is_at_end(reader)
        && let Some(literal) = reader.reference()
    {
        right.push(literal);
    }
    if !reader.eat_word("say") {
        return reader.unexpected("`say` and a remark in quotes");
    }
    Some(Mistake { wrong, right, remark: reader.literal("a remark in quotes")? })
}

fn warning_codes(reader: &mut Reader<'_>) -> Vec<Text> {
    let mut codes = Vec::new();
    while codes.is_empty() || reader.is_reference_at(0) {
        let (wanted, text) = ("the code of a warning, such as W01", reader.slice().as_bytes());
        let is_code = matches!(text, [b'W', b'0'..=b'9', b'0'..=b'9']);
        let Some(code) = (if is_code { reader.name(wanted) } else { reader.unexpected(wanted) })
        else {
            break;
        };
        codes.push(code);
    }
    codes
}

fn reference(reader: &mut Reader<'_>, wanted: &str) -> Option<Reference> {
    reader.reference().or_else(|| reader.unexpected(wanted))
}

/// One or more names and literals.
fn references(reader: &mut Reader<'_>) -> Vec<Reference> {
    let first = reference(reader, "a literal or a name");
    std::iter::successors(first, |_| reader.reference()).collect()
}

fn soft(reader: &mut Reader<'_>) -> Option<Soft> {
    let words = if reader.eat(Kind::Star) {
        Selection::All(reader.last_span())
    } else {
        // No word is reserved: only a `for` before the last name ends the list.
        let is_at_end = |r: &Reader<'_>| r.is_at_word("for") && !r.is_reference_at(2);
        let mut words = Vec::new();
        while !is_at_end(reader)
            && let Some(word) = reader.reference()
        {
            words.push(word);
        }
        if words.is_empty() {
            return reader.unexpected("a keyword in quotes, a token's name or `*`");
        }
        Selection::Listed(words)
    };
    if !reader.eat_word("for") {
        return reader.unexpected("`for` and a token's name");
    }
    Some(Soft { words, token: reader.name("a token's name")? })
}

fn layout(reader: &mut Reader<'_>) -> Option<Layout> {
    let names = [
        reader.name("a name for the token that ends a line")?,
        reader.name("a name for the token that opens a block")?,
        reader.name("a name for the token that closes a block")?,
    ];
    let mut brackets = Vec::new();
    if !reader.is_at_statement() && reader.eat_word("except") {
        let mut opener = reference(reader, "an opening bracket");
        while let Some(open) = opener {
            brackets.extend(reference(reader, "the closing bracket").map(|close| (open, close)));
            opener = reader.reference();
        }
    } else if reader.is_reference_at(0) {
        reader.unexpected::<()>("`except` or `;`");
    }
    Some(Layout { names, brackets })
}

fn newline(reader: &mut Reader<'_>) -> Option<Newline> {
    let token = reference(reader, "the literal or the name that a line end is read as")?;
    if !reader.eat_word("after") {
        reader.unexpected::<()>("`after` and the tokens that may end a line");
    }
    Some(Newline { token, after: references(reader) })
}

fn lookahead(reader: &mut Reader<'_>) -> Option<Lookahead> {
    if reader.eat(Kind::Star) {
        return Some(Lookahead::Adaptive);
    }
    let count = reader.slice().parse().ok().filter(|count| (1..=limits::LOOKAHEAD).contains(count));
    let wanted = format!("a number from 2 to {}, or `*`", limits::LOOKAHEAD);
    let count = count.or_else(|| reader.unexpected(&wanted))?;
    reader.advance();
    Some(Lookahead::Tokens(count))
}

fn precedence(reader: &mut Reader<'_>) -> Option<Precedence> {
    let rule = reader.name("a rule's name")?;
    reader.expect(Kind::OpenBrace, "`{`");
    let mut levels = Vec::new();
    while !reader.eat(Kind::CloseBrace)
        && let Some(level) = level(reader)
    {
        levels.push(level);
    }
    reader.eat(Kind::Semicolon);
    Some(Precedence { rule, levels })
}

fn level(reader: &mut Reader<'_>) -> Option<(Binding, Vec<Reference>)> {
    let binding =
        |reader: &Reader<'_>| Binding::ALL.iter().find(|(_, word)| reader.is_at_word(word));
    let Some(&(level, _)) = binding(reader) else {
        return reader.unexpected("`left`, `right`, `nonassoc`, `prefix`, `postfix` or `}`");
    };
    reader.advance();
    let mut operators = Vec::new();
    // No word is reserved, but `left` at the start of a line begins a level. `postfix` does not,
    // as grammars list rules of that name.
    while !(binding(reader).is_some_and(|&(next, _)| next != Binding::Postfix)
        && reader.starts_line()
        && reader.peek_at(1) != Kind::Semicolon)
        && let Some(operator) = reader.reference()
    {
        operators.push(operator);
    }
    if operators.is_empty() {
        return reader.unexpected("an operator or an alternative's name");
    }
    if reader.peek() == Kind::CloseBrace || binding(reader).is_some() {
        reader.report_missing_semicolon("this level");
    } else {
        reader.expect(Kind::Semicolon, "`;`");
    }
    Some((level, operators))
}
