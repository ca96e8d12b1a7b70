//! The AST's types, and how each alternative fills them.

use ll1gen_runtime::Span;

use crate::grammar::{Condition, Flags, Origin, Repeat, RuleId, SetId, Text, TokenId};
use crate::support::ids::id;

id! {
    /// A type of the AST.
    TypeId
}
id! {
    /// How one alternative makes its value.
    PlanId
}
id! {
    /// A group that has a type of its own.
    GroupId
}
id! {
    /// A part. Its span does not tell it from others, as a template may use an argument twice.
    PartId
}

/// The AST of a grammar.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// Those of rules in the order of the file, then those of groups.
    pub types: Vec<Type>,
    /// By rule.
    pub rules: Vec<Alternatives>,
    /// By group.
    pub groups: Vec<Alternatives>,
    /// One for each alternative of a rule, and each branch of a group in `groups`.
    pub plans: Vec<Plan>,
}

/// The alternatives of one rule, or of one group with a type. All make values of one type.
#[derive(Clone, Debug)]
pub struct Alternatives {
    /// That type.
    pub makes: TypeId,
    /// One for each of its alternatives.
    pub plans: Vec<PlanId>,
}

/// A type of the AST.
#[derive(Clone, Debug)]
pub struct Type {
    /// Its Rust name.
    pub name: String,
    /// Further names, where equal groups share it.
    pub aliases: Vec<String>,
    /// The rule that it is named for, or that holds its group.
    pub rule: RuleId,
    /// Whether it is a group's.
    pub is_group: bool,
    /// What kind of Rust type it is.
    pub form: Form,
    /// A struct has one.
    pub variants: Vec<Variant>,
}

/// A kind of Rust type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// For a single alternative.
    Struct,
    /// For several.
    Enum,
    /// An enum without fields, held by value, where each alternative is one literal.
    Plain,
}

/// A variant of an enum, or the body of a struct.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Its Rust name.
    pub name: String,
    /// Without `span`.
    pub fields: Vec<Field>,
    /// The alternatives that build it.
    pub plans: Vec<PlanId>,
    /// The literal that is all of the first of those, if one is.
    pub(crate) literal: Option<TokenId>,
}

/// A field of a node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// Its Rust name.
    pub name: String,
    /// The type of each value in it.
    pub value_type: ValueType,
    /// How many values.
    pub count: Count,
}

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ValueType {
    /// A token.
    Token,
    /// A type of the AST.
    Type(TypeId),
}

/// How many values a field has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Count {
    One,
    Optional,
    List,
}

/// How one alternative makes its value.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The rule that it is an alternative of. `None` for a branch of a group.
    pub rule: Option<RuleId>,
    /// The type that it makes.
    pub makes: TypeId,
    /// The index of its variant. `None` for `=> _`.
    pub variant: Option<usize>,
    /// The alternative in the notation, as words.
    pub words: Vec<String>,
    pub(crate) doc: Vec<String>,
    /// For a branch of a group, the rule is the first that has the group.
    pub origin: Origin,
    pub(crate) parts: Vec<Part>,
    /// In the order of their first places.
    pub fields: Vec<Field>,
    /// By field: on which of its type's stacks its values wait until the node is built. In
    /// `(a:x b:x)*` the two fields take turns, so they need a stack each to become two slices.
    /// `None` for a single token, which is read from the place where the parser left it.
    pub(crate) stack_indices: Vec<Option<usize>>,
}

/// An item of an alternative, once it is known which groups have types.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub id: PartId,
    pub kind: PartKind,
    pub repeat: Repeat,
    /// Whether its `*` is `*?`.
    pub is_lazy: bool,
    /// The flags that it changes.
    pub flags: Flags,
    pub span: Span,
    pub request: FieldRequest,
    /// The index of the field that gets its value.
    pub field: Option<usize>,
}

/// What a part matches.
#[derive(Clone, Debug)]
pub(crate) enum PartKind {
    /// One token, a choice of literals, or what `~(...)` leaves.
    Tokens(Vec<Leaf>),
    Set(SetId),
    Condition(Condition),
    Rule(RuleId),
    Group(GroupId),
    /// A group whose fields are those of the alternative around it.
    Branches(Vec<(Vec<Part>, Span)>),
}

/// One of the tokens that a part may be.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    pub token: TokenId,
    pub span: Span,
    /// The conditions before it, and those after it, each with its place.
    pub conditions: [Vec<(Condition, Span)>; 2],
}

impl Leaf {
    pub fn new(token: TokenId, span: Span) -> Self {
        Self { token, span, conditions: Default::default() }
    }
}

/// The field that a part asks for.
#[derive(Clone, Debug)]
pub(crate) enum FieldRequest {
    /// The one of this label, which other parts may share.
    Label(Text),
    /// One of its own, with this default name.
    Default(String),
    /// None, unless the tree could then not tell what the input was. `","?` gets one, of this name.
    IfNeeded(String),
    /// None in any case, as it is a condition or has `_:`.
    Never,
    /// None, as its branches ask for their own.
    Nothing,
}

impl Plan {
    /// Whether any of its items has a label.
    pub(crate) fn has_label(&self) -> bool {
        fn any(parts: &[Part]) -> bool {
            parts.iter().any(|part| match &part.kind {
                PartKind::Branches(branches) => branches.iter().any(|(own, _)| any(own)),
                _ => matches!(part.request, FieldRequest::Label(_)),
            })
        }
        any(&self.parts)
    }

    /// The origin of the item at a place in this alternative.
    pub(crate) fn at(&self, span: Span) -> Origin {
        Origin { rule: self.origin.rule, span }
    }
}

impl Shape {
    /// The type of the values that a part gives. `None` for branches and conditions.
    pub(crate) fn value_type(&self, kind: &PartKind) -> Option<ValueType> {
        match *kind {
            PartKind::Tokens(_) | PartKind::Set(_) => Some(ValueType::Token),
            PartKind::Rule(rule) => Some(ValueType::Type(self.rules[rule].makes)),
            PartKind::Group(group) => Some(ValueType::Type(self.groups[group].makes)),
            PartKind::Branches(_) | PartKind::Condition(_) => None,
        }
    }

    /// Whether values of this type are small enough to be held by value.
    pub fn is_by_value(&self, value_type: ValueType) -> bool {
        match value_type {
            ValueType::Token => true,
            ValueType::Type(id) => self.types[id].form == Form::Plain,
        }
    }

    /// Whether a type has the parameter `'a`.
    pub fn has_lifetime(&self, id: TypeId) -> bool {
        let mut fields = self.types[id].variants.iter().flat_map(|variant| &variant.fields);
        fields.any(|f| {
            f.count == Count::List
                || f.value_type == ValueType::Token
                || !self.is_by_value(f.value_type)
        })
    }

    /// The name of the variant that a plan builds.
    pub fn variant_name(&self, plan: PlanId) -> Option<&str> {
        let plan = &self.plans[plan];
        Some(&self.types[plan.makes].variants[plan.variant?].name)
    }
}
