//! How an event from elsewhere goes into the shower: from its scale, matched, with POWHEG's veto, or merged.

use card::{StartAt, Values};
use formats::lhe::{self, Record};
use kinematics::Event;
use matching::{Merging, PowhegVeto};
use rand::Rng;
use shower::{Hook, Shower, Start};

use crate::input;

/// An event from elsewhere.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub(crate) event: &'a Event,
    /// What its file names as the start of its shower, in place of its scale.
    start: Option<lhe::Start>,
    factorisation: f64,
}

/// Where an event's hard jets come from.
#[derive(Clone, Copy, Default)]
pub(crate) enum Jets {
    /// From the event itself, or from the plain shower.
    #[default]
    AsGiven,
    /// The first one is matched, or was to be and could not.
    Matched(bool),
    Merged(Judged),
}

/// What a merging has made of an event.
#[derive(Clone, Copy)]
pub(crate) struct Judged {
    pub(crate) extra_partons: usize,
    pub(crate) is_vetoed: bool,
    pub(crate) has_born_state: bool,
}

impl<'a> From<&'a Record> for Given<'a> {
    fn from(Record { event, start, factorisation, .. }: &'a Record) -> Self {
        Self { event, start: *start, factorisation: factorisation.unwrap_or(event.scale) }
    }
}

impl<'a> From<&'a Event> for Given<'a> {
    fn from(event: &'a Event) -> Self {
        let factorisation = if event.hard_scale > 0.0 { event.hard_scale } else { event.scale };
        Self { event, start: None, factorisation }
    }
}

impl Given<'_> {
    /// Hands a copy to the shower, in the memory of `event`. It gets a named weight for each variation.
    pub(super) fn submit(
        self,
        values: &Values,
        event: &mut Event,
        shower: &mut Shower,
        hook: Option<&mut dyn Hook>,
        rng: &mut impl Rng,
    ) -> Result<Jets, String> {
        event.clone_from(self.event);
        input::prepare(event)?;
        if values.photons().is_some() {
            input::leptons::put_on_shell(&mut event.particles)?;
        }
        let variations = shower.settings().variations.len();
        event.named_weights.resize(event.named_weights.len() + variations, event.weight);
        if let Some(merging) = values.merging().map_err(|error| error.to_string())? {
            return self.submit_merged(&merging, event, shower, rng).map(Jets::Merged);
        }
        let scale = self.start.map_or(self.event.scale, |named| named.pt);
        let holds_in_decays = self.start.is_some_and(|named| named.holds_in_decays);
        let mut first_jet = values.first_jet(event).filter(|_| !holds_in_decays);
        let jets = if values.matching.tree > 0 {
            Jets::Matched(first_jet.is_some())
        } else {
            Jets::AsGiven
        };
        let submitted = match values.process.start {
            _ if first_jet.is_some() => shower.submit_with_hook(
                event,
                Start::PhaseSpace,
                first_jet.as_mut().map(|its| its as _),
                rng,
            ),
            StartAt::Auto | StartAt::Powheg if holds_in_decays => {
                shower.submit_with_hook(event, shower_start(StartAt::Scalup, scale), hook, rng)
            }
            StartAt::Powheg if scale <= 0.0 => {
                return Err(
                    "it has no scale, and so does not say what POWHEG's veto must stop".into()
                );
            }
            StartAt::Powheg => {
                let decays = values.process.powheg_decays.unwrap_or_default();
                let veto = &mut PowhegVeto::new(event, scale, decays);
                shower.submit_with_hook(event, Start::PhaseSpace, Some(veto), rng)
            }
            start => shower.submit_with_hook(event, shower_start(start, scale), hook, rng),
        };
        submitted.map(|()| jets).map_err(|error| error.to_string())
    }

    fn submit_merged(
        self,
        merging: &Merging,
        event: &mut Event,
        shower: &mut Shower,
        rng: &mut impl Rng,
    ) -> Result<Judged, String> {
        let weighed = merging.weigh(event, self.factorisation, shower, rng);
        let mut merged = weighed.map_err(|error| error.to_string())?;
        let (central, varied) = (merged.weights()[0], &merged.weights()[1..]);
        let own = std::iter::repeat_n(&central, event.named_weights.len() - varied.len());
        event
            .named_weights
            .iter_mut()
            .zip(own.chain(varied))
            .for_each(|(weight, its)| *weight *= its);
        event.weight *= central;
        event.hard_scale = merged.born_scale().unwrap_or(event.hard_scale);
        let submitted = shower.submit_with_hook(event, merged.start(), Some(&mut merged), rng);
        submitted.map_err(|error| error.to_string())?;
        Ok(Judged {
            extra_partons: merged.extra_partons(),
            is_vetoed: merged.is_vetoed(),
            has_born_state: merged.is_complete(),
        })
    }
}

/// Where the shower starts in an event with this SCALUP. One that is not positive says nothing.
pub(super) fn shower_start(wanted: StartAt, scalup: f64) -> Start {
    match wanted {
        StartAt::Auto if scalup > 0.0 => Start::PtExceptDecays(scalup),
        StartAt::Scalup if scalup > 0.0 => Start::Pt(scalup),
        _ => Start::PhaseSpace,
    }
}
