//! What the built-in functions do.

use ll1gen_runtime::Span;

use crate::error::{Error, Result, argument_count};
use crate::memory::Heap;
use crate::show::show;
use crate::value::{Builtin, Value};

/// Calls a built-in function. Errors point at `span`, the whole call.
pub fn call<'a>(
    builtin: Builtin,
    args: &[Value<'a>],
    heap: &Heap<Value<'a>>,
    span: Span,
) -> Result<Value<'a>> {
    match (builtin, args) {
        (Builtin::Len, [Value::Array(array)]) => Ok(Value::Integer(array.len() as i64)),
        (Builtin::Len, [Value::String(text)]) => Ok(Value::Integer(text.chars().count() as i64)),
        (Builtin::Len, [other]) => Err(other.mismatch("an array or a string", span)),
        (Builtin::Push, [array, item]) => {
            array.array(span)?.push(item.clone(), span).map(|()| Value::Nothing)
        }
        (Builtin::Pop, [array]) => {
            array.array(span)?.pop().ok_or_else(|| Error::at(span, "cannot pop an empty array", ""))
        }
        (Builtin::Str, [_]) => heap.text(&[&show(args, span)?], span).map(Value::String),
        (Builtin::Len | Builtin::Pop | Builtin::Str, _) => {
            Err(argument_count(builtin.name(), 1, args.len(), span).into())
        }
        (Builtin::Push, _) => Err(argument_count(builtin.name(), 2, args.len(), span).into()),
    }
}
