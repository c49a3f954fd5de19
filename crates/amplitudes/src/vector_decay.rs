//! The decay of an unpolarised vector, which is e⁺e⁻ annihilation averaged over orientations.

use kinematics::{FourMomentum, Parton};
use num_complex::Complex64;

use crate::final_state::{FinalState, Pair};
use crate::{AmplitudeError, Squared, four_quarks, helicity};

/// |M|² for a vector at rest to decay into two to four massless partons, up to a factor that depends
/// only on its mass.
///
/// The vector couples alike to all quarks. The terms in which it couples to one quark line in the
/// amplitude and to another in its conjugate are left out, so that the result is the same for every
/// flavour.
///
/// # Errors
/// If there is no matrix element for these partons.
pub fn vector_decay(partons: &[Parton]) -> Result<Squared, AmplitudeError> {
    let energy = partons.iter().map(|parton| parton.momentum.e).sum();
    let mut state = FinalState::of(partons)?;
    let (mut full, mut own_flow, mut all_flows) = (0.0, 0.0, 0.0);
    // The square is quadratic in the beam's direction, so three axes give its exact mean.
    for _ in 0..3 {
        let (its_full, [own, all]) = match &mut state {
            FinalState::Gluons(_) => return Err(AmplitudeError::Flavours),
            FinalState::OnePair(pair, gluons) => {
                pair.iter_mut().chain(gluons.iter_mut()).for_each(turn_axes);
                let (couplings, quarks) = ([[Complex64::ONE; 2]; 2], pair.map(|it| it.momentum));
                helicity::quarks_and_gluons(energy, couplings, quarks, gluons)
                    .ok_or(AmplitudeError::TooManyPartons)?
            }
            FinalState::TwoPairs(singlets) => {
                singlets.as_flattened_mut().iter_mut().for_each(turn_axes);
                two_pairs(energy, *singlets)
            }
        };
        (full, own_flow, all_flows) = (full + its_full, own_flow + own, all_flows + all);
    }
    Ok(Squared::new(full, own_flow, all_flows))
}

fn turn_axes(Parton { momentum: p, .. }: &mut Parton) {
    *p = FourMomentum::new(p.e, p.py, p.pz, p.px);
}

/// The sum over colours, and the leading-colour pieces of the `singlets`' own flow and of both.
fn two_pairs(energy: f64, [[q1, a1], [q2, a2]]: [Pair; 2]) -> (f64, [f64; 2]) {
    let partons = [q1, a1, q2, a2];
    let quarks = helicity::FourQuarks::new(energy, partons.map(|parton| parton.momentum));
    let (mut flows, mut interference) = ([0.0; 2], 0.0);
    for hands in [[0, 0], [0, 1], [1, 0], [1, 1]] {
        // The own flow belongs to the lines that run across the singlets.
        let mut sums = [[Complex64::ZERO; 2]; 2];
        for (flow, lines) in [[[0, 3], [2, 1]], [[0, 1], [2, 3]]].into_iter().enumerate() {
            let [quark, antiquark] = lines[0].map(|place| partons[place].flavour.pdg());
            for order in [[0, 1], [1, 0]].into_iter().filter(|_| quark == -antiquark) {
                let amplitudes =
                    quarks.line_radiating_pair(order.map(|i| lines[i]), order.map(|i| hands[i]));
                for (sum, amplitude) in sums[flow].iter_mut().zip(amplitudes) {
                    *sum += amplitude;
                    flows[flow] += amplitude.norm_sqr();
                }
            }
        }
        if hands[0] == hands[1] {
            interference += (0..2).map(|i| (sums[0][i] * sums[1][i].conj()).re).sum::<f64>();
        }
    }
    (four_quarks::colour_sum(flows, interference), [flows[0], flows[0] + flows[1]])
}
