//! Lists of the productions that a parse has chosen, which share their parts.

/// One list. The default is the empty one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct ChoiceList(u32);

/// In a link, marks the number of a list. There are too many links to spend a word on that.
const IS_LIST: u32 = 1 << 31;

/// A list, and after it the index of a production or another list.
type Link = (ChoiceList, u32);

#[derive(Default)]
pub(super) struct Choices(Vec<Link>);

impl Choices {
    /// A list, and after it the index of a production.
    pub fn with(&mut self, before: ChoiceList, index: u32) -> ChoiceList {
        self.add((before, index))
    }

    pub fn join(&mut self, before: ChoiceList, after: ChoiceList) -> ChoiceList {
        match (before, after) {
            (ChoiceList(0), only) | (only, ChoiceList(0)) => only,
            _ => self.add((before, IS_LIST | after.0)),
        }
    }

    /// The indices of the productions in a list.
    pub fn productions(&self, list: ChoiceList) -> Vec<u32> {
        let (mut productions, mut pending) = (Vec::new(), vec![list]);
        while let Some(ChoiceList(number)) = pending.pop() {
            match number.checked_sub(1).map(|index| self.0[index as usize]) {
                None => {}
                Some((before, after @ IS_LIST..)) => {
                    pending.extend([before, ChoiceList(after - IS_LIST)])
                }
                Some((before, index)) => {
                    productions.push(index);
                    pending.push(before);
                }
            }
        }
        productions.reverse();
        productions
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    fn add(&mut self, link: Link) -> ChoiceList {
        self.0.push(link);
        ChoiceList(self.0.len() as u32)
    }
}
