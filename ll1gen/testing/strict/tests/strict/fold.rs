//! `Fold`

use ll1gen_strict::calc::fold::Fold;
use ll1gen_strict::calc::{Add, parse_program, parse_sum};
use pretty_assertions::assert_eq;
use renamed::{Arena, Span, Token};

/// Writes each node as text, and notes the order of the numbers. It fails at a name.
#[derive(Default)]
struct Printer {
    numbers: String,
    is_brief: bool,
}

type Printed = Result<String, Span>;

impl<'a> Fold<'a> for Printer {
    type Error = Span;
    type Program = Vec<String>;
    type Stmt = String;
    type Visibility = bool;
    type Sum = String;

    fn program(&mut self, stmts: Vec<String>, _: Span) -> Result<Vec<String>, Span> {
        Ok(stmts)
    }

    fn stmt_let(&mut self, is_public: bool, name: Token<'a>, value: String, _: Span) -> Printed {
        Ok(format!("{is_public} {name} {value}"))
    }

    fn stmt_pairs(&mut self, keys: Vec<String>, values: Vec<String>, _: Span) -> Printed {
        Ok(format!("{} to {}", keys.join(" "), values.join(" ")))
    }

    fn stmt_show(&mut self, value: Option<String>, span: Span) -> Printed {
        Ok(value.unwrap_or(format!("nothing at {span:?}")))
    }

    fn stmt_error(&mut self, _: Token<'a>, span: Span) -> Printed {
        Err(span)
    }

    fn visibility_public(&mut self, _: Span) -> Result<bool, Span> {
        Ok(true)
    }

    fn visibility_private(&mut self, _: Span) -> Result<bool, Span> {
        Ok(false)
    }

    fn sum_binary(&mut self, lhs: String, op: Add, rhs: String, _: Span) -> Printed {
        Ok(if self.is_brief { rhs } else { format!("({} {lhs} {rhs})", op.as_str()) })
    }

    fn sum_number(&mut self, digits: Token<'a>, _: Span) -> Printed {
        self.numbers += digits.text();
        Ok(digits.to_string())
    }

    fn sum_name(&mut self, _: Token<'a>, span: Span) -> Printed {
        Err(span)
    }
}

/// The numbers of a sum, in the order in which they are folded.
pub fn numbers_of(sum: &ll1gen_strict::calc::Sum<'_>) -> String {
    let mut printer = Printer::default();
    printer.fold_sum(sum).unwrap();
    printer.numbers
}

#[test]
fn values_are_made_in_source_order_and_reach_their_fields() {
    let (arena, mut printer) = (Arena::new(), Printer::default());
    let text = "show; pairs 1: 2, 3: 4; let a = 5 - (6 + 7); pub let b = 8; show 9;";
    let printed = printer.fold_program(parse_program(&arena, text).unwrap()).unwrap();
    assert_eq!(
        printed,
        ["nothing at 0..5", "1 3 to 2 4", "false a (- 5 (+ 6 7))", "true b 8", "9"]
    );
    assert_eq!(printer.numbers, "123456789");
}

#[test]
fn the_first_error_ends_it() {
    let (arena, mut printer) = (Arena::new(), Printer::default());
    let folded = printer.fold_sum(parse_sum(&arena, "1 + a + 2 + b").unwrap());
    assert_eq!((folded, &*printer.numbers), (Err(Span::new(4..5)), "1"));
}

#[test]
fn a_deep_tree_needs_no_stack() {
    let fold = || {
        let text = format!("{}7{}", "1+1+(".repeat(20_000), ")".repeat(20_000));
        let mut printer = Printer { is_brief: true, ..Printer::default() };
        printer.fold_sum(parse_sum(&Arena::new(), &text).unwrap())
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(fold).unwrap();
    assert_eq!(thread.join().unwrap().unwrap(), "7");
}
