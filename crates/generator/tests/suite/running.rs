//! Runs that a caller watches, stores and resumes.

use std::ops::ControlFlow;

use generator::{Card, Control, EventShower, EventStream, Method, Options, Results, Run};

fn run(events: u64) -> Run {
    let mut options = Options::default();
    (options.events, options.threads) = (Some(events), Some(1));
    Run::new(&Card::default(), &options).unwrap()
}

#[test]
fn watching_changes_no_result() {
    let watched = run(600).execute_watched(|_| ControlFlow::Continue(())).unwrap();
    assert_eq!(watched.results, run(600).execute(&Control::default()).unwrap().results);
}

#[test]
fn the_calling_thread_stops_the_run_and_keeps_its_events() {
    let (caller, mut seen) = (std::thread::current().id(), 0);
    let finished = run(u64::MAX).execute_watched(|done| {
        assert_eq!(std::thread::current().id(), caller);
        seen = done;
        if done > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let results = finished.unwrap().results;
    assert!(!results.is_complete() && results.central().weights().entries() >= seen && seen > 0);
}

#[test]
#[should_panic = "the watcher failed"]
fn a_panic_of_the_watcher_ends_the_run() {
    let _ = run(u64::MAX).execute_watched(|_| panic!("the watcher failed"));
}

#[test]
fn results_are_read_back_from_their_text() {
    let results = run(50).execute(&Control::default()).unwrap().results;
    assert_eq!(Results::from_json(&results.to_json()).unwrap().to_json(), results.to_json());
}

#[test]
fn a_shower_goes_on_from_the_position_of_another() {
    let card = Card::default();
    let hard =
        Card::parse("cutoff.q = 119", &["process.kind=ee-qq", "process.energy=120"]).unwrap();
    let mut stream = EventStream::new(&hard, &Options::default()).unwrap();
    assert_eq!(stream.header().beams[0].energy, 60.0);
    let event = stream.next_event().unwrap().unwrap();

    let [mut first, mut second] = [(); 2].map(|()| EventShower::new(&card, 1).unwrap());
    let showered = first.shower(event).unwrap().0.clone();
    second.seek(first.position());
    let next = second.shower(event).unwrap().0;
    assert!(next == first.shower(event).unwrap().0 && *next != showered);
}

#[test]
fn the_bands_of_a_file_follow_from_its_own_events() {
    let folder = tempfile::tempdir().unwrap();
    let method_at = |energy: f64| {
        let (path, e) = (folder.path().join("quarks.lhe"), 0.5 * energy);
        let text = format!(
            "<LesHouchesEvents>\n<init>\n11 -11 {e} {e} 0 0 0 0 4 1\n1 0 1 1\n</init>\n\
             <event>\n4 1 1 {energy} 0 0\n\
             11 -1 0 0 0 0 0 0 {e} {e} 0 0 9\n-11 -1 0 0 0 0 0 0 -{e} {e} 0 0 9\n\
             1 1 1 2 501 0 {e} 0 0 {e} 0 0 9\n-1 1 1 2 0 501 -{e} 0 0 {e} 0 0 9\n\
             </event>\n</LesHouchesEvents>\n"
        );
        std::fs::write(&path, text).unwrap();
        let file = format!("process.file='{}'", path.display());
        let card = Card::parse("process.kind = 'lhe'", &[file]).unwrap().with_bands().unwrap();
        let run = Run::new(&card, &Options::default()).unwrap();
        let results = run.execute(&Control::default()).unwrap().results;
        results.variations().iter().find(|it| it.name() == "scale-up").unwrap().method()
    };
    // Weights scatter more with each branching.
    assert_eq!([20.0, 20_000.0].map(method_at), [Method::Weights, Method::Separate]);
}
