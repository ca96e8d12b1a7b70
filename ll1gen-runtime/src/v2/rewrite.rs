//! The macro that writes the trait `Rewriter`.

/// Writes `Rewriter` for the types in the module `ast`.
///
/// ```text
/// rewrite! {
///     node Expr<'a>: expr, rewrite_expr {
///         Expr::Call { callee, args }
///     }
/// }
/// ```
///
/// After a type stand its method, and the method that starts at such a node. Then come the variants
/// that hold nodes, each with just those fields, in order.
#[macro_export]
#[doc(hidden)]
macro_rules! __v2_rewrite {
    // A grammar of enums without fields has no nodes.
    () => {};
    ($(node $type:ident $(<$life:lifetime>)?: $method:ident, $entry:ident {
        $($($path:ident)::+ { $($field:ident),* })*
    })+) => {
        /// Makes a new tree from one, node by node.
        ///
        /// Write a method for each type of node that is to change. It gets a node whose children are
        /// rewritten already, and gives the node to stand in its place. The methods that start with
        /// `rewrite_` call those, children first and in source order, and do not recurse. The new
        /// tree shares all that did not change with the old one.
        #[allow(unused_variables)]
        pub trait Rewriter<'a> {
            $(
                #[doc = ::core::concat!("Comes for each `", ::core::stringify!($type), "`. The default keeps it.")]
                fn $method(
                    &mut self,
                    node: &'a ast::$type$(<$life>)?,
                    arena: &'a $crate::Arena,
                ) -> &'a ast::$type$(<$life>)? {
                    node
                }
            )+

            $(
                #[doc = ::core::concat!("Rewrites a whole `", ::core::stringify!($type), "`.")]
                fn $entry(
                    &mut self,
                    root: &'a ast::$type$(<$life>)?,
                    arena: &'a $crate::Arena,
                ) -> &'a ast::$type$(<$life>)? {
                    $crate::v2::private::Typed::of(rewritten(self, root.into(), arena))
                }
            )+
        }

        $(
            impl<'a> $crate::v2::private::Typed<'a, super::visit::Node<'a>> for ast::$type$(<$life>)? {
                #[inline]
                fn of(any: super::visit::Node<'a>) -> &'a Self {
                    let super::visit::Node::$type(node) = any else {
                        ::core::unreachable!("a node is rewritten to one of its own type")
                    };
                    node
                }
            }
        )+

        fn rewritten<'a, R: Rewriter<'a> + ?Sized>(
            rewriter: &mut R,
            root: super::visit::Node<'a>,
            arena: &'a $crate::Arena,
        ) -> super::visit::Node<'a> {
            use super::visit::Node;
            use $crate::v2::private::{Child, ChildValues, fold};

            // A closure for each type keeps the stack frames of a debug build small.
            let Ok(root) = fold(root, $crate::v2::private::Node::is_token, |node, values| match node {
                $(Node::$type(node) => {
                    #[allow(unused_variables, unreachable_patterns)]
                    let mut make = |values: &mut ChildValues<'_, Node<'a>>| {
                        let mut copy = *node;
                        let has_changed = match &mut copy {
                            $(ast::$($path)::+ { $($field,)* .. } => {
                                $(Child::replace($field, values, arena))|*
                            })*
                            _ => false,
                        };
                        R::$method(rewriter, if has_changed { arena.alloc(copy) } else { node }, arena)
                    };
                    Ok::<_, ::core::convert::Infallible>(Node::$type(make(values)))
                })+
                _ => ::core::unreachable!("tokens are not rewritten"),
            });
            root
        }
    };
}
