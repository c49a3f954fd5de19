//! `yagi card`.

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use generator::Card;

const SLURM_SCRIPT: &str = "submit.sh";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A shipped card, NAME.cmnd for the Pythia settings that go with it, or submit.sh for Slurm
    #[arg(default_value = "default")]
    name: String,
    /// Print the names of the shipped files
    #[arg(long, conflicts_with = "name")]
    list: bool,
    /// Print the card that `yagi run` chooses for these Les Houches files
    #[arg(long = "for", value_name = "FILE", num_args = 1.., conflicts_with_all = ["name", "list"])]
    files: Vec<PathBuf>,
    /// Override a key of that card
    #[arg(long, value_name = "KEY=VALUE", requires = "files")]
    set: Vec<String>,
}

pub(crate) fn card(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let text: String = if arguments.list {
        Card::shipped_names().chain([SLURM_SCRIPT]).flat_map(|name| [name, "\n"]).collect()
    } else if !arguments.files.is_empty() {
        Card::text_for(&arguments.files, &arguments.set)?
    } else if arguments.name == SLURM_SCRIPT {
        include_str!("../slurm/submit.sh").into()
    } else {
        Card::shipped(&arguments.name)?.into()
    };
    match std::io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may leave early, but a full disk must not pass for a whole card.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}
