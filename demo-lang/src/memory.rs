//! Strings and lists that count against one limit, and that are dropped without recursion.

use std::cell::{Cell, Ref, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use ll1gen_runtime::Span;

use crate::error::{Error, Result};

const MAX_MIB: usize = 256;

/// What the strings and the lists of `T` in one program share.
pub struct Heap<T> {
    bytes_in_use: Rc<Cell<usize>>,
    /// The items of dropped lists, which wait to be dropped in turn.
    garbage: RefCell<Vec<Vec<T>>>,
    is_sweeping: Cell<bool>,
}

impl<T> Heap<T> {
    /// An empty heap.
    pub fn new() -> Rc<Self> {
        Rc::new(Self {
            bytes_in_use: Rc::default(),
            garbage: RefCell::default(),
            is_sweeping: Cell::new(false),
        })
    }

    /// The string that joins these parts. Here and below, `span` is blamed for passing the limit.
    pub fn text(&self, parts: &[&str], span: Span) -> Result<Rc<Text>> {
        let len: usize = parts.iter().map(|part| part.len()).sum();
        let charge = self.charge(size_of::<Text>() + len, span)?;
        Ok(Rc::new(Text { text: parts.concat(), _charge: charge }))
    }

    /// An empty list.
    pub fn list(self: &Rc<Self>, span: Span) -> Result<List<T>> {
        let charge = self.charge(size_of::<List<T>>(), span)?;
        Ok(List { items: RefCell::default(), heap: Rc::clone(self), charge })
    }

    fn charge(&self, bytes: usize, span: Span) -> Result<Charge> {
        let charge = Charge { bytes: Cell::new(0), total: Rc::clone(&self.bytes_in_use) };
        charge.add(bytes, span).map(|()| charge)
    }
}

/// A string that never changes.
pub struct Text {
    text: String,
    _charge: Charge,
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

/// A list that can change while it is shared.
pub struct List<T> {
    items: RefCell<Vec<T>>,
    heap: Rc<Heap<T>>,
    charge: Charge,
}

impl<T: Clone> List<T> {
    /// The number of items.
    pub fn len(&self) -> usize {
        self.items.borrow().len()
    }

    /// All the items. The list must not change while they are borrowed.
    pub fn items(&self) -> Ref<'_, Vec<T>> {
        self.items.borrow()
    }

    /// The item at an index that is in bounds.
    pub fn get(&self, index: usize) -> T {
        self.items.borrow()[index].clone()
    }

    /// Replaces the item at an index that is in bounds.
    pub fn set(&self, index: usize, item: T) {
        self.items.borrow_mut()[index] = item;
    }

    /// Appends an item.
    pub fn push(&self, item: T, span: Span) -> Result<()> {
        let mut items = self.items.borrow_mut();
        if items.len() == items.capacity() {
            let more = items.len().max(1);
            self.charge.add(more * size_of::<T>(), span)?;
            items.reserve_exact(more);
        }
        items.push(item);
        Ok(())
    }

    /// Removes the last item.
    pub fn pop(&self) -> Option<T> {
        self.items.borrow_mut().pop()
    }

    /// Counts more bytes against the limit, for as long as the list lives.
    pub fn charge(&self, bytes: usize, span: Span) -> Result<()> {
        self.charge.add(bytes, span)
    }
}

/// Lists may nest a million deep. The outermost `drop` loops, and those within only queue.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        let Heap { garbage, is_sweeping, .. } = &*self.heap;
        garbage.borrow_mut().push(self.items.take());
        if !is_sweeping.replace(true) {
            std::iter::from_fn(|| garbage.borrow_mut().pop()).for_each(drop);
            is_sweeping.set(false);
        }
    }
}

/// Bytes that count against the limit until this is dropped.
struct Charge {
    bytes: Cell<usize>,
    total: Rc<Cell<usize>>,
}

impl Charge {
    fn add(&self, bytes: usize, span: Span) -> Result<()> {
        if self.total.get() + bytes > MAX_MIB << 20 {
            let label = format!("this takes the program past its {MAX_MIB} MiB");
            return Err(Error::at(span, "out of memory", label));
        }
        self.bytes.update(|own| own + bytes);
        self.total.update(|total| total + bytes);
        Ok(())
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.total.update(|total| total - self.bytes.get());
    }
}
