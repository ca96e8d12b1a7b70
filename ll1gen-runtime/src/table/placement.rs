//! What each action does with its parts, as far as that tells which field a child fills.

/// What an action does with its parts. A part holds nodes, and the tokens that were kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Placement {
    /// Makes the node of a rule or of a group.
    Fill {
        /// Whether it is a rule's.
        is_rule: bool,
        /// A struct has none.
        variant: Option<String>,
        /// By part: the field that gets what it holds.
        fields: Vec<Option<Field>>,
    },
    /// Ends an alternative with `=> _`, which has so many parts.
    Pass(usize),
    /// Makes so many parts, and says where each of the old ones goes.
    Deal(Vec<usize>, usize),
    /// Keeps the token that is its one part.
    Keep,
    /// Forgets the node in its one part.
    Drop,
}

/// The field of one part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// As in the AST, without `r#`.
    pub name: String,
    /// Whether it takes the one token that is the part, and not what was kept. The `"b"` of
    /// `("a" x:item | "b")` stands in the part of `x`, but does not fill it.
    pub is_token: bool,
}

/// Comes before a field that `is_token`.
const TOKEN: &str = "$";

/// Stands for no name in a table's text.
const NONE: &str = "_";

impl Placement {
    /// Whether it ends a group that names no field. Its parts then fill the field that it does.
    pub(crate) fn is_nameless_group(&self) -> bool {
        matches!(self, Self::Fill { is_rule: false, fields, .. } if fields.iter().all(Option::is_none))
    }

    /// What a table's text says of it. There is no need to say that parts are joined.
    #[must_use]
    pub fn words(&self) -> Option<Vec<String>> {
        let (verb, rest) = match self {
            Self::Fill { is_rule, variant, fields } => {
                let word =
                    |field: &Field| [if field.is_token { TOKEN } else { "" }, &field.name].concat();
                let fields = fields.iter().map(|field| field.as_ref().map(word));
                let names = [variant.clone()].into_iter().chain(fields);
                let names = names.map(|name| name.unwrap_or_else(|| NONE.into()));
                (if *is_rule { "builds" } else { "groups" }, names.collect())
            }
            Self::Pass(_) | Self::Deal(_, 1) => return None,
            Self::Deal(targets, _) => ("deals", targets.iter().map(usize::to_string).collect()),
            Self::Keep => ("keeps", Vec::new()),
            Self::Drop => ("drops", Vec::new()),
        };
        Some([vec![verb.to_owned()], rest].concat())
    }

    /// Reads those words, for an action that makes `gives` parts.
    pub(super) fn read(words: &[&str], gives: usize) -> Option<Self> {
        let name = |&word: &&str| (word != NONE).then(|| word.to_owned());
        let field = |word: String| Field {
            name: word.trim_start_matches(TOKEN).into(),
            is_token: word.starts_with(TOKEN),
        };
        Some(match words {
            [verb @ ("builds" | "groups"), variant, fields @ ..] => Self::Fill {
                is_rule: *verb == "builds",
                variant: name(variant),
                fields: fields.iter().map(|word| name(word).map(field)).collect(),
            },
            ["deals", targets @ ..] => {
                let target = |word: &&str| word.parse().ok().filter(|&target| target < gives);
                Self::Deal(targets.iter().map(target).collect::<Option<_>>()?, gives)
            }
            ["keeps"] => Self::Keep,
            ["drops"] => Self::Drop,
            _ => return None,
        })
    }
}
