//! Nonterminals, productions and actions.

use super::alphabet::{Alphabet, ConditionId};
use crate::grammar::{Flags, Grammar, Origin, Repeat, RuleId, SetId, TokenId};
use crate::shape::names;
use crate::shape::{PlanId, ValueType};
use crate::support::graph;
use crate::support::ids::id;
use crate::support::sorted::distinct;

id! {
    /// A nonterminal. Until the table is built, a rule's nonterminal has the rule's index.
    NonterminalId
}
id! {
    /// A build action.
    ActionId
}
id! {
    /// A level of `%precedence` that has infix or postfix operators.
    LevelId
}

id! {
    /// A test of flags.
    FlagTestId
}

/// A grammar of plain productions.
#[derive(Clone, Debug, Default)]
pub struct Bnf {
    /// The nonterminals. One that rewriting has made needless may have no production.
    pub nonterminals: Vec<Nonterminal>,
    /// The nonterminals of the entry points.
    pub starts: Vec<NonterminalId>,
    /// The build actions.
    pub actions: Vec<Action>,
    /// Those of one rule are together, loosest first.
    pub levels: Vec<Level>,
    /// The tokens, and the conditions on them.
    pub alphabet: Alphabet,
    /// The names of the flags, from the lowest bit of a setting.
    pub flags: Vec<String>,
    /// What each test of flags asks for.
    pub flag_tests: Vec<Flags>,
    /// By rule: whether `%prefer` names it. Empty if it names none.
    pub preferred: Vec<bool>,
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// From its origin and content. Only those in a table are sure to differ.
    pub name: String,
    /// Why it exists.
    pub role: Role,
    /// The rule that it serves, or the first of several.
    pub rule: RuleId,
    /// Whether it serves every place that has a group or repeat of this content.
    pub is_shared: bool,
    /// Whether it is the list of an `x*?`, which stops as early as it can.
    pub is_lazy: bool,
    /// Once the grammar is copied for its flags: the original of this, or of the nonterminal that
    /// it was made for, and the flags that are on.
    pub copy: Option<(NonterminalId, u64)>,
    /// What reading it does to the values.
    pub effect: Effect,
    /// Its choices. Under `%prefer` the earlier wins.
    pub productions: Vec<Production>,
}

/// Why a nonterminal exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is a rule.
    Rule,
    /// It is a group, or has this sign.
    Group(Repeat),
    /// It is one token of a set.
    Set(SetId),
    /// It is a use that changes flags, and has one production.
    Setting(Flags),
    /// It is an operand under `%precedence`.
    Operand,
    /// It reads the operators after an operand.
    Operators,
    /// It reads what comes after a left corner of a left-recursive rule.
    Corner,
    /// It reads what comes after a common prefix.
    Remainder,
}

/// How many values something takes off the stack, and how many it leaves in their place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Effect {
    pub takes: usize,
    pub gives: usize,
}

/// One way to read a nonterminal.
#[derive(Clone, Debug)]
pub struct Production {
    /// In order.
    pub items: Vec<Item>,
    /// The alternative, group or repeat that it comes from.
    pub origin: Origin,
}

/// A symbol and the item of the grammar as written that it comes from.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Item {
    pub symbol: Symbol,
    pub at: Origin,
}

/// What a production is made of. All but tokens and nonterminals match no input, and are called
/// *markers*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A token.
    Token(TokenId),
    /// A nonterminal.
    Nonterminal(NonterminalId),
    /// An action, delayed so that it applies below this many values.
    Action(ActionId, u8),
    /// What `%precedence` asks of the next token.
    Guard(Guard, LevelId),
    /// What a rule asks of it.
    Condition(ConditionId),
    /// Its production is only in the settings in which this holds.
    FlagTest(FlagTestId),
}

/// What `%precedence` says about the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Guard {
    /// It is taken as an operator of this level.
    Operator,
    /// It is not taken as an operator of this level or a tighter one, as the operand that ends
    /// here would have taken it. It may still follow for another reason.
    Stop,
    /// It is no token of this level.
    NonAssoc,
}

/// A level of `%precedence`.
#[derive(Clone, Debug)]
pub struct Level {
    /// The rule whose level it is.
    pub rule: RuleId,
    /// The tokens that start its infix and postfix operators, sorted.
    pub tokens: Vec<TokenId>,
}

/// A step in building the tree. Each symbol that has been read has a value on a stack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Makes the value of an alternative. For each value that it takes: the field that gets it.
    Build(PlanId, Vec<Option<usize>>),
    /// Makes the values of a group, one for each of its fields. For each value that it takes: the
    /// one that it goes into. Then how many it gives.
    Regroup(Vec<usize>, usize),
    /// Puts the top value on a stack of its type.
    Keep(ValueType, usize),
    /// Forgets the top value, which is a node of this type.
    Discard(ValueType),
}

impl Action {
    /// What it does to the values.
    pub fn effect(&self) -> Effect {
        match self {
            Self::Build(_, fields) => Effect { takes: fields.len(), gives: 1 },
            Self::Regroup(targets, gives) => Effect { takes: targets.len(), gives: *gives },
            Self::Keep(..) | Self::Discard(_) => Effect { takes: 1, gives: 1 },
        }
    }
}

impl Effect {
    /// Leaves the values as they are.
    pub const NONE: Self = Self { takes: 0, gives: 0 };
    /// Adds a value, as a token or a rule does.
    pub const ONE_VALUE: Self = Self { takes: 0, gives: 1 };

    /// This effect, and then `next`.
    fn then(self, next: Self) -> Self {
        let lacking = next.takes.saturating_sub(self.gives);
        Self { takes: self.takes + lacking, gives: self.gives + lacking - next.takes + next.gives }
    }

    /// This effect under `depth` values, which are taken and given back.
    fn below(self, depth: usize) -> Self {
        Self { takes: self.takes + depth, gives: self.gives + depth }
    }
}

impl Symbol {
    /// Whether it matches no input.
    pub fn is_marker(self) -> bool {
        !matches!(self, Self::Token(_) | Self::Nonterminal(_))
    }

    /// The condition that it is, if it is one.
    pub fn condition(self) -> Option<ConditionId> {
        if let Self::Condition(condition) = self { Some(condition) } else { None }
    }

    /// The nonterminal that it is, if it is one.
    pub fn nonterminal(self) -> Option<NonterminalId> {
        if let Self::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

impl Nonterminal {
    /// The flags that are on in it.
    pub fn setting(&self) -> u64 {
        self.copy.map_or(0, |(_, setting)| setting)
    }
}

impl Production {
    /// Its symbols.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + Clone {
        self.items.iter().map(|item| item.symbol)
    }

    /// Its tokens and nonterminals.
    pub fn matching(&self) -> impl DoubleEndedIterator<Item = Symbol> + Clone {
        self.symbols().filter(|symbol| !symbol.is_marker())
    }

    /// The index of its first token or nonterminal, or its length if it has none.
    pub fn head_index(&self) -> usize {
        self.symbols().take_while(|symbol| symbol.is_marker()).count()
    }

    /// The conditions before its first token or nonterminal.
    pub fn leading_conditions(&self) -> impl Iterator<Item = ConditionId> + Clone {
        self.symbols().take_while(|symbol| symbol.is_marker()).filter_map(Symbol::condition)
    }

    /// Its first token or nonterminal.
    pub fn head(&self) -> Option<Symbol> {
        self.matching().next()
    }

    /// It with the item at `index` replaced by the items of `inner`.
    pub fn with_inlined(&self, index: usize, inner: &Self) -> Self {
        let items = [&self.items[..index], &inner.items, &self.items[index + 1..]].concat();
        Self { items, origin: self.origin }
    }
}

impl Bnf {
    /// The end of the input.
    pub fn end_token(&self) -> TokenId {
        TokenId::new(self.alphabet.token_count - 1)
    }

    /// Whether a terminal is the end of the input.
    pub fn is_end(&self, terminal: TokenId) -> bool {
        self.alphabet.token(terminal) == self.end_token()
    }

    /// The productions of all nonterminals.
    pub(crate) fn productions(&self) -> impl Iterator<Item = &Production> + Clone {
        self.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions)
    }

    /// The actions that some production has, in order.
    pub(crate) fn used_actions(&self) -> Vec<ActionId> {
        let mut used = Vec::new();
        for production in self.productions() {
            for item in &production.items {
                if let Symbol::Action(action, _) = item.symbol {
                    used.push(action);
                }
            }
        }
        distinct(used)
    }

    /// For each nonterminal, the indices of the nonterminals that it mentions.
    pub fn uses(&self) -> Vec<Vec<usize>> {
        let mentions = |nonterminal: &Nonterminal| {
            let symbols = nonterminal.productions.iter().flat_map(Production::symbols);
            symbols.filter_map(Symbol::nonterminal).map(NonterminalId::index).collect()
        };
        self.nonterminals.iter().map(mentions).collect()
    }

    /// For each nonterminal, whether an entry point leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        graph::reachable(&self.uses(), self.starts.iter().map(|start| start.index()))
    }

    /// Whether something is written in a rule that `%prefer` names.
    pub fn is_preferred(&self, origin: Origin) -> bool {
        self.preferred.get(origin.rule.index()) == Some(&true)
    }

    /// Whether a preference settles the choice between two productions. They come from different
    /// rules only where those are left-recursive together, and then either rule's preference does.
    pub fn settles(&self, a: Origin, b: Origin) -> bool {
        self.is_preferred(a) || self.is_preferred(b)
    }

    /// What a sequence of symbols does to the values.
    pub fn effect_of(&self, symbols: impl IntoIterator<Item = Symbol>) -> Effect {
        symbols.into_iter().fold(Effect::NONE, |before, symbol| {
            before.then(match symbol {
                Symbol::Token(_) => Effect::ONE_VALUE,
                Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].effect,
                Symbol::Action(action, depth) => self.actions[action].effect().below(depth.into()),
                Symbol::Guard(..) | Symbol::Condition(_) | Symbol::FlagTest(_) => Effect::NONE,
            })
        })
    }

    /// The effect of a nonterminal with these productions, which must add equally many values.
    pub(crate) fn effect_of_choice<'p>(
        &self,
        productions: impl IntoIterator<Item = &'p Production>,
    ) -> Effect {
        let effects = productions.into_iter().map(|p| self.effect_of(p.symbols()));
        effects.max_by_key(|effect| effect.takes).expect("a choice has a production")
    }

    /// The marker for a test of flags.
    pub(crate) fn flag_test(&mut self, flags: Flags) -> Symbol {
        let index =
            self.flag_tests.iter().position(|&own| own == flags).unwrap_or(self.flag_tests.len());
        self.flag_tests.extend((index == self.flag_tests.len()).then_some(flags));
        Symbol::FlagTest(FlagTestId::new(index))
    }

    /// `[+In, ~Yield]`, with any separator, or nothing for no flags.
    pub fn flag_list(&self, flags: Flags, separator: &str) -> String {
        let named = self.flags.iter().enumerate().filter(|(bit, _)| flags.named() >> bit & 1 == 1);
        let words = named.map(|(bit, name)| {
            format!("{}{name}", if flags.on >> bit & 1 == 1 { '+' } else { '~' })
        });
        let list = Vec::from_iter(words).join(separator);
        if list.is_empty() { list } else { format!("[{list}]") }
    }

    /// Whether a `Stop` at one level rules out an operator of another.
    pub fn stops(&self, stop: LevelId, operator: LevelId) -> bool {
        operator >= stop && self.levels[operator].rule == self.levels[stop].rule
    }

    /// A token or a nonterminal as a part of another nonterminal's name.
    pub(crate) fn word(&self, grammar: &Grammar, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => {
                let token = &grammar.tokens[token];
                token.name.clone().unwrap_or_else(|| names::token_word(token))
            }
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].name.clone(),
            _ => unreachable!("a marker has no word"),
        }
    }

    /// Adds a nonterminal, as yet without productions, that serves the same rule as `like`.
    pub(crate) fn add_nonterminal(
        &mut self,
        like: NonterminalId,
        name: String,
        role: Role,
        effect: Effect,
    ) -> NonterminalId {
        let Nonterminal { rule, is_shared, copy, .. } = self.nonterminals[like];
        self.nonterminals.push(Nonterminal {
            name,
            role,
            rule,
            is_shared,
            is_lazy: false,
            copy,
            effect,
            productions: Vec::new(),
        });
        NonterminalId::new(self.nonterminals.len() - 1)
    }
}
