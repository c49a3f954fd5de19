//! What the antennae with a crossed end share. That end comes in or decays, and is called A.

use antenna::crossed::Finite;
use kinematics::FourMomentum;
use phasespace::Invariants;

use crate::chain::variation::{HEADROOM, Variation};
use crate::{Configuration, CrossedTerms, End, Settings};

/// The indices of A and B in the radiator with this number, and which end A is. Each crossed parton
/// has two numbers, and an antenna between two of them counts for its colour end.
#[inline(always)]
pub(super) fn ends(configuration: &Configuration, index: usize) -> Option<([usize; 2], End)> {
    let a = index / 2;
    if index.is_multiple_of(2) {
        Some(([a, configuration.next(a)?], End::Colour))
    } else {
        let b = configuration.previous(a).filter(|&b| !configuration.is_crossed(b))?;
        Some(([a, b], End::Anticolour))
    }
}

/// The radiators that are among the `antennae` with these colour ends, or may have vanished with them.
#[inline(always)]
pub(super) fn changed(
    configuration: &Configuration,
    antennae: [usize; 4],
) -> impl Iterator<Item = usize> + use<> {
    let is_listed = |parton| antennae.iter().fold(false, |found, &its| found | (its == parton));
    // A bit for each radiator.
    let mut changed = 0_u32;
    for a in configuration.crossed() {
        let before = configuration.previous(a).filter(|&b| !configuration.is_crossed(b));
        changed |=
            (u32::from(is_listed(a)) | u32::from(is_listed(before.unwrap_or(a))) << 1) << (2 * a);
    }
    std::iter::from_fn(move || {
        let index = (changed != 0).then_some(changed.trailing_zeros() as usize)?;
        changed &= changed - 1;
        Some(index)
    })
}

/// The factor by which an emission's overestimate makes room for the finite terms that `of` picks,
/// central and varied. `largest` gives the most by which some finite terms raise the density.
pub(super) fn headroom(
    settings: &Settings,
    of: impl Fn(&CrossedTerms) -> Finite,
    largest: impl Fn(Finite) -> f64,
) -> f64 {
    // With the central coupling, the trials of variations already have some room.
    let has_room = |its| Variation::new(its, &settings.radiation).coupling.is_none();
    let varied =
        settings.variations.iter().map(|its| (its, if has_room(its) { HEADROOM } else { 1.0 }));
    let all = varied
        .chain([(&settings.radiation, 1.0)])
        .map(|(its, room)| (of(&its.crossed_terms), room));
    let raised = all.filter(|(finite, _)| *finite != Finite::default());
    raised.map(|(finite, room)| largest(finite) / room).fold(1.0, f64::max)
}

/// The factor by which the `varied` finite terms change an emission from the `central` ones.
#[inline]
pub(super) fn finite_ratio(varied: Finite, central: Finite, point: Invariants) -> f64 {
    varied.factor(point) / central.factor(point).max(f64::MIN_POSITIVE)
}

/// The result of a map in which the rest of the system may recoil.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Daughters {
    /// a, r and b, and once they are [in order](Self::in_order_of_ends) that of the colour end first.
    pub(super) momenta: [FourMomentum; 3],
    /// The Lorentz transformation of all else that is outgoing, as its images of the four axes.
    recoil: Option<[FourMomentum; 4]>,
}

impl Daughters {
    /// Daughters that keep the momentum of their parents.
    #[inline(always)]
    pub(super) fn local(momenta: [FourMomentum; 3]) -> Self {
        Self { momenta, recoil: None }
    }

    /// Daughters against which the rest of the system is moved by a `transformation`.
    #[inline(always)]
    pub(super) fn global(
        momenta: [FourMomentum; 3],
        transformation: impl Fn(FourMomentum) -> FourMomentum,
    ) -> Self {
        let image = |e, px, py, pz| transformation(FourMomentum::new(e, px, py, pz));
        let axes = [
            image(1.0, 0.0, 0.0, 0.0),
            image(0.0, 1.0, 0.0, 0.0),
            image(0.0, 0.0, 1.0, 0.0),
            image(0.0, 0.0, 0.0, 1.0),
        ];
        Self { momenta, recoil: Some(axes) }
    }

    /// The same with the daughter of the colour end first, if A is this `end`.
    #[inline(always)]
    pub(super) fn in_order_of_ends(self, end: End) -> Self {
        let [a, r, b] = self.momenta;
        let [first, last] = end.first([a, b]);
        Self { momenta: [first, r, last], ..self }
    }

    /// What becomes of a recoiler's momentum.
    #[inline(always)]
    pub(super) fn moved(&self, p: FourMomentum) -> FourMomentum {
        self.recoil.map_or(p, |[t, x, y, z]| t * p.e + x * p.px + y * p.py + z * p.pz)
    }

    #[inline(always)]
    pub(super) fn move_recoilers(&self, configuration: &mut Configuration) {
        if self.recoil.is_some() {
            configuration.recoil(|p| self.moved(p));
        }
    }

    /// Moves the recoilers and the colour end and the anticolour end, and gives the momentum of r.
    #[inline(always)]
    pub(super) fn place(
        &self,
        configuration: &mut Configuration,
        [a, b]: [usize; 2],
    ) -> FourMomentum {
        self.move_recoilers(configuration);
        let [p_a, p_r, p_b] = self.momenta;
        configuration.set_momentum(a, p_a);
        configuration.set_momentum(b, p_b);
        p_r
    }
}
