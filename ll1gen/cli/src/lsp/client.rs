//! What the client has said that it can take. Where it says nothing, it gets the protocol's basics.

use serde_json::Value;

use super::markup::Markup;

/// Read from plain JSON, as editors differ in how they write the capabilities that we do not need.
#[derive(Clone, Debug, Default)]
pub struct Client {
    /// Whether it will tell of changes on the disk, if asked.
    pub watches_files: bool,
    pub prepares_renames: bool,
    pub takes_code_action_literals: bool,
    pub takes_preferred_actions: bool,
    pub takes_related_information: bool,
    pub takes_diagnostic_tags: bool,
    pub takes_nested_symbols: bool,
    pub document_symbol_kinds: Kinds,
    pub workspace_symbol_kinds: Kinds,
    pub completion_kinds: Kinds,
    pub hover_markup: Markup,
    pub completion_markup: Markup,
    pub token_types: Listed,
    pub token_modifiers: Listed,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let (workspace, document) = (&capabilities["workspace"], &capabilities["textDocument"]);
        let [actions, completion, diagnostics, symbols, tokens] =
            ["codeAction", "completion", "publishDiagnostics", "documentSymbol", "semanticTokens"]
                .map(|feature| &document[feature]);
        Self {
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            prepares_renames: document["rename"]["prepareSupport"] == true,
            takes_code_action_literals: actions["codeActionLiteralSupport"].is_object(),
            takes_preferred_actions: actions["isPreferredSupport"] == true,
            takes_related_information: diagnostics["relatedInformation"] == true,
            takes_diagnostic_tags: diagnostics["tagSupport"].is_object(),
            takes_nested_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            document_symbol_kinds: Kinds::new(&symbols["symbolKind"]),
            workspace_symbol_kinds: Kinds::new(&workspace["symbol"]["symbolKind"]),
            completion_kinds: Kinds::new(&completion["completionItemKind"]),
            hover_markup: Markup::new(&document["hover"]["contentFormat"]),
            completion_markup: Markup::new(&completion["completionItem"]["documentationFormat"]),
            token_types: Listed(tokens["tokenTypes"].as_array().cloned()),
            token_modifiers: Listed(tokens["tokenModifiers"].as_array().cloned()),
        }
    }
}

/// The kinds of symbol, or of completion item, that a client lists. Each knows the first 18.
#[derive(Clone, Debug, Default)]
pub struct Kinds(Vec<Value>);

impl Kinds {
    fn new(capability: &Value) -> Self {
        Self(capability["valueSet"].as_array().cloned().unwrap_or_default())
    }

    /// `newer` if the client lists it, or else `basic`, which is one of the first 18.
    pub fn choose<K: Copy + Into<u32>>(&self, newer: K, basic: K) -> K {
        if self.0.contains(&Value::from(newer.into())) { newer } else { basic }
    }
}

/// The types, or the modifiers, of semantic tokens that a client lists, if it has such a list.
#[derive(Clone, Debug, Default)]
pub struct Listed(Option<Vec<Value>>);

impl Listed {
    pub fn allows(&self, name: &str) -> bool {
        self.0.as_ref().is_none_or(|listed| listed.iter().any(|own| own == name))
    }
}
