//! Events that are showered in step, against the same events alone.

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::{Event, Flavour};
use pdf::Pdf;
use phasespace::{Recoil, Variable};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{
    Beam, Configuration, Correction, InitialState, Method, Radiation, Reach, Restart, Settings,
    Shower, ShowerError, ShowerKind, Start,
};

use crate::common::{assert_sound, collision, decay, showered};

const LEPTONS: [(i32, [u32; 2], f64); 2] = [(11, [0, 0], 150.0), (-11, [0, 0], 150.0)];

/// Gluons, light and massive quarks, two decays, and an event that cannot be showered.
fn singlets() -> Vec<Event> {
    let mut bosons = collision(LEPTONS, [(23, [0, 0], 91.0), (25, [0, 0], 125.0)]);
    decay(&mut bosons, 2, [(1, [1, 0], 0.0), (-1, [0, 1], 0.0)]);
    decay(&mut bosons, 3, [(21, [2, 3], 0.0), (21, [3, 2], 0.0)]);
    let pairs = [
        [(21, [1, 2], 0.0), (21, [2, 1], 0.0)],
        [(2, [1, 0], 0.0), (-2, [0, 1], 0.0)],
        [(5, [1, 0], 4.8), (-5, [0, 1], 4.8)],
        [(2, [0, 1], 0.0), (-2, [1, 0], 0.0)],
    ];
    pairs.into_iter().map(|pair| collision(LEPTONS, pair)).chain([bosons]).collect()
}

/// Those, and gg → tt̄ with one top's decay.
fn all_kinds() -> Vec<Event> {
    let gluons = [(21, [1, 2], 900.0), (21, [2, 3], 100.0)];
    let mut tops = collision(gluons, [(6, [1, 0], 173.0), (-6, [0, 3], 173.0)]);
    decay(&mut tops, 2, [(5, [1, 0], 4.8), (24, [0, 0], 80.0)]);
    [singlets(), vec![tops]].concat()
}

fn settings(change: impl Fn(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    (settings.cutoff.q, settings.split_masses) = (3.0, vec![0.0, 0.0, 0.0, 1.5, 4.8]);
    settings.variations = vec![settings.radiation; 3];
    settings.variations[0].freeze = 1.0;
    settings.variations[1].coupling = Coupling::new(Running::TwoLoop, 0.12).unwrap().with_cmw(true);
    let hard = Emission::new(Kind::QuarkGluon, FiniteTerms::constant(6.0)).unwrap();
    settings.variations[2].antennae = Radiation::default().antennae.with(hard);
    change(&mut settings);
    settings
}

/// Halves the first two branchings of every pair.
struct Halving;

impl Correction for Halving {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        (configuration.partons().len() < 4).then(|| Reach::new(1.0))
    }

    fn factors(&mut self, _: &Configuration, _: &Configuration, factors: &mut [f64]) {
        factors.fill(0.5);
    }
}

/// Some events are collected while others still wait, so that every lane meets every kind of event.
fn assert_as_alone(settings: Settings, hard: &[Event], is_corrected: bool) {
    let mut together = Shower::new(settings).unwrap();
    let alone = together.clone();
    let (mut submitted, mut branchings, mut event) = (0, 0, Event::default());
    for index in 0..150 {
        while together.room() > index % 7 {
            event.clone_from(&hard[submitted % hard.len()]);
            let rng = &mut ChaCha8Rng::seed_from_u64(submitted as u64);
            let halving: &mut dyn Correction = &mut Halving;
            let correction = is_corrected.then_some(halving);
            together.submit(&mut event, Start::PhaseSpace, correction, rng).unwrap();
            submitted += 1;
        }
        let (mut alone, mut expected) = (alone.clone(), hard[index % hard.len()].clone());
        let rng = &mut ChaCha8Rng::seed_from_u64(index as u64);
        let outcome = if is_corrected {
            alone.evolve_corrected(&mut expected, Start::PhaseSpace, &mut Halving, rng)
        } else {
            alone.evolve(&mut expected, Start::PhaseSpace, rng)
        };
        assert_eq!(together.collect(&mut event), Some(outcome.clone()));
        assert_eq!((&event, together.variation_factors()), (&expected, alone.variation_factors()));
        assert_eq!(outcome.is_err(), index % hard.len() == 3, "{outcome:?}");
        if let Ok(outcome) = outcome {
            assert_sound(&event);
            branchings += outcome.branchings;
        }
    }
    assert!(branchings > 300);
}

#[test]
fn an_event_does_not_depend_on_those_beside_it() {
    let mut initial = InitialState::new(Pdf::les_houches());
    initial.beams = Some([Beam::new(Flavour::from_pdg(2212), 6500.0); 2]);
    for is_corrected in [false, true] {
        let cases = [
            (settings(|it| it.initial_state = Some(initial.clone())), all_kinds()),
            (
                settings(|it| (it.ordering, it.restart) = (Variable::Mass, Restart::Markov)),
                all_kinds(),
            ),
            (settings(|it| (it.method, it.recoil) = (Method::Table, Recoil::Antenna)), singlets()),
            (settings(|it| it.kind = ShowerKind::Sector), singlets()),
        ];
        for (settings, hard) in cases {
            assert_as_alone(settings, &hard, is_corrected);
        }
    }
    let nll = settings(|it| {
        (it.kind, it.shell_masses[4], it.split_masses) = (ShowerKind::Nll, 4.8, vec![0.0; 3]);
        it.variations.truncate(2);
    });
    assert_as_alone(nll.clone(), &singlets(), false);

    // The systems of one batch can have different showers.
    for mut mixed in [nll, settings(|it| it.kind = ShowerKind::Sector)] {
        (mixed.global_fallback, mixed.initial_state) = (true, Some(initial.clone()));
        assert_as_alone(mixed, &all_kinds(), false);
    }
}

#[test]
fn a_full_shower_refuses_an_event_and_leaves_it_as_it_is() {
    let (hard, rng) = (&singlets()[0], &mut ChaCha8Rng::seed_from_u64(1));
    let (mut shower, mut event) = (Shower::new(Settings::default()).unwrap(), hard.clone());
    assert_eq!(shower.collect(&mut event), None);
    while shower.room() > 0 {
        shower.submit(&mut hard.clone(), Start::PhaseSpace, None, rng).unwrap();
    }
    let refused = shower.evolve(&mut event, Start::PhaseSpace, rng);
    assert!(matches!(refused, Err(ShowerError::Unsupported(_))) && event == *hard);

    shower.collect(&mut event).unwrap().unwrap();
    assert_eq!(event, showered(&Settings::default(), hard, 1).next().unwrap().0);
}
