//! Whole events of the NLL shower.

use antenna::{Coupling, Running};
use kinematics::{Event, Flavour, FourMomentum, Particle, Parton};
use phasespace::{Cutoff, Recoil, Variable};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Configuration, Radiation, Scale, Settings, Shower, ShowerError, ShowerKind, Start};

use crate::multiplicities::assert_agree;
use crate::pairs::pair;

const MASSES: [f64; 5] = [0.0, 0.0, 0.0, 1.5, 4.8];

fn nll() -> Settings {
    let mut settings = Settings::default();
    settings.kind = ShowerKind::Nll;
    settings.split_masses = vec![0.0; 5];
    settings.cutoff = Cutoff::new(Variable::Pt, 2.0);
    settings.radiation.coupling = Coupling::new(Running::TwoLoop, 0.118).unwrap().with_cmw(true);
    settings
}

fn showered(settings: Settings, partons: &[Parton], seed: u64) -> Result<Vec<Parton>, ShowerError> {
    let mut event = Event::from_partons(partons.iter().copied());
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    Shower::new(settings)?.evolve(&mut event, Start::PhaseSpace, &mut rng)?;
    Ok(event.particles.iter().map(Particle::to_parton).collect())
}

fn total(partons: &[Parton]) -> FourMomentum {
    partons.iter().map(|parton| parton.momentum).sum()
}

fn is_close(a: FourMomentum, b: FourMomentum) -> bool {
    (a - b).spatial_norm().max((a.e - b.e).abs()) < 1e-10 * b.e
}

fn means(settings: Settings, born: [Parton; 2], start: Start, seed: u64) -> [(f64, f64); 2] {
    crate::multiplicities::measure(settings, &Event::from_partons(born), start, 40_000, seed)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn momentum_shells_flavour_and_colour_are_conserved(
        (pdg, mass) in select(vec![(21, 0.0), (1, 0.0), (2, 0.33), (5, 0.0), (5, 4.7)]),
        log_energy in 1.0..6.0, boost in select(vec![0.0, 0.5, 100.0]), is_matched: bool, seed: u64,
    ) {
        let mut settings = nll();
        (settings.shell_masses, settings.match_first_branching) = (MASSES, is_matched);
        settings.keep_history = true;
        let born = pair(pdg, mass, 10f64.powf(log_energy), boost, 1);
        let partons = showered(settings, &born, seed).unwrap();

        prop_assert!(is_close(total(&partons), total(&born)));
        for parton in &partons {
            let (p, flavour) = (parton.momentum, parton.flavour.pdg().abs());
            prop_assert!(p.e > 0.0 && (p.mass_squared() - parton.mass.powi(2)).abs() < 1e-10 * p.e * p.e);
            let given = MASSES.get(flavour as usize - 1).copied().unwrap_or(0.0);
            prop_assert!(parton.mass == given || (flavour, parton.mass) == (pdg, mass) && mass > 0.0);
        }
        let quarks = partons.iter().map(|parton| parton.flavour.pdg()).filter(|&pdg| pdg != 21);
        prop_assert_eq!(quarks.clone().sum::<i32>(), 0);
        let antennae = Configuration::new(partons.iter().copied()).antennae().count();
        prop_assert_eq!(antennae, partons.len() - quarks.count() / 2);
    }

    #[test]
    fn masses_change_no_branching(seed: u64) {
        let mut settings = nll();
        let massless = showered(settings.clone(), &pair(5, 0.0, 91.0, 0.0, 1), seed).unwrap();
        settings.shell_masses = MASSES;
        let massive = showered(settings, &pair(5, 4.8, 91.0, 0.0, 1), seed).unwrap();
        let labels = |partons: &[Parton]| -> Vec<_> {
            partons.iter().map(|it| (it.flavour, it.colour, it.anticolour)).collect()
        };
        prop_assert_eq!(labels(&massless), labels(&massive));
    }

    #[test]
    fn each_singlet_keeps_its_own_momentum(seed: u64) {
        let mut settings = nll();
        settings.split_masses.clear();
        let [first, second] = [pair(1, 0.0, 80.0, 1.0, 1), pair(2, 0.0, 90.0, -1.0, 3)];
        let partons = showered(settings, &[first, second].concat(), seed).unwrap();
        let end = partons.iter().position(|parton| parton.flavour.pdg() == -1).unwrap();
        prop_assert!(is_close(total(&partons[..=end]), total(&first)));
        prop_assert!(is_close(total(&partons[end + 1..]), total(&second)));
    }
}

#[test]
fn a_moving_singlet_radiates_as_one_at_rest_and_not_above_its_start() {
    let at = |boost, start, seed| means(nll(), pair(1, 0.0, 91.0, boost, 1), start, seed);
    assert_agree(at(30.0, Start::PhaseSpace, 1), at(0.0, Start::PhaseSpace, 2));
    assert_eq!(at(0.0, Start::Pt(1.0), 3)[0].0, 2.0);
    assert!((2.1..3.0).contains(&at(0.0, Start::Pt(1.2), 4)[0].0));
}

#[test]
fn a_quark_takes_its_mass_from_its_colour_neighbour() {
    let parton = |pdg, p| Parton::new(Flavour::from_pdg(pdg), FourMomentum::on_shell(0.0, p), 0.0);
    let hard = [
        parton(5, [3.0, 0.0, 20.0]).with_tags(1, 0),
        parton(21, [-3.0, 0.0, 20.0]).with_tags(2, 1),
        parton(-1, [0.0, 0.0, -40.0]).with_tags(0, 2),
    ];
    let mut settings = nll();
    (settings.shell_masses, settings.max_branchings) = (MASSES, Some(0));
    let [quark, gluon, antiquark] = showered(settings, &hard, 1).unwrap()[..] else { panic!() };
    // The pair has a mass of 6 GeV, of which a two-body decay leaves the gluon 1 − m²/s.
    assert!(is_close(gluon.momentum, hard[1].momentum * (1.0 - 4.8 * 4.8 / 36.0)));
    assert!(is_close(antiquark.momentum, hard[2].momentum) && quark.mass == 4.8);
}

#[test]
fn weights_give_what_a_direct_run_gives() {
    let changes: [fn(&mut Radiation); 4] = [
        |it| it.factor = 1.0,
        |it| it.factor = 0.25,
        |it| it.scale = Scale::AntennaMass,
        |it| it.coupling = Coupling::default(),
    ];
    let born = pair(21, 0.0, 60.0, 0.0, 1);
    for (seed, change) in (0..).step_by(2).zip(changes) {
        let mut direct = nll();
        (direct.cutoff.q, direct.match_first_branching) = (8.0, true);
        let mut weighted = direct.clone();
        change(&mut direct.radiation);
        weighted.variations.push(direct.radiation);
        assert_agree(
            means(weighted, born, Start::PhaseSpace, seed),
            means(direct, born, Start::PhaseSpace, seed + 1),
        );
    }
}

#[test]
fn what_the_shower_cannot_take_is_refused_with_the_reason() {
    let refusal =
        |settings, partons: &[Parton]| showered(settings, partons, 1).unwrap_err().to_string();
    let mut with_masses = nll();
    with_masses.shell_masses = MASSES;
    assert!(refusal(nll(), &pair(5, 4.8, 91.0, 0.0, 1)).contains("is a massive quark"));
    assert!(refusal(with_masses.clone(), &pair(6, 173.0, 500.0, 0.0, 1)).contains("up to bottom"));
    assert!(refusal(with_masses, &pair(5, 0.0, 9.0, 0.0, 1)).contains("too light"));
    let [quark, antiquark] = pair(1, 0.0, 91.0, 0.0, 1);
    assert!(refusal(nll(), &[quark, antiquark.with_tags(0, 2)]).contains("colour singlets"));

    let changes: [fn(&mut Settings); 4] = [
        |it| it.recoil = Recoil::Antenna,
        |it| it.ordering = Variable::Mass,
        |it| it.split_masses = MASSES.to_vec(),
        |it| (it.kind, it.match_first_branching) = (ShowerKind::Global, true),
    ];
    for change in changes {
        let mut settings = nll();
        change(&mut settings);
        assert!(refusal(settings, &[quark, antiquark]).contains("NLL shower"));
    }
}

#[test]
fn a_singlet_without_a_rest_frame_is_left_as_it_is() {
    let [quark, mut antiquark] = pair(1, 0.0, 91.0, 0.0, 1);
    antiquark.momentum = quark.momentum * 0.5;
    assert_eq!(showered(nll(), &[quark, antiquark], 1).unwrap(), [quark, antiquark]);
}
