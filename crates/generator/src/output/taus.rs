//! The polarisation of tau pairs, which Pythia works out from incoming quarks that our shower changes.

use amplitudes::Electroweak;
use kinematics::{Event, Flavour, Particle, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub(super) const NOTE: &str = "Pythia takes the polarisation of a tau pair from the incoming quarks, which our shower has changed. \
    Give it `TauDecays:externalMode = 0`, so that it reads the taus' spins: pairs from a Z or photon that had none have got them. \
    That setting loses transverse spin correlations, which yagi.pythia.hadronise keeps";

const UNKNOWN_SPIN: f64 = 9.0;
const PHOTON: i32 = 22;
const Z_PRIME: i32 = 32;

fn taus(event: &Event) -> impl Iterator<Item = usize> + Clone {
    let is_tau = |&line: &usize| {
        let particle = &event.particles[line];
        particle.status == Status::Final && particle.flavour.pdg().abs() == 15
    };
    (0..event.particles.len()).filter(is_tau)
}

fn incoming(event: &Event) -> impl Iterator<Item = &Particle> {
    event.particles.iter().filter(|particle| particle.status == Status::Incoming)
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
        && incoming(event).zip(incoming(hard)).any(|(new, old)| new.flavour != old.flavour)
}

/// The showered event with the helicities of qq̄ → γ*/Z → τ⁻τ⁺, if the `hard` one has pairs without spins.
pub(super) fn with_helicities(event: &Event, hard: &Event, number: u64) -> Option<Event> {
    let mut polarised = None;
    for (pair, _) in pairs(hard).filter(|&(_, boson)| boson != Z_PRIME) {
        let [minus, plus] = pair.map(|line| &hard.particles[line]);
        if minus.spin != UNKNOWN_SPIN || plus.spin != UNKNOWN_SPIN {
            continue;
        }
        // The shower keeps the order of all but the partons.
        let showered = |line| taus(hard).zip(taus(event)).find(|&(old, _)| old == line);
        let [(_, new_minus), (_, new_plus)] = [showered(pair[0])?, showered(pair[1])?];
        let seed = event.particles[new_minus].momentum.px.to_bits() ^ number;
        let is_left =
            ChaCha8Rng::seed_from_u64(seed).random::<f64>() < left_share(hard, minus, plus)?;
        let helicity = if is_left { -1.0 } else { 1.0 };
        let lines = &mut polarised.get_or_insert_with(|| event.clone()).particles;
        (lines[new_minus].spin, lines[new_plus].spin) = (helicity, -helicity);
    }
    polarised
}

/// The probability that the τ⁻ is left-handed, if a quark comes in.
fn left_share(hard: &Event, minus: &Particle, plus: &Particle) -> Option<f64> {
    let is_quark =
        |particle: &Particle| particle.flavour.is_parton() && !particle.flavour.is_gluon();
    let mut both = [incoming(hard).next()?, incoming(hard).last()?];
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
