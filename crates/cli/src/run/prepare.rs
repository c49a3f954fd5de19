//! The work before a run that takes long enough to need a progress bar.

use generator::{Card, Options};
use indicatif::{ProgressBar, ProgressStyle};

/// Works out the card's one-loop tables, if it needs any that are not shipped.
pub(super) fn with_progress_bar(card: &Card, options: &Options) -> anyhow::Result<()> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} one-loop values, {eta} left")?;
    let mut bar = None;
    card.prepare(options, |done, all| {
        let bar = bar.get_or_insert_with(|| {
            crate::complain("note", "working out the one-loop correction for these settings");
            ProgressBar::new(all).with_style(style.clone())
        });
        bar.set_position(done);
    })?;
    bar.inspect(ProgressBar::finish_and_clear);
    Ok(())
}
