//! Decides from the command line who runs on what.

use crate::contestants::{self, Contestant};
use crate::options::Options;
use crate::workloads::{self, Source, Workload};
use anyhow::{Result, ensure};

/// A workload and the contestants that run on it, of which there is at least one.
pub struct Race {
    pub workload: Workload,
    pub contestants: Vec<Contestant>,
}

/// The chosen workloads that a chosen contestant reads. Only these are read or generated.
pub fn races(options: &Options) -> Result<Vec<Race>> {
    let sources = workloads::offered(options)?;
    let known = contestants::ALL.iter().map(|contestant| contestant.name);
    check_names("contestant", &options.contestants, known)?;
    check_names("workload", &options.workloads, sources.iter().flat_map(Source::names))?;

    let mut races = Vec::new();
    for source in sources {
        let contestants: Vec<_> = contestants::ALL
            .iter()
            .filter(|contestant| contestant.language == source.language)
            .filter(|contestant| wants_contestant(options, contestant.name))
            .copied()
            .collect();
        if wants_workload(options, &source) && !contestants.is_empty() {
            races.push(Race { workload: source.load()?, contestants });
        }
    }
    ensure!(!races.is_empty(), "no chosen contestant reads a chosen workload");
    Ok(races)
}

fn wants_contestant(options: &Options, name: &str) -> bool {
    if options.contestants.is_empty() {
        return !(options.scaling && contestants::MEMORY_HUNGRY.contains(&name));
    }
    options.contestants.iter().any(|wanted| wanted == name)
}

fn wants_workload(options: &Options, source: &Source) -> bool {
    let wanted = &options.workloads;
    wanted.is_empty() || wanted.iter().any(|name| source.names().contains(&name.as_str()))
}

fn check_names<'a>(
    what: &str,
    wanted: &[String],
    all: impl Iterator<Item = &'a str>,
) -> Result<()> {
    let known = Vec::from_iter(all.collect::<std::collections::BTreeSet<_>>());
    for name in wanted {
        ensure!(
            known.contains(&name.as_str()),
            "there is no {what} {name:?}; choose from {}",
            known.join(", ")
        );
    }
    Ok(())
}
