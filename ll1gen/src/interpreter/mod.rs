//! Parses without generating code: the same table text, on the same driver.

mod lossless;

use ll1gen_runtime::internal::{
    self as runtime, Choice, Engine, Goal, Lexeme, Lexicon, Limits, Request, Scanner, TreeSink,
};
use ll1gen_runtime::{Span, SyntaxError};

use crate::bnf::{Action, Effect, Role};
use crate::pipeline::Analysis;
use crate::shape::Form;
use crate::support::text::json_string;
use crate::table::Table;
use crate::tree::{Label, Step, Tree};
use crate::written::Written;

/// How many ties of one input are parsed again to see whether they are ambiguities.
const MAX_TIES: usize = 8;

/// Reads the tokens of one text, just as the generated lexer does.
pub type TextScanner<'a> = Scanner<'a>;

impl AsRef<Lexicon> for Written {
    fn as_ref(&self) -> &Lexicon {
        &self.lexicon.loaded
    }
}

/// The parser of an accepted grammar.
#[derive(Debug)]
pub struct Interpreter<'a> {
    /// The grammar.
    pub written: &'a Written,
    /// Its table.
    pub table: &'a Table,
    /// The table as the runtime has it. Nonterminals, productions and actions have the same indices
    /// there.
    pub engine: Engine,
}

/// What parsing a text gave.
#[derive(Debug)]
pub struct Parsed<'a> {
    /// The tree, repaired if there are errors.
    pub tree: Tree<'a>,
    /// In the order of the text.
    pub errors: Vec<SyntaxError>,
    /// Under `%lookahead *`: each place at which a later alternative would do too, and its tree.
    pub other_readings: Vec<(Span, Tree<'a>)>,
}

impl<'a> Interpreter<'a> {
    /// `None` if the grammar was refused.
    pub fn new(analysis: &'a Analysis) -> Option<Self> {
        let (written, rewritten) = analysis.accepted()?;
        let table = &rewritten.table;
        let names: Vec<_> = (0..table.bnf.actions.len()).map(|index| index.to_string()).collect();
        let text = table.text(written, &|action| Some(names[action].clone()), true);
        let actions = names.iter().zip(&table.bnf.actions).map(|(name, action)| {
            let Effect { takes, gives } = action.effect();
            runtime::Action {
                name: &**name,
                takes,
                gives,
                builds_node: builds_node(written, action),
            }
        });
        let engine = Engine::new(&text, &actions.collect::<Vec<_>>());
        Some(Self {
            written,
            table,
            engine: engine.expect("the runtime reads every table that we write"),
        })
    }

    /// Parses a text from the entry point at this index, and repairs its mistakes.
    pub fn parse(&self, entry: usize, text: &str, max_errors: usize) -> Parsed<'a> {
        self.parse_within(entry, text, Limits { max_errors, ..Limits::DEFAULT })
    }

    /// The errors of a text from the first entry point, and the steps of recovering from them.
    pub fn count_steps(&self, text: &str) -> (Vec<SyntaxError>, u64) {
        let request = Request::new(0, text, Goal::Tree);
        self.engine.count_steps(request, TextScanner::new(self.written, text))
    }

    /// As `parse`, with any limits.
    pub fn parse_within(&self, entry: usize, text: &str, limits: Limits<'_>) -> Parsed<'a> {
        let request = Request { entry, text, goal: Goal::Tree, limits };
        let lexer = || TextScanner::new(self.written, text);
        let builder = |forced| Builder {
            tree: Tree::new(&self.table.bnf.actions),
            table: self.table,
            engine: &self.engine,
            decisions: 0,
            ties: Vec::new(),
            forced,
        };
        let mut first = builder(None);
        let errors = self.engine.run(request, lexer(), &mut first);
        let Builder { tree, ties, .. } = first;
        // Two productions may tie on a way that the later tokens do not take.
        let reread = |&tie: &Tie| {
            let mut other = builder(Some(tie));
            self.engine.try_driver(request, lexer(), &mut other).then_some((tie.at, other.tree))
        };
        let other_readings = ties.iter().filter(|_| errors.is_empty()).filter_map(reread).collect();
        Parsed { tree, errors, other_readings }
    }
}

fn builds_node(Written { shape, .. }: &Written, action: &Action) -> bool {
    let &Action::Build(plan, _) = action else { return false };
    shape.plans[plan].variant.is_some() && shape.types[shape.plans[plan].makes].form != Form::Plain
}

impl Written {
    /// A tree on one line: `(rule child ...)`, with tokens as JSON strings.
    pub fn sexp(&self, tree: &Tree<'_>, text: &str) -> String {
        let mut line = String::new();
        for step in tree.walk() {
            match step {
                Step::Enter(Label::Token(token)) if token.is_missing => line += " <missing>",
                Step::Enter(Label::Token(token)) => {
                    line.extend([" ", &json_string(&text[token.span.range()])])
                }
                Step::Enter(label) => {
                    line.extend(self.rule_name(label).into_iter().flat_map(|name| [" (", name]))
                }
                Step::Leave(label) => line.extend(self.rule_name(label).map(|_| ")")),
            }
        }
        line.split_off(line.len().min(1))
    }

    /// The rule of which a node is an alternative. `None` for a token or a group.
    pub fn rule_name(&self, label: Label) -> Option<&str> {
        let Label::Alternative(plan) = label else { return None };
        Some(self.grammar.name(self.shape.plans[plan].rule?))
    }
}

/// A decision at which a later production came as far as the winner.
#[derive(Clone, Copy)]
struct Tie {
    /// How many decisions came before it.
    index: usize,
    rival: usize,
    at: Span,
}

/// Builds a tree, and notes ties or gives one to the rival.
struct Builder<'a, 'e> {
    tree: Tree<'a>,
    engine: &'e Engine,
    table: &'a Table,
    decisions: usize,
    ties: Vec<Tie>,
    forced: Option<Tie>,
}

impl TreeSink for Builder<'_, '_> {
    const NEEDS_READINGS: bool = true;

    fn shift(&mut self, token: Lexeme) {
        self.tree.shift(Lexeme { kind: self.engine.grammar().as_lexed(token.kind), ..token });
    }

    fn act(&mut self, action: u16, ahead: u32) {
        self.tree.act(action, ahead);
    }

    fn hold(&mut self, depth: usize) {
        self.tree.hold(depth);
    }

    fn release(&mut self) {
        self.tree.release();
    }

    fn reset(&mut self) {
        self.tree.reset();
        (self.decisions, self.ties) = (0, Vec::new());
    }

    fn choose(&mut self, choice: Choice) -> usize {
        let index = self.decisions;
        self.decisions += 1;
        let (bnf, nonterminal) =
            (&self.table.bnf, &self.table.bnf.nonterminals[choice.nonterminal]);
        let origin = |index: usize| nonterminal.productions[index].origin;
        // Between operators `%precedence` has settled the tie.
        let is_open = nonterminal.role != Role::Operators
            && choice
                .rival
                .is_some_and(|rival| !bnf.settles(origin(choice.production), origin(rival)))
            && self.ties.len() < MAX_TIES;
        self.ties.extend(choice.rival.filter(|_| is_open).map(|rival| Tie {
            index,
            rival,
            at: choice.at,
        }));
        self.forced.filter(|tie| tie.index == index).map_or(choice.production, |tie| tie.rival)
    }
}
