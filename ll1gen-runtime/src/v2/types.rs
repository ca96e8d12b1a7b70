//! The macros that write what is the same in each type of the tree.

/// Gives the types in the module `ast` their methods, and then does all that `nodes!` does.
///
/// ```text
/// types! {
///     token Token;
///     node Expr<'a>: enter_expr, leave_expr {
///         Expr::Binary { lhs, op, rhs }
///         Expr::True = "true"
///     };
///     plain BinaryOp {
///         BinaryOp::Add = "+"
///     };
///     may_be_empty { Block, Args::None, }
/// }
/// ```
///
/// A `node` gets `span`, and a `plain` enum `as_str`. Each variant has its fields, or its literal
/// if that is all of it. So its line stays the same when a `plain` enum becomes a `node`.
///
/// `may_be_empty` lists the variants that a valid input can give without any text. With that section
/// it also writes `is_missing`. `by_span` is as in `nodes!`.
#[macro_export]
#[doc(hidden)]
macro_rules! __v2_types {
    (
        token $token:ident;
        $(
            $(plain $plain:ident { $($enum:ident::$word:ident = $text:literal)* })?
            $(node $type:ident $(<$life:lifetime>)?: $enter:ident, $leave:ident {
                $($($path:ident)::+ $({ $($field:ident),* })? $(= $literal:literal)?)*
            })?;
        )*
        $(may_be_empty { $($empty:ident $(::$empty_variant:ident)?,)* })?
        $(by_span { $($mixed:tt)* })?
    ) => {
        $(
            /// Whether error recovery made up all of a node, so that the input has nothing of it.
            #[must_use]
            pub fn is_missing<'a>(node: impl Into<Node<'a>>) -> bool {
                let node = node.into();
                node.span().is_empty() && walk(node).nodes().any(|part| match part {
                    $(Node::$empty(ast::$empty $(::$empty_variant)? { .. }) => false,)*
                    Node::$token(token) => token.is_missing(),
                    #[allow(unreachable_patterns)]
                    _ => true,
                })
            }
        )?

        $($(
            impl ast::$plain {
                /// Its literal.
                #[must_use]
                pub fn as_str(self) -> &'static str {
                    match self {
                        $(ast::$enum::$word => $text,)*
                    }
                }
            }
        )?)*

        $($(
            impl$(<$life>)? ast::$type$(<$life>)? {
                /// From its first token to its last.
                #[must_use]
                pub fn span(&self) -> $crate::Span {
                    match *self {
                        $(ast::$($path)::+ { span, .. } => span,)*
                    }
                }
            }
        )?)*

        $crate::__v2_nodes! {
            token $token;
            $($(plain $plain;)?)*
            $($(node $type $(<$life>)?: $enter, $leave {
                $($($path)::+ { $($($field),*)? })*
            })?)*
            $(by_span { $($mixed)* })?
        }
    };
}

/// Declares an enum in which a variant without braces is short for `Variant { span: Span }`.
#[macro_export]
#[doc(hidden)]
macro_rules! __v2_with_spans {
    ($(#$attribute:tt)* $visibility:vis enum $name:ident $(<$life:lifetime>)? {
        $($(#$doc:tt)* $variant:ident $({ $($fields:tt)* })?,)*
    }) => {
        $crate::__v2_with_spans! {
            @first_body [$(#$attribute)* $visibility enum $name $(<$life>)?]
            $([$(#$doc)* $variant] [$({ $($fields)* })? { span: $crate::Span }])*
        }
    };
    (@first_body [$($heading:tt)*] $([$($variant:tt)*] [$body:tt $($unused:tt)?])*) => {
        $($heading)* { $($($variant)* $body,)* }
    };
}
