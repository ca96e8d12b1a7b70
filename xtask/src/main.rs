//! demo-lang.

fn main() {}
