use kinematics::{Flavour, FourMomentum, Parton};
use num_complex::Complex64;

use crate::colour::{ColourBasis, by_leg};
use crate::currents::{Currents, Leg};
use crate::final_state::{FinalState, Pair};
use crate::quark_line::{QuarkLine, pair_leg, spins};
use crate::spinor::{Spinor, Vector, dot};
use crate::{AmplitudeError, Electroweak, Squared, four_quarks, helicity, massive};

/// e⁺e⁻ → γ*/Z → partons, in the frame where the electron moves along +z and the positron against it.
#[derive(Clone, Debug)]
pub struct ElectronPositron {
    electroweak: Electroweak,
    boson_flavours: Vec<Flavour>,
    gluon_flavours: Vec<Flavour>,
}

/// The virtual boson as a quark line of one flavour sees it.
struct Boson {
    /// For each helicity of the beams.
    leptons: [Vector; 2],
    exchange: [[Complex64; 2]; 2],
}

impl Boson {
    fn amplitudes(&self, [left, right]: [Vector; 2]) -> [Complex64; 2] {
        [0, 1].map(|beams| {
            let (lepton, [to_left, to_right]) = (self.leptons[beams], self.exchange[beams]);
            to_left * dot(lepton, left) + to_right * dot(lepton, right)
        })
    }
}

impl ElectronPositron {
    /// Prepares the colour sums.
    pub fn new(electroweak: Electroweak) -> Self {
        let all: Vec<Flavour> = (1..=6).map(Flavour::from_pdg).collect();
        Self { electroweak, boson_flavours: all.clone(), gluon_flavours: all }
    }

    /// Keeps only the diagrams in which the boson and the gluons make these quarks.
    pub fn with_flavours(self, from_boson: &[Flavour], from_gluons: &[Flavour]) -> Self {
        Self { boson_flavours: from_boson.to_vec(), gluon_flavours: from_gluons.to_vec(), ..self }
    }

    /// |M|², averaged over the beams' helicities.
    ///
    /// # Errors
    /// If there is no matrix element for these partons.
    pub fn squared(&self, partons: &[Parton]) -> Result<Squared, AmplitudeError> {
        let energy = partons.iter().map(|parton| parton.momentum.e).sum();
        let squared = match FinalState::of(partons)? {
            FinalState::Gluons(_) => return Err(AmplitudeError::Flavours),
            FinalState::OnePair(pair, gluons) => self
                .closed_form(energy, &pair, &gluons)
                .unwrap_or_else(|| self.one_pair(energy, &pair, &Leg::gluons(&gluons))),
            FinalState::TwoPairs(singlets) if partons.iter().all(|parton| parton.mass == 0.0) => {
                self.massless_pairs(energy, singlets)
            }
            FinalState::TwoPairs(singlets) => {
                four_quarks::square(singlets, |lines, spins| self.two_pairs(energy, lines, spins))
            }
        };
        Ok(Squared { full: squared.full / 4.0, ..squared })
    }

    fn boson(&self, energy: f64, quark: Flavour) -> Boson {
        let beam = |sign: f64| {
            Spinor::states(FourMomentum::new(1.0, 0.0, 0.0, sign) * (0.5 * energy), 0.0)
        };
        let (electron, positron) = (beam(1.0), beam(-1.0));
        let leptons = [0, 1].map(|hand| positron[hand].chiral_currents(electron[hand])[hand]);
        Boson { leptons, exchange: self.exchange(energy, quark) }
    }

    fn exchange(&self, energy: f64, quark: Flavour) -> [[Complex64; 2]; 2] {
        if self.boson_flavours.contains(&quark) {
            self.electroweak.exchange(quark, energy * energy)
        } else {
            Default::default()
        }
    }

    /// The closed form, where there is one.
    fn closed_form(&self, energy: f64, pair: &Pair, gluons: &[Parton]) -> Option<Squared> {
        let exchange = self.exchange(energy, pair[0].flavour);
        if pair[0].mass == 0.0 {
            helicity::quarks_and_gluons(energy, exchange, pair.map(|quark| quark.momentum), gluons)
                .map(|(full, [own_flow, all_flows])| Squared::new(full, own_flow, all_flows))
        } else {
            massive::quarks_and_gluon(energy, exchange, pair, gluons)
        }
    }

    /// The boson makes either line, which then radiates the gluon that makes the other. This sums
    /// the `amplitudes` for the indices of the two.
    #[inline]
    fn either_line(
        &self,
        lines: [Pair; 2],
        amplitudes: impl Fn([usize; 2]) -> [Complex64; 2],
    ) -> [Complex64; 2] {
        let mut sums = [Complex64::ZERO; 2];
        for order @ [_, second] in [[0, 1], [1, 0]] {
            if self.gluon_flavours.contains(&lines[second][0].flavour) {
                let its = amplitudes(order);
                sums = [sums[0] + its[0], sums[1] + its[1]];
            }
        }
        sums
    }

    /// The square of [`two_pairs`](Self::two_pairs), in closed form.
    fn massless_pairs(&self, energy: f64, singlets @ [[q1, a1], [q2, a2]]: [Pair; 2]) -> Squared {
        let quarks = helicity::FourQuarks::new(energy, [q1, a1, q2, a2].map(|it| it.momentum));
        let exchanges = [q1, q2].map(|quark| self.exchange(energy, quark.flavour));
        four_quarks::square(singlets, |lines, spins| {
            let places = if lines[0][1] == a1 { [[0, 1], [2, 3]] } else { [[0, 3], [2, 1]] };
            self.either_line(lines, |[first, second]| {
                let hands = [spins[first][0], spins[second][0]];
                let bare = quarks.line_radiating_pair([places[first], places[second]], hands);
                [0, 1].map(|beams| exchanges[first][beams][hands[0]] * bare[beams])
            })
        })
    }

    pub(crate) fn one_pair(&self, energy: f64, pair: &Pair, gluons: &[Leg]) -> Squared {
        let (basis, count) = (ColourBasis::strings(gluons.len()), gluons.len());
        let (boson, all_spins) = (self.boson(energy, pair[0].flavour), spins(&pair[0]));
        let amplitudes = basis.orderings().iter().map(|ordering| {
            let order: Vec<usize> = ordering[1..].iter().map(|leg| leg - 1).collect();
            let currents =
                Currents::along(&order.iter().map(|&leg| gluons[leg]).collect::<Vec<_>>());
            let mut amplitudes = vec![[0.0; 4]; all_spins.len() << count];
            for (&spins, amplitudes) in all_spins.iter().zip(amplitudes.chunks_mut(1 << count)) {
                let line = QuarkLine::new(pair, spins, &currents, count);
                for state in 0..1 << count {
                    let [a, b] = boson.amplitudes(line.chiral_currents(state));
                    amplitudes[by_leg(&order, state)] = [a.re, a.im, b.re, b.im];
                }
            }
            amplitudes.into_flattened()
        });
        basis.square(&amplitudes.collect::<Vec<_>>())
    }

    pub(crate) fn two_pairs(
        &self,
        energy: f64,
        lines: [Pair; 2],
        spins: [[usize; 2]; 2],
    ) -> [Complex64; 2] {
        self.either_line(lines, |[first, second]| {
            let gluon = Currents::along(&[pair_leg(&lines[second], spins[second])]);
            let line = QuarkLine::new(&lines[first], spins[first], &gluon, 1);
            let boson = self.boson(energy, lines[first][0].flavour);
            let [re, im] = [0, 1].map(|part| boson.amplitudes(line.chiral_currents(part)));
            [0, 1].map(|beams| re[beams] + Complex64::I * im[beams])
        })
    }
}
