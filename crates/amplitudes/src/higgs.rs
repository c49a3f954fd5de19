use kinematics::{FourMomentum, Parton};
use num_complex::Complex64;

use crate::colour::{COLOURS, ColourBasis, by_leg};
use crate::currents::{Currents, Leg, Run};
use crate::final_state::{FinalState, Pair};
use crate::quark_line::{QuarkLine, pair_leg, spins};
use crate::spinor::vector_current;
use crate::{AmplitudeError, Squared, four_quarks, helicity};

/// The decay of a Higgs boson through its effective coupling to gluons, without Yukawa couplings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Higgs;

impl Default for Higgs {
    fn default() -> Self {
        Self::new()
    }
}

impl Higgs {
    /// Its matrix elements.
    pub fn new() -> Self {
        Self
    }

    /// |M|² over that of H → gg, for a Higgs boson with the mass of the partons.
    ///
    /// # Errors
    /// If there is no matrix element for these partons.
    pub fn squared(&self, partons: &[Parton]) -> Result<Squared, AmplitudeError> {
        let squared = match FinalState::of(partons)? {
            FinalState::Gluons(gluons) => match gluons[..] {
                [_, _] => return Ok(Squared::new(1.0, 1.0, 1.0)),
                [a, b, c] => return Ok(three_gluons([a, b, c].map(|gluon| gluon.momentum))),
                [a, b, c, d] => return Ok(four_gluons([a, b, c, d].map(|gluon| gluon.momentum))),
                _ => Self::gluons(&Leg::gluons(&gluons)),
            },
            FinalState::OnePair(_, gluons) if gluons.is_empty() => {
                return Err(AmplitudeError::Flavours);
            }
            FinalState::OnePair(pair, gluons) => Self::one_pair(&pair, &Leg::gluons(&gluons)),
            FinalState::TwoPairs(singlets) => four_quarks::square(singlets, two_pairs),
        };
        let s = partons.iter().map(|parton| parton.momentum).sum::<FourMomentum>().mass_squared();
        Ok(Squared { full: squared.full / (4.0 * s * s), ..squared })
    }

    /// The full [square](Self::squared) times the share of the partons' own flow. For gluons alone
    /// this is much faster, since the interferences between their rings cancel.
    ///
    /// # Errors
    /// If there is no matrix element for these partons.
    pub fn own_flow(&self, partons: &[Parton]) -> Result<f64, AmplitudeError> {
        if partons.len() > 3
            && let FinalState::Gluons(gluons) = FinalState::of(partons)?
        {
            if let [a, b, c, d] = gluons[..] {
                return Ok(helicity::ring_of_four([a, b, c, d].map(|gluon| gluon.momentum)));
            }
            let currents = Currents::around(&Leg::gluons(&gluons), |_, _| FourMomentum::default());
            let states = 0..1 << gluons.len();
            let sum: f64 = states.map(|state| currents.field_strength_squared(state).powi(2)).sum();
            let s = gluons.iter().map(|gluon| gluon.momentum).sum::<FourMomentum>().mass_squared();
            let colours = (COLOURS * COLOURS - 1.0) * COLOURS.powi(3) / 32.0;
            return Ok(colours * sum / (4.0 * s * s));
        }
        self.squared(partons).map(|squared| squared.full * squared.flow_share)
    }

    pub(crate) fn gluons(gluons: &[Leg]) -> Squared {
        let basis = ColourBasis::traces(gluons.len());
        let mut amplitudes: Vec<Vec<f64>> = Vec::new();
        for ordering in basis.orderings() {
            // Going the other way round the ring gives the same amplitude, up to a sign.
            let is_reverse = |other: &Vec<usize>| other[1..].iter().eq(ordering[1..].iter().rev());
            let sign = if gluons.len().is_multiple_of(2) { 1.0 } else { -1.0 };
            amplitudes.push(
                if let Some(reverse) =
                    basis.orderings()[..amplitudes.len()].iter().position(is_reverse)
                {
                    amplitudes[reverse].iter().map(|amplitude| sign * amplitude).collect()
                } else {
                    let ring: Vec<Leg> = ordering.iter().map(|&leg| gluons[leg]).collect();
                    ring_amplitudes(
                        ordering,
                        &Currents::around(&ring, |_, _| FourMomentum::default()),
                    )
                },
            );
        }
        basis.square(&amplitudes)
    }

    /// The pair is leg 0 of a ring, and a source for every run that holds it.
    pub(crate) fn one_pair(pair: &Pair, gluons: &[Leg]) -> Squared {
        let (basis, count) = (ColourBasis::strings(gluons.len()), gluons.len());
        let amplitudes = basis.orderings().iter().map(|ordering| {
            let chain: Vec<Leg> = ordering[1..].iter().map(|&leg| gluons[leg - 1]).collect();
            let currents = Currents::along(&chain);
            let with_spins = |&spins: &[usize; 2]| {
                let line = QuarkLine::new(pair, spins, &currents, count);
                let source = |run: Run, state: usize| {
                    let before = (count + 1 - run.start) % (count + 1);
                    if before >= run.length {
                        return FourMomentum::default();
                    }
                    let chi = line.quark(run.length - before - 1, state >> (before + 1));
                    vector_current(chi, line.antiquark(before, state))[state >> before & 1]
                };
                let ring = [&[pair_leg(pair, spins)], &chain[..]].concat();
                ring_amplitudes(ordering, &Currents::around(&ring, source))
            };
            spins(&pair[0]).iter().flat_map(with_spins).collect()
        });
        let squared = basis.square(&amplitudes.collect::<Vec<_>>());
        // The pair's generator gives 1/2 when it is joined to the trace.
        Squared { full: squared.full / 4.0, ..squared }
    }
}

fn ring_amplitudes(ordering: &[usize], currents: &Currents) -> Vec<f64> {
    let mut amplitudes = vec![0.0; 1 << ordering.len()];
    for state in 0..amplitudes.len() {
        amplitudes[by_leg(ordering, state)] = currents.field_strength_squared(state);
    }
    amplitudes
}

/// The closed form, which cancels against the antenna functions to the last digits.
fn three_gluons([a, b, c]: [FourMomentum; 3]) -> Squared {
    let invariants = [a.dot(b), b.dot(c), c.dot(a)].map(|product| 2.0 * product);
    let s: f64 = invariants.iter().sum();
    let [u, v, w] = invariants.map(|invariant| invariant / s);
    Squared::new(6.0 * (1.0 + u.powi(4) + v.powi(4) + w.powi(4)) / (s * u * v * w), 1.0, 2.0)
}

/// Each of three rings gives the same as its reverse.
fn four_gluons([a, b, c, d]: [FourMomentum; 4]) -> Squared {
    let rings = [[a, b, c, d], [a, b, d, c], [a, c, b, d]].map(helicity::ring_of_four);
    let full = 2.0 * rings.iter().sum::<f64>();
    Squared::new(full, rings[0], full)
}

fn two_pairs(lines: [Pair; 2], spins: [[usize; 2]; 2]) -> [Complex64; 1] {
    let ring = [0, 1].map(|line| pair_leg(&lines[line], spins[line]));
    let currents = Currents::around(&ring, |_, _| FourMomentum::default());
    let [re_re, im_re, re_im, im_im] =
        [0, 1, 2, 3].map(|state| currents.field_strength_squared(state));
    [Complex64::new(re_re - im_im, im_re + re_im) / 2.0]
}
