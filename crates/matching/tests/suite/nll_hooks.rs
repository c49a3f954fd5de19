//! The hooks of a collision on the NLL shower: its first jet, and POWHEG's veto.

use antenna::{Coupling, Running};
use kinematics::{Event, Flavour};
use matching::{Boson, Collision, Electroweak, FirstJet, HardScales, PowhegDecays, PowhegVeto};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Beam, InitialState, Settings, Shower, ShowerKind, Start};

const EVENTS: u32 = 40_000;

/// A shower that stops after one branching.
fn one_step(kind: ShowerKind, cutoff: f64) -> Shower {
    let mut settings = Settings::default();
    let initial = settings.initial_state.insert(InitialState::new(Pdf::les_houches()));
    initial.beams = Some([Beam::new(Flavour::from_pdg(2212), 6500.0); 2]);
    (settings.kind, settings.cutoff.q, settings.max_branchings) = (kind, cutoff, Some(1));
    settings.radiation.coupling = Coupling::new(Running::Fixed, 0.3).unwrap();
    Shower::new(settings).unwrap()
}

fn collision(boson: Boson) -> Collision {
    Collision::new(boson, Pdf::les_houches(), 13_000.0, HardScales::new(1.0, 0.12), &[]).unwrap()
}

fn drell_yan() -> Boson {
    Boson::DrellYan { electroweak: Electroweak::default(), mass_range: [66.0, 116.0], flavours: 5 }
}

/// The means of what tells the channels, the scales and the muons' angles apart, with their variances.
fn measure(collision: &Collision, kind: ShowerKind, lists_boson: bool) -> [(f64, f64); 6] {
    let (mut shower, mut event) = (one_step(kind, 60.0), Event::default());
    let (mut rng, mut sums) = (ChaCha8Rng::seed_from_u64(kind as u64), [(0.0, 0.0); 6]);
    for _ in 0..EVENTS {
        collision.generate(&mut event, &mut rng);
        if !lists_boson {
            let mothers = event.particles.remove(2).mothers;
            event.particles[2..].iter_mut().for_each(|muon| muon.mothers = mothers);
        }
        let mut hook = FirstJet::of(&event, &Electroweak::default()).unwrap();
        let outcome =
            shower.evolve_with_hook(&mut event, Start::PhaseSpace, &mut hook, &mut rng).unwrap();
        assert_eq!(outcome.overshoots, 0);
        let Some(jet) = event.final_state().find(|it| it.flavour.is_parton()) else { continue };
        let gluons = event.particles[..2].iter().filter(|it| it.flavour.is_gluon()).count();
        let [jet, product] = [jet, event.final_state().next().unwrap()].map(|it| it.momentum);
        let pt = jet.px.hypot(jet.py);
        let along_jet =
            (product.px * jet.px + product.py * jet.py) / (pt * product.px.hypot(product.py));
        let [none, one] = [0, 1].map(|count| f64::from(gluons == count));
        let values =
            [1.0, none, one, f64::from(pt > 150.0), (jet.pz / pt).asinh().abs(), along_jet];
        for ((sum, squares), value) in sums.iter_mut().zip(values) {
            (*sum, *squares) = (*sum + value, *squares + value * value);
        }
    }
    let events = f64::from(EVENTS);
    sums.map(|(sum, squares)| (sum / events, (squares - sum * sum / events) / (events * events)))
}

#[test]
fn both_showers_have_the_same_matched_jet() {
    for (boson, lists_boson) in
        [(drell_yan(), true), (drell_yan(), false), (Boson::Higgs { mass: 125.0 }, true)]
    {
        let collision = collision(boson);
        let found = measure(&collision, ShowerKind::Nll, lists_boson);
        let expected = measure(&collision, ShowerKind::Global, true);
        for (found, expected) in found.into_iter().zip(expected) {
            assert!(expected.1 > 0.0, "nothing was measured");
            assert!(
                (found.0 - expected.0).abs() < 4.0 * (found.1 + expected.1).sqrt(),
                "{found:?} and {expected:?}"
            );
        }
    }
}

#[test]
fn no_branching_kicks_the_boson_much_harder_than_powhegs_emission() {
    let (collision, mut event) = (collision(drell_yan()), Event::default());
    let [mut first, mut second] = [ShowerKind::Global, ShowerKind::Nll].map(|it| one_step(it, 4.0));
    let (rng, mut largest) = (&mut ChaCha8Rng::seed_from_u64(1), 0.0_f64);
    for _ in 0..5000 {
        collision.generate(&mut event, rng);
        first.evolve(&mut event, Start::PhaseSpace, rng).unwrap();
        let before = event.particles[2].momentum;
        let hardness = before.px.hypot(before.py);
        if hardness > 0.0 {
            let mut veto = PowhegVeto::new(&event, hardness, PowhegDecays::None);
            second.evolve_with_hook(&mut event, Start::PhaseSpace, &mut veto, rng).unwrap();
            let kick = event.particles[2].momentum - before;
            largest = largest.max(kick.px.hypot(kick.py) / hardness);
        }
    }
    // A new parton below the hardness, and what it takes from the jet, add up to at most twice that.
    assert!((1.0..2.5).contains(&largest), "{largest}");
}
