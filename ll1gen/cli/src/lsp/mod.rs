//! The language server for `.ll1` files.
//!
//! One thread owns all state and answers from the syntax alone, which is quick and works while a
//! file has mistakes. What needs the generator runs on threads of its own, and comes back as an
//! `Event`.

mod checks;
mod client;
mod completion;
mod diagnostics;
mod directives;
mod event;
mod hover;
mod index;
mod input;
mod lines;
mod markup;
mod navigation;
mod rename;
mod requests;
mod semantic_tokens;
mod server;
mod snapshot;
mod symbols;
mod uri;
mod workspace;

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::mpsc;

use server::Server;

/// Serves the client on standard input until it says `exit` or goes away.
///
/// Says whether the client asked to shut down first, as the protocol wants.
pub fn serve(out: &mut dyn Write) -> io::Result<bool> {
    let (sender, events) = mpsc::channel();
    let mut server = Server::new(sender.clone());
    std::thread::spawn(move || input::read_messages(io::stdin().lock(), &sender));
    for event in events {
        let flow = server.handle(event);
        for message in server.take_messages() {
            let body = message.to_string();
            write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
            out.flush()?;
        }
        if let ControlFlow::Break(was_shut_down) = flow {
            return Ok(was_shut_down);
        }
    }
    unreachable!("the server holds a sender, so the events never end")
}
