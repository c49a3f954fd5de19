//! Which state of a hard process is its Born state. That follows from what it makes besides partons.

use kinematics::{Event, Flavour, Particle, Status};
use shower::Configuration;

use crate::MatchingError;

/// The hard process of an event, without the decays of what it makes.
#[derive(Clone, Copy)]
pub(super) struct HardProcess<'a> {
    lines: &'a [Particle],
    /// The resonance whose decay it is, if the event lists one.
    mother: Option<usize>,
}

/// What the Born states of a process have in common.
#[derive(Clone, Copy, Debug)]
pub(super) struct Born {
    /// Their final light partons.
    pub(super) partons: usize,
    /// Their light quarks and antiquarks, incoming and final, unless any number will do.
    quarks: Option<usize>,
}

impl<'a> HardProcess<'a> {
    pub(super) fn of(event: &'a Event) -> Self {
        Self { lines: &event.particles, mother: Particle::sole_resonance(&event.particles) }
    }

    pub(super) fn products(self) -> impl Iterator<Item = &'a Particle> + Clone {
        self.lines.iter().filter(move |line| {
            matches!(line.status, Status::Final | Status::Resonance)
                && line.resonance(self.lines) == self.mother
        })
    }

    pub(super) fn incoming_partons(self) -> usize {
        self.lines
            .iter()
            .filter(|it| it.status == Status::Incoming && it.flavour.is_parton())
            .count()
    }

    /// Its final light partons beyond those of its Born state.
    pub(super) fn extra_partons(self) -> Result<usize, MatchingError> {
        let partons = self.products().filter(|it| is_light(it)).count();
        let too_few = "its hard process has no partons that could have radiated";
        partons.checked_sub(self.born()?.partons).ok_or(MatchingError::Merging(too_few))
    }

    pub(super) fn born(self) -> Result<Born, MatchingError> {
        let others = self.products().filter(|it| !is_light(it));
        let is_higgs = |particle: &Particle| matches!(particle.flavour.pdg(), 25 | 35 | 36);
        let has_colour = others.clone().any(is_coloured);
        let (partons, quarks) = match (self.incoming_partons(), others.clone().count()) {
            (0, _) if has_colour => (0, Some(0)),
            (0, _) if self.mother.is_some_and(|line| is_higgs(&self.lines[line])) => (2, None),
            (0, _) => (2, Some(2)),
            (2, 0) => (2, None),
            // A single top, or a photon, needs a parton to recoil against.
            (2, 1) if has_colour => (1, None),
            (2, 1) if others.clone().all(|it| it.flavour == Flavour::PHOTON) => (1, Some(2)),
            (2, _) if has_colour => (0, None),
            (2, _) if others.clone().all(is_higgs) => (0, Some(0)),
            (2, _) => (0, Some(2)),
            _ => return Err(MatchingError::Merging("it needs two incoming partons, or none")),
        };
        Ok(Born { partons, quarks })
    }
}

impl Born {
    /// Whether a configuration with this many `extra_partons` has the quarks of a Born state, or
    /// can be clustered to them. No clustering adds any.
    pub(super) fn allows(self, configuration: &Configuration, extra_partons: usize) -> bool {
        let flavours = configuration.partons().iter().map(|parton| parton.flavour);
        let quarks = flavours.filter(|it| it.is_light_parton() && !it.is_gluon()).count();
        self.quarks.is_none_or(|born| quarks == born || (quarks > born && extra_partons > 0))
    }
}

fn is_light(particle: &Particle) -> bool {
    particle.status == Status::Final && particle.flavour.is_light_parton()
}

pub(super) fn is_coloured(particle: &Particle) -> bool {
    particle.flavour.is_parton() || particle.colour != particle.anticolour
}
