//! The macro that writes the types of the lossless tree.

/// Writes `Rule`, `Tree`, `Node`, `Kind` and `recover` in the module `lossless` of a generated file.
///
/// ```text
/// lossless! {
///     rules { Sum = "sum" ["sum_add"(3), ":sum"(1)] }
///     others { "join_two"(2 => 1), }
///     types { Sum: Sum Term, }
///     roots { Sum<'a>: sum, }
/// }
/// ```
///
/// After a rule stand the actions that end it. The numbers of parts and the section `others` repeat
/// what `actions!` says, and are not read. `types` has the rules that build each type of node, and
/// `roots` the type and the stack of each entry point. With those two it also writes `node_of` and
/// `recover_both`.
///
/// After that, `lossless!(text, "sum")` gives the tree and the errors of a text.
#[macro_export]
#[doc(hidden)]
macro_rules! __v2_lossless {
    (
        rules { $($rule:ident = $name:literal [$($end:literal($parts:literal)),*])* }
        others { $($other:literal($takes:literal => $gives:literal),)* }
        $(
            types { $($type:ident: $($builder:ident)*,)* }
            roots { $($root:ident $(<$life:lifetime>)?: $stack:ident,)* }
        )?
    ) => {
        $(
            /// The AST and the lossless tree of one parse, and the text's mistakes.
            ///
            /// # Panics
            ///
            /// If the parser is of another grammar.
            #[must_use]
            pub fn recover_both<'a, T: $crate::v2::private::Root<'a>>(
                parser: &$crate::Parser<'a, T>,
                text: &'a str,
            ) -> (&'a T, Tree, ::std::vec::Vec<$crate::SyntaxError>) {
                PARSER.recover_both(parser, text)
            }

            /// The node of a tree that a node of the same text's AST is. `None` for a
            /// group, and for what a program has made.
            #[must_use]
            pub fn node_of<'t, 'a>(
                tree: &'t Tree,
                typed: impl Into<super::visit::Node<'a>>,
            ) -> Option<Node<'t>> {
                $crate::v2::private::node_of(tree, typed.into(), |rule, typed| match typed {
                    $(super::visit::Node::$type(_) => [$(Rule::$builder),*].contains(&rule),)*
                    _ => false,
                })
            }

            $(
                impl<'a> $crate::v2::private::Root<'a> for super::ast::$root $(<$life>)? {
                    #[inline]
                    fn build(parse: $crate::v2::private::Replay<'_, 'a>) -> &'a Self {
                        parse.build::<super::build::Stacks<'a>, _>(|stacks| &mut stacks.$stack)
                    }
                }
            )*
        )?

        /// A rule of the grammar.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Rule {
            $(
                #[doc = ::core::concat!("`", $name, "`")]
                $rule,
            )*
        }

        impl Rule {
            /// Its name in the grammar.
            #[must_use]
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$rule => $name,)*
                }
            }
        }

        /// The lossless tree of a text.
        pub type Tree = $crate::SyntaxTree<Rule, super::lexer::TokenKind>;
        /// A node or a leaf of a [`Tree`].
        pub type Node<'t> = $crate::SyntaxNode<'t, Rule, super::lexer::TokenKind>;
        /// What a [`Node`] is.
        pub type Kind = $crate::SyntaxKind<Rule, super::lexer::TokenKind>;

        /// The lossless tree of a text and its mistakes, from the entry point of a parser and
        /// within that parser's limits.
        ///
        /// # Panics
        ///
        /// If the parser is of another grammar.
        #[must_use]
        pub fn recover<T>(
            parser: &$crate::Parser<'_, T>,
            text: &str,
        ) -> (Tree, ::std::vec::Vec<$crate::SyntaxError>) {
            PARSER.recover_as(parser, text)
        }

        static PARSER: $crate::v2::private::LosslessParser<Rule> =
            $crate::v2::private::LosslessParser::new(
                &super::table::TABLE,
                <super::build::Stacks<'static> as $crate::v2::private::Actions<'static>>::ACTIONS,
                &[$($(($end, Rule::$rule),)*)*],
            );
    };
    ($text:expr, $rule:literal) => {
        PARSER.recover($rule, $text)
    };
}
