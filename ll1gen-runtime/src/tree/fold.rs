//! Computing a value for each node of a tree, children first, on a heap stack.

use std::vec::Drain;

use super::walk::TreeNode;

/// The values of a node's children, in the order of its fields.
#[derive(Debug)]
pub struct ChildValues<'a, V>(Drain<'a, Option<V>>);

impl<V> ChildValues<'_, V> {
    /// The value of the next child.
    pub fn take(&mut self) -> V {
        self.0.next().flatten().expect("each child is folded before its parent")
    }
}

/// A step that is still to do. `slot` is the index at which the node's parent expects its value.
enum Task<N> {
    Enter { node: N, slot: usize },
    Leave { node: N, slot: usize, first_child: usize },
}

/// Has `make` give a value for each node from `root` down, and gives that of `root`.
///
/// Nodes are made in source order, which need not be the order of the fields: two labels may take
/// turns. So a parent sets a slot aside for each child. Tokens have no value.
///
/// # Errors
///
/// The first error of `make`, after which it is not called again.
pub fn fold<N: TreeNode, V, E>(
    root: N,
    is_token: fn(N) -> bool,
    mut make: impl FnMut(N, &mut ChildValues<'_, V>) -> Result<V, E>,
) -> Result<V, E> {
    let mut tasks = vec![Task::Enter { node: root, slot: 0 }];
    let mut slots = vec![None];
    let (mut children, mut numbered) = (Vec::new(), Vec::new());
    while let Some(task) = tasks.pop() {
        match task {
            Task::Enter { node, slot } => {
                let first_child = slots.len();
                tasks.push(Task::Leave { node, slot, first_child });
                node.push_children(&mut children);
                numbered.extend(children.drain(..).filter(|&c| !is_token(c)).zip(first_child..));
                slots.resize_with(first_child + numbered.len(), || None);
                if !node.has_ordered_children() {
                    numbered.sort_by_key(|&(child, _): &(N, usize)| child.span());
                }
                tasks.extend(
                    numbered.drain(..).rev().map(|(node, slot)| Task::Enter { node, slot }),
                );
            }
            Task::Leave { node, slot, first_child } => {
                let value = make(node, &mut ChildValues(slots.drain(first_child..)))?;
                slots[slot] = Some(value);
            }
        }
    }
    Ok(ChildValues(slots.drain(..)).take())
}
