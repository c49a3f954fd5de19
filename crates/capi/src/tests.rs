//! The interface as C calls it, against the Rust one.

use std::ffi::{CStr, CString};
use std::mem::MaybeUninit;
use std::path::Path;
use std::ptr::{null, null_mut};

use generator::{Card, Control, EventStream, Options, Run};

use crate::YagiStatus::{BadArgument, BadCard, BadEvent, End, Panic, ShortBuffer};
use crate::*;

const CARD: &str = "process.kind = 'ee-qq'\nvariations.'scale up'.coupling.factor = 1.0";

const QUARK: YagiParticle = YagiParticle {
    pdg: 2,
    status: 1,
    mother1: -1,
    mother2: -1,
    colour: 501,
    anticolour: 0,
    px: 0.0,
    py: 0.0,
    pz: 500.0,
    e: 500.0,
    m: 0.0,
    lifetime: 0.0,
    spin: -1.0,
};
const ANTIQUARK: YagiParticle =
    YagiParticle { pdg: -2, colour: 0, anticolour: 501, pz: -500.0, ..QUARK };

/// What a call that must succeed puts into its last argument.
fn out<T>(call: impl FnOnce(Option<&mut MaybeUninit<T>>) -> YagiStatus) -> T {
    let mut value = MaybeUninit::uninit();
    assert_eq!(call(Some(&mut value)), YagiStatus::Ok, "{}", last_error());
    // SAFETY: a call that succeeds has written it.
    unsafe { value.assume_init() }
}

fn handle<T>(call: impl FnOnce(Option<&mut MaybeUninit<*mut T>>) -> YagiStatus) -> T {
    // SAFETY: handles are boxes.
    *unsafe { Box::from_raw(out(call)) }
}

fn last_error() -> String {
    // SAFETY: the text is never null, and is copied before the next call.
    unsafe { CStr::from_ptr(yagi_last_error()) }.to_str().unwrap().into()
}

fn texts(strings: YagiStrings) -> Vec<String> {
    // SAFETY: the list has this size, and its handle is alive.
    let text = |place| unsafe { CStr::from_ptr(*strings.items.add(place)) };
    (0..strings.size).map(|place| text(place).to_str().unwrap().into()).collect()
}

fn card(text: &str) -> YagiCard {
    let text = CString::new(text).unwrap();
    // SAFETY: it ends with a zero byte.
    handle(|card| unsafe { yagi_card_from_text(text.as_ptr(), card) })
}

fn shower(text: &str) -> YagiShower {
    handle(|shower| yagi_shower_new(Some(&card(text)), 7, shower))
}

fn generator(text: &str) -> YagiGenerator {
    handle(|generator| yagi_generator_new(Some(&card(text)), 7, generator))
}

fn event(array: &mut [YagiParticle], size: usize) -> YagiEvent {
    let (particles, capacity) = (array.as_mut_ptr(), array.len());
    let (weight, scale, alpha_s, alpha_qed) = (2.0, 0.0, 0.1, 0.01);
    YagiEvent {
        particles,
        capacity,
        size,
        needed: 0,
        weight,
        scale,
        hard_scale: 0.0,
        alpha_s,
        alpha_qed,
        process: 5,
    }
}

/// Showers these particles in an array of this capacity.
fn showered(
    shower: &mut YagiShower,
    hard: &[YagiParticle],
    capacity: usize,
) -> (YagiStatus, YagiEvent, Vec<YagiParticle>) {
    let mut array = hard.to_vec();
    array.resize(capacity, QUARK);
    let mut event = event(&mut array, hard.len());
    // SAFETY: the array has this capacity.
    let status = unsafe { yagi_shower_event(Some(shower), Some(&mut event)) };
    array.truncate(event.size);
    (status, event, array)
}

fn next(generator: &mut YagiGenerator, capacity: usize) -> (YagiStatus, Vec<YagiParticle>) {
    let mut array = vec![QUARK; capacity];
    let mut event = event(&mut array, 0);
    // SAFETY: the array has this capacity.
    let status = unsafe { yagi_generator_next(Some(generator), Some(&mut event)) };
    array.truncate(event.size);
    (status, array)
}

fn cross_section(generator: &YagiGenerator) -> [f64; 2] {
    let mut error = 0.0;
    let value = out(|value| {
        error = out(|error| yagi_generator_cross_section(Some(generator), value, error));
        YagiStatus::Ok
    });
    [value, error]
}

#[test]
fn the_header_is_the_one_that_cbindgen_writes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    config.after_includes = Some(format!(
        "\n#define YAGI_VERSION \"{}\"\n#define YAGI_VERSION_MAJOR {}\n\
         #define YAGI_VERSION_MINOR {}\n#define YAGI_VERSION_PATCH {}",
        env!("CARGO_PKG_VERSION"),
        env!("CARGO_PKG_VERSION_MAJOR"),
        env!("CARGO_PKG_VERSION_MINOR"),
        env!("CARGO_PKG_VERSION_PATCH"),
    ));
    let builder = cbindgen::Builder::new().with_config(config).with_src(folder.join("src/lib.rs"));
    let has_changed = builder.generate().unwrap().write_to_file(folder.join("include/yagi.h"));
    assert!(!has_changed, "include/yagi.h was out of date, and has been rewritten");
}

#[test]
fn a_short_array_loses_nothing() {
    let (hard, mut twice) = ([QUARK, ANTIQUARK], shower(CARD));
    let (status, short, untouched) = showered(&mut twice, &hard, 2);
    assert_eq!((status, &untouched[..]), (ShortBuffer, &hard[..]));
    assert!(last_error().contains(&format!("room for {}", short.needed)));

    let (status, event, particles) = showered(&mut twice, &hard, short.needed);
    assert_eq!((status, &particles), (YagiStatus::Ok, &showered(&mut shower(CARD), &hard, 500).2));
    assert_eq!((event.weight, event.alpha_s, event.alpha_qed, event.process), (2.0, 0.1, 0.01, 5));
    assert!((particles.iter().map(|it| it.e).sum::<f64>() - 1000.0).abs() < 1e-9);
    assert_eq!((particles[0].pdg, particles[0].spin), (2, -1.0));

    let mut waiting = generator(CARD);
    assert_eq!(next(&mut waiting, 1).0, ShortBuffer);
    assert_eq!(next(&mut waiting, 500), next(&mut generator(CARD), 500));
}

#[test]
fn a_variation_has_a_name_and_the_mean_weight_of_the_events() {
    let mut shower = shower(CARD);
    assert_eq!(texts(out(|names| yagi_shower_weight_names(Some(&shower), names))), ["scale_up"]);
    let soft = [QUARK, ANTIQUARK].map(|it| YagiParticle { pz: it.pz / 100.0, e: 5.0, ..it });
    let mut weights = [0.0; 2000];
    for weight in &mut weights {
        showered(&mut shower, &soft, 100);
        // SAFETY: there is room for one.
        assert_eq!(unsafe { yagi_shower_weights(Some(&shower), weight, 1) }, YagiStatus::Ok);
    }
    let moment = |power| weights.iter().map(|it| (it - 2.0).powi(power)).sum::<f64>();
    assert!(moment(1).abs() < 4.0 * moment(2).sqrt() && moment(2) > 1.0);
    // SAFETY: nothing is written.
    assert_eq!(unsafe { yagi_shower_weights(Some(&shower), &raw mut weights[0], 0) }, ShortBuffer);
}

#[test]
fn the_generator_gives_the_events_and_the_cross_section_of_a_run() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("events.lhe");
    let matched = "process.kind = 'h-gg'\nmatching = { tree = 1, loop = true }";
    for text in [matched, &format!("process = {{ kind = 'lhe', file = {file:?} }}")] {
        let (card, mut options) = (Card::parse(text, &[""; 0]).unwrap(), Options::default());
        (options.events, options.seed) = (Some(200), 7);
        options.write.extend((text == matched).then(|| file.clone()));
        let run = Run::new(&card, &options).unwrap().execute(&Control::default()).unwrap();
        let (mut stream, mut ours) = (EventStream::new(&card, &options).unwrap(), generator(text));
        while let Some(event) = stream.next_event().unwrap() {
            let energies = next(&mut ours, 500).1.into_iter().map(|particle| particle.e);
            assert!(energies.eq(event.particles.iter().map(|particle| particle.momentum.e)));
        }
        let (expected, [value, error]) =
            (run.results.central().cross_section(), cross_section(&ours));
        assert!((value - expected.value).abs() + (error - expected.error).abs() < 1e-12 * value);
        assert_eq!(out(|index| yagi_generator_index(Some(&ours), index)), 199);
        assert_eq!(next(&mut ours, 500).0 == End, text != matched);
    }
}

#[test]
fn the_nll_shower_takes_incoming_partons() {
    let incoming = [QUARK, ANTIQUARK].map(|it| YagiParticle { status: -1, ..it });
    let muon =
        |pdg, px| YagiParticle { pdg, colour: 0, mother1: 0, mother2: 1, px, pz: 0.0, ..QUARK };
    let hard = [incoming[0], incoming[1], muon(13, 500.0), muon(-13, -500.0)];
    let [nll, global] = ["nll", "global"].map(|kind| {
        let mut shower = shower(&format!("process.kind = 'pp-z'\nshower.kind = '{kind}'"));
        let (status, _, particles) = showered(&mut shower, &hard, 500);
        assert_eq!(status, YagiStatus::Ok, "{}", last_error());
        particles
    });
    let signed = nll.iter().filter(|it| it.status.abs() == 1).map(|it| f64::from(it.status) * it.e);
    assert!(nll.len() > hard.len() && nll != global && signed.sum::<f64>().abs() < 1e-6);
}

#[test]
fn null_pointers_are_errors() {
    let (card, mut shower, mut generator) = (card(CARD), shower(CARD), generator(CARD));
    let mut no_array = YagiEvent { particles: null_mut(), ..event(&mut [QUARK], 1) };
    // SAFETY: every raw pointer is null, or a string.
    let statuses = unsafe {
        [
            yagi_card_from_file(null(), Some(&mut MaybeUninit::uninit())),
            yagi_card_from_text(c"".as_ptr(), None),
            yagi_shower_new(None, 1, Some(&mut MaybeUninit::uninit())),
            yagi_shower_new(Some(&card), 1, None),
            yagi_shower_seek(None, 1),
            yagi_shower_load_densities(None),
            yagi_shower_check_file(Some(&mut shower), null()),
            yagi_shower_check_header(Some(&mut shower), c"".as_ptr(), null()),
            yagi_shower_density(Some(&shower), 21, 0.1, 10.0, None),
            yagi_shower_event(None, Some(&mut no_array)),
            yagi_shower_event(Some(&mut shower), None),
            yagi_shower_event(Some(&mut shower), Some(&mut no_array)),
            yagi_shower_weights(Some(&shower), null_mut(), 1),
            yagi_shower_weight_names(Some(&shower), None),
            yagi_shower_warnings(None, None),
            yagi_generator_new(Some(&card), 1, None),
            yagi_generator_next(Some(&mut generator), Some(&mut no_array)),
            yagi_generator_index(Some(&generator), None),
            yagi_generator_weights(Some(&generator), null_mut(), 1),
            yagi_generator_weight_names(None, None),
            yagi_generator_warnings(Some(&mut generator), None),
            yagi_generator_cross_section(Some(&generator), None, None),
        ]
    };
    assert_eq!(statuses, [BadArgument; 22]);
    assert_eq!(last_error(), "value is a null pointer");
}

#[test]
fn bad_cards_and_events_name_their_fault() {
    let mut card = MaybeUninit::new(std::ptr::dangling_mut());
    // SAFETY: the strings end with a zero byte, and the handle is set.
    unsafe {
        assert_eq!(yagi_card_from_text(c"cutoff.qq = 1".as_ptr(), Some(&mut card)), BadCard);
        assert!(last_error().contains("cutoff.qq") && card.assume_init().is_null());
        assert_eq!(yagi_card_from_file(c"no/card.toml".as_ptr(), Some(&mut card)), BadCard);
        assert!(last_error().starts_with("no/card.toml"));
    }
    assert_eq!(yagi_shower_load_densities(Some(&mut shower("pdf.set = 'no/set'"))), BadCard);

    let mut shower = shower(CARD);
    for (bad, fault) in [
        (YagiParticle { status: 23, ..ANTIQUARK }, "status"),
        (YagiParticle { mother1: 2, ..ANTIQUARK }, "mother"),
        (YagiParticle { colour: -1, ..ANTIQUARK }, "colour"),
        (YagiParticle { px: f64::NAN, ..ANTIQUARK }, "finite"),
        (YagiParticle { e: 400.0, ..ANTIQUARK }, "mass shell"),
    ] {
        assert_eq!(showered(&mut shower, &[QUARK, bad], 500).0, BadEvent);
        assert!(last_error().starts_with("particle 2") && last_error().contains(fault));
    }
    assert_eq!(showered(&mut shower, &[QUARK, ANTIQUARK], 1).0, BadArgument);
    assert_eq!(showered(&mut shower, &[QUARK, ANTIQUARK], 500).0, YagiStatus::Ok);
}

#[test]
fn a_panic_becomes_an_error() {
    assert_eq!(failure::guard(|| panic!("at {}\0", 1 + 1)), Panic);
    assert_eq!(last_error(), "a fault in Yagi: at 2\\0");
}

#[test]
fn threads_have_their_own_events_and_errors() {
    let work = |fails: bool| {
        let mut shower = shower(CARD);
        let event = |_| showered(&mut shower, &[QUARK, ANTIQUARK], 500).2;
        let events: Vec<_> = (0..50).map(event).collect();
        assert!(!fails || yagi_shower_seek(None, 0) == BadArgument);
        (events, last_error())
    };
    let threads = [true, false].map(|fails| std::thread::spawn(move || work(fails)));
    let [(first, error), (second, no_error)] = threads.map(|thread| thread.join().unwrap());
    assert_eq!((first, &*error, &*no_error), (second, "shower is a null pointer", ""));
}

#[test]
fn warnings_say_where_the_matching_does_not_apply() {
    let mut shower = shower("process.kind = 'pp-z'\nmatching.tree = 1");
    let warnings = |shower: &YagiShower| texts(out(|it| yagi_shower_warnings(Some(shower), it)));
    assert!(warnings(&shower)[0].starts_with("matching.tree applies only to q qbar"));
    showered(&mut shower, &[QUARK, ANTIQUARK], 500);
    assert_eq!(warnings(&shower), ["the card's matching does not apply to this event"]);
}

#[test]
fn a_shipped_card_goes_by_its_name_alone() {
    // SAFETY: the strings end with a zero byte.
    let read = |name: &CStr, card: raw::Out<_>| unsafe { yagi_card_from_file(name.as_ptr(), card) };
    assert_eq!(handle(|card| read(c"lep", card)).0, card(Card::shipped("lep").unwrap()).0);
    assert_eq!(read(c"lep.toml", Some(&mut MaybeUninit::uninit())), BadCard);
    assert_eq!(read(c"leb", Some(&mut MaybeUninit::uninit())), BadCard);
    assert!(last_error().starts_with("leb") && last_error().contains("lep, lep-nll"));
}

#[test]
fn a_header_gets_the_warnings_of_a_run() {
    let header = c"<LesHouchesEvents version='3.0'>\n<header>\n1 = ickkw\n</header>\n<init>\n\
        2212 2212 6500 6500 0 0 10800 10800 3 1\n1 0 1 1\n</init>\n";
    let mut shower = shower("");
    assert_eq!(yagi_shower_load_densities(Some(&mut shower)), YagiStatus::Ok);
    // SAFETY: the strings end with a zero byte.
    unsafe {
        assert_eq!(yagi_shower_check_file(Some(&mut shower), c".".as_ptr()), BadCard);
        let status = yagi_shower_check_header(Some(&mut shower), c"Z".as_ptr(), header.as_ptr());
        assert_eq!(status, YagiStatus::Ok, "{}", last_error());
    }
    let warnings = texts(out(|it| yagi_shower_warnings(Some(&shower), it)));
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert!(warnings[0].starts_with("Z was made for MLM merging"));
    assert!(warnings[1].starts_with("Z was made with the parton densities 10800"));
}

#[test]
fn the_densities_have_two_valence_up_quarks() {
    let (mut shower, unused) = (shower(""), &mut MaybeUninit::uninit());
    assert_eq!(yagi_shower_density(Some(&shower), 2, 0.1, 10.0, Some(unused)), BadCard);
    yagi_shower_load_densities(Some(&mut shower));
    assert_eq!(yagi_shower_density(Some(&shower), 2, f64::NAN, 10.0, Some(unused)), BadArgument);
    let xf = |pdg, x| out(|value| yagi_shower_density(Some(&shower), pdg, x, 10.0, value));
    let xs = (0..1200).map(|step| (-0.01 * (f64::from(step) + 0.5)).exp());
    let valence: f64 = xs.map(|x| 0.01 * (xf(2, x) - xf(-2, x))).sum();
    assert!((valence - 2.0).abs() < 0.02, "{valence}");
}
