//! Three jets at next-to-leading order for a caller's events, against that for the card's own.

use generator::{Card, EventShower, EventStream, Options};
use kinematics::Event;

const EVENTS: usize = 8000;
const CARD: &str = "process.kind=ee-qq matching.method=unitary matching.tree=2 matching.loop=true \
    masses.bottom=4.8 coupling.loops=0 coupling.alpha_s=0.2 cutoff.q=20";

fn card(settings: &str) -> Card {
    let settings: Vec<_> = CARD.split_whitespace().chain(settings.split_whitespace()).collect();
    Card::parse("", &settings).unwrap()
}

fn events(settings: &str) -> impl Iterator<Item = Event> {
    let mut stream = EventStream::new(&card(settings), &Options::default()).unwrap();
    std::iter::from_fn(move || stream.next_event().unwrap().cloned()).take(EVENTS)
}

fn two_parton_share(events: impl Iterator<Item = Event>) -> f64 {
    events.filter(|event| event.final_state().count() == 2).count() as f64 / EVENTS as f64
}

#[test]
fn given_events_get_the_correction_of_the_card() {
    let mut shower = EventShower::matched(&card("matching.loop_partons=1"), 2).unwrap();
    assert!(shower.notes().concat().contains("matching.loop_partons applies"));
    // A coupling that is too small to branch gives Born events.
    let given = events("coupling.alpha_s=1e-9").map(|born| shower.shower(&born).unwrap().0.clone());
    let found = two_parton_share(given);
    let [with, without] = ["matching.loop_partons=1", ""].map(|key| two_parton_share(events(key)));
    // The error of a difference is 0.008.
    assert!((found - with).abs() < 0.03 && without - found > 0.08, "{found}, {with}, {without}");
}
