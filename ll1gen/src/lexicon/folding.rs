//! Letter case: which characters are the same but for it, and what `(?i)` costs, which goes through
//! a class one character at a time.

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

const ALL_CHARS: usize = char::MAX as usize;
const WORD_CHARS: usize = 150_000;

/// The characters that match `c` in a literal: itself, and in any case those that fold to it.
pub(super) fn variants(c: char, ignores_case: bool) -> Vec<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    if ignores_case {
        class.case_fold_simple();
    }
    class.iter().flat_map(|run| run.start()..=run.end()).collect()
}

/// At most how many characters reading a pattern has to fold for `(?i)`.
pub(super) fn folded_chars(pattern: &str) -> usize {
    let parsed = ast::parse::Parser::new().parse(pattern).ok();
    parsed.and_then(|parsed| ast::visit(&parsed, FoldCounter::default()).ok()).unwrap_or(0)
}

#[derive(Default)]
struct FoldCounter {
    has_flag: bool,
    chars: usize,
}

impl ast::Visitor for FoldCounter {
    type Output = usize;
    type Err = ();

    fn visit_pre(&mut self, node: &Ast) -> Result<(), ()> {
        let flags = match node {
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            _ => None,
        };
        self.has_flag |= flags.and_then(|f| f.flag_state(Flag::CaseInsensitive)) == Some(true);
        self.chars += if matches!(node, Ast::ClassUnicode(_)) { ALL_CHARS } else { 0 };
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), ()> {
        self.chars += match item {
            ClassSetItem::Range(range) => range.end.c as usize - range.start.c as usize,
            ClassSetItem::Unicode(_) | ClassSetItem::Bracketed(_) => ALL_CHARS,
            ClassSetItem::Perl(class) if class.negated => ALL_CHARS,
            ClassSetItem::Perl(_) => WORD_CHARS,
            _ => 0,
        };
        Ok(())
    }

    fn finish(self) -> Result<usize, ()> {
        Ok(if self.has_flag { self.chars } else { 0 })
    }
}
