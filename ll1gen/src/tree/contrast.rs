//! Shows where two trees of one input differ, and as little else as it can.
//!
//! ```text
//! (e (e (e N) "+" (e N)) "+" (e N))
//! (e (e N) "+" (e (e N) "+" (e N)))
//! ```
//!
//! Both start at the nearest rule that holds the first difference. A node that both trees have is
//! shown with its tokens alone, and `...` stands for tokens and for chains of rules that are left
//! out.

use std::ops::Range;

use ll1gen_runtime::internal::Lexeme;
use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, Origin, RuleId};
use crate::shape::{PlanId, Shape};
use crate::tree::{Label, Step, Tree};

/// Of a longer run of parts that both trees have, this many are shown at each end.
const KEPT_AT_ENDS: usize = 4;
/// Of a longer chain of rules that are each just the next, only the ends are shown.
const MAX_CHAIN: usize = 3;
/// A tree is cut off after this many parts.
const MAX_PARTS: usize = 100;

/// The part in which two trees differ.
#[derive(Debug)]
pub struct Contrast {
    /// That part of each tree, on one line. They are equal if no node shows the difference.
    pub texts: [String; 2],
    /// Whether the part is all of the trees.
    pub is_whole: bool,
    /// For each tree, the alternative at which it goes its own way.
    pub alternatives: [Origin; 2],
}

/// `spell` gives the text for a token.
pub fn contrast(
    grammar: &Grammar,
    shape: &Shape,
    trees: [&Tree<'_>; 2],
    spell: &dyn Fn(Lexeme) -> String,
) -> Contrast {
    let at_detail = |detail: Detail| {
        let nodes = trees.map(|tree| flatten(shape, tree, detail));
        let first = nodes[0].iter().zip(&nodes[1]).position(|(a, b)| a.key() != b.key());
        let first = first.unwrap_or(nodes[0].len().min(nodes[1].len()) - 1);
        let is_holder = |&at: &usize| {
            let [a, b] = [&nodes[0][at], &nodes[1][at]];
            a.rule.is_some() && (a.rule, &a.tokens, a.parent) == (b.rule, &b.tokens, b.parent)
        };
        let holder = ancestors(&nodes[0], first).find(is_holder).expect("the roots hold all");
        let parts = nodes.each_ref().map(|nodes| &nodes[holder..nodes[holder].end]);
        let printer = Printer { grammar, shape, spell, detail, offset: holder };
        let alternative = |nodes: &Vec<FlatNode>| {
            let plan = ancestors(nodes, first).find_map(|at| nodes[at].plan());
            shape.plans[plan.expect("the root is a rule")].origin
        };
        Contrast {
            texts: [printer.print(parts[0], parts[1]), printer.print(parts[1], parts[0])],
            is_whole: holder == 0,
            alternatives: nodes.each_ref().map(alternative),
        }
    };
    let mut contrasts =
        [Detail::Rules, Detail::Variants, Detail::Groups].into_iter().map(at_detail);
    contrasts.find(|c| c.texts[0] != c.texts[1]).unwrap_or_else(|| at_detail(Detail::Rules))
}

/// Variants, and then groups, are shown only where the trees would look alike without them.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Detail {
    Rules,
    Variants,
    Groups,
}

/// A node in a list of nodes in the order of the text, parents first.
struct FlatNode {
    label: Label,
    rule: Option<RuleId>,
    /// The tokens that it covers, counted from 0.
    tokens: Range<usize>,
    parent: Option<usize>,
    /// The index after its last descendant.
    end: usize,
}

impl FlatNode {
    fn plan(&self) -> Option<PlanId> {
        if let Label::Alternative(plan) = self.label { Some(plan) } else { None }
    }

    /// What a node has in common with its counterpart in the other tree.
    fn identity(&self) -> (Option<PlanId>, bool, Range<usize>) {
        (self.plan(), matches!(self.label, Label::Token(_)), self.tokens.clone())
    }

    fn key(&self) -> impl PartialEq {
        (self.identity(), self.parent)
    }
}

fn ancestors(nodes: &[FlatNode], from: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(from), |&at| nodes[at].parent)
}

fn flatten(shape: &Shape, tree: &Tree<'_>, detail: Detail) -> Vec<FlatNode> {
    let (mut nodes, mut open, mut count) = (Vec::<FlatNode>::new(), None, 0);
    for step in tree.walk() {
        let (Step::Enter(label) | Step::Leave(label)) = step;
        let is_token = matches!(label, Label::Token(_));
        let rule = if let Label::Alternative(plan) = label { shape.plans[plan].rule } else { None };
        if !is_token && rule.is_none() && detail < Detail::Groups {
            continue;
        }
        if let Step::Enter(_) = step {
            let parent = open.replace(nodes.len());
            nodes.push(FlatNode { label, rule, tokens: count..count, parent, end: 0 });
        } else {
            count += usize::from(is_token);
            let (at, end) = (open.expect("a node is entered before it is left"), nodes.len());
            (nodes[at].tokens.end, nodes[at].end, open) = (count, end, nodes[at].parent);
        }
    }
    nodes
}

struct Printer<'a> {
    grammar: &'a Grammar,
    shape: &'a Shape,
    spell: &'a dyn Fn(Lexeme) -> String,
    detail: Detail,
    /// The index in the whole tree of the node at which the printed part starts.
    offset: usize,
}

impl Printer<'_> {
    fn print(&self, nodes: &[FlatNode], other: &[FlatNode]) -> String {
        let theirs: FxHashSet<_> = other.iter().map(FlatNode::identity).collect();
        // The indices of the nodes that the other tree lacks.
        let own: Vec<_> = (0..nodes.len())
            .filter(|&at| at == 0 || !theirs.contains(&nodes[at].identity()))
            .collect();
        let end = |at: usize| nodes[at].end - self.offset;
        let is_shared =
            |at: usize| own.get(own.partition_point(|&i| i < at)).is_none_or(|&i| i >= end(at));
        // Whether the node at this index is all of the one before it.
        let is_link = |at: usize| {
            at > 0
                && at < nodes.len()
                && end(at) == end(at - 1)
                && nodes[at].rule.is_some()
                && !is_shared(at)
        };
        let (mut parts, mut closers, mut at) = (Vec::new(), Vec::new(), 0);
        while at < nodes.len() && parts.len() < MAX_PARTS {
            if is_shared(at) {
                let limit = closers.last().map_or(nodes.len(), |&(end, _)| end);
                let mut run = Vec::new();
                while at < limit && is_shared(at) {
                    run.push(&nodes[at..end(at)]);
                    at = end(at);
                }
                parts.extend(shortened(&run, |nodes| self.shared(nodes)));
            } else {
                let length = (at + 1..).take_while(|&next| is_link(next)).count();
                let (opener, closer) = self.brackets(&nodes[at]);
                parts.push(opener);
                closers.push((end(at), closer));
                parts.extend((length > MAX_CHAIN).then(|| "...".into()));
                at += if length > MAX_CHAIN { length } else { 1 };
            }
            while let Some((_, closer)) = closers.pop_if(|(end, _)| *end == at) {
                parts.last_mut().expect("a node was opened").push_str(closer);
            }
        }
        parts.extend((at < nodes.len()).then(|| "...".into()));
        parts.join(" ")
    }

    /// A node that both trees have, with its descendants.
    fn shared(&self, nodes: &[FlatNode]) -> String {
        let token =
            |node: &FlatNode| if let Label::Token(token) = node.label { Some(token) } else { None };
        let tokens: Vec<_> = nodes.iter().filter_map(token).collect();
        let words = shortened(&tokens, |&token| (self.spell)(token));
        if token(&nodes[0]).is_some() {
            return words.concat();
        }
        let (opener, closer) = self.brackets(&nodes[0]);
        [vec![opener], words].concat().join(" ") + closer
    }

    fn brackets(&self, node: &FlatNode) -> (String, &'static str) {
        let Some((rule, plan)) = node.rule.zip(node.plan()) else { return ("[".into(), " ]") };
        let variant = self.shape.variant_name(plan).filter(|_| self.detail > Detail::Rules);
        let variant = variant.map_or(String::new(), |name| format!("::{name}"));
        (format!("({}{variant}", self.grammar.name(rule)), ")")
    }
}

/// The texts of the items, without the middle if there are many.
fn shortened<T>(items: &[T], text: impl Fn(&T) -> String) -> Vec<String> {
    if items.len() <= 2 * KEPT_AT_ENDS + 1 {
        return items.iter().map(text).collect();
    }
    let (first, last) = (&items[..KEPT_AT_ENDS], &items[items.len() - KEPT_AT_ENDS..]);
    first.iter().map(&text).chain(["...".into()]).chain(last.iter().map(&text)).collect()
}
