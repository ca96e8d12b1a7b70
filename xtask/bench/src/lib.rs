//! Times parsers against one another, after checking that they build the same trees.
//!
//! To add a contestant, add a line to `contestants::ALL`. To add a language, add a variant to
//! `workloads::Language` and its inputs to `workloads::offered`.

mod agreement;
mod contestants;
mod digest;
mod heap;
mod one_off;
mod options;
mod plan;
mod report;
mod timing;
mod typing;
mod workloads;

pub use heap::print_peaks;
pub use options::Options;

use anyhow::{Result, ensure};
use plan::Race;
use report::Standings;
use std::io::{Write, stdout};

/// Does what the command line asks, and prints the report.
pub fn run(options: &Options) -> Result<()> {
    if let Some(times) = options.repeat {
        return repeat(&plan::races(options)?, times);
    }
    ensure!(
        !cfg!(debug_assertions),
        "times of a debug build mean nothing: pass `--release` to cargo"
    );

    let out = &mut stdout().lock();
    if options.typing {
        timing::settle_allocator();
        return typing::print(out, options);
    }
    if options.contestants.is_empty() && !options.scaling {
        one_off::print(out)?;
    }
    let races = plan::races(options)?;
    for race in &races {
        eprintln!("checking {}", race.workload.name);
        agreement::check(race)?;
    }
    eprintln!("measuring the heap");
    let peaks = heap::peaks(&races)?;

    report::method(out, options.rounds())?;
    timing::settle_allocator();
    let mut all = Vec::new();
    for (race, peaks) in races.iter().zip(peaks) {
        let standings = Standings::new(race, timing::measure(race, options.rounds())?, peaks);
        if options.scaling {
            eprintln!("timed {}", race.workload.name);
        } else {
            report::workload(out, &standings)?;
        }
        all.push(standings);
    }
    if options.scaling {
        report::scaling(out, &all)?;
    } else {
        report::means(out, &all)?;
    }
    Ok(out.flush()?)
}

/// Runs contestants with no check and no clock, for a profiler.
fn repeat(races: &[Race], times: u32) -> Result<()> {
    for race in races {
        for contestant in &race.contestants {
            timing::run_passes(contestant, &race.workload, times)?;
        }
    }
    Ok(())
}
