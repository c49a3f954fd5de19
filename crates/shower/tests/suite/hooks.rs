//! What a hook sees of a trial, and what it can do to one.

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running, crossed};
use kinematics::{Event, Flavour, FourMomentum};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{
    Beam, Channel, Hook, InitialState, Reach, Settings, Shower, ShowerKind, Start, System,
    TrialBranching, Verdict,
};

use crate::common::{assert_sound, collision, decay, showered};
use crate::statistics::{assert_agree, mean};

/// A hook on every branching, with this headroom.
struct Everywhere<F>(f64, F);

impl<F: FnMut(&mut TrialBranching) -> Verdict> Hook for Everywhere<F> {
    fn acts_on(&mut self, _: &System) -> Option<Reach> {
        Some(Reach::new(self.0))
    }

    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        self.1(trial)
    }
}

fn hooked<'a>(
    settings: &Settings,
    hard: &'a Event,
    hook: &'a mut dyn Hook,
) -> impl Iterator<Item = (Event, Vec<f64>)> + use<'a> {
    let (mut shower, mut rng) =
        (Shower::new(settings.clone()).unwrap(), ChaCha8Rng::seed_from_u64(7));
    std::iter::repeat_with(move || {
        let mut event = hard.clone();
        shower.evolve_with_hook(&mut event, Start::PhaseSpace, hook, &mut rng).unwrap();
        (event, shower.variation_factors().to_vec())
    })
}

fn quarks() -> Event {
    collision([(11, [0, 0], 45.0), (-11, [0, 0], 45.0)], [(1, [1, 0], 0.0), (-1, [0, 1], 0.0)])
}

/// gg → tt̄, of which the antitop decays into b̄ and a hadronic W.
fn tops() -> Event {
    let gluons = [(21, [1, 2], 900.0), (21, [2, 3], 100.0)];
    let mut event = collision(gluons, [(6, [1, 0], 173.0), (-6, [0, 3], 173.0)]);
    decay(&mut event, 3, [(-5, [0, 3], 4.8), (-24, [0, 0], 80.0)]);
    decay(&mut event, 5, [(1, [4, 0], 0.0), (-2, [0, 4], 0.0)]);
    event
}

fn settings() -> Settings {
    let mut initial = InitialState::new(Pdf::les_houches());
    initial.beams = Some([Beam::new(Flavour::from_pdg(2212), 6500.0); 2]);
    let mut settings = Settings::default();
    (settings.initial_state, settings.cutoff.q, settings.split_masses) =
        (Some(initial), 4.0, vec![0.0; 3]);
    settings
}

fn partons((event, _): (Event, Vec<f64>)) -> f64 {
    event.final_state().filter(|line| line.flavour.is_parton()).count() as f64
}

fn is_close(a: FourMomentum, b: FourMomentum) -> bool {
    (a - b).spatial_norm() + (a.e - b.e).abs() < 1e-9 * a.e
}

#[test]
fn a_trial_agrees_with_its_own_momenta_in_every_family() {
    let mut seen = std::collections::BTreeSet::new();
    let check = |trial: &mut TrialBranching| {
        let (before, [a, r, b]) = (trial.system().configuration(), trial.momenta());
        let (ends, channel, point) = (trial.ends(), trial.channel(), trial.point());
        let crossed = ends.map(|end| before.crossed().contains(&end));
        // The S of the map is s with the invariants that an incoming or decaying end leaves out.
        let [s_ar, s_rb] = [2.0 * a.dot(r), 2.0 * r.dot(b)];
        let large_s = trial.s() + f64::from(crossed[1]) * s_ar + f64::from(crossed[0]) * s_rb;
        assert!((trial.s() / before.s(ends) - 1.0).abs() < 1e-12);
        assert!((point.u - s_ar / large_s).abs() + (point.v - s_rb / large_s).abs() < 1e-6);
        assert!((trial.scale2() / (4.0 * point.u * point.v * large_s) - 1.0).abs() < 1e-5);
        assert!(
            (trial.coupling() / Coupling::default().at(0.25 * trial.scale2()) - 1.0).abs() < 1e-9
        );

        let after = trial.after().partons().to_vec();
        let made = [ends[0], after.len() - 1, ends[1]].map(|index| after[index]);
        assert!(made.iter().zip([a, r, b]).all(|(parton, p)| is_close(parton.momentum, p)));
        let sort = match channel {
            Channel::Emission => made[1].flavour.is_gluon().then_some("emission"),
            Channel::Splitting { end, quark, .. } => {
                (end.first([made[0], made[2]])[0].flavour.pdg().abs() == quark.pdg())
                    .then_some("splitting")
            }
            Channel::Conversion { end, from } => {
                (end.first([made[0], made[2]])[0].flavour == from).then_some("conversion")
            }
            _ => None,
        };
        let is_decay = trial.system().mother().is_some() && crossed.contains(&true);
        seen.insert((crossed.map(u8::from).iter().sum::<u8>(), is_decay, sort.unwrap()));
        Verdict::Keep
    };
    hooked(&settings(), &tops(), &mut Everywhere(1.0, check))
        .take(300)
        .for_each(|(event, _)| assert_sound(&event));
    // FF and RF have two channels, IF has three, and II has two.
    assert_eq!(seen.len(), 9, "{seen:?}");
}

#[test]
fn each_system_says_what_it_is() {
    struct Listing(Vec<(Option<i32>, Vec<i32>, ShowerKind, f64)>);

    impl Hook for Listing {
        fn acts_on(&mut self, system: &System) -> Option<Reach> {
            let products = system.products().iter().map(|its| its.pdg()).collect();
            assert_eq!(system.scales2().start, 16.0);
            self.0.push((
                system.mother().map(Flavour::pdg),
                products,
                system.shower(),
                system.scales2().end,
            ));
            None
        }

        fn examine(&mut self, _: &mut TrialBranching) -> Verdict {
            unreachable!()
        }
    }

    let (mut settings, mut listing) = (settings(), Listing(Vec::new()));
    (settings.kind, settings.global_fallback) = (ShowerKind::Sector, true);
    let (mut shower, rng) = (Shower::new(settings).unwrap(), &mut ChaCha8Rng::seed_from_u64(1));
    shower.evolve_with_hook(&mut tops(), Start::PtExceptDecays(50.0), &mut listing, rng).unwrap();
    listing.0.iter_mut().for_each(|system| system.1.sort_unstable());
    let expected = [
        (None, vec![-6, 6], ShowerKind::Global, 1e4),
        (Some(-6), vec![-24, -5], ShowerKind::Global, f64::INFINITY),
        (Some(-24), vec![-2, 1], ShowerKind::Sector, f64::INFINITY),
    ];
    assert_eq!(listing.0, expected);
}

#[test]
fn a_factor_on_the_density_is_one_on_the_coupling() {
    for (kind, hard) in [(ShowerKind::Global, tops()), (ShowerKind::Sector, quarks())] {
        let fixed = |alpha_s| {
            let mut settings = settings();
            (settings.kind, settings.global_fallback) = (kind, true);
            settings.radiation.coupling = Coupling::new(Running::Fixed, alpha_s).unwrap();
            settings
        };
        let doubling = &mut Everywhere(2.0, |trial: &mut TrialBranching| {
            trial.scale_density(2.0);
            Verdict::Keep
        });
        assert_agree(
            mean(hooked(&fixed(0.06), &hard, doubling).take(4000).map(partons)),
            mean(showered(&fixed(0.12), &hard, 1).take(4000).map(partons)),
        );
    }
}

#[test]
fn a_veto_above_some_scale_is_a_start_from_there() {
    let vetoing =
        &mut Everywhere(
            1.0,
            |trial: &mut TrialBranching| {
                if trial.scale2() > 400.0 { Verdict::Veto } else { Verdict::Keep }
            },
        );
    let (mut shower, mut rng) = (Shower::new(settings()).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let started = (0..4000).map(|_| {
        let mut event = tops();
        shower.evolve(&mut event, Start::Pt(10.0), &mut rng).unwrap();
        partons((event, Vec::new()))
    });
    assert_agree(
        mean(hooked(&settings(), &tops(), vetoing).take(4000).map(partons)),
        mean(started),
    );
}

#[test]
fn a_redrawn_azimuth_turns_a_branching_and_keeps_its_rate() {
    // The quarks lie along (0.48, 0.64, 0.6), and this is at right angles to that.
    let sideways = |p: FourMomentum| 0.8 * p.px - 0.6 * p.py;
    let turning = &mut Everywhere(1.0, |trial: &mut TrialBranching| {
        if sideways(trial.momenta()[1]) > 0.0 { Verdict::Keep } else { Verdict::RedrawAzimuth }
    });
    let mut settings = settings();
    settings.max_branchings = Some(1);
    let offset = |(event, _): (Event, _)| {
        event
            .final_state()
            .find(|line| line.flavour.is_gluon())
            .map_or(0.0, |gluon| sideways(gluon.momentum))
    };
    let turned: Vec<f64> = hooked(&settings, &quarks(), turning).take(10_000).map(offset).collect();
    assert!(turned.iter().all(|&offset| offset >= 0.0));
    assert_agree(
        mean(turned.into_iter()),
        mean(showered(&settings, &quarks(), 1).take(10_000).map(offset).map(f64::abs)),
    );
}

#[test]
fn a_matched_branching_does_not_depend_on_finite_terms() {
    // With C f = 4/(u v), the first emission is the same whatever the shower's own function was.
    let first = |c00: f64, hard: &Event| {
        let mut settings = settings();
        settings.max_branchings = Some(1);
        settings.variations.push(settings.radiation);
        let emission = Emission::new(Kind::QuarkAntiquark, FiniteTerms::constant(c00)).unwrap();
        settings.radiation.antennae = settings.radiation.antennae.with(emission);
        settings.radiation.crossed_terms.initial_initial =
            crossed::Finite::new(FiniteTerms::constant(c00)).unwrap();
        let matching = &mut Everywhere(4.0, |trial: &mut TrialBranching| {
            if trial.channel() == Channel::Emission {
                trial.match_to(4.0 / (trial.point().u * trial.point().v));
            }
            Verdict::Keep
        });
        let hardness = |(event, factors): (Event, Vec<f64>)| {
            assert!((factors[0] - 1.0).abs() < 1e-9);
            let gluon = event.final_state().find(|line| line.flavour.is_gluon());
            event.weight * gluon.map_or(0.0, |gluon| gluon.momentum.e.min(40.0))
        };
        mean(hooked(&settings, hard, matching).take(6000).map(hardness))
    };
    let drell_yan =
        collision([(2, [1, 0], 45.0), (-2, [0, 1], 45.0)], [(13, [0, 0], 0.0), (-13, [0, 0], 0.0)]);
    for hard in [quarks(), drell_yan] {
        assert_agree(first(20.0, &hard), first(0.0, &hard));
    }
}
