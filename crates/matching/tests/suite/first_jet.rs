//! The two forms of the correction of a collision's first jet, and what it makes of finite terms.

use antenna::FiniteTerms;
use antenna::crossed::Finite;
use kinematics::{Event, Flavour};
use matching::{Boson, Collision, Electroweak, FirstJet, HardScales};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Beam, Configuration, Correction, InitialState, Reach, Settings, Shower, Start};

/// Hides the hook, so that the shower has to give the partons before and after each trial.
struct FromPartons(FirstJet);

impl Correction for FromPartons {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        self.0.reach(configuration)
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        self.0.factors(before, after, factors);
    }
}

fn one_branching() -> Settings {
    let mut settings = Settings::default();
    let initial = settings.initial_state.insert(InitialState::new(Pdf::les_houches()));
    initial.beams = Some([Beam::new(Flavour::from_pdg(2212), 6500.0); 2]);
    (settings.cutoff.q, settings.max_branchings) = (20.0, Some(1));
    settings
}

/// Born events of both processes, each with its correction and a random stream of its own.
fn born_events() -> impl Iterator<Item = (Event, FirstJet, ChaCha8Rng)> {
    let (electroweak, mass_range) = (Electroweak::default(), [66.0, 116.0]);
    let bosons =
        [Boson::DrellYan { electroweak, mass_range, flavours: 5 }, Boson::Higgs { mass: 125.0 }];
    bosons.into_iter().flat_map(|boson| {
        let scales = HardScales::new(1.0, 0.12);
        let collision = Collision::new(boson, Pdf::les_houches(), 13_000.0, scales, &[]).unwrap();
        (0..1000).map(move |seed| {
            let (mut event, mut rng) = (Event::default(), ChaCha8Rng::seed_from_u64(seed));
            collision.generate(&mut event, &mut rng);
            let correction = collision.first_jet(&event);
            (event, correction, rng)
        })
    })
}

#[test]
fn the_hook_gives_the_events_of_the_correction_from_partons() {
    let (mut shower, mut jets) = (Shower::new(one_branching()).unwrap(), 0);
    for (born, mut hook, mut rng) in born_events() {
        let (mut hooked, mut plain) = (born.clone(), born);
        let from_partons = &mut FromPartons(hook);
        shower
            .evolve_corrected(&mut plain, Start::PhaseSpace, from_partons, &mut rng.clone())
            .unwrap();
        shower.evolve_with_hook(&mut hooked, Start::PhaseSpace, &mut hook, &mut rng).unwrap();
        assert_eq!(hooked.particles, plain.particles);
        jets += hooked.final_state().filter(|it| it.flavour.is_parton()).count();
    }
    assert!(jets > 500, "{jets}");
}

#[test]
fn finite_terms_change_only_an_unmatched_jet() {
    let mut settings = one_branching();
    let mut varied = settings.radiation;
    varied.crossed_terms.initial_initial = Finite::new(FiniteTerms::constant(8.0)).unwrap();
    settings.variations.push(varied);
    let (mut shower, mut largest) = (Shower::new(settings).unwrap(), 1.0_f64);
    for (mut born, mut hook, mut rng) in born_events() {
        shower.evolve(&mut born.clone(), Start::PhaseSpace, &mut rng).unwrap();
        largest = largest.max(shower.variation_factors()[0]);
        shower.evolve_with_hook(&mut born, Start::PhaseSpace, &mut hook, &mut rng).unwrap();
        assert!((shower.variation_factors()[0] - 1.0).abs() < 1e-9);
    }
    assert!(largest > 1.2, "{largest}");
}
