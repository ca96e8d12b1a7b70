//! What the operators do to values.

use std::rc::Rc;

use ll1gen_runtime::Span;

use crate::demo::{BinaryOp, UnaryOp};
use crate::error::{Error, Result};
use crate::memory::Heap;
use crate::value::Value;

/// Applies a binary operator other than `&&` and `||`, which may skip their right operand.
pub fn binary<'a>(
    lhs: &Value<'a>,
    op: BinaryOp,
    rhs: &Value<'a>,
    heap: &Rc<Heap<Value<'a>>>,
    span: Span,
) -> Result<Value<'a>> {
    use BinaryOp::{Add, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Rem, Sub};
    use Value::{Array, Boolean, Integer, String};

    let checked = |result: Option<i64>| result.map(Integer).ok_or_else(|| overflow(span));
    match (lhs, op, rhs) {
        (_, Eq, _) => Ok(Boolean(lhs == rhs)),
        (_, Ne, _) => Ok(Boolean(lhs != rhs)),
        (Integer(a), Lt | Le | Gt | Ge, Integer(b)) => Ok(Boolean(is_ordered(a, op, b))),
        (String(a), Lt | Le | Gt | Ge, String(b)) => Ok(Boolean(is_ordered::<str>(a, op, b))),
        (Integer(a), Add, Integer(b)) => checked(a.checked_add(*b)),
        (Integer(a), Sub, Integer(b)) => checked(a.checked_sub(*b)),
        (Integer(a), Mul, Integer(b)) => checked(a.checked_mul(*b)),
        (Integer(_), Div | Rem, Integer(0)) => Err(Error::at(span, "division by zero", "")),
        (Integer(a), Div, Integer(b)) => checked(a.checked_div(*b)),
        // Only `i64::MIN % -1` wraps, and to the right answer.
        (Integer(a), Rem, Integer(b)) => Ok(Integer(a.wrapping_rem(*b))),
        (String(a), Add, String(b)) => heap.text(&[a, b], span).map(String),
        (Array(a), Add, Array(b)) => {
            let joined = heap.list(span)?;
            for item in a.items().iter().chain(b.items().iter()) {
                joined.push(item.clone(), span)?;
            }
            Ok(Array(Rc::new(joined)))
        }
        _ => {
            let (op, lhs, rhs) = (op.as_str(), lhs.kind(), rhs.kind());
            Err(Error::at(span, format!("cannot apply `{op}` to {lhs} and {rhs}"), ""))
        }
    }
}

/// Applies a unary operator.
pub fn unary<'a>(op: UnaryOp, operand: &Value<'a>, span: Span) -> Result<Value<'a>> {
    match (op, operand) {
        (UnaryOp::Negate, Value::Integer(integer)) => {
            integer.checked_neg().map(Value::Integer).ok_or_else(|| overflow(span))
        }
        (UnaryOp::Not, Value::Boolean(boolean)) => Ok(Value::Boolean(!boolean)),
        _ => Err(Error::at(
            span,
            format!("cannot apply `{}` to {}", op.as_str(), operand.kind()),
            "",
        )),
    }
}

fn is_ordered<T: Ord + ?Sized>(a: &T, op: BinaryOp, b: &T) -> bool {
    use std::cmp::Ordering::{Equal, Greater, Less};

    matches!(
        (op, a.cmp(b)),
        (BinaryOp::Lt, Less)
            | (BinaryOp::Le, Less | Equal)
            | (BinaryOp::Gt, Greater)
            | (BinaryOp::Ge, Greater | Equal)
    )
}

fn overflow(span: Span) -> Error {
    Error::at(span, "integer overflow", "the result does not fit in 64 bits")
}
