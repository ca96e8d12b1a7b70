//! The steps of a predictive parse, as textbooks print them.
//!
//! The real driver fuses many steps into one, so it runs first and leaves an outline: the repaired
//! tokens, and what lookahead chose. A textbook's loop then retraces that parse.

use std::io::{self, Write};

use ll1gen::internal::bnf::NonterminalId;
use ll1gen::internal::{Interpreter, TextScanner};
use ll1gen_runtime::internal::{
    Goal, Kind, Lexeme, Limits, Outline, Request, Segment, Symbol, parsed_segments,
};

use crate::views::columns::counted;
use crate::views::kinds::token_of;
use crate::views::plain::{END, Plain};
use crate::views::trace::{Trace, top_of_stack};

pub fn write_trace(
    out: &mut dyn Write,
    interpreter: &Interpreter<'_>,
    entry: usize,
    text: &str,
    limits: Limits<'_>,
) -> io::Result<()> {
    let (written, engine) = (interpreter.written, &interpreter.engine);
    let (mut scanner, mut outline) = (TextScanner::new(written, text), Outline::default());
    let request = Request { entry, text, goal: Goal::Tree, limits };
    let errors = engine.run(request, scanner.clone(), &mut outline).len();
    // Only the parse can tell where a contextual token stands, or a literal is split.
    let as_lexed =
        |token: &Lexeme| Lexeme { kind: engine.grammar().as_lexed(token.kind), ..*token };
    let is_inserted = |token: &Lexeme| {
        token_of(&written.grammar, token.kind)
            .is_some_and(|own| written.grammar.as_written(own) != own)
    };
    let lexed = outline.tokens.iter().map(as_lexed).filter(|token| !is_inserted(token));
    let segments = parsed_segments(&mut scanner, text, &Vec::from_iter(lexed));
    let scanned: Vec<_> = segments
        .into_iter()
        .filter(|segment| matches!(segment, Segment::Token(_)))
        .map(Segment::lexeme)
        .collect();
    let mut retracer = Retracer {
        interpreter,
        plain: Plain::rewritten(&written.grammar, interpreter.table),
        trace: Trace::new(out, written, text),
        stack: vec![Symbol::Nonterminal(engine.grammar().entries[entry].1)],
        input: &scanned,
        choices: &outline.choices,
    };
    for &token in &outline.tokens {
        retracer.take(token, is_inserted(&as_lexed(&token)))?;
    }
    retracer.skip_to(text.len())?;
    retracer.expand(outline.end.map_or(Kind::END, |end| engine.grammar().column_of(end)))?;
    retracer.step(match errors {
        0 => "accept".into(),
        _ => format!("stop after {}", counted(errors, "error", "errors")),
    })?;
    retracer.trace.flush()
}

struct Retracer<'a> {
    interpreter: &'a Interpreter<'a>,
    plain: Plain<'a>,
    trace: Trace<'a>,
    /// Tokens and nonterminals, the top last.
    stack: Vec<Symbol>,
    /// What is left of the input before its repair.
    input: &'a [Lexeme],
    choices: &'a [usize],
}

impl Retracer<'_> {
    /// All steps up to and including one token of the repaired input.
    fn take(&mut self, token: Lexeme, is_inserted: bool) -> io::Result<()> {
        let grammar = self.interpreter.engine.grammar();
        let name = self.name(Symbol::Token(grammar.kind_of(token.kind)));
        self.skip_to(token.span.start())?;
        if token.kind == Kind::ERROR {
            self.step("error: use an error production".into())?;
        } else if token.is_missing {
            self.step(format!("error: insert {name}"))?;
        } else if is_inserted {
            self.step(format!("insert {name}"))?;
        }
        self.expand(grammar.column_of(token))?;
        self.step(format!("match {name}"))?;
        self.stack.pop();
        let is_covered =
            |next: &&Lexeme| !next.span.is_empty() && next.span.end() <= token.span.end();
        let covered = match token.kind {
            Kind::ERROR => self.input.iter().take_while(is_covered).count(),
            _ => usize::from(!token.is_missing && !is_inserted),
        };
        self.input = &self.input[covered..];
        Ok(())
    }

    /// Drops the tokens before this offset, which the repair left out.
    fn skip_to(&mut self, offset: usize) -> io::Result<()> {
        while let Some((&next, rest)) = self.input.split_first()
            && !next.span.is_empty()
            && next.span.end() <= offset
        {
            self.step(format!("error: skip {}", self.trace.word(next)))?;
            self.input = rest;
        }
        Ok(())
    }

    /// Expands nonterminals until a token is on top of the stack, or nothing.
    fn expand(&mut self, next: Kind) -> io::Result<()> {
        while let Some(&Symbol::Nonterminal(index)) = self.stack.last() {
            let id = NonterminalId::new(index as usize);
            let nonterminal = &self.interpreter.engine.grammar().nonterminals[id];
            let mut predicted = nonterminal.predicted(next);
            let (choice, remark) = match (predicted.next(), predicted.next()) {
                (only, None) => (only, ""),
                _ => (self.choices.split_off_first().copied(), "  (by lookahead)"),
            };
            // Only a parse that was given up, for which an error says why, has no way on.
            let Some(choice) = choice else { break };
            let production = &self.plain.bnf().nonterminals[id].productions[choice];
            self.step(self.plain.names.production(id, production) + remark)?;
            self.stack.pop();
            let symbols = nonterminal.productions[choice].symbols.iter().rev();
            self.stack
                .extend(symbols.filter(|s| matches!(s, Symbol::Token(_) | Symbol::Nonterminal(_))));
        }
        Ok(())
    }

    fn step(&mut self, action: String) -> io::Result<()> {
        let stack = self.stack.iter().rev().map(|&symbol| self.name(symbol));
        self.trace.step(&top_of_stack(stack.chain([END.into()])), self.input, action)
    }

    fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(nonterminal) => {
                self.plain.names.nonterminals[nonterminal as usize].clone()
            }
            Symbol::Token(Kind::ERROR) => "error".into(),
            Symbol::Token(kind) => self.interpreter.engine.grammar().spelling(kind).into(),
            _ => unreachable!("the stack holds only tokens and nonterminals"),
        }
    }
}
