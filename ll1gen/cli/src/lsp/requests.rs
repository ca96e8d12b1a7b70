//! What the server can do, and which module answers each request.

use std::sync::mpsc::Sender;

use gen_lsp_types::{self as lsp, LspRequestMethod as Method};
use lsp_server::{ErrorCode, Request, RequestId, Response};

use super::checks::Checks;
use super::client::Client;
use super::event::{Event, Panicked, guarded, in_background};
use super::snapshot::File;
use super::workspace::Workspace;
use super::{completion, diagnostics, hover, navigation, rename, semantic_tokens, symbols};

pub struct Context<'a> {
    pub client: &'a Client,
    pub workspace: &'a Workspace,
    pub checks: &'a Checks,
    pub events: &'a Sender<Event>,
}

pub fn capabilities(client: &Client) -> lsp::ServerCapabilities {
    let sync = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        // With whole texts, one lost message does not spoil all later ones.
        change: Some(lsp::TextDocumentSyncKind::Full),
        save: Some(true.into()),
        ..Default::default()
    };
    let colours = lsp::SemanticTokensOptions {
        legend: semantic_tokens::legend(),
        full: Some(true.into()),
        ..Default::default()
    };
    let rename = lsp::RenameOptions { prepare_provider: Some(true), ..Default::default() };
    let folders = lsp::WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(true.into()),
    };
    lsp::ServerCapabilities {
        text_document_sync: Some(sync.into()),
        code_action_provider: Some(client.takes_code_action_literals.into()),
        completion_provider: Some(lsp::CompletionOptions {
            trigger_characters: Some(["%", "&", "/"].map(String::from).into()),
            ..Default::default()
        }),
        definition_provider: Some(true.into()),
        document_formatting_provider: Some(true.into()),
        document_highlight_provider: Some(true.into()),
        document_symbol_provider: Some(true.into()),
        hover_provider: Some(true.into()),
        references_provider: Some(true.into()),
        rename_provider: Some(if client.prepares_renames { rename.into() } else { true.into() }),
        semantic_tokens_provider: Some(colours.into()),
        workspace: Some(lsp::WorkspaceOptions {
            workspace_folders: Some(folders),
            ..Default::default()
        }),
        workspace_symbol_provider: Some(true.into()),
        ..Default::default()
    }
}

/// Whether the answer is about closed files too. Not every editor tells when those change.
pub fn needs_the_disk(method: &Method<'_>) -> bool {
    matches!(
        method,
        Method::TextDocumentDefinition
            | Method::TextDocumentReferences
            | Method::TextDocumentRename
            | Method::WorkspaceSymbol
    )
}

/// `None` if the response comes later, as an event.
pub fn respond(context: &Context<'_>, request: Request) -> Option<Response> {
    let Context { client, workspace, .. } = *context;
    let file = |document: &lsp::TextDocumentIdentifier| {
        workspace.file(&document.uri).ok_or_else(|| {
            format!("{} is neither open nor a grammar of the workspace", document.uri)
        })
    };
    let place = |at: &lsp::TextDocumentPositionParams| {
        file(&at.text_document).map(|file| (file, at.position))
    };
    Some(match Method::from(request.method.as_str()) {
        Method::TextDocumentDefinition => answer::<lsp::DefinitionRequest>(request, |params| {
            let (file, position) = place(&params.text_document_position_params)?;
            let found = navigation::definition(workspace, file, position);
            Ok((!found.is_empty()).then(|| lsp::Definition::from(found).into()))
        }),
        Method::TextDocumentReferences => answer::<lsp::ReferencesRequest>(request, |params| {
            let (file, position) = place(&params.text_document_position_params)?;
            Ok(navigation::references(
                workspace,
                file,
                position,
                params.context.include_declaration,
            ))
        }),
        Method::TextDocumentDocumentHighlight => {
            answer::<lsp::DocumentHighlightRequest>(request, |params| {
                let (file, position) = place(&params.text_document_position_params)?;
                Ok(navigation::highlights(file, position))
            })
        }
        Method::TextDocumentPrepareRename => {
            answer::<lsp::PrepareRenameRequest>(request, |params| {
                let (file, position) = place(&params.text_document_position_params)?;
                Ok(Some(rename::prepare(file, position)?.into()))
            })
        }
        Method::TextDocumentRename => answer::<lsp::RenameRequest>(request, |params| {
            let (file, position) = place(&params.text_document_position_params)?;
            rename::rename(workspace, file, position, &params.new_name).map(Some)
        }),
        Method::TextDocumentCompletion => answer::<lsp::CompletionRequest>(request, |params| {
            let (file, position) = place(&params.text_document_position_params)?;
            Ok(Some(completion::complete(file, position, client).into()))
        }),
        Method::TextDocumentDocumentSymbol => {
            answer::<lsp::DocumentSymbolRequest>(request, |params| {
                let (file, kinds) = (file(&params.text_document)?, &client.document_symbol_kinds);
                Ok(Some(match client.takes_nested_symbols {
                    true => symbols::outline(file, kinds).into(),
                    false => symbols::flat_outline(file, kinds).into(),
                }))
            })
        }
        Method::WorkspaceSymbol => answer::<lsp::WorkspaceSymbolRequest>(request, |params| {
            Ok(Some(
                symbols::search(workspace, &params.query, &client.workspace_symbol_kinds).into(),
            ))
        }),
        Method::TextDocumentSemanticTokensFull => {
            answer::<lsp::SemanticTokensRequest>(request, |params| {
                let data = semantic_tokens::tokens(file(&params.text_document)?, client);
                Ok(Some(lsp::SemanticTokens { result_id: None, data }))
            })
        }
        Method::TextDocumentFormatting => {
            answer::<lsp::DocumentFormattingRequest>(request, |params| {
                Ok(formatting(file(&params.text_document)?))
            })
        }
        Method::TextDocumentCodeAction => answer::<lsp::CodeActionRequest>(request, |params| {
            Ok(Some(code_actions(context, file(&params.text_document)?, &params)))
        }),
        Method::TextDocumentHover => return hover_in_background(context, request),
        other => refusal(request.id, ErrorCode::MethodNotFound, &format!("unknown method {other}")),
    })
}

/// Reads a request's parameters, and makes a response of what `handler` gives, or of why it fails.
fn answer<R: lsp::Request>(
    Request { id, params, .. }: Request,
    handler: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Response {
    match serde_json::from_value(params).map(|params| guarded(|| handler(params))) {
        Ok(Ok(Ok(result))) => Response::new_ok(id, result),
        Ok(Ok(Err(reason))) => refusal(id, ErrorCode::RequestFailed, &reason),
        Ok(Err(Panicked)) => refusal(id, ErrorCode::InternalError, Panicked::MESSAGE),
        Err(error) => refusal(id, ErrorCode::InvalidParams, &error.to_string()),
    }
}

pub fn refusal(id: RequestId, code: ErrorCode, reason: &str) -> Response {
    Response::new_err(id, code as i32, reason.into())
}

/// A rule's type needs the lexer's automaton too, which may take long to build.
fn hover_in_background(context: &Context<'_>, request: Request) -> Option<Response> {
    let document = request.params["textDocument"]["uri"].as_str().map(lsp::Uri::from);
    let Some((snapshot, id)) = document.and_then(|uri| context.workspace.grammar_of(&uri)) else {
        return Some(answer::<lsp::HoverRequest>(request, |_| Ok(None)));
    };
    let (snapshot, earlier) = (snapshot.clone(), context.checks.last_written(snapshot));
    let markup = context.client.hover_markup;
    in_background(context.events, move || {
        Event::Answered(answer::<lsp::HoverRequest>(request, |params| {
            let file = snapshot.file(&id).expect("the document is part of its grammar");
            Ok(hover::hover(file, params.text_document_position_params.position, earlier, markup))
        }))
    });
    None
}

/// `None` for a file with mistakes in its syntax, which the diagnostics show.
fn formatting(file: File<'_>) -> Option<Vec<lsp::TextEdit>> {
    let new_text = crate::format::format(file.text())?;
    let edit = lsp::TextEdit { range: file.range(file.span()), new_text };
    Some(Vec::from_iter((edit.new_text != file.text()).then_some(edit)))
}

fn code_actions(
    context: &Context<'_>,
    file: File<'_>,
    params: &lsp::CodeActionParams,
) -> Vec<lsp::CodeActionResponse> {
    let has_fixes =
        |kind| matches!(kind, &lsp::CodeActionKind::Empty | &lsp::CodeActionKind::QuickFix);
    let is_wanted = params.context.only.as_ref().is_none_or(|kinds| kinds.iter().any(has_fixes));
    if !is_wanted || !context.client.takes_code_action_literals {
        return Vec::new();
    }
    let mut actions: Vec<lsp::CodeAction> = Vec::new();
    for snapshot in context.workspace.grammars_with(file.id) {
        let Some(found) = context.checks.diagnostics(snapshot) else { continue };
        for action in diagnostics::quick_fixes(file, params.range, snapshot, found, context.client)
        {
            if actions.iter().all(|other| other.edit != action.edit) {
                actions.push(action);
            }
        }
    }
    actions.into_iter().map(Into::into).collect()
}
