//! Checks grammars in the background, and tells the client what is found in their current text.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use std::sync::mpsc::Sender;

use gen_lsp_types::{PublishDiagnosticsParams, Uri};
use ll1gen::internal::{Analysis, Diagnostic, Severity, Written, analyse_files};

use super::client::Client;
use super::diagnostics::to_protocol;
use super::event::{Event, Panicked, guarded, in_background};
use super::snapshot::{FileId, Snapshot};
use super::workspace::Workspace;

/// A check cannot be stopped. With two at once, undoing an edit that made a grammar slow to check
/// has its answer at once, and typing still starts no flood of threads.
const MAX_RUNNING_PER_GRAMMAR: usize = 2;

#[derive(Debug, Default)]
pub struct Checks {
    running: Vec<Arc<Snapshot>>,
    /// By outermost file: the last check to end while its text was current.
    finished: BTreeMap<FileId, Check>,
    /// By outermost file: the last text whose names and types were in order.
    last_written: BTreeMap<FileId, Arc<Written>>,
    /// What the client was last told of each file.
    published: HashMap<Uri, PublishDiagnosticsParams>,
}

#[derive(Debug)]
struct Check {
    snapshot: Arc<Snapshot>,
    /// The errors and warnings.
    diagnostics: Vec<Diagnostic>,
}

impl Checks {
    /// Starts a check of each open grammar whose current text has none.
    pub fn start(&mut self, workspace: &Workspace, events: &Sender<Event>) {
        for snapshot in workspace.open_grammars() {
            let running = self.running.iter().filter(|other| other.root() == snapshot.root());
            if self.diagnostics(snapshot).is_some()
                || running.clone().any(|other| Arc::ptr_eq(other, snapshot))
                || running.count() == MAX_RUNNING_PER_GRAMMAR
            {
                continue;
            }
            self.running.push(snapshot.clone());
            let snapshot = snapshot.clone();
            in_background(events, move || {
                let analysis = guarded(|| Box::new(analyse_files(snapshot.files.clone(), None)));
                Event::Checked(snapshot, analysis)
            });
        }
        let is_open = |root: &FileId| workspace.open_grammars().any(|open| open.root() == root);
        self.finished.retain(|root, _| is_open(root));
        self.last_written.retain(|root, _| is_open(root));
    }

    /// Takes the outcome of a check, unless the text has changed since.
    pub fn finish(
        &mut self,
        workspace: &Workspace,
        snapshot: Arc<Snapshot>,
        outcome: Result<Box<Analysis>, Panicked>,
    ) {
        self.running.retain(|other| !Arc::ptr_eq(other, &snapshot));
        if !workspace.snapshots().any(|current| Arc::ptr_eq(current, &snapshot)) {
            return;
        }
        let (mut diagnostics, written) = match outcome {
            Ok(analysis) => (analysis.diagnostics, analysis.written),
            Err(Panicked) => (snapshot.files.mistakes(), None),
        };
        diagnostics.retain(|diagnostic| diagnostic.code.severity() != Severity::Note);
        let root = snapshot.root().clone();
        self.last_written.extend(written.map(|written| (root.clone(), Arc::new(written))));
        self.finished.insert(root, Check { snapshot, diagnostics });
    }

    /// The messages about just this text, if its check has ended.
    pub fn diagnostics(&self, snapshot: &Arc<Snapshot>) -> Option<&[Diagnostic]> {
        let check = self.finished.get(snapshot.root())?;
        Arc::ptr_eq(&check.snapshot, snapshot).then_some(&check.diagnostics)
    }

    pub fn last_written(&self, snapshot: &Snapshot) -> Option<Arc<Written>> {
        self.last_written.get(snapshot.root()).cloned()
    }

    /// What the client has yet to be told. A file waits for all grammars that it is part of.
    pub fn news(
        &mut self,
        workspace: &Workspace,
        client: &Client,
    ) -> Vec<PublishDiagnosticsParams> {
        let (mut current, mut waiting) = (HashMap::new(), Vec::new());
        for snapshot in workspace.open_grammars() {
            let Some(diagnostics) = self.diagnostics(snapshot) else {
                waiting.extend(snapshot.files().map(|file| file.uri));
                continue;
            };
            for file in snapshot.files() {
                let (uri, version) = (file.uri.clone(), workspace.version(file.id));
                let empty = PublishDiagnosticsParams { uri, version, diagnostics: Vec::new() };
                let listed = &mut current.entry(file.uri.clone()).or_insert(empty).diagnostics;
                let own =
                    diagnostics.iter().filter(|one| snapshot.file_at(one.span()).id == file.id);
                for diagnostic in own.map(|diagnostic| to_protocol(snapshot, diagnostic, client)) {
                    if !listed.contains(&diagnostic) {
                        listed.push(diagnostic);
                    }
                }
            }
        }
        current.retain(|uri, own| {
            let has_nothing_to_say = own.version.is_none() && own.diagnostics.is_empty();
            !waiting.contains(&uri) && !has_nothing_to_say
        });

        let is_gone = |uri: &Uri, _: &mut _| !current.contains_key(uri) && !waiting.contains(&uri);
        let gone = self.published.extract_if(is_gone);
        let mut news: Vec<_> = gone
            .map(|(uri, _)| PublishDiagnosticsParams {
                uri,
                version: None,
                diagnostics: Vec::new(),
            })
            .collect();
        for (uri, own) in current {
            if self.published.insert(uri, own.clone()).as_ref() != Some(&own) {
                news.push(own);
            }
        }
        news.sort_by(|a, b| a.uri.0.cmp(&b.uri.0));
        news
    }
}
