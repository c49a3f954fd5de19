//! A card's matching on a caller's events, against that on the card's own.

use generator::{Card, EventShower, EventStream, Options};
use kinematics::{Event, Flavour, FourMomentum, Particle, Parton, Status};

const EVENTS: u64 = 6000;
/// Finite terms that put the unmatched shower far from the matrix elements.
const HARD: &str = "antenna.gg.c00=12 antenna.qq.c00=12 cutoff.q=15";

fn card(settings: &str) -> Card {
    Card::parse("", &settings.split_whitespace().collect::<Vec<_>>()).unwrap()
}

fn events(card: &Card, seed: u64) -> Vec<Event> {
    let mut options = Options::default();
    (options.events, options.seed) = (Some(EVENTS), seed);
    let mut stream = EventStream::new(card, &options).unwrap();
    std::iter::from_fn(|| stream.next_event().unwrap().cloned()).collect()
}

/// A card's Born events: those of a shower whose coupling is too small to branch.
fn born(process: &str) -> Vec<Event> {
    let mut events = events(&card(&format!("{process} coupling.loops=0 coupling.alpha_s=1e-9")), 2);
    for event in &mut events {
        event.scale = 30.0;
    }
    events
}

/// The mean of a quantity and its error.
fn mean(events: &[Event], quantity: fn(&Event) -> f64) -> (f64, f64) {
    let sum = |term: &dyn Fn(&Event) -> f64| events.iter().map(term).sum::<f64>();
    let total = sum(&|event| event.weight);
    let mean = sum(&|event| event.weight * quantity(event)) / total;
    (mean, sum(&|event| (event.weight * (quantity(event) - mean)).powi(2)).sqrt() / total)
}

/// Checks that only the matched shower takes `given` to the distribution of the `reference` card.
fn check(matched: &str, reference: &str, given: &[Event], quantity: fn(&Event) -> f64) {
    let expected = mean(&events(&card(reference), 1), quantity);
    let pull = |mut shower: EventShower| {
        let showered: Vec<_> =
            given.iter().map(|it| shower.shower(it).unwrap().0.clone()).collect();
        let found = mean(&showered, quantity);
        (found.0 - expected.0).abs() / found.1.hypot(expected.1)
    };
    let with = pull(EventShower::matched(&card(matched), 3).unwrap());
    let without =
        pull(EventShower::new(&card(&format!("{matched} matching.decays=false")), 3).unwrap());
    assert!(with < 4.0 && without > 5.0, "{matched}: {with:.1} σ, and {without:.1} σ unmatched");
}

/// Whether no final parton has over 85% of the energy that it would have without radiation.
fn is_spherical(event: &Event) -> f64 {
    let partons = event.final_state().filter(|it| it.flavour.is_parton()).map(|it| it.momentum);
    let total: FourMomentum = partons.clone().sum();
    f64::from(partons.into_iter().all(|p| 2.0 * p.dot(total) < 0.85 * total.mass_squared()))
}

/// The events with their beams exchanged, and in flight along them.
fn moved(mut events: Vec<Event>) -> Vec<Event> {
    for Particle { momentum: p, .. } in events.iter_mut().flat_map(|event| &mut event.particles) {
        let turned = FourMomentum::new(p.e, -p.px, p.py, -p.pz);
        *p = turned.boost_from_rest_frame(FourMomentum::new(5.0, 0.0, 0.0, 4.0));
    }
    events
}

#[test]
fn decays_and_annihilations_get_their_matrix_elements_in_any_frame() {
    for process in ["process.kind=ee-qq", "process.kind=h-gg"] {
        let (given, additive) = (moved(born(process)), format!("{process} {HARD} matching.tree=1"));
        check(&additive, &format!("{additive} matching.method=unitary"), &given, is_spherical);
    }
}

#[test]
fn the_nll_shower_matches_its_first_branching() {
    let nll = "process.kind=ee-qq shower.kind=nll matching.tree=1";
    let (mut matched, mut plain) =
        (EventShower::matched(&card(nll), 1).unwrap(), EventShower::new(&card(nll), 1).unwrap());
    let given = born("process.kind=ee-qq");
    let differs = |event: &&Event| {
        let sizes =
            [&mut matched, &mut plain].map(|it| it.shower(event).unwrap().0.particles.len());
        sizes[0] != sizes[1]
    };
    assert!(given[..300].iter().filter(differs).count() > 0);
    assert_eq!((matched.was_matched(), plain.was_matched()), (Some(true), None));
}

#[test]
fn collisions_get_their_first_jet() {
    let is_hard = |event: &Event| {
        let mut jets = event.final_state().filter(|it| it.flavour.is_parton());
        f64::from(jets.any(|it| it.momentum.px.hypot(it.momentum.py) > 40.0))
    };
    for process in ["process.kind=pp-z", "process.kind=pp-h", "process.kind=pp-z shower.kind=nll"] {
        let matched = format!("{process} matching.tree=1 cutoff.q=15");
        check(&matched, &matched, &born(process), is_hard);
    }
}

#[test]
fn other_events_are_showered_as_without_matching() {
    let card = card("process.kind=ee-qq process.flavours=[1] matching.tree=1 matching.loop=true");
    let (mut matched, mut plain) =
        (EventShower::matched(&card, 1).unwrap(), EventShower::new(&card, 1).unwrap());
    assert!(matched.notes()[0].starts_with("matching.loop does not apply"));
    for event in &born("process.kind=ee-qq")[..50] {
        let is_down = |it: &Particle| it.status == Status::Final && it.flavour.pdg() == 1;
        let showered = [&mut matched, &mut plain].map(|it| it.shower(event).unwrap().0.clone());
        assert_eq!(matched.was_matched(), Some(event.particles.iter().any(is_down)));
        assert!(matched.was_matched() == Some(true) || showered[0] == showered[1]);
    }
}

#[test]
fn a_shower_that_takes_nothing_of_a_hundred_events_is_refused() {
    let mut shower = EventShower::new(&card("process.kind=lhe shower.kind=sector"), 1).unwrap();
    let mut collisions = born("process.kind=pp-z");
    for event in &mut collisions[..=100] {
        for pz in [6500.0, -6500.0] {
            let proton =
                Parton::new(Flavour::from_pdg(2212), FourMomentum::new(6500.0, 0.0, 0.0, pz), 0.0);
            event.particles.push(Particle::from_parton(proton, Status::Beam, None));
        }
    }
    for event in &collisions[..100] {
        shower.shower(event).unwrap();
    }
    assert!(shower.warnings().concat().contains("the global shower took the hard process"));
    let refusal = shower.shower(&collisions[100]).unwrap_err().to_string();
    assert!(refusal.contains("shower.kind") && refusal.contains("sector shower"), "{refusal}");
}
