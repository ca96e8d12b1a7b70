//! The `src/main.rs` that the page shows.

include!(concat!(env!("OUT_DIR"), "/tutorial/src/main.rs"));
