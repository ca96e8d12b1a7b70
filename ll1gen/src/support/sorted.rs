//! Sets as sorted lists, whose order is the same in every run.

pub(crate) use ll1gen_runtime::internal::Order;

/// The items in order, each once.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.order();
    items.dedup();
    items
}
