//! `yagi report`.

use std::fs::File;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, ensure};
use generator::{OutputFolder, Results};
use report::{Data, Report};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The folders of the runs; ratios are to the first
    #[arg(value_name = "DIR", required = true)]
    runs: Vec<PathBuf>,
    /// Histograms, or measured points that are normalised to unit area
    #[arg(long, value_name = "FILE.yoda")]
    data: Option<PathBuf>,
    /// Which histogram of the data is which observable, such as thrust=d54-x01-y01
    #[arg(long, value_name = "OBSERVABLE=PATH", requires = "data")]
    map: Vec<String>,
    /// The page to write
    #[arg(long, value_name = "FILE.html", default_value = "report.html")]
    out: PathBuf,
}

pub(crate) fn overlay(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let is_page = arguments.out.extension().is_some_and(|ending| {
        ["html", "htm"].iter().any(|known| ending.eq_ignore_ascii_case(known))
    });
    ensure!(is_page, "{}: the name of the page must end in .html", arguments.out.display());
    let runs =
        arguments.runs.iter().map(|path| Ok((path.display().to_string(), Results::read(path)?)));
    let runs = runs.collect::<anyhow::Result<Vec<_>>>()?;
    let mut report = Report::new(runs.iter().map(|(label, results)| (label.as_str(), results)));
    if let Some(path) = &arguments.data {
        let label = path.file_name().unwrap_or_default().to_string_lossy();
        let read = || {
            let objects = formats::yoda::read_objects(File::open(path)?)?;
            anyhow::Ok(Data::from_objects(&label, &objects, &arguments.map)?)
        };
        report = report.with_data(read().with_context(|| path.display().to_string())?);
    }
    OutputFolder::write(&arguments.out, &report.to_html())?;
    crate::say(&format!("wrote {}", arguments.out.display()));
    Ok(ExitCode::SUCCESS)
}
