use std::mem::take;

use crate::{Flavour, FourMomentum, Parton};

/// The part that a particle plays in its event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A beam particle that does not itself enter the hard process.
    Beam,
    /// Enters the hard process.
    Incoming,
    /// An intermediate particle whose momentum the shower keeps.
    Resonance,
    /// A space-like propagator.
    SpaceLike,
    /// Listed for information only.
    Documentation,
    /// A parton that the shower has replaced by its daughters.
    Branched,
    /// Leaves the event.
    Final,
}

impl Status {
    const LES_HOUCHES: [(i32, Self); 6] = [
        (1, Self::Final),
        (2, Self::Resonance),
        (-1, Self::Incoming),
        (3, Self::Documentation),
        (-2, Self::SpaceLike),
        (-9, Self::Beam),
    ];

    /// The status with this ISTUP.
    pub fn from_les_houches_code(code: i32) -> Option<Self> {
        Self::LES_HOUCHES.into_iter().find(|&(its, _)| its == code).map(|(_, status)| status)
    }

    /// The ISTUP, which a branched parton does not have.
    #[inline]
    pub fn les_houches_code(self) -> Option<i32> {
        Self::LES_HOUCHES.into_iter().find(|&(_, status)| status == self).map(|(code, _)| code)
    }
}

/// One line of an event record.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// The species.
    pub flavour: Flavour,
    /// Its part in the event.
    pub status: Status,
    /// The four-momentum.
    pub momentum: FourMomentum,
    /// The mass.
    pub mass: f64,
    /// The colour tag, or 0 for none.
    pub colour: u32,
    /// The anticolour tag, or 0 for none.
    pub anticolour: u32,
    /// The first and last mother, as indices into [`Event::particles`]. They are equal for a decay.
    pub mothers: Option<(usize, usize)>,
    /// The proper lifetime cτ, in mm.
    pub lifetime: f64,
    /// The cosine between spin and momentum, or 9 if unknown, as in Les Houches files.
    pub spin: f64,
    /// Whether it is a photon that the shower has radiated from a quark or a W, or comes from one.
    pub is_radiation: bool,
}

impl Particle {
    /// A colourless particle without mothers.
    #[inline]
    pub const fn new(flavour: Flavour, status: Status, momentum: FourMomentum, mass: f64) -> Self {
        let (colour, anticolour, mothers) = (0, 0, None);
        Self {
            flavour,
            status,
            momentum,
            mass,
            colour,
            anticolour,
            mothers,
            lifetime: 0.0,
            spin: 9.0,
            is_radiation: false,
        }
    }

    /// The record line of a parton.
    #[inline]
    pub const fn from_parton(
        parton: Parton,
        status: Status,
        mothers: Option<(usize, usize)>,
    ) -> Self {
        let Parton { flavour, momentum, mass, colour, anticolour } = parton;
        Self { colour, anticolour, mothers, ..Self::new(flavour, status, momentum, mass) }
    }

    /// The index in `record` of the resonance that decayed into this particle, if one did.
    #[inline]
    pub fn resonance(&self, record: &[Self]) -> Option<usize> {
        let (mother, _) = self.mothers?;
        (record.get(mother)?.status == Status::Resonance).then_some(mother)
    }

    /// The index in `record` of the resonance whose decay is the hard process, because it is all that
    /// a collision without incoming partons makes. The Z of e⁺e⁻ → Z → jets is one.
    pub fn sole_resonance(record: &[Self]) -> Option<usize> {
        if record.iter().any(|it| it.status == Status::Incoming && it.flavour.is_parton()) {
            return None;
        }
        let only_product = |mother: Option<usize>| {
            let mut products = (0..record.len()).filter(|&index| {
                matches!(record[index].status, Status::Final | Status::Resonance)
                    && record[index].resonance(record) == mother
            });
            let first = products.next().filter(|&index| record[index].status == Status::Resonance);
            first.filter(|_| products.next().is_none())
        };
        std::iter::successors(only_product(None), |&index| only_product(Some(index))).last()
    }

    /// The flavour, momentum, mass and colour tags alone.
    #[inline]
    pub const fn to_parton(&self) -> Parton {
        Parton::new(self.flavour, self.momentum, self.mass).with_tags(self.colour, self.anticolour)
    }
}

/// An event: its particles and its weights.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// The record. After a shower, the final partons come last, in colour order.
    pub particles: Vec<Particle>,
    /// The central weight.
    pub weight: f64,
    /// Further weights, each of which can replace the central one. The run holds their names.
    pub named_weights: Vec<f64>,
    /// The transverse momentum below which radiation is still to be added, or 0 if unknown.
    pub scale: f64,
    /// The scale of the hard process, which a shower leaves as it is, or 0 if unknown. Multiple
    /// interactions start from it.
    pub hard_scale: f64,
    /// The strong coupling of the hard process, or −1 if unknown.
    pub alpha_s: f64,
    /// The electromagnetic coupling of the hard process, or −1 if unknown.
    pub alpha_qed: f64,
    /// The number of the subprocess.
    pub process: i32,
}

impl Clone for Event {
    fn clone(&self) -> Self {
        let (particles, named_weights) = (self.particles.clone(), self.named_weights.clone());
        Self { particles, named_weights, ..*self }
    }

    /// Unlike the derived one, this keeps its memory.
    fn clone_from(&mut self, source: &Self) {
        self.particles.clone_from(&source.particles);
        self.named_weights.clone_from(&source.named_weights);
        let (particles, named_weights) = (take(&mut self.particles), take(&mut self.named_weights));
        *self = Self { particles, named_weights, ..*source };
    }
}

impl Default for Event {
    /// An empty event of weight 1.
    fn default() -> Self {
        Self {
            particles: Vec::new(),
            weight: 1.0,
            named_weights: Vec::new(),
            scale: 0.0,
            hard_scale: 0.0,
            alpha_s: -1.0,
            alpha_qed: -1.0,
            process: 1,
        }
    }
}

impl Event {
    /// An event of weight 1 that holds only these final partons.
    pub fn from_partons(partons: impl IntoIterator<Item = Parton>) -> Self {
        let line = |parton| Particle::from_parton(parton, Status::Final, None);
        Self { particles: partons.into_iter().map(line).collect(), ..Self::default() }
    }

    /// The particles that enter the hard process.
    #[inline]
    pub fn incoming(&self) -> impl Iterator<Item = &Particle> + Clone {
        self.particles.iter().filter(|particle| particle.status == Status::Incoming)
    }

    /// The particles that leave the event.
    #[inline]
    pub fn final_state(&self) -> impl Iterator<Item = &Particle> + Clone {
        self.particles.iter().filter(|particle| particle.status == Status::Final)
    }
}
