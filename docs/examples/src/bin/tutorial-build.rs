//! The `build.rs` that the page shows.

include!(concat!(env!("OUT_DIR"), "/tutorial/build.rs"));
