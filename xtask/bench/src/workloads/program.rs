//! A seeded program of the demo language: indented functions of short statements, with comments.

use super::words::{phrase, pick, word};
use fastrand::Rng;

/// Blocks nest at most this deep.
const MAX_NESTING: usize = 4;

/// Makes a program of at least `bytes` bytes. It parses, but is not meant to run.
pub fn make(bytes: usize) -> String {
    let mut writer = Writer { rng: Rng::with_seed(1), text: String::new() };
    while writer.text.len() < bytes {
        writer.function();
    }
    writer.text
}

struct Writer {
    rng: Rng,
    text: String,
}

impl Writer {
    fn function(&mut self) {
        if self.one_in(3) {
            let (first, second) = (phrase(&mut self.rng, 10), phrase(&mut self.rng, 10));
            self.put(&format!("/* {first}\n * {second} */\n"));
        }
        self.put("fn ");
        self.long_name();
        self.put("(");
        self.commas(0, 3, Self::name);
        self.put(") ");
        self.block(0);
        self.put("\n\n");
    }

    fn block(&mut self, nesting: usize) {
        self.put("{");
        for _ in 0..self.rng.u32(if nesting == 0 { 3..10 } else { 1..4 }) {
            if self.one_in(12) {
                self.new_line(nesting + 1);
                let comment = phrase(&mut self.rng, 8);
                self.put(&format!("// {comment}"));
            }
            self.new_line(nesting + 1);
            self.stmt(nesting + 1);
        }
        self.new_line(nesting);
        self.put("}");
    }

    fn stmt(&mut self, nesting: usize) {
        match self.rng.u32(..if nesting < MAX_NESTING { 20 } else { 15 }) {
            0..15 => self.simple_stmt(),
            15..19 => self.if_stmt(nesting),
            _ => {
                self.put("while (");
                self.condition();
                self.put(") ");
                self.block(nesting);
            }
        }
    }

    fn if_stmt(&mut self, nesting: usize) {
        self.put("if (");
        self.condition();
        self.put(") ");
        match self.rng.u32(..20) {
            0 => return self.if_stmt(nesting),
            1..5 => return self.simple_stmt(),
            _ => self.block(nesting),
        }
        if self.one_in(3) {
            self.put(" else ");
            if self.one_in(3) { self.if_stmt(nesting) } else { self.block(nesting) }
        }
    }

    fn simple_stmt(&mut self) {
        match self.rng.u32(..40) {
            0..14 => {
                self.put("let ");
                self.name();
                self.put(" = ");
                self.expr(2);
            }
            14..25 => {
                if self.one_in(4) {
                    self.index(0)
                } else {
                    self.name()
                }
                self.put(" = ");
                self.expr(2);
            }
            25..31 => self.call(1),
            31..35 => {
                self.put("print(");
                self.string();
                self.put(", ");
                self.commas(1, 2, |writer| writer.expr(1));
                self.put(")");
            }
            35..39 => {
                self.put("return ");
                self.expr(2);
            }
            _ => self.put("return"),
        }
        self.put(";");
    }

    fn condition(&mut self) {
        loop {
            if self.one_in(8) {
                self.put("!");
                self.call(0);
            } else {
                self.expr(1);
                self.put_one_of(&[" == ", " != ", " < ", " < ", " <= ", " > ", " >= "]);
                self.operand(0);
            }
            if !self.one_in(4) {
                return;
            }
            self.put_one_of(&[" && ", " && ", " || "]);
        }
    }

    /// Arithmetic whose brackets nest at most `depth` deep.
    fn expr(&mut self, depth: u32) {
        self.operand(depth);
        while self.one_in(if depth == 2 { 2 } else { 4 }) {
            self.operator_and_operand(depth);
        }
    }

    fn operator_and_operand(&mut self, depth: u32) {
        self.put_one_of(&[" + ", " + ", " + ", " - ", " - ", " * ", " * ", " / ", " % "]);
        self.operand(depth);
    }

    fn operand(&mut self, depth: u32) {
        match self.rng.u32(..if depth == 0 { 30 } else { 40 }) {
            0..18 => self.name(),
            18..27 => {
                let limit = if self.one_in(3) { 1000 } else { 10 };
                let number = self.rng.u32(..limit);
                self.put(&number.to_string());
            }
            27 => self.string(),
            28 => self.put_one_of(&["true", "false"]),
            29 => {
                self.put("-");
                self.name();
            }
            30..34 => self.call(depth - 1),
            34..37 => self.index(depth - 1),
            37..39 => {
                self.put("(");
                self.expr(depth - 1);
                self.operator_and_operand(depth - 1);
                self.put(")");
            }
            _ => {
                self.put("[");
                self.commas(0, 5, |writer| writer.operand(depth - 1));
                self.put("]");
            }
        }
    }

    fn call(&mut self, depth: u32) {
        self.long_name();
        self.put("(");
        self.commas(0, 3, |writer| writer.expr(depth));
        self.put(")");
    }

    fn index(&mut self, depth: u32) {
        self.name();
        self.put("[");
        let most = if self.one_in(4) { 2 } else { 1 };
        self.commas(1, most, |writer| writer.expr(depth));
        self.put("]");
    }

    fn name(&mut self) {
        match self.rng.u32(..10) {
            0..3 => self.put_one_of(&["i", "j", "n", "x", "y"]),
            3..9 => self.text += word(&mut self.rng),
            _ => self.long_name(),
        }
    }

    fn long_name(&mut self) {
        self.put_one_of(&["get_", "set_", "find_", "max_", "is_", "new_"]);
        self.text += word(&mut self.rng);
    }

    fn string(&mut self) {
        self.put("\"");
        self.text += &phrase(&mut self.rng, 3);
        self.put_one_of(&["", "", "", ": ", ": ", r"\n", r#" \"x\""#]);
        self.put("\"");
    }

    fn commas(&mut self, least: u32, most: u32, item: impl Fn(&mut Self)) {
        for index in 0..self.rng.u32(least..=most) {
            if index > 0 {
                self.put(", ");
            }
            item(self);
        }
    }

    fn new_line(&mut self, nesting: usize) {
        self.put("\n");
        self.put(&"    ".repeat(nesting));
    }

    fn put_one_of(&mut self, choices: &[&'static str]) {
        self.text += pick(&mut self.rng, choices);
    }

    fn put(&mut self, text: &str) {
        self.text += text;
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.rng.u32(..chances) == 0
    }
}
