//! The first jet of the NLL shower, which the hook must make that of the global shower.

use antenna::{Coupling, Running};
use kinematics::{Event, Flavour};
use matching::{Boson, Collision, Electroweak, HardScales};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Beam, InitialState, Settings, Shower, ShowerKind, Start};

const EVENTS: u32 = 40_000;

/// The means of what tells the channels, the scales and the muons' angles apart, with their variances.
fn measure(collision: &Collision, kind: ShowerKind) -> [(f64, f64); 6] {
    let mut settings = Settings::default();
    let initial = settings.initial_state.insert(InitialState::new(Pdf::les_houches()));
    initial.beams = Some([Beam::new(Flavour::from_pdg(2212), 6500.0); 2]);
    (settings.kind, settings.cutoff.q, settings.max_branchings) = (kind, 60.0, Some(1));
    settings.radiation.coupling = Coupling::new(Running::Fixed, 0.3).unwrap();
    let (mut shower, mut event) = (Shower::new(settings).unwrap(), Event::default());
    let (mut rng, mut sums) = (ChaCha8Rng::seed_from_u64(kind as u64), [(0.0, 0.0); 6]);
    for _ in 0..EVENTS {
        collision.generate(&mut event, &mut rng);
        let mut hook = collision.first_jet(&event);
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
    let (electroweak, mass_range) = (Electroweak::default(), [66.0, 116.0]);
    for boson in
        [Boson::DrellYan { electroweak, mass_range, flavours: 5 }, Boson::Higgs { mass: 125.0 }]
    {
        let scales = HardScales::new(1.0, 0.12);
        let collision = Collision::new(boson, Pdf::les_houches(), 13_000.0, scales, &[]).unwrap();
        let [found, expected] =
            [ShowerKind::Nll, ShowerKind::Global].map(|kind| measure(&collision, kind));
        for (found, expected) in found.into_iter().zip(expected) {
            assert!(expected.1 > 0.0, "nothing was measured");
            assert!(
                (found.0 - expected.0).abs() < 4.0 * (found.1 + expected.1).sqrt(),
                "{found:?} and {expected:?}"
            );
        }
    }
}
