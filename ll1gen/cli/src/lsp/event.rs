//! What the server's thread waits for, and work on other threads.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::Sender;

use ll1gen::internal::Analysis;
use lsp_server::{ErrorCode, Message, Response};
use serde_json::Value;

use super::snapshot::Snapshot;

/// As much as the main thread has, on which `ll1gen check` runs the same code.
const STACK_BYTES: usize = 8 << 20;

pub enum Event {
    Message(Message),
    /// The client sent something that is no message. The id is `null` if none can be read.
    Malformed {
        id: Value,
        code: ErrorCode,
        reason: String,
    },
    Disconnected,
    /// A check has ended.
    Checked(Arc<Snapshot>, Result<Box<Analysis>, Panicked>),
    /// A request was answered on another thread.
    Answered(Response),
}

/// A bug in ll1gen, which must not take the server down. Standard error has the details.
#[derive(Debug)]
pub struct Panicked;

impl Panicked {
    pub const MESSAGE: &str = "ll1gen has run into a bug of its own; its log says where";
}

/// Runs `work`, and survives a panic in it.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Panicked> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| Panicked)
}

/// Runs `work` on a new thread, and sends the event that it gives.
pub fn in_background(events: &Sender<Event>, work: impl FnOnce() -> Event + Send + 'static) {
    let events = events.clone();
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        // Nobody listens any more once the server has been told to exit.
        .spawn(move || _ = events.send(work()))
        .expect("the system has a thread to spare");
}
