//! Spin correlations: the hook that redraws a branching's azimuth, by the algorithm of Collins and
//! Knowles, after arXiv:2103.16526 and 2111.01161.
//!
//! A branching's amplitudes have the phase e of ⟨ik⟩ if i emits, and that of ⟨kj⟩ if j does. That is
//! also the phase of the soft factor, so a soft gluon is polarised rightly at any angle.

#[cfg(test)]
mod tests;
pub(super) mod tree;

use std::hint::select_unpredictable;

use kinematics::Flavour;
use num_complex::{Complex32, Complex64};
use rand::Rng;
use tree::{Kind, Stem, Tree};

use super::leg::Leg;
use super::place::Place;
use crate::numerics::choose;
use crate::{Channel, Configuration, End, System, Verdict};

/// The PDG codes of the neutral Higgs bosons, and the parity of each.
const HIGGS_BOSONS: [(i32, f32); 3] = [(25, 1.0), (35, 1.0), (36, -1.0)];

/// What the hook keeps about a system.
#[derive(Clone, Debug, Default)]
pub(super) struct Spins {
    is_on: bool,
    tree: Tree,
}

/// A number from [0, 1).
#[inline(always)]
fn uniform(bits: u32) -> f32 {
    (bits >> 8) as f32 / (1 << 24) as f32
}

#[inline(always)]
fn single(Complex64 { re, im }: Complex64) -> Complex32 {
    Complex32::new(re as f32, im as f32)
}

/// The emitter's index, the fraction z that it keeps, and the e of a branching whose azimuth has this
/// `phase`.
#[inline(always)]
fn view(legs: &[Leg], place: &Place, emitter: End, phase: Complex64) -> (usize, f32, Complex32) {
    let (is_colour_end, [i, j]) = (emitter == End::Colour, place.ends);
    let turn = single(Complex64::new(phase.re, choose(is_colour_end, phase.im, -phase.im)));
    let given = choose(is_colour_end, place.fractions.a, place.fractions.b);
    (select_unpredictable(is_colour_end, i, j), (1.0 - given) as f32, legs[i].spin.phase * turn)
}

impl Spins {
    /// Starts on a system. Its partons are unpolarised, but two gluons by themselves are entangled,
    /// unless they come from something other than a Higgs boson.
    pub(super) fn start(&mut self, system: &System, legs: &mut [Leg]) {
        let (configuration, mother) =
            (&system.configuration, system.mother.unwrap_or(Flavour::HIGGS));
        self.is_on = true;
        self.tree.clear();
        for i in 0..legs.len() {
            let product = legs[i].spinor.product(legs[configuration.next(i).unwrap_or(i)].spinor);
            let size = product.norm_sqr().sqrt();
            legs[i].spin.phase =
                if size > 0.0 { single(product * size.recip()) } else { Complex32::ONE };
        }
        if let [first, second] = legs
            && configuration.partons()[0].flavour.is_gluon()
            && !configuration.is_crossed(0)
            && let Some((_, parity)) = HIGGS_BOSONS.iter().find(|(pdg, _)| *pdg == mother.pdg())
        {
            let square = first.spin.phase.conj() * first.spin.phase.conj();
            [first.spin.stem, second.spin.stem] =
                self.tree.push(Kind::Spinless, Stem::default(), 0.5, square * square * parity);
        }
    }

    /// Picks the emitter of a trial, and keeps its azimuth with a probability that is proportional to
    /// 1 + B Re(p e²), where p is the emitter's polarisation.
    #[inline(always)]
    pub(super) fn examine(
        &mut self,
        legs: &[Leg],
        place: &mut Place,
        (channel, phase): (Channel, Complex64),
        rng: &mut impl Rng,
    ) -> Verdict {
        if !self.is_on {
            return Verdict::Keep;
        }
        let (densities, word) = (&place.densities, rng.next_u64());
        let [for_emitter, for_azimuth] = [word as u32, (word >> 32) as u32].map(uniform);
        let (emitter, kind) = match channel {
            Channel::Splitting { end, .. } => (end, Kind::Quarks),
            Channel::Conversion { end, .. } => (end, Kind::Blind),
            _ => {
                let is_other =
                    f64::from(for_emitter) * densities.emission > densities.of_colour_end;
                ([End::Colour, End::Anticolour][usize::from(is_other)], Kind::Gluons)
            }
        };
        // Only the azimuth is drawn again. A quark counts as a gluon here, since it has no polarisation.
        let emitter = *place.emitter.get_or_insert(emitter);
        let (index, z, e) = view(legs, place, emitter, phase);
        let power = kind.analysing_power(z);
        let (height, stem) = (for_azimuth * (1.0 + power.abs()), legs[index].spin.stem);
        // Most gluons are soft and hardly analyse, so that the polarisation is seldom needed.
        if height < 1.0 - power.abs() || stem == Stem::default() {
            return Verdict::Keep;
        }
        let modulation = power * (self.tree.polarisation(stem) * e * e).re;
        if height > 1.0 + modulation { Verdict::RedrawAzimuth } else { Verdict::Keep }
    }

    /// Notes a branching that the configuration has yet to make, and gives the `new` parton's spinor
    /// the phase of its emitter's.
    #[inline(always)]
    pub(super) fn branch(
        &mut self,
        (configuration, legs): (&Configuration, &mut [Leg]),
        place: &Place,
        (channel, phase): (Channel, Complex64),
        new: &mut Leg,
    ) {
        if !self.is_on {
            return;
        }
        let (i, emitter) = (place.ends[0], place.emitter.unwrap_or(End::Colour));
        let (index, z, e) = view(legs, place, emitter, phase);
        let side = usize::from(emitter == End::Anticolour);
        let turn = [Complex64::ONE, phase.conj()][side];
        new.spinor.0 = new.spinor.0.map(|part| part * turn);

        let is_gluon = configuration.partons()[index].flavour.is_gluon();
        let kind = match channel {
            _ if configuration.is_crossed(index) => Kind::Blind,
            Channel::Emission => [Kind::Emission, Kind::Gluons][usize::from(is_gluon)],
            _ => Kind::Quarks,
        };
        [legs[index].spin.stem, new.spin.stem] =
            self.tree.push(kind, legs[index].spin.stem, z, e * e);

        // A quark that comes from a gluon keeps its antenna. The new one has no polarised end, so
        // that any phase will do for it.
        let phases = [e, legs[i].spin.phase];
        if !matches!(channel, Channel::Conversion { from, .. } if from.is_gluon()) {
            legs[i].spin.phase = phases[side];
        }
        new.spin.phase = phases[1 - side];
    }
}
