//! What an argument or an alternative counts against the limits.

use crate::syntax::{Atom, Condition, Item, Reference};

/// How large some items are, with all that their groups hold.
#[derive(Default)]
pub(super) struct Size {
    /// Each branch of a group after the first counts as an item, as it does for the reader.
    pub items: usize,
    /// Of their literals, doc comments and lists in `~(...)`, which have no small limit.
    pub bytes: usize,
    /// How deeply their groups nest.
    pub height: usize,
}

impl Size {
    pub fn of(items: &[Item<Reference>]) -> Self {
        let mut size = Self { items: items.len(), ..Self::default() };
        for item in items {
            size.items += item.flags.len();
            match &item.atom {
                Atom::Symbol(symbol) => size.bytes += symbol.text().span.len(),
                Atom::Except(listed) => {
                    size.bytes +=
                        listed.iter().map(|(token, _)| token.text().span.len()).sum::<usize>();
                }
                Atom::Condition(Condition::SameLine | Condition::Adjacent) => {}
                Atom::Condition(Condition::Flags(flags)) => size.items += flags.len(),
                Atom::Group(branches) | Atom::Condition(Condition::Not(branches)) => {
                    size.items += branches.len().saturating_sub(1);
                    for branch in branches {
                        let inner = Self::of(&branch.items);
                        size.items += inner.items;
                        size.bytes += inner.bytes
                            + branch.doc.iter().map(|line| line.len() + 1).sum::<usize>();
                        size.height = size.height.max(inner.height + 1);
                    }
                }
            }
        }
        size
    }
}
