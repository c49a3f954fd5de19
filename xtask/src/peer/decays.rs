//! The cost of matched decays, and that of photons beside Vincia's.

use anyhow::Result;

use super::bench::{Bench, SHOWER_ONLY, vincia};
use super::rounds::{Rounds, Target};
use crate::validate::decays::events::{self, Z, light};
use crate::validate::merging::samples::Samples;

const EVENTS: u32 = 200_000;

pub(super) fn compare(bench: &Bench) -> Result<()> {
    let mut samples = Samples::new(bench.folder.path(), (EVENTS.into(), 1));
    samples.write("tops", "", |rng| Ok(Some(events::tops(rng))))?;
    samples
        .write("muons", "", |rng| Ok(Some(events::two_body((23, Z), [13, -13].map(light), rng))))?;
    let time = |file: &str, key: &str| {
        let keys = format!("--set process.kind=lhe --set process.file=@/{file}.lhe --set {key}");
        bench.time(EVENTS, 1, &format!("{SHOWER_ONLY} {keys}"))
    };
    let rounds = Rounds::measure(|rounds| {
        rounds.note("matched", time("tops", "matching.decays=true")?);
        rounds.note("unmatched", time("tops", "matching.decays=false")?);
        rounds.note(
            "photons",
            time("muons", "shower.photons=all")? - time("muons", "shower.photons=none")?,
        );
        rounds.note("vincia", vincia("z-photons", 30_000, &[])?);
        Ok(())
    })?;
    rounds.print("tt̄ with matched decays / without", ["matched", "unmatched"], Target::AtMost(1.2));
    rounds.print("Vincia's photons in Z → μμ / ours", ["vincia", "photons"], Target::AtLeast(8.0));
    Ok(())
}
