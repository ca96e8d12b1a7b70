//! A backtracking parser of the grammar as written: the reference for which tree `%prefer` picks.
//!
//! It tries alternatives in order, and the first parse that uses up the input wins. A
//! left-recursive rule is read as a *seed*, an alternative that does not recurse, which then
//! *grows* by those that do. `%precedence` is precedence climbing.
//!
//! Of the parses of one symbol between the same two tokens only the first can win, so only that
//! one is kept. This keeps the time polynomial.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use crate::conditions::Condition;
use crate::grammar::{Alternative, Atom, Grammar, Item, Repeat, RuleId};
use crate::input::Input;
use crate::tree::{Child, Tree};

/// A parser for a grammar that has no cycle, no repeat of something empty and no hidden left
/// recursion, and whose sets and flags are spelt out.
pub struct Backtracker<'g> {
    grammar: &'g Grammar,
    /// By node: the rule that holds it. The rules are the first nodes, and then come the groups,
    /// options and repeats, each occurrence by itself.
    owners: Vec<RuleId>,
    /// In the order of the file.
    pub(crate) branches: Vec<Branch<'g>>,
    /// By node: the nodes that it can start with, itself included.
    corners: Vec<BTreeSet<usize>>,
    is_contrary: bool,
}

/// One alternative of a node.
pub(crate) struct Branch<'g> {
    pub node: usize,
    pub body: Vec<Symbol<'g>>,
    level: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) enum Symbol<'g> {
    Token(&'g str),
    Node(Goal),
    Test(&'g Condition),
}

/// A node, and the loosest level of operators that it may take.
type Goal = (usize, usize);

/// Where a parse ends, and the children that it adds to the rule around it.
type Parse = (usize, Vec<Child>);

impl<'g> Backtracker<'g> {
    /// Prepares to parse.
    pub fn new(grammar: &'g Grammar) -> Self {
        let owners = (0..grammar.rules.len()).map(RuleId).collect();
        let mut parser =
            Self { grammar, owners, branches: Vec::new(), corners: Vec::new(), is_contrary: false };
        for (node, rule) in grammar.rules.iter().enumerate() {
            for alternative in &rule.alternatives {
                let (level, operand) = parser.levels_of(alternative);
                let body = parser.sequence(&alternative.items, RuleId(node), operand);
                parser.branches.push(Branch { node, body, level });
            }
        }
        parser.corners =
            (0..parser.owners.len()).map(|node| parser.corners_of(node, &[])).collect();
        parser
    }

    /// The same parser, but it tries the choices of rules that are not preferred from last to
    /// first. If that changes a tree, such a rule holds an ambiguity.
    pub fn contrary(self) -> Self {
        Self { is_contrary: true, ..self }
    }

    /// The tree that wins, or `None` if the input is not valid.
    pub fn parse(&self, start: RuleId, input: &Input) -> Option<Tree> {
        let mut run = Run { parser: self, input, tokens: input.with_gaps(), known: HashMap::new() };
        let parses = run.node((start.0, 0), 0);
        match &parses.iter().find(|parse| parse.0 == input.spans().len())?.1[..] {
            [Child::Node(tree)] => Some(tree.clone()),
            _ => unreachable!("a rule gives one node"),
        }
    }

    /// Whether any rule is left-recursive.
    pub fn is_left_recursive(&self) -> bool {
        (0..self.grammar.rules.len()).any(|rule| !self.family(rule, &[]).growths.is_empty())
    }

    /// The level of an alternative, and the loosest level that an operand at its end may take.
    fn levels_of(&self, alternative: &Alternative) -> (Option<usize>, usize) {
        let levels = self.grammar.precedence.iter().flat_map(|block| &block.levels);
        let is_own = |names: &Vec<String>| alternative.name.iter().any(|name| names.contains(name));
        match levels.enumerate().find(|(_, (_, names))| is_own(names)) {
            Some((level, (binding, _))) => (Some(level), level + usize::from(*binding == "left")),
            None => (None, 0),
        }
    }

    fn sequence(&mut self, items: &'g [Item], owner: RuleId, operand: usize) -> Vec<Symbol<'g>> {
        let last = items.iter().rposition(|item| !matches!(item.atom, Atom::Condition(_)));
        let level = |index: usize| if Some(index) == last { operand } else { 0 };
        items.iter().enumerate().map(|(index, item)| self.item(item, owner, level(index))).collect()
    }

    fn item(&mut self, item: &'g Item, owner: RuleId, operand: usize) -> Symbol<'g> {
        let Some(repeat) = item.repeat else { return self.atom(&item.atom, owner, operand) };
        let (whole, more) = (self.add_node(owner), self.add_node(owner));
        // The first pass is apart from the others, as only it can be left-recursive.
        let nodes = if repeat == Repeat::Optional { &[whole][..] } else { &[whole, more] };
        for &node in nodes {
            if repeat == Repeat::Lazy {
                self.branches.push(Branch { node, body: Vec::new(), level: None });
            }
            let mut body = vec![self.atom(&item.atom, owner, operand)];
            body.extend((repeat != Repeat::Optional).then_some(Symbol::Node((more, 0))));
            self.branches.push(Branch { node, body, level: None });
            if repeat != Repeat::Lazy && (repeat, node) != (Repeat::Plus, whole) {
                self.branches.push(Branch { node, body: Vec::new(), level: None });
            }
        }
        Symbol::Node((whole, 0))
    }

    fn atom(&mut self, atom: &'g Atom, owner: RuleId, operand: usize) -> Symbol<'g> {
        match atom {
            Atom::Literal(text) => Symbol::Token(text),
            Atom::Condition(condition) => Symbol::Test(condition),
            Atom::Set(_) | Atom::Flagged(..) => unreachable!("sets and flags are spelt out"),
            Atom::Rule(rule) => {
                let (grammar, mut blocks) = (self.grammar, self.grammar.precedence.iter());
                let has_levels =
                    blocks.any(|block| grammar.name(block.rule) == grammar.name(*rule));
                Symbol::Node((rule.0, if has_levels { operand } else { 0 }))
            }
            Atom::Group(alternatives) => {
                let node = self.add_node(owner);
                for alternative in alternatives {
                    let body = self.sequence(&alternative.items, owner, operand);
                    self.branches.push(Branch { node, body, level: None });
                }
                Symbol::Node((node, 0))
            }
        }
    }

    fn add_node(&mut self, owner: RuleId) -> usize {
        self.owners.push(owner);
        self.owners.len() - 1
    }

    /// Not by way of the branches at the indices `closed`.
    fn corners_of(&self, node: usize, closed: &[usize]) -> BTreeSet<usize> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![node]);
        while let Some(node) = pending.pop() {
            if found.insert(node) {
                let all = self.branches.iter().enumerate();
                let own = all.filter(|(at, branch)| branch.node == node && !closed.contains(at));
                pending.extend(own.filter_map(|(_, branch)| branch.corner()));
            }
        }
        found
    }

    /// The branches of all nodes that are left-recursive together with `node`, in the order to try.
    /// No recursion goes through a branch that is `closed` by its first conditions.
    fn family(&self, node: usize, closed: &[usize]) -> Family<'_, 'g> {
        let mut nodes = self.corners[node].clone();
        nodes.retain(|&other| self.corners[other].contains(&node));
        if nodes.len() > 1 && !closed.is_empty() {
            let open = self.corners_of(node, closed);
            nodes.retain(|&other| {
                open.contains(&other) && self.corners_of(other, closed).contains(&node)
            });
        }
        let is_preferred = |&node: &usize| self.grammar.preferred.contains(&self.owners[node]);
        let is_reversed = self.is_contrary && !nodes.iter().any(is_preferred);
        let mut branches: Vec<_> =
            self.branches.iter().filter(|branch| nodes.contains(&branch.node)).collect();
        if is_reversed {
            branches.reverse();
        }
        let grows = |branch: &&Branch<'_>| branch.corner().is_some_and(|c| nodes.contains(&c));
        let (growths, seeds) = branches.into_iter().partition(grows);
        Family { seeds, growths }
    }
}

impl Branch<'_> {
    /// How many conditions it starts with.
    fn tests(&self) -> usize {
        self.body.iter().take_while(|symbol| matches!(symbol, Symbol::Test(_))).count()
    }

    fn corner(&self) -> Option<usize> {
        if let Symbol::Node((node, _)) = self.body.get(self.tests())? { Some(*node) } else { None }
    }
}

struct Family<'a, 'g> {
    seeds: Vec<&'a Branch<'g>>,
    growths: Vec<&'a Branch<'g>>,
}

/// The reading of one goal from one token on.
struct Growth<'a, 'g> {
    goal: Goal,
    start: usize,
    growths: Vec<&'a Branch<'g>>,
    /// The nodes and ends that an earlier parse has come to.
    tried: BTreeSet<(usize, usize)>,
    parses: Vec<Parse>,
}

struct Run<'a, 'g> {
    parser: &'a Backtracker<'g>,
    input: &'a Input,
    tokens: Vec<(&'a str, &'a str)>,
    known: HashMap<(Goal, usize), Rc<[Parse]>>,
}

impl<'a, 'g> Run<'a, 'g> {
    /// The parses of a node from the token at `start`, best first.
    fn node(&mut self, goal: Goal, start: usize) -> Rc<[Parse]> {
        if let Some(parses) = self.known.get(&(goal, start)) {
            return parses.clone();
        }
        // Behind something empty a node may call itself, where no parse can come of that.
        self.known.insert((goal, start), Rc::from([]));
        let branches = &self.parser.branches;
        let closed = Vec::from_iter((0..branches.len()).filter(|&at| {
            let tests = &branches[at].body[..branches[at].tests()];
            branches[at].corner().is_some() && self.sequence(tests, (start, Vec::new())).is_empty()
        }));
        let Family { seeds, growths } = self.parser.family(goal.0, &closed);
        let mut growth =
            Growth { goal, start, growths, tried: BTreeSet::new(), parses: Vec::new() };
        for seed in seeds {
            for parse in self.sequence(&seed.body, (start, Vec::new())) {
                self.grow(&mut growth, seed.node, parse);
            }
        }
        self.known.entry((goal, start)).insert_entry(growth.parses.into()).get().clone()
    }

    /// Goes on in every way from a parse of `node`, and last of all stops there.
    fn grow(&mut self, growth: &mut Growth<'a, 'g>, node: usize, (end, mut children): Parse) {
        if !growth.tried.insert((node, end)) {
            return;
        }
        if let Some(rule) = self.parser.grammar.rules.get(node) {
            let span = self.input.span_of(growth.start..end);
            children = vec![Child::Node(Tree { rule: rule.name.clone(), span, children })];
        }
        for branch in growth.growths.clone() {
            let (tests, rest) = branch.body.split_at(branch.tests());
            if branch.corner() == Some(node)
                && branch.level.is_none_or(|own| own >= growth.goal.1)
                && !self.sequence(tests, (growth.start, Vec::new())).is_empty()
            {
                for longer in self.sequence(&rest[1..], (end, children.clone())) {
                    self.grow(growth, branch.node, longer);
                }
            }
        }
        if node == growth.goal.0 {
            growth.parses.push((end, children));
        }
    }

    /// The ways to read `symbols` after `before`, best first.
    fn sequence(&mut self, symbols: &[Symbol<'g>], before: Parse) -> Vec<Parse> {
        let declarations = &self.parser.grammar.declarations;
        symbols.iter().fold(vec![before], |parses, &symbol| {
            let mut longer: Vec<Parse> = Vec::new();
            for (at, children) in parses {
                let ways = match symbol {
                    Symbol::Node(goal) => self.node(goal, at),
                    Symbol::Token(text) if declarations.reads_as(self.tokens[at].0, text) => {
                        [(at + 1, vec![Child::Token(self.tokens[at].0.to_owned())])].into()
                    }
                    Symbol::Test(test) if test.holds(declarations, &self.tokens[at..]) => {
                        [(at, Vec::new())].into()
                    }
                    Symbol::Token(_) | Symbol::Test(_) => continue,
                };
                for (end, more) in ways.iter() {
                    if longer.iter().all(|parse| parse.0 != *end) {
                        longer.push((*end, [&children[..], more].concat()));
                    }
                }
            }
            longer
        })
    }
}
