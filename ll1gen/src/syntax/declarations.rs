//! Reads the declarations that start with `%`.

use ll1gen_runtime::internal::closest;

use super::lexer::Kind;
use super::reader::Reader;
use super::tree::{
    Binding, Definition, Delimiters, File, Lookahead, Precedence, Reference, Text, TokenDeclaration,
};
use crate::diagnostic::{Code, Diagnostic, Refused};
use crate::limits;

const DIRECTIVES: [&str; 8] =
    ["%start", "%token", "%skip", "%greedy", "%soft", "%ignore_case", "%lookahead", "%precedence"];

pub(super) fn read(reader: &mut Reader<'_>, file: &mut File) -> Result<(), Refused> {
    let (directive, span, start) = (reader.slice(), reader.span(), reader.position());
    reader.advance();
    match directive {
        "%start" => loop {
            file.starts.push(reader.name("a rule's name")?);
            if !reader.eat(Kind::Comma) {
                break;
            }
        },
        "%token" | "%skip" => {
            let doc = reader.take_docs(start);
            let name = reader.name("a name for the token")?;
            reader.expect(Kind::Equals, "`=`")?;
            let (is_skipped, definition) = (directive == "%skip", definition(reader)?);
            file.tokens.push(TokenDeclaration { name, doc, is_skipped, definition });
        }
        "%greedy" => file.greedy.extend(references(reader)?),
        "%soft" => file.soft.push(soft(reader)?),
        "%ignore_case" => file.ignores_case = true,
        "%lookahead" => file.lookaheads.push((lookahead(reader)?, span.to(reader.last_span()))),
        "%precedence" => return precedence(reader).map(|block| file.precedences.push(block)),
        _ => {
            let help = match closest(directive, DIRECTIVES) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None if ["%left", "%right", "%nonassoc"].contains(&directive) => {
                    "levels stand in a block: `%precedence RULE { left \"+\"; }`".into()
                }
                None => format!("the declarations are {}", DIRECTIVES.join(", ")),
            };
            let error = Diagnostic::new(Code::Syntax, span, "unknown declaration").help(help);
            return Err(reader.diagnostics.refuse(error));
        }
    }
    reader.end_statement(&format!("`{directive}`"), "`;`")
}

/// One or more names and literals.
fn references(reader: &mut Reader<'_>) -> Result<Vec<Reference>, Refused> {
    let mut references = Vec::new();
    while let Some(reference) = reader.reference()? {
        references.push(reference);
    }
    if references.is_empty() {
        Err(reader.unexpected("a literal or a name"))
    } else {
        Ok(references)
    }
}

fn soft(reader: &mut Reader<'_>) -> Result<(Vec<Text>, Text), Refused> {
    let mut words = Vec::new();
    while reader.peek() == Kind::Literal {
        words.push(reader.literal()?);
    }
    if words.is_empty() {
        return Err(reader.unexpected("a keyword in quotes"));
    }
    if !reader.eat_word("for") {
        return Err(reader.unexpected("`for` and a token's name"));
    }
    Ok((words, reader.name("a token's name")?))
}

fn lookahead(reader: &mut Reader<'_>) -> Result<Lookahead, Refused> {
    if reader.eat(Kind::Star) {
        return Ok(Lookahead::Adaptive);
    }
    let count = reader.slice().parse().ok().filter(|count| (1..=limits::LOOKAHEAD).contains(count));
    let wanted = format!("a number from 2 to {}, or `*`", limits::LOOKAHEAD);
    let count = count.ok_or_else(|| reader.unexpected(&wanted))?;
    reader.advance();
    Ok(Lookahead::Tokens(count))
}

fn precedence(reader: &mut Reader<'_>) -> Result<Precedence, Refused> {
    let rule = reader.name("a rule's name")?;
    reader.expect(Kind::OpenBrace, "`{`")?;
    let mut levels = Vec::new();
    let binding =
        |reader: &Reader<'_>| Binding::ALL.iter().find(|(_, word)| reader.is_at_word(word));
    while !reader.eat(Kind::CloseBrace) {
        let Some(&(level, _)) = binding(reader) else {
            return Err(reader.unexpected("`left`, `right`, `nonassoc`, `prefix` or `}`"));
        };
        reader.advance();
        let mut operators = Vec::new();
        // No word is reserved, but `left` at the start of a line begins a level.
        while !(binding(reader).is_some()
            && reader.starts_line()
            && reader.peek_at(1) != Kind::Semicolon)
            && let Some(operator) = reader.reference()?
        {
            operators.push(operator);
        }
        if operators.is_empty() {
            return Err(reader.unexpected("an operator or an alternative's name"));
        }
        levels.push((level, operators));
        if reader.peek() == Kind::CloseBrace || binding(reader).is_some() {
            reader.report_missing_semicolon("this level");
        } else {
            reader.expect(Kind::Semicolon, "`;`")?;
        }
    }
    reader.eat(Kind::Semicolon);
    Ok(Precedence { rule, levels })
}

fn definition(reader: &mut Reader<'_>) -> Result<Definition, Refused> {
    if reader.peek() == Kind::Pattern {
        return reader.pattern().map(Definition::Pattern);
    }
    let is_at_fence =
        |reader: &Reader<'_>| (reader.peek(), reader.peek_at(1)) == (Kind::Name, Kind::Colon);
    if reader.peek() != Kind::Literal && !is_at_fence(reader) {
        return Err(reader.unexpected("a pattern such as r\"[0-9]+\", or a literal"));
    }
    let (first, start) = (reader.span(), reader.position());
    let mut opener = [literals(reader)?, String::new()];
    let is_delimited =
        reader.is_at_word("until") || reader.is_at_word("nested") || is_at_fence(reader);
    if reader.position() == start + 1 && !is_delimited {
        let [value, _] = opener;
        return Ok(Definition::Literal(Text { value, span: first }));
    }
    let mut fence = None;
    if is_at_fence(reader) {
        let label = reader.name("a label")?;
        reader.advance();
        fence = Some((label, reader.pattern()?));
        opener[1] = literals(reader)?;
    }
    let nests = reader.eat_word("nested");
    if !nests && !reader.eat_word("until") {
        return Err(reader.unexpected("`until` or `nested`"));
    }
    if fence.is_none() && reader.peek() != Kind::Literal {
        return Err(reader.unexpected("the literal that closes the token"));
    }
    let mut closer = [literals(reader)?, String::new()];
    if let Some((label, _)) = &fence {
        if !reader.eat_word(&label.value) {
            return Err(reader.unexpected(&format!("the closer to repeat `{}`", label.value)));
        }
        closer[1] = literals(reader)?;
    }
    let span = first.to(reader.last_span());
    Ok(Definition::Delimited(Delimiters { opener, fence, closer, nests, span }))
}

/// The joined text of any literals that come next.
fn literals(reader: &mut Reader<'_>) -> Result<String, Refused> {
    let mut text = String::new();
    while reader.peek() == Kind::Literal {
        text += &reader.literal()?.value;
    }
    Ok(text)
}
