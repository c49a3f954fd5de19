//! The polarisation of tau pairs, which Pythia works out from incoming quarks that our shower changes.

use amplitudes::Electroweak;
use kinematics::{Event, Flavour, Particle, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(super) const NOTE: &str = "Pythia takes the polarisation of a tau pair from the incoming quarks, which our shower changes. \
    Give it `TauDecays:externalMode = 0`, so that it reads the taus' spins: Drell-Yan pairs that had none have got them. \
    That setting loses transverse spin correlations, which yagi.pythia.hadronise keeps";

const UNKNOWN_SPIN: f64 = 9.0;
const PHOTON: i32 = Flavour::PHOTON.pdg();
const Z_PRIME: i32 = 32;

fn taus(event: &Event) -> impl Iterator<Item = usize> + Clone {
    let is_tau = |&line: &usize| {
        let particle = &event.particles[line];
        particle.status == Status::Final && particle.flavour.pdg().abs() == 15
    };
    (0..event.particles.len()).filter(is_tau)
}

/// The lines of τ⁻ and τ⁺ from each neutral vector boson of the hard process, and its PDG code.
/// Where none is listed, Pythia takes it for a Z.
fn pairs(event: &Event) -> impl Iterator<Item = ([usize; 2], i32)> {
    let lines = &event.particles;
    taus(event).filter(|&minus| lines[minus].flavour.pdg() > 0).filter_map(move |minus| {
        let mother = lines[minus].resonance(lines);
        let plus = taus(event)
            .find(|&it| lines[it].flavour.pdg() < 0 && lines[it].resonance(lines) == mother)?;
        let boson = mother.map_or(Flavour::Z, |mother| lines[mother].flavour).pdg();
        let is_direct = mother.is_none_or(|mother| lines[mother].resonance(lines).is_none());
        (is_direct && [PHOTON, Flavour::Z.pdg(), Z_PRIME].contains(&boson))
            .then_some(([minus, plus], boson))
    })
}

/// Whether Pythia would polarise the taus of a showered event otherwise than those of the `hard` one.
pub(super) fn are_misread(event: &Event, hard: &Event) -> bool {
    pairs(hard).next().is_some()
        && event.incoming().zip(hard.incoming()).any(|(new, old)| new.flavour != old.flavour)
}

/// The showered event with the helicities of qq̄ → γ*/Z → τ⁻τ⁺, if the `hard` one is that process,
/// with any partons and photons, and has no spins.
pub(super) fn with_helicities(event: &Event, hard: &Event, number: u64) -> Option<Event> {
    let (pair, _) = pairs(hard).find(|&(_, boson)| boson != Z_PRIME)?;
    let [minus, plus] = pair.map(|line| &hard.particles[line]);
    let is_radiation = |it: &&Particle| it.flavour.is_parton() || it.flavour.pdg() == PHOTON;
    let resonances = hard.particles.iter().filter(|it| it.status == Status::Resonance).count();
    let is_drell_yan = hard.final_state().filter(|it| !is_radiation(it)).count() == 2
        && resonances == usize::from(minus.resonance(&hard.particles).is_some());
    if !is_drell_yan || minus.spin != UNKNOWN_SPIN || plus.spin != UNKNOWN_SPIN {
        return None;
    }
    let share = left_share(hard, minus, plus)?;
    let mut rng = ChaCha8Rng::seed_from_u64(minus.momentum.px.to_bits() ^ number);
    let helicity = if rng.random::<f64>() < share { -1.0 } else { 1.0 };
    let mut polarised = event.clone();
    for line in taus(event) {
        let tau = &mut polarised.particles[line];
        tau.spin = helicity * f64::from(tau.flavour.pdg().signum());
    }
    Some(polarised)
}

/// The probability that the τ⁻ is left-handed, if a quark comes in.
fn left_share(hard: &Event, minus: &Particle, plus: &Particle) -> Option<f64> {
    let is_quark =
        |particle: &Particle| particle.flavour.is_parton() && !particle.flavour.is_gluon();
    let mut both = [hard.incoming().next()?, hard.incoming().last()?];
    let flavour = both.into_iter().find(|it| is_quark(it))?.flavour;
    if (both[0].flavour == flavour) != flavour.is_quark() {
        both.reverse();
    }
    let ([quark, antiquark], [minus, plus]) =
        (both.map(|it| it.momentum), [minus.momentum, plus.momentum]);
    // In the pair's frame these go as (1 + cos θ)² and (1 − cos θ)².
    let [forward, backward] =
        [quark.dot(plus) * antiquark.dot(minus), quark.dot(minus) * antiquark.dot(plus)];
    let [left, right] = Electroweak::default()
        .drell_yan_by_helicity(flavour, (minus + plus).mass_squared())
        .map(|parts| parts[0] * forward + parts[1] * backward);
    Some(left / (left + right))
}
