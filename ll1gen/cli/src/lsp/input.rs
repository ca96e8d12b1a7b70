//! Reads the client's messages.
//!
//! `lsp_server` has a reader too, but that gives up for good at the first malformed message.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, from_value};

use super::event::Event;

/// The content of a message.
struct Body {
    bytes: Vec<u8>,
    /// Whether its header names no other encoding.
    is_utf8: bool,
}

/// Sends an event for each message, and one for the end of the input.
pub fn read_messages(mut input: impl BufRead, events: &Sender<Event>) {
    while let Ok(Some(body)) = next_body(&mut input) {
        if event(&body).is_some_and(|event| events.send(event).is_err()) {
            return;
        }
    }
    _ = events.send(Event::Disconnected);
}

/// Passes over anything before a `Content-Length`, so that stray bytes cost one message at most.
fn next_body(input: &mut impl BufRead) -> io::Result<Option<Body>> {
    let (mut line, mut length, mut is_utf8) = (Vec::new(), None, true);
    while input.read_until(b'\n', &mut line)? > 0 {
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = header.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if let Some((_, charset)) = header.split_once("charset=") {
            is_utf8 = charset.contains("utf-8") || charset.contains("utf8");
        } else if let (Some(length), "") = (length, header.trim()) {
            let mut bytes = Vec::new();
            input.take(length).read_to_end(&mut bytes)?;
            return Ok(Some(Body { bytes, is_utf8 }));
        }
        line.clear();
    }
    Ok(None)
}

/// `None` for a response. The server waits for none, and must never answer one.
fn event(body: &Body) -> Option<Event> {
    let text = without_lone_surrogates(&String::from_utf8_lossy(&body.bytes));
    let json: Value = match serde_json::from_str(&text) {
        Ok(json) => json,
        Err(error) => {
            let (code, reason) = (ErrorCode::ParseError, error.to_string());
            return Some(Event::Malformed { id: Value::Null, code, reason });
        }
    };
    let has = |key| json.get(key).is_some();
    if !has("method") && (has("result") || has("error")) {
        return None;
    }
    let id = json.get("id").filter(|id| id.is_number() || id.is_string()).cloned().into();
    Some(match message(json, body.is_utf8) {
        Ok(message) => Event::Message(message),
        Err(reason) => Event::Malformed { id, code: ErrorCode::InvalidRequest, reason },
    })
}

/// A request or a notification, or why it is neither.
fn message(json: Value, is_utf8: bool) -> Result<Message, String> {
    if !is_utf8 {
        return Err("the only encoding is UTF-8".into());
    }
    if json["jsonrpc"] != "2.0" {
        return Err(r#"a message is an object with "jsonrpc": "2.0""#.into());
    }
    // `Message` itself would take a request with a bad id for a notification.
    let message = match json.get("id") {
        Some(_) => from_value(json).map(Message::Request),
        None => from_value(json).map(Message::Notification),
    };
    message.map_err(|error| format!("the method or the id cannot be read: {error}"))
}

/// An editor's buffer can hold half of a surrogate pair, but a `String` cannot. U+FFFD takes its
/// place, and is one code unit too, so that positions stay right.
fn without_lone_surrogates(json: &str) -> String {
    let code_unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(backslash) = rest.find('\\') {
        mended += &rest[..backslash];
        rest = &rest[backslash..];
        let (length, replacement) = match (code_unit(rest), rest.get(6..).and_then(code_unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, None),
            (Some(0xD800..0xE000), _) => (6, Some("\u{FFFD}")),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended += replacement.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

#[test]
fn only_lone_surrogates_are_replaced() {
    let mended = without_lone_surrogates(r"\ud83d\ude00 \ud83d \ude00\n \\ud83d \");
    assert_eq!(mended, "\\ud83d\\ude00 \u{FFFD} \u{FFFD}\\n \\\\ud83d \\");
}
