//! Whole events of the NLL shower with incoming partons, and hooks on both of its families.

use std::collections::BTreeSet;

use antenna::{Coupling, Running};
use kinematics::{Event, Flavour, FourMomentum, Status};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{
    Beam, Channel, Configuration, Correction, Hook, InitialState, Reach, Settings, Shower,
    ShowerError, ShowerKind, Start, System, TrialBranching, Verdict,
};

use crate::common::{assert_sound, collision, decay, drell_yan, line, showered};
use crate::statistics::{assert_agree, mean};

const BEAM_ENERGY: f64 = 6500.0;
const MASSES: [f64; 5] = [0.0, 0.0, 0.0, 1.5, 4.8];

fn settings(beams: [i32; 2]) -> Settings {
    let mut initial = InitialState::new(Pdf::les_houches());
    initial.beams = Some(beams.map(|pdg| Beam::new(Flavour::from_pdg(pdg), BEAM_ENERGY)));
    let mut settings = Settings::default();
    (settings.kind, settings.initial_state) = (ShowerKind::Nll, Some(initial));
    (settings.cutoff.q, settings.split_masses) = (4.0, vec![0.0; 5]);
    settings.radiation.coupling = Coupling::new(Running::TwoLoop, 0.118).unwrap().with_cmw(true);
    settings
}

fn protons() -> Settings {
    settings([2212; 2])
}

fn diphotons() -> Event {
    collision([(21, [1, 2], 300.0), (21, [2, 1], 13.0)], [(22, [0, 0], 0.0); 2])
}

/// qg → Zq, with Z → dd̄.
fn z_and_jet(pdg: i32, mass: f64) -> Event {
    let mut event = collision(
        [(pdg, [1, 0], 900.0), (21, [2, 1], 8.0)],
        [(23, [0, 0], 91.0), (pdg, [2, 0], mass)],
    );
    decay(&mut event, 2, [(1, [3, 0], 0.0), (-1, [0, 3], 0.0)]);
    event
}

/// ud → ud with a boson at rest, where the u and its colour go on along +z if `pz` is positive.
fn boson_and_quarks(pdg: i32, pz: f64) -> Event {
    let jets = [line(2, [1, 0], 0.0, [40.0, 0.0, pz]), line(1, [2, 0], 0.0, [-40.0, 0.0, -pz])];
    let energy = 50.0 + jets[0].momentum.e;
    let mut event = collision([(2, [1, 0], energy), (1, [2, 0], energy)], [(22, [0, 0], 0.0); 2]);
    event.particles.truncate(2);
    event.particles.extend([line(pdg, [0, 0], 100.0, [0.0; 3])].into_iter().chain(jets));
    event.particles[2..].iter_mut().for_each(|particle| particle.mothers = Some((0, 1)));
    event
}

fn colourless(event: &Event) -> FourMomentum {
    let is_made =
        |line: &&kinematics::Particle| line.mothers == Some((0, 1)) && !line.flavour.is_parton();
    event.particles.iter().filter(is_made).map(|line| line.momentum).sum()
}

fn partons(event: &Event) -> f64 {
    event.final_state().filter(|line| line.flavour.is_parton()).count() as f64
}

fn is_close(a: FourMomentum, b: FourMomentum) -> bool {
    (a - b).spatial_norm() + (a.e - b.e).abs() < 1e-9 * a.e
}

#[test]
fn events_stay_whole_and_the_singlet_keeps_its_mass_and_rapidity() {
    for (hard, second) in [
        (drell_yan(4, [300.0, 7.0]), -2212),
        (drell_yan(2, [0.96 * BEAM_ENERGY, 7.0]), 2212),
        (drell_yan(-1, [7.0, 0.992 * BEAM_ENERGY]), 2212),
        (diphotons(), 2212),
        (z_and_jet(2, 0.33), 2212),
        (z_and_jet(5, 4.7), 2212),
        (boson_and_quarks(23, -300.0), 2212),
    ] {
        let mut settings = settings([2212, second]);
        settings.shell_masses = MASSES;
        let beam_may_be_spent = hard.particles.iter().any(|it| it.momentum.e > 0.9 * BEAM_ENERGY);
        let (before, mut added) = (colourless(&hard), 0.0);
        for (event, _) in showered(&settings, &hard, 1).take(500) {
            assert_sound(&event);
            let after = colourless(&event);
            assert!((after.mass() / before.mass() - 1.0).abs() < 1e-9);
            assert!((after.pz / after.e - before.pz / before.e).abs() < 1e-12);
            for line in &event.particles {
                let (momentum, pdg) = (line.momentum, line.flavour.pdg().abs());
                if line.status == Status::Incoming {
                    assert!(momentum.e < BEAM_ENERGY && momentum.e == momentum.pz.abs());
                } else if [4, 5].contains(&pdg) {
                    assert!([1.5, 4.7, 4.8].contains(&line.mass) || beam_may_be_spent);
                }
            }
            added += partons(&event) - partons(&hard);
        }
        assert!(added > 150.0, "{added}");
    }
}

#[test]
fn no_bottom_quark_is_left_in_the_beam_below_its_threshold() {
    for (event, _) in showered(&protons(), &drell_yan(5, [100.0, 20.0]), 1).take(1000) {
        assert!(event.particles[..2].iter().all(|incoming| incoming.flavour.pdg().abs() != 5));
    }
}

#[test]
fn neither_the_beams_charge_nor_their_order_matters() {
    let quarks = |beam, hard: &Event, side: usize, seed| {
        let events = showered(&settings([beam; 2]), hard, seed).take(4000);
        mean(events.map(|(event, _)| {
            f64::from(event.particles[side].flavour == hard.particles[side].flavour)
        }))
    };
    let valence = quarks(2212, &drell_yan(2, [2000.0, 1.0]), 0, 1);
    assert_agree(quarks(-2212, &drell_yan(-2, [2000.0, 1.0]), 0, 2), valence);
    let mut backward = drell_yan(-2, [1.0, 2000.0]);
    backward.particles.swap(0, 1);
    assert_agree(quarks(2212, &backward, 0, 3), valence);
    assert!(valence.0 > quarks(2212, &drell_yan(-2, [2000.0, 1.0]), 0, 4).0 + 0.1);
}

#[test]
fn weights_for_both_scales_agree_with_a_direct_run() {
    let hard = drell_yan(1, [300.0, 7.0]);
    let measure = |settings: &Settings, seed| {
        let values: Vec<_> = showered(settings, &hard, seed)
            .take(12_000)
            .map(|(event, factors)| {
                let has_gluon = f64::from(event.particles[1].flavour.is_gluon());
                [partons(&event), has_gluon].map(|value| value * factors.first().unwrap_or(&1.0))
            })
            .collect();
        [0, 1].map(|which| mean(values.iter().map(|both| both[which])))
    };
    let central = measure(&protons(), 0);
    for (seed, factors, moved) in [(1, (1.0, 1.0), 0), (3, (0.25, 1.0), 0), (5, (0.5, 3.0), 1)] {
        let (mut weighted, mut direct) = (protons(), protons());
        (direct.radiation.factor, direct.radiation.pdf_factor) = factors;
        weighted.variations.push(direct.radiation);
        let (found, expected) = (measure(&weighted, seed), measure(&direct, seed + 1));
        (0..2).for_each(|which| assert_agree(found[which], expected[which]));
        let (varied, usual) = (found[moved], central[moved]);
        assert!((varied.0 - usual.0).abs() > 4.0 * (varied.1 + usual.1).sqrt(), "{factors:?}");
    }
}

#[test]
fn what_the_shower_cannot_take_is_refused_with_the_reason() {
    let quark_and =
        |other: (i32, [u32; 2], f64), products| collision([(2, [1, 0], 200.0), other], products);
    let gluon = (21, [2, 1], 200.0);
    for (hard, beam, reason) in [
        (quark_and(gluon, [(2, [3, 0], 0.0), (21, [2, 3], 0.0)]), 2212, "dijets"),
        (quark_and(gluon, [(2, [2, 0], 0.0), (22, [0, 0], 0.0)]), 2212, "γ + jet"),
        (
            quark_and((11, [0, 0], 27.0), [(2, [1, 0], 0.0), (11, [0, 0], 0.0)]),
            11,
            "two incoming partons",
        ),
        (quark_and(gluon, [(6, [2, 0], 173.0), (23, [0, 0], 91.0)]), 2212, "heavy and coloured"),
        (z_and_jet(5, 4.7), 2212, "massive quark"),
        (boson_and_quarks(23, 300.0), 2212, "vector-boson fusion"),
        (boson_and_quarks(25, -300.0), 2212, "vector-boson fusion"),
    ] {
        let (mut settings, rng) = (settings([2212, beam]), &mut ChaCha8Rng::seed_from_u64(1));
        let refusal = Shower::new(settings.clone()).unwrap().evolve(
            &mut hard.clone(),
            Start::PhaseSpace,
            rng,
        );
        assert!(refusal.unwrap_err().to_string().contains(reason), "{reason}");

        settings.global_fallback = true;
        let mut shower = Shower::new(settings).unwrap();
        shower.evolve(&mut hard.clone(), Start::PhaseSpace, rng).unwrap();
        assert!(shower.assignments()[0].obstacle.unwrap().contains(reason));
    }
}

/// A hook on every branching.
struct Everywhere<F>(Reach, F);

impl<F: FnMut(&mut TrialBranching) -> Verdict> Hook for Everywhere<F> {
    fn acts_on(&mut self, _: &System) -> Option<Reach> {
        Some(self.0)
    }

    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        self.1(trial)
    }
}

fn hooked<'a>(
    settings: Settings,
    hard: &'a Event,
    hook: &'a mut dyn Hook,
) -> impl Iterator<Item = Event> + use<'a> {
    let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(7));
    std::iter::repeat_with(move || {
        let mut event = hard.clone();
        shower.evolve_with_hook(&mut event, Start::PhaseSpace, hook, &mut rng).unwrap();
        event
    })
}

#[test]
fn a_hook_sees_the_momenta_of_the_event() {
    let mut seen = BTreeSet::new();
    let mut check = |trial: &mut TrialBranching| {
        let (before, ends, momenta) =
            (trial.system().configuration(), trial.ends(), trial.momenta());
        assert!((trial.s() / before.s(ends) - 1.0).abs() < 1e-6);
        let (incoming, channel) =
            (ends.iter().filter(|end| before.crossed().contains(end)).count(), trial.channel());
        seen.insert((before.crossed().len(), incoming, matches!(channel, Channel::Emission)));

        let after = trial.after();
        let made = [ends[0], after.partons().len() - 1, ends[1]]
            .map(|index| after.partons()[index].momentum);
        assert!(made.into_iter().zip(momenta).all(|(found, shown)| is_close(found, shown)));
        let sides = |state: &Configuration| {
            let (incoming, outgoing) = state.partons().split_at(state.crossed().end);
            let [incoming, outgoing]: [FourMomentum; 2] =
                [incoming, outgoing].map(|it| it.iter().map(|it| it.momentum).sum());
            (incoming, outgoing + state.spectators().iter().copied().sum())
        };
        let (incoming, outgoing) = sides(after);
        assert!(is_close(outgoing, if incoming.e > 0.0 { incoming } else { sides(before).1 }));
        Verdict::Keep
    };
    for hard in [z_and_jet(2, 0.0), diphotons()] {
        let hook = &mut Everywhere(Reach::VETO, &mut check);
        hooked(protons(), &hard, hook).take(300).for_each(|event| assert_sound(&event));
    }
    // The decay has one kind of antenna and the collision three. Each emits and does something else.
    assert_eq!(seen.len(), 8, "{seen:?}");
}

#[test]
fn a_hook_that_does_nothing_changes_nothing_and_one_can_scale_or_veto() {
    let (hard, events) = (z_and_jet(2, 0.0), 1500);
    let mut fixed = protons();
    let with_coupling = |settings: &mut Settings, alpha_s| {
        settings.radiation.coupling = Coupling::new(Running::Fixed, alpha_s).unwrap();
        mean(showered(settings, &hard, 1).take(events).map(|(event, _)| partons(&event)))
    };
    let [doubled, plain] = [0.16, 0.08].map(|alpha_s| with_coupling(&mut fixed, alpha_s));
    for (factor, expected) in [(1.0, plain), (2.0, doubled)] {
        let scale = |trial: &mut TrialBranching| {
            trial.scale_density(factor);
            Verdict::Keep
        };
        let hook = &mut Everywhere(Reach::new(2.0), scale);
        assert_agree(
            mean(hooked(fixed.clone(), &hard, hook).take(events).map(|event| partons(&event))),
            expected,
        );
    }

    let veto = |trial: &mut TrialBranching| {
        if trial.scale2() > 400.0 { Verdict::Veto } else { Verdict::Keep }
    };
    let vetoed = mean(
        hooked(fixed.clone(), &hard, &mut Everywhere(Reach::VETO, veto))
            .take(events)
            .map(|it| partons(&it)),
    );
    let (mut shower, rng) = (Shower::new(fixed).unwrap(), &mut ChaCha8Rng::seed_from_u64(2));
    let from_there = |_| {
        let mut event = hard.clone();
        shower.evolve(&mut event, Start::Pt(10.0), rng).unwrap();
        partons(&event)
    };
    assert_agree(vetoed, mean((0..events).map(from_there)));
}

#[test]
fn a_hook_can_give_a_decay_its_matrix_element() {
    let hard =
        collision([(11, [0, 0], 45.0), (-11, [0, 0], 45.0)], [(1, [1, 0], 0.0), (-1, [0, 1], 0.0)]);
    let mut settings = protons();
    (settings.max_branchings, settings.cutoff.q) = (Some(1), 50.0);
    let exact = |trial: &mut TrialBranching| {
        let [x1, _, x2] = trial.momenta().map(|p| p.e / 45.0);
        trial.match_to(8.0 / 3.0 * (x1 * x1 + x2 * x2) / ((1.0 - x1) * (1.0 - x2)));
        Verdict::Keep
    };
    let found = mean(
        hooked(settings.clone(), &hard, &mut Everywhere(Reach::new(1.0), exact))
            .take(50_000)
            .map(|it| partons(&it)),
    );
    settings.match_first_branching = true;
    assert_agree(
        found,
        mean(showered(&settings, &hard, 1).take(50_000).map(|(event, _)| partons(&event))),
    );
}

#[test]
fn a_ratio_to_the_global_showers_functions_is_refused() {
    struct Ratio;

    impl Correction for Ratio {
        fn reach(&mut self, _: &Configuration) -> Option<Reach> {
            Some(Reach::new(1.0))
        }

        fn factors(&mut self, _: &Configuration, _: &Configuration, _: &mut [f64]) {}
    }

    let (mut shower, rng) = (Shower::new(protons()).unwrap(), &mut ChaCha8Rng::seed_from_u64(1));
    let refused = shower.evolve_corrected(&mut diphotons(), Start::PhaseSpace, &mut Ratio, rng);
    assert!(matches!(refused, Err(ShowerError::Unsupported(_))));
}
