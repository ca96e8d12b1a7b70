//! Reads the declarations that say what text is a token: `%token`, `%skip`, `%fragment`, `%mode`.

use ll1gen_runtime::Span;

use super::items::Text;
use super::lexer::Kind;
use super::reader::Reader;
use super::tree::{Definition, Delimiters, Fragment, ModeBlock, Switch, TokenDeclaration};
use crate::diagnostic::{Code, Diagnostic};

/// Reads from after the `directive`, which is the token at `start`, up to the `;`.
pub(super) fn token(
    reader: &mut Reader<'_>,
    start: usize,
    directive: &str,
) -> Option<TokenDeclaration> {
    let (doc, is_skipped) = (reader.take_docs(start), directive == "%skip");
    let name = reader.name("a name for the token")?;
    let (is_extension, switches) = (reader.eat(Kind::BarEquals), Vec::new());
    let mut token =
        TokenDeclaration { name, doc, is_skipped, definition: None, is_extension, switches };
    let is_at_end = reader.peek() == Kind::Semicolon || reader.is_at_statement();
    if is_skipped || is_extension || !is_at_end {
        if !is_extension {
            reader.expect(Kind::Equals, "`=`");
        }
        token.definition = definition(reader);
        token.switches.extend(std::iter::from_fn(|| switch(reader)));
    }
    Some(token)
}

pub(super) fn fragment(reader: &mut Reader<'_>) -> Option<Fragment> {
    let name = reader.name("a name for the fragment")?;
    reader.expect(Kind::Equals, "`=`")?;
    Some(Fragment { name, pattern: reader.pattern()? })
}

/// Reads from the mode's name through the `}`.
pub(super) fn mode(reader: &mut Reader<'_>) -> Option<ModeBlock> {
    let name = reader.name("a name for the mode")?;
    let open = reader.span();
    reader.expect(Kind::OpenBrace, "`{`")?;
    // Where no `}` comes, the block ends with its last token, and takes in no rules.
    let mut ahead = (0..).map(|distance| reader.peek_at(distance));
    let brace = ahead.find(|kind| matches!(kind, Kind::OpenBrace | Kind::CloseBrace | Kind::End));
    let is_closed = brace == Some(Kind::CloseBrace);
    let (mut tokens, mut fallbacks) = (Vec::new(), Vec::new());
    while !reader.eat(Kind::CloseBrace) {
        if ["%token", "%skip"].contains(&reader.slice()) {
            tokens.extend(token_in_mode(reader));
        } else if reader.slice() == "%else" {
            fallbacks.extend(fallback(reader));
        } else if is_closed {
            reader.unexpected::<()>("`%token`, `%skip`, `%else` or `}`");
            reader.recover_in_block();
        } else {
            let span = reader.after_last();
            let error = Diagnostic::new(Code::Syntax, span, "missing `}`");
            let error = error.label(open, "this `{` is not closed");
            reader.report(error.fix("Insert `}`", span, "\n}"));
            break;
        }
    }
    reader.eat(Kind::Semicolon);
    Some(ModeBlock { name, tokens, fallbacks })
}

fn token_in_mode(reader: &mut Reader<'_>) -> Option<(TokenDeclaration, Span)> {
    let (start, first, directive) = (reader.position(), reader.span(), reader.slice());
    reader.advance();
    let token = token(reader, start, directive);
    end_in_block(reader, directive);
    Some((token?, first.to(reader.last_span())))
}

fn fallback(reader: &mut Reader<'_>) -> Option<(Switch<Text>, Span)> {
    let first = reader.span();
    reader.advance();
    let leaves = reader.is_at_word("pop") || reader.is_at_word("goto");
    let switch = if leaves { switch(reader) } else { reader.unexpected("`pop` or `goto`") };
    end_in_block(reader, "%else");
    Some((switch?.0, first.to(reader.last_span())))
}

fn end_in_block(reader: &mut Reader<'_>, directive: &str) {
    if reader.peek() == Kind::CloseBrace {
        reader.report_missing_semicolon(&format!("`{directive}`"));
    } else {
        reader.end_statement(&format!("`{directive}`"), "`;`");
    }
    reader.recover_in_block();
}

fn switch(reader: &mut Reader<'_>) -> Option<(Switch<Text>, Span)> {
    let first = reader.span();
    let switch = if reader.is_at_statement() {
        return None;
    } else if reader.eat_word("push") {
        Switch::Push(reader.name("a mode's name")?)
    } else if reader.eat_word("goto") {
        Switch::Goto(reader.name("a mode's name")?)
    } else if reader.eat_word("pop") {
        Switch::Pop
    } else if reader.eat_word("more") {
        Switch::More
    } else {
        return None;
    };
    Some((switch, first.to(reader.last_span())))
}

fn definition(reader: &mut Reader<'_>) -> Option<Definition> {
    if reader.peek() == Kind::Pattern {
        return reader.pattern().map(Definition::Pattern);
    }
    let is_at_fence =
        |reader: &Reader<'_>| (reader.peek(), reader.peek_at(1)) == (Kind::Name, Kind::Colon);
    if reader.peek() != Kind::Literal && !is_at_fence(reader) {
        return reader.unexpected("a pattern such as r\"[0-9]+\", or a literal");
    }
    let (first, start) = (reader.span(), reader.position());
    let mut opener = [literals(reader)?, String::new()];
    let is_delimited =
        reader.is_at_word("until") || reader.is_at_word("nested") || is_at_fence(reader);
    if reader.position() == start + 1 && !is_delimited {
        let [value, _] = opener;
        return Some(Definition::Literal(Text { value, span: first }));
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
        return reader.unexpected("`until` or `nested`");
    }
    if fence.is_none() && reader.peek() != Kind::Literal {
        return reader.unexpected("the literal that closes the token");
    }
    let mut closer = [literals(reader)?, String::new()];
    if let Some((label, _)) = &fence {
        if !reader.eat_word(&label.value) {
            return reader.unexpected(&format!("the closer to repeat `{}`", label.value));
        }
        closer[1] = literals(reader)?;
    }
    let span = first.to(reader.last_span());
    Some(Definition::Delimited(Delimiters { opener, fence, closer, nests, span }))
}

/// The joined text of any literals that come next.
fn literals(reader: &mut Reader<'_>) -> Option<String> {
    let mut text = String::new();
    while reader.peek() == Kind::Literal {
        text += &reader.literal("a literal")?.value;
    }
    Some(text)
}
