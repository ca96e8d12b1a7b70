//! The JavaScript parser.
