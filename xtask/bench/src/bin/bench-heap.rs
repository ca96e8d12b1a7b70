//! Counts the heap for `bench`, which starts it with its own arguments.

use clap::Parser;
use peakmem_alloc::PeakMemAlloc;
use std::alloc::System;

#[global_allocator]
static ALLOCATOR: PeakMemAlloc<System> = PeakMemAlloc::system();

fn main() -> anyhow::Result<()> {
    ll1gen_bench::print_peaks(&ll1gen_bench::Options::parse(), &ALLOCATOR)
}
