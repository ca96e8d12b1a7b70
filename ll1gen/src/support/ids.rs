//! Typed indices.

/// Declares an index type, and lets it index a `Vec` or a slice of anything.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            /// The id at this position.
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its position.
            pub fn index(self) -> usize {
                self.0 as usize
            }

            /// The items of a list, each with its id.
            pub fn enumerate<T>(items: &[T]) -> impl DoubleEndedIterator<Item = (Self, &T)> + Clone {
                items.iter().enumerate().map(|(index, item)| (Self::new(index), item))
            }
        }

        $crate::support::ids::id!(@index $name, Vec<T>);
        $crate::support::ids::id!(@index $name, [T]);
    };
    (@index $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

pub(crate) use id;
