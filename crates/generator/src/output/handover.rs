//! What our shower leaves to the next one, which knows one starting scale for each particle.

use std::collections::BTreeSet;

use formats::lhe::Beam;
use kinematics::{Particle, Status};
use shower::{ColouredResonances, Photons};

use crate::Card;

/// The start of a particle that has been showered.
const SHOWERED: f64 = 0.0;

/// Tells the next shower, such as Pythia's, which particles a card's shower has left alone.
#[derive(Clone, Debug)]
pub struct Handover {
    pub(super) has_initial_state: bool,
    heavy: ColouredResonances,
    photons: Option<Photons>,
    /// Whether its events are the card's own decays into partons, which need no look.
    has_only_partons: bool,
    /// The species that we have showered in part, and those whose start a file could not hold.
    in_part: BTreeSet<u32>,
    unwritten: BTreeSet<u32>,
}

/// Where a colour line ends: its decay or `None` for the hard process, its tag, and whether it leaves.
type End = (Option<usize>, u32, bool);

impl Handover {
    /// For the events that this card has showered.
    pub fn new(card: &Card) -> Self {
        let values = card.central();
        Self {
            has_initial_state: !values.process.final_state_only,
            heavy: values.shower.coloured_resonances,
            photons: values.photons(),
            has_only_partons: !values.reads_file() && !values.collides_protons(),
            in_part: BTreeSet::new(),
            unwritten: BTreeSet::new(),
        }
    }

    /// For each line of a showered record, the scale from which it has yet to radiate: 0 if one of its
    /// colour lines has been an antenna or it has had our photons, and else the mass of its resonance, or the `hard_scale`.
    pub fn starts(&mut self, particles: &[Particle], hard_scale: f64) -> Vec<f64> {
        let ends = self.radiating_ends(particles);
        let has_antenna = |(system, tag, leaves): End| {
            [leaves, !leaves].iter().all(|&way| ends.binary_search(&(system, tag, way)).is_ok())
        };
        let mut start = |particle: &Particle| {
            let system = system(particle, particles);
            let own = ends_of(particle, system, particle.status == Status::Incoming);
            let has_had_photons =
                self.photons.is_some_and(|photons| photons.showers(particle.flavour))
                    && particle.status != Status::Incoming
                    && !has_colour(particle);
            if has_had_photons {
                return SHOWERED;
            } else if !own.clone().any(has_antenna) {
                return system.map_or(hard_scale, |mother| particles[mother].momentum.mass());
            }
            if !own.clone().all(has_antenna) || has_dark_colour(particle) {
                self.in_part.insert(species(particle));
            }
            SHOWERED
        };
        particles.iter().map(|it| if takes_part(it) { start(it) } else { SHOWERED }).collect()
    }

    /// The [`starts`](Self::starts) as far as a Les Houches file can hold them, or none if it needs none.
    ///
    /// Pythia reads those of incoming and final particles, and gives the highest to every resonance.
    pub(super) fn starts_in_file(
        &mut self,
        particles: &[Particle],
        hard_scale: f64,
        beams: &[Beam; 2],
    ) -> Vec<f64> {
        if self.has_only_partons {
            return Vec::new();
        }
        let mut starts = self.starts(particles, hard_scale);
        let (mut has_outer_start, mut has_showered_resonance) = (false, false);
        for (particle, start) in particles.iter().zip(&mut starts) {
            let is_resonance = particle.status == Status::Resonance;
            has_showered_resonance |= is_resonance && *start == SHOWERED && has_colour(particle);
            if cannot_radiate(particle, beams) || (is_resonance && !has_colour(particle)) {
                *start = SHOWERED;
            }
            has_outer_start |= !is_resonance && *start > SHOWERED;
        }
        if has_outer_start && !has_showered_resonance {
            return starts;
        }
        let lost = particles.iter().zip(starts).filter(|&(_, start)| start > SHOWERED);
        self.unwritten.extend(lost.map(|(particle, _)| species(particle)));
        Vec::new()
    }

    /// Takes over what another has found to be lost.
    pub(super) fn add(&mut self, other: Self) {
        self.in_part.extend(other.in_part);
        self.unwritten.extend(other.unwritten);
    }

    /// What neither shower radiates in the events so far, in sentences.
    pub fn warnings(&self) -> Vec<String> {
        let reasons = [
            (
                &self.in_part,
                "we have showered them, so Pythia does not, but their dark colour, or one of their colour lines, has not radiated",
            ),
            (
                &self.unwritten,
                "a Les Houches file cannot leave them to Pythia in all of these events, since it has one scale for all resonances. \
                 yagi.pythia.hadronise can",
            ),
        ];
        let sentence = |(species, reason): (&BTreeSet<u32>, &str)| {
            let codes: Vec<String> = species.iter().map(u32::to_string).collect();
            (!codes.is_empty()).then(|| {
                format!("radiation from the particles {} is lost: {reason}", codes.join(", "))
            })
        };
        reasons.into_iter().filter_map(sentence).collect()
    }

    /// The ends of colour lines on the particles that can radiate with us, sorted.
    fn radiating_ends(&self, particles: &[Particle]) -> Vec<End> {
        let mut ends = Vec::with_capacity(2 * particles.len());
        for (index, particle) in particles.iter().enumerate() {
            let radiates = match particle.status {
                Status::Incoming => self.has_initial_state && particle.flavour.is_parton(),
                Status::Final if particle.flavour.is_parton() && species(particle) != 6 => true,
                Status::Final | Status::Resonance => self.heavy == ColouredResonances::All,
                _ => false,
            };
            if radiates {
                let is_crossed = particle.status == Status::Incoming;
                ends.extend(ends_of(particle, system(particle, particles), is_crossed));
            }
            if particle.status == Status::Resonance && self.heavy != ColouredResonances::None {
                ends.extend(ends_of(particle, Some(index), true));
            }
        }
        ends.sort_unstable();
        ends
    }
}

/// The resonance in whose decay a particle arose, perhaps by way of partons that have branched.
fn system(particle: &Particle, particles: &[Particle]) -> Option<usize> {
    let mother = |its: &&Particle| {
        particles.get(its.mothers?.0).filter(|mother| mother.status == Status::Branched)
    };
    std::iter::successors(Some(particle), mother).last()?.resonance(particles)
}

/// The colour of a crossed particle enters the system, and that of any other leaves it.
fn ends_of(
    particle: &Particle,
    system: Option<usize>,
    is_crossed: bool,
) -> impl Iterator<Item = End> + Clone + use<> {
    let ends = [(system, particle.colour, !is_crossed), (system, particle.anticolour, is_crossed)];
    ends.into_iter().filter(|&(_, tag, _)| tag != 0)
}

fn species(particle: &Particle) -> u32 {
    particle.flavour.pdg().unsigned_abs()
}

fn takes_part(particle: &Particle) -> bool {
    matches!(particle.status, Status::Incoming | Status::Resonance | Status::Final)
}

fn has_colour(particle: &Particle) -> bool {
    particle.colour != particle.anticolour
}

/// The mediators of Pythia's hidden valley have both kinds of colour.
fn has_dark_colour(particle: &Particle) -> bool {
    matches!(species(particle), 4_900_001..=4_900_006)
}

/// Whether it is known to be neutral, or comes in with all of its beam's energy.
fn cannot_radiate(particle: &Particle, beams: &[Beam; 2]) -> bool {
    let beam = beams[usize::from(particle.momentum.pz < 0.0)];
    let is_beam = particle.status == Status::Incoming
        && particle.flavour == beam.flavour
        && particle.momentum.e >= (1.0 - 1e-6) * beam.energy;
    let is_neutral = matches!(species(particle) % 1_000_000, 12 | 14 | 16 | 23 | 25 | 35 | 36 | 39)
        || species(particle) == 1_000_022;
    is_beam || is_neutral
}
