//! JSON by recursive descent.

use super::cursor::{Cursor, Parsed};
use crate::contestants::ast::{Member, Value};
use crate::contestants::store::Store;
use crate::contestants::tokens::json::Token;

pub fn parse<'a, S: Store<'a>>(text: &'a str, store: S) -> Parsed<Value<'a, S>> {
    let mut parser = Parser {
        tokens: Cursor::new(text),
        store,
        members: Default::default(),
        items: Default::default(),
    };
    let value = parser.value()?;
    parser.tokens.expect(Token::EOF)?;
    Ok(value)
}

struct Parser<'a, S: Store<'a>> {
    tokens: Cursor<'a, Token>,
    store: S,
    members: S::Scratch<Member<'a, S>>,
    items: S::Scratch<Value<'a, S>>,
}

impl<'a, S: Store<'a>> Parser<'a, S> {
    // Inlined into the two loops, so that a scalar costs no call.
    #[inline(always)]
    fn value(&mut self) -> Parsed<Value<'a, S>> {
        let word = match self.tokens.next {
            Token::LBrace => return self.object(),
            Token::LBracket => return self.array(),
            Token::String => return Ok(Value::String(self.tokens.take())),
            Token::Number => return Ok(Value::Number(self.tokens.take())),
            Token::True => Value::True,
            Token::False => Value::False,
            Token::Null => Value::Null,
            _ => return Err(self.tokens.unexpected()),
        };
        self.tokens.advance();
        Ok(word)
    }

    fn object(&mut self) -> Parsed<Value<'a, S>> {
        self.tokens.advance();
        let mut list = S::open(&self.members);
        let mut more = self.tokens.next != Token::RBrace;
        while more {
            let name = self.tokens.expect(Token::String)?;
            self.tokens.expect(Token::Colon)?;
            let value = self.value()?;
            S::push(&mut self.members, &mut list, Member { name, value });
            more = self.tokens.eat(Token::Comma);
        }
        self.tokens.expect(Token::RBrace)?;
        Ok(Value::Object(self.store.close(&mut self.members, list)))
    }

    fn array(&mut self) -> Parsed<Value<'a, S>> {
        self.tokens.advance();
        let mut list = S::open(&self.items);
        let mut more = self.tokens.next != Token::RBracket;
        while more {
            let item = self.value()?;
            S::push(&mut self.items, &mut list, item);
            more = self.tokens.eat(Token::Comma);
        }
        self.tokens.expect(Token::RBracket)?;
        Ok(Value::Array(self.store.close(&mut self.items, list)))
    }
}
