//! The macros that write a grammar's value stacks and build actions.

/// Writes `Stacks` and a function for each build action, from a description of them.
///
/// ```text
/// actions! {
///     stacks { call: in_arena Call<'a>, expr: by_value Expr<'a>, token: by_value, }
///     regroup { join_two: join(2), }
///     keep { keep_token: token(0) -> token, }
///     empty { Args: Args {} }
///     build { call(4) -> call = Call { args: list(expr, 2), name: token(0) }; }
///     plain { sign_plus(1) -> sign = Sign::Plus {}; }
/// }
/// ```
///
/// | Section | Says |
/// |---|---|
/// | `stacks` | Where the values of a type wait for their parent. With no type, they are tokens. |
/// | `regroup` | `join(N)` makes one part of `N`. `deal(N, M => …)` makes `M`, and lists where each of the `N` goes. `drop(STACK)` forgets a node. |
/// | `keep` | Moves one value to another stack. |
/// | `empty` | The variants that can have no token, and their fields that then hold nodes. |
/// | `build` | An action that takes so many parts, and puts this node on that stack. |
/// | `plain` | The same for an enum without fields, which has no span. It may take turns with `build`. |
///
/// A field is `token(PART)`, `value(STACK)`, `node(STACK)`, `optional(STACK, PART)`,
/// `optional_node(STACK, PART)` or `list(STACK, PART, …)`. Around any of these, `leading(…)` says
/// that it may be an empty node before its parent's first token.
#[macro_export]
#[doc(hidden)]
macro_rules! __v2_actions {
    (
        stacks { $($stack:ident: $store:ident $($type:ident $(<$life:lifetime>)?)?,)* }
        regroup { $($regroup:tt)* }
        $(keep { $($keep:ident: $source:ident $place:tt -> $kept:ident,)* })?
        $(empty { $($empty:ident $(<$empty_life:lifetime>)?: $(
            $($variant:ident)::+ { $($child:ident),* }
        )|+)* })?
        $(
            build { $($action:ident($count:literal) -> $out:ident = $($path:ident)::+ $({
                $($field:ident: $how:ident $arguments:tt),* $(,)?
            })?;)* }
            $(plain {
                $($plain:ident($takes:literal) -> $plain_out:ident = $enum:ident::$value:ident {};)*
            })?
        )+
    ) => {
        $crate::__action_functions! {
            stacks { $($stack: $crate::__store!('a, $store $(ast::$type $(<$life>)?)?),)* }
            regroup { $($regroup)* }
            $($(fn $keep(parts: 1, stacks) -> $kept, false, {
                $crate::__field!(parts, stacks, $source $place)
            })*)?
            $(
                $(fn $action(parts: $count, stacks) -> $out, true, {
                    ast::$($path)::+ $({
                        $($field: $crate::__field!(parts, stacks, $how $arguments),)*
                        span: parts.span(),
                    })?
                })*
                $($(fn $plain(parts: $takes, stacks) -> $plain_out, false, { ast::$enum::$value })*)?
            )+
        }

        $($(
            impl<'a> $crate::v2::private::Movable<'a> for ast::$empty $(<$empty_life>)? {
                fn starts_before(&self, offset: usize) -> bool {
                    self.span().start() < offset
                }

                #[allow(unreachable_patterns, unused_variables)]
                fn moved(mut self, to: $crate::Span, arena: &'a $crate::Arena) -> Self {
                    match &mut self {
                        $(ast::$($variant)::+ { span, $($child,)* .. } => {
                            *span = to;
                            $(*$child = $crate::v2::private::Movable::moved(*$child, to, arena);)*
                        })+
                        _ => ::core::unreachable!("only a node without tokens is moved"),
                    }
                    self
                }
            }
        )*)?
    };
}

/// The type of a stack.
#[macro_export]
#[doc(hidden)]
macro_rules! __store {
    ($a:lifetime, by_value) => { $crate::v2::private::Stack<$crate::Token<$a>> };
    ($a:lifetime, by_value $type:ty) => { $crate::v2::private::Stack<$type> };
    ($a:lifetime, in_arena $type:ty) => { $crate::v2::private::Placed<$a, $type> };
}

/// The value of a field.
#[macro_export]
#[doc(hidden)]
macro_rules! __field {
    ($parts:ident, $stacks:ident, token($part:literal)) => {
        $parts.token($part)
    };
    ($parts:ident, $stacks:ident, value($stack:ident)) => {
        $stacks.$stack.pop()
    };
    ($parts:ident, $stacks:ident, list($stack:ident, $($part:literal),+)) => {
        $parts.list(&mut $stacks.$stack, &[$($part),+])
    };
    ($parts:ident, $stacks:ident, leading($($inner:tt)+)) => {
        $parts.leading($crate::__field!($parts, $stacks, $($inner)+))
    };
    ($parts:ident, $stacks:ident, $method:ident($stack:ident $(, $part:literal)?)) => {
        $parts.$method(&mut $stacks.$stack $(, $part)?)
    };
}

/// Runs an action that only regroups slots, or with its name alone describes it.
#[macro_export]
#[doc(hidden)]
macro_rules! __regroup {
    ($name:ident, join($takes:literal)) => {
        $crate::__regroup!($name, deal($takes, 1))
    };
    ($name:ident, deal($takes:literal, $gives:literal $($targets:tt)*)) => {
        $crate::v2::private::action(::core::stringify!($name), $takes, $gives, false)
    };
    ($name:ident, drop($stack:ident)) => {
        $crate::__regroup!($name, deal(1, 1))
    };
    ($stacks:ident, $slots:ident, $ahead:ident, drop($stack:ident)) => {
        $slots.discard(&mut $stacks.$stack)
    };
    ($stacks:ident, $slots:ident, $ahead:ident, join($takes:literal)) => {
        $slots.join::<$takes>($ahead)
    };
    ($stacks:ident, $slots:ident, $ahead:ident, deal($takes:literal, $gives:literal $(=> $($target:literal),*)?)) => {
        $slots.regroup::<$takes, $gives>([$($($target),*)?], $ahead)
    };
}

/// What the `actions!` of every format comes down to: a function for each action, by its number.
/// Before its body stands whether it builds a node.
#[macro_export]
#[doc(hidden)]
macro_rules! __action_functions {
    (
        stacks { $($stack:ident: $store:ty,)* }
        regroup { $($regroup:ident: $how:ident $arguments:tt,)* }
        $(fn $action:ident($parts:ident: $count:literal, $stacks:ident) -> $out:ident, $builds_node:expr, $body:block)*
    ) => {
        #[derive(Default)]
        pub(super) struct Stacks<'a> {
            $(pub(super) $stack: $store,)*
            __arena: ::core::marker::PhantomData<&'a ()>,
        }

        #[allow(non_camel_case_types)]
        enum StackId { $($stack,)* }

        #[allow(non_camel_case_types)]
        enum ActionId { $($regroup,)* $($action,)* }

        $(
            #[inline]
            #[allow(unused_variables)]
            pub(super) fn $regroup<'a>(
                stacks: &mut Stacks<'a>,
                slots: &mut $crate::v2::private::Slots<'a>,
                ahead: u32,
            ) {
                $crate::__regroup!(stacks, slots, ahead, $how $arguments);
            }
        )*

        $(
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(unused_variables)]
            pub(super) fn $action<'a>(
                $stacks: &mut Stacks<'a>,
                slots: &mut $crate::v2::private::Slots<'a>,
                ahead: u32,
            ) {
                let $parts = slots.reduce::<$count>(StackId::$out as u32, ahead);
                let value = $body;
                $crate::v2::private::Store::put(&mut $stacks.$out, slots.arena(), value);
            }
        )*

        impl<'a> Stacks<'a> {
            const FUNCTIONS: &'a [fn(&mut Self, &mut $crate::v2::private::Slots<'a>, u32)] =
                &[$(self::$regroup as _,)* $(self::$action as _,)*];
        }

        impl<'a> $crate::v2::private::Actions<'a> for Stacks<'a> {
            #[allow(clippy::large_stack_arrays)] // It is static.
            const ACTIONS: &'static [$crate::v2::private::Action<&'static str>] = &[
                $($crate::__regroup!($regroup, $how $arguments),)*
                $($crate::v2::private::action(::core::stringify!($action), $count, 1, $builds_node),)*
            ];

            #[inline(always)]
            #[allow(non_upper_case_globals)]
            fn act(&mut self, id: u16, slots: &mut $crate::v2::private::Slots<'a>, ahead: u32) {
                struct Id;
                impl Id {
                    $(const $regroup: u16 = ActionId::$regroup as u16;)*
                    $(const $action: u16 = ActionId::$action as u16;)*
                }
                // Most grammars have so few of these that comparing is quicker than a jump table.
                const REGROUPS: u16 = <[u16]>::len(&[$(Id::$regroup),*]) as u16;
                if (0..REGROUPS).contains(&id) {
                    $(if id == Id::$regroup {
                        return self::$regroup(self, slots, ahead);
                    })*
                }
                // One function with hundreds of actions inlined takes long to optimise. Calling
                // them costs a few percent of the time to parse.
                if const { Self::ACTIONS.len() > 200 } {
                    return Self::FUNCTIONS[usize::from(id)](self, slots, ahead);
                }
                match id {
                    $(Id::$action => self::$action(self, slots, ahead),)*
                    _ => ::core::unreachable!("the table names only these actions"),
                }
            }

            fn transfer(&mut self, stack: u32, count: u32, direction: $crate::v2::private::Direction) {
                $(if stack == StackId::$stack as u32 {
                    return self.$stack.transfer(count, direction);
                })*
                ::core::unreachable!("a slot with nodes names their stack");
            }
        }
    };
}
