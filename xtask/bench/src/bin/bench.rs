//! The benchmark's command. It keeps the system's allocator, so that nothing taxes timed runs.

use clap::Parser;

fn main() -> anyhow::Result<()> {
    ll1gen_bench::run(&ll1gen_bench::Options::parse())
}
