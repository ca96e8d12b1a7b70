//! The macro that writes walks and visitors, which are the same for every grammar.

/// Writes `Node`, `walk` and `Visitor` for the types in the module `ast`.
///
/// ```text
/// nodes! {
///     token Token;
///     plain BinaryOp;
///     node Expr<'a>: enter_expr, leave_expr {
///         Expr::Binary { lhs, rhs }
///         Expr::Number { value }
///     }
/// }
/// ```
///
/// `token` names the variant for tokens, and `plain` an enum without fields. A `node` lists the
/// fields of each variant. It may leave out those of a `plain` type, which no walk enters.
///
/// Last may come `by_span { Map, Expr::Call, }`, with the variants whose fields can take turns in the
/// source. The children of all others are then visited in the order of their fields, as the spans of
/// a rewritten tree tell no order.
#[macro_export]
#[doc(hidden)]
macro_rules! __v2_nodes {
    (
        token $token:ident;
        $(plain $plain:ident;)*
        $(node $type:ident $(<$life:lifetime>)?: $enter:ident, $leave:ident {
            $($($path:ident)::+ { $($field:ident),* })*
        })*
        $(by_span { $($mixed:ident $(::$mixed_variant:ident)?,)* })?
    ) => {
        /// A reference to any node of the tree, or a token.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Node<'a> {
            $(
                #[doc = ::core::concat!("A node of type `", ::core::stringify!($type), "`.")]
                $type(&'a ast::$type$(<$life>)?),
            )*
            /// A token that a field holds.
            $token($crate::Token<'a>),
        }

        impl Node<'_> {
            /// From its first token to its last.
            #[must_use]
            pub fn span(self) -> $crate::Span {
                match self {
                    $(Self::$type(node) => node.span(),)*
                    Self::$token(token) => token.span(),
                }
            }
        }

        /// Enters and leaves every node and token from `root` down, in source order.
        pub fn walk<'a>(root: impl Into<Node<'a>>) -> $crate::Walk<Node<'a>> {
            $crate::Walk::new(root.into())
        }

        /// Is told of every node and token of a tree, in source order. Each method does nothing
        /// until it is overridden, and [`visit`](Self::visit) does not recurse.
        #[allow(unused_variables)]
        pub trait Visitor<'a> {
            $(
                #[doc = ::core::concat!("Comes before the children of each `", ::core::stringify!($type), "`.")]
                fn $enter(&mut self, node: &'a ast::$type$(<$life>)?) -> $crate::Flow {
                    $crate::Flow::Continue
                }

                #[doc = ::core::concat!("Comes after the children of each `", ::core::stringify!($type), "`.")]
                fn $leave(&mut self, node: &'a ast::$type$(<$life>)?) {}
            )*

            /// Comes for each token that a field holds.
            fn token(&mut self, token: $crate::Token<'a>) {}

            /// Calls the other methods for everything from `root` down.
            fn visit(&mut self, root: impl Into<Node<'a>>)
            where
                Self: Sized,
            {
                let mut walk = walk(root);
                while let Some(event) = walk.next() {
                    match event {
                        $(
                            $crate::Event::Enter(Node::$type(node)) => match self.$enter(node) {
                                $crate::Flow::SkipChildren => walk.skip_children(),
                                $crate::Flow::Stop => return,
                                _ => {}
                            },
                            $crate::Event::Leave(Node::$type(node)) => self.$leave(node),
                        )*
                        $crate::Event::Enter(Node::$token(token)) => self.token(token),
                        $crate::Event::Leave(Node::$token(_)) => {}
                    }
                }
            }
        }

        /// What a field can hold.
        trait Field<'a> {
            fn add_to(&'a self, children: &mut Vec<Node<'a>>);
        }

        impl<'a> Field<'a> for $crate::Token<'a> {
            fn add_to(&'a self, children: &mut Vec<Node<'a>>) {
                children.push(Node::$token(*self));
            }
        }

        impl<'a, T: Field<'a> + ?Sized> Field<'a> for &'a T {
            fn add_to(&'a self, children: &mut Vec<Node<'a>>) {
                T::add_to(self, children);
            }
        }

        impl<'a, T: Field<'a>> Field<'a> for Option<T> {
            fn add_to(&'a self, children: &mut Vec<Node<'a>>) {
                Field::add_to(self.as_slice(), children);
            }
        }

        impl<'a, T: Field<'a>> Field<'a> for [T] {
            fn add_to(&'a self, children: &mut Vec<Node<'a>>) {
                for item in self {
                    item.add_to(children);
                }
            }
        }

        $(
            impl<'a> Field<'a> for ast::$type$(<$life>)? {
                fn add_to(&'a self, children: &mut Vec<Node<'a>>) {
                    children.push(Node::$type(self));
                }
            }

            impl<'a> From<&'a ast::$type$(<$life>)?> for Node<'a> {
                fn from(node: &'a ast::$type$(<$life>)?) -> Self {
                    Self::$type(node)
                }
            }
        )*

        $(
            impl<'a> Field<'a> for ast::$plain {
                fn add_to(&'a self, _: &mut Vec<Node<'a>>) {}
            }
        )*

        impl $crate::v2::private::Node for Node<'_> {
            fn is_token(self) -> bool {
                ::core::matches!(self, Self::$token(_))
            }
        }

        impl $crate::TreeNode for Node<'_> {
            fn span(self) -> $crate::Span {
                Node::span(self)
            }

            $(
                fn has_ordered_children(self) -> bool {
                    $(if let Self::$mixed(ast::$mixed $(::$mixed_variant)? { .. }) = self {
                        return false;
                    })*
                    true
                }
            )?

            #[allow(unused_variables)]
            fn push_children(self, children: &mut Vec<Self>) {
                match self {
                    $($(Self::$type(ast::$($path)::+ { $($field,)* .. }) => {
                        $(Field::add_to($field, children);)*
                    })*)*
                    Self::$token(_) => {}
                }
            }
        }
    };
}
