//! The comments that belong to a span, such as that of a typed node.

use std::iter::successors;

use super::{SyntaxKind, SyntaxNode, SyntaxTree};
use crate::lex::indent;
use crate::text::Span;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

impl<R: Copy, K: Copy> SyntaxTree<R, K> {
    /// The comments between a span and the token before it, in order.
    ///
    /// Those on the line of that token are its own, unless the span starts on that line too.
    #[must_use]
    pub fn comments_before(&self, span: Span) -> Vec<SyntaxNode<'_, R, K>> {
        let last = span.start().checked_sub(1).and_then(|offset| self.leaf_at(offset));
        let leaves = successors(last, |leaf| leaf.previous_leaf());
        let previous_token = leaves.clone().find(|&leaf| is_solid(leaf));
        let mut comments: Vec<_> = leaves.take_while(|&leaf| !is_solid(leaf)).collect();
        comments.retain(|leaf| matches!(leaf.kind(), SyntaxKind::Comment(_)));
        comments.reverse();
        if let Some(end) = previous_token.map(end_of_text)
            && let Some(length) = self.between(end, span.start()).find(LINE_ENDS)
        {
            comments.retain(|comment| comment.span().start() > end + length);
        }
        comments
    }

    /// Those of [`comments_before`](Self::comments_before) that no blank line parts from the span.
    ///
    /// Where the span's line closes a block of `%layout`, one that is indented further than that
    /// line is the end of the block, and parts those before it too.
    #[must_use]
    pub fn doc_comments(&self, span: Span) -> Vec<SyntaxNode<'_, R, K>> {
        let mut comments = self.comments_before(span);
        let mut next = span.start();
        let closes_block = self.block_ends.binary_search(&span.start).is_ok();
        let column = |offset| indent(&self.text, offset);
        // A comment may be the first thing on the span's own line.
        let mut starts = comments.iter().rev().map(|comment| comment.span().start());
        let own_column = closes_block
            .then(|| column(span.start()).or_else(|| starts.find_map(column)))
            .flatten();
        let parted = comments.iter().rposition(|comment| {
            let end = end_of_text(*comment);
            let gap = self.between(end, std::mem::replace(&mut next, comment.span().start()));
            gap.replace("\r\n", "\n").matches(LINE_ENDS).count() > 1
                || own_column.is_some() && column(comment.span().start()) > own_column
        });
        comments.split_off(parted.map_or(0, |index| index + 1))
    }

    /// The comment at the end of the line on which a span ends. Tokens may stand between the two.
    #[must_use]
    pub fn comment_after(&self, span: Span) -> Option<SyntaxNode<'_, R, K>> {
        // Where a line end is a token, the span may take in that and the comment.
        let last = span.end().checked_sub(1).and_then(|offset| self.leaf_at(offset));
        let blanks = successors(last, |leaf| leaf.previous_leaf())
            .take_while(|leaf| leaf.span().start() >= span.start() && !is_solid(*leaf));
        let mut comment = None;
        for leaf in successors(blanks.last().or(self.leaf_at(span.end())), |leaf| leaf.next_leaf())
        {
            match leaf.kind() {
                SyntaxKind::Comment(_) => comment = Some(leaf),
                _ if is_solid(leaf) => comment = None,
                _ => {}
            }
            if leaf.text().contains(LINE_ENDS) {
                break;
            }
        }
        comment
    }

    /// Empty if the offsets, which may come from any span, are no range of the text.
    fn between(&self, start: usize, end: usize) -> &str {
        self.text.get(start..end).unwrap_or_default()
    }
}

/// Whether a leaf is neither skipped nor blank, as the tokens of layout are.
fn is_solid<R: Copy, K: Copy>(leaf: SyntaxNode<'_, R, K>) -> bool {
    use SyntaxKind::{ByteOrderMark, Comment, Skipped};
    !matches!(leaf.kind(), Comment(_) | Skipped(_) | ByteOrderMark)
        && !leaf.text().trim().is_empty()
}

/// The end of a leaf without any line end that its pattern takes in.
fn end_of_text<R: Copy, K: Copy>(leaf: SyntaxNode<'_, R, K>) -> usize {
    leaf.span().start() + leaf.text().trim_end().len()
}
