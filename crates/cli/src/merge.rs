//! `yagi merge`.

use std::path::PathBuf;
use std::process::ExitCode;

use generator::{OutputFolder, Results};

/// The exit code of a merge that was written, but lacks shards or a multiplicity.
const MISSING_RUNS: u8 = 3;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The folders of the runs
    #[arg(value_name = "DIR", required = true)]
    runs: Vec<PathBuf>,
    /// The folder for the merged results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(crate) fn merge(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    // Runs are read one at a time, so that a thousand shards need the memory of two.
    let (mut unreadable, mut current) = (None, None);
    let runs = arguments.runs.iter().map_while(|path| {
        current = Some(path);
        Results::read(path).map_err(|error| unreadable = Some(error)).ok()
    });
    let merged = Results::merge(runs);
    if let Some(error) = unreadable {
        return Err(error.into());
    }
    let merged = merged.map_err(|error| {
        anyhow::Error::from(error)
            .context(current.cloned().unwrap_or_default().display().to_string())
    })?;
    crate::publish(&merged, &OutputFolder::new(&arguments.out)?)?;
    Ok(if merged.lacks_runs() { ExitCode::from(MISSING_RUNS) } else { ExitCode::SUCCESS })
}
