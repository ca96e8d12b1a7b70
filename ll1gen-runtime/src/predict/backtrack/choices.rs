//! Lists of the productions that a parse has chosen, which share their parts.

/// One list. The default is the empty one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct ChoiceList(u32);

#[derive(Clone, Copy)]
enum Link {
    Production { before: ChoiceList, index: u32 },
    Joined { before: ChoiceList, after: ChoiceList },
}

#[derive(Default)]
pub(super) struct Choices(Vec<Link>);

impl Choices {
    /// A list, and after it the index of a production.
    pub fn with(&mut self, before: ChoiceList, index: u32) -> ChoiceList {
        self.add(Link::Production { before, index })
    }

    pub fn join(&mut self, before: ChoiceList, after: ChoiceList) -> ChoiceList {
        match (before, after) {
            (ChoiceList(0), only) | (only, ChoiceList(0)) => only,
            _ => self.add(Link::Joined { before, after }),
        }
    }

    /// The indices of the productions in a list.
    pub fn productions(&self, list: ChoiceList) -> Vec<u32> {
        let (mut productions, mut pending) = (Vec::new(), vec![list]);
        while let Some(ChoiceList(number)) = pending.pop() {
            match number.checked_sub(1).map(|index| self.0[index as usize]) {
                None => {}
                Some(Link::Joined { before, after }) => pending.extend([before, after]),
                Some(Link::Production { before, index }) => {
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
