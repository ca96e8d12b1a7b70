//! FOLLOW: the tokens that can come after each nonterminal, somewhere in the grammar.
//!
//! The table lets a nonterminal be empty at any token that it does not list, and leaves it to the
//! states below to refuse the token. With FOLLOW a wrong candidate ends there and then.

use std::collections::VecDeque;

use super::stack_set::Letter;
use crate::lex::Kind;
use crate::table::Grammar;

#[derive(Debug)]
pub(crate) struct Follow {
    /// A row of bits for each nonterminal.
    bits: Vec<u64>,
    row_len: usize,
}

impl Follow {
    pub fn new(grammar: &Grammar) -> Self {
        let (count, row_len) = (grammar.nonterminals.len(), grammar.column_count().div_ceil(64));
        let [mut first, mut follow] =
            [(); 2].map(|()| Self { bits: vec![0; count * row_len], row_len });
        for (index, nonterminal) in (0..).zip(&grammar.nonterminals) {
            nonterminal.first.iter().for_each(|&token| insert(first.row_mut(index), token));
        }
        for &(_, start) in &grammar.entries {
            grammar.variants(Kind::END).for_each(|end| insert(follow.row_mut(start), end));
        }

        // By nonterminal: those that can end it, and so are followed by all that follows it.
        let mut endings = vec![Vec::new(); count];
        let is_nullable: Vec<_> = grammar.nonterminals.iter().map(|n| n.is_nullable()).collect();
        let mut after = vec![0; row_len];
        for (nonterminal, endings) in grammar.nonterminals.iter().zip(&mut endings) {
            for production in &nonterminal.productions {
                let mut is_at_end = true;
                after.fill(0);
                for letter in production.symbols.iter().rev().copied().filter_map(Letter::of) {
                    match letter {
                        Letter::Test(_) => {}
                        Letter::Token(token) => {
                            after.fill(0);
                            grammar.variants(token).for_each(|column| insert(&mut after, column));
                            is_at_end = false;
                        }
                        Letter::Nonterminal(callee) => {
                            add(follow.row_mut(callee), &after);
                            endings.extend(is_at_end.then_some(callee));
                            if !is_nullable[callee as usize] {
                                after.fill(0);
                                is_at_end = false;
                            }
                            add(&mut after, first.row_mut(callee));
                        }
                    }
                }
            }
        }
        let mut pending: VecDeque<u32> = (0..count as u32).collect();
        while let Some(outer) = pending.pop_front() {
            after.copy_from_slice(follow.row_mut(outer));
            let endings = endings[outer as usize].iter();
            pending.extend(endings.filter(|&&inner| add(follow.row_mut(inner), &after)));
        }
        follow
    }

    pub fn contains(&self, nonterminal: u32, token: Kind) -> bool {
        let word = self.bits[nonterminal as usize * self.row_len + token.index() / 64];
        word >> (token.index() % 64) & 1 == 1
    }

    fn row_mut(&mut self, nonterminal: u32) -> &mut [u64] {
        &mut self.bits[nonterminal as usize * self.row_len..][..self.row_len]
    }
}

fn insert(row: &mut [u64], token: Kind) {
    row[token.index() / 64] |= 1 << (token.index() % 64);
}

/// Says whether the row grew.
fn add(row: &mut [u64], more: &[u64]) -> bool {
    let mut has_grown = false;
    for (word, more) in row.iter_mut().zip(more) {
        has_grown |= more & !*word != 0;
        *word |= more;
    }
    has_grown
}
