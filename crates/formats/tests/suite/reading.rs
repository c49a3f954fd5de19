//! The readers on tidy, untidy and broken files, and on what the writers write.

use std::io::{Read, Write};

use flate2::write::GzEncoder;
use formats::lhe::{Header, Reader, Writer};
use formats::{ReadError, yoda};
use kinematics::Event;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const EVENTS: &str = include_str!("../fixtures/events.lhe");
const DATA: &str = include_str!("../fixtures/data.yoda");

fn read(input: impl Read + Send) -> Result<(Header, Vec<Event>), ReadError> {
    let mut reader = Reader::new(input)?;
    let events =
        std::iter::from_fn(|| reader.next_event().transpose()).map(|record| Ok(record?.event));
    let events = events.collect::<Result<_, _>>()?;
    Ok((reader.header().clone(), events))
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).unwrap()
}

#[test]
fn the_fields_land_in_their_places_and_survive_writing() {
    let (header, events) = read(EVENTS.as_bytes()).unwrap();
    assert_eq!((header.weighting, header.processes[0].error), (-4, 0.1));
    assert_eq!(header.weight_names, ["up", "a&b"]);
    assert_eq!((events[1].weight, events[1].scale, events[1].alpha_s), (-1.0, 20.0, 0.118));
    assert_eq!(events[1].named_weights, [-1.5, -0.5]);
    let quark = events[0].particles[4];
    assert_eq!(
        (quark.mothers, quark.anticolour, quark.momentum.pz, quark.mass),
        (Some((2, 2)), 501, -32.0, 30.0)
    );

    let mut text = Writer::header(&header, "<init> & --> more");
    for event in &events {
        Writer::new(&header).event(event, &mut text);
    }
    text += &Writer::footer(Some("--> <LesHouchesEvents>"));
    assert_eq!(read(text.as_bytes()).unwrap(), (header, events));
}

#[test]
fn untidy_files_read_the_same() {
    let (front, back) = EVENTS.split_at(500);
    let untidy = [
        EVENTS.replace('\n', "\r\n"),
        EVENTS.replace('\n', "\r"),
        EVENTS.replace('\n', " \n\n\t"),
        EVENTS.replace("E+", "D+").replace("E-", "d-"),
        EVENTS.replace("7.8E-03", "7.8-003"),
        EVENTS.replace(">\n", ">"),
        format!("\u{feff}<?xml version='1.0'?>\n{EVENTS} and <text> & more"),
        EVENTS.replace(
            "<header>",
            "<header>\x1b[1m a < b && c <d <init> <event> <![CDATA[ </header> ]]>",
        ),
        EVENTS.replace("<event>", "<!-- <event>\n --><event a='>' b=\"\"\n c=1 >\n# a comment"),
        EVENTS.replace(
            "<rwgt>",
            "# 1 2\nmore <scales a='1'/><weight name='me'>3</weight><weights/><rwgt>",
        ),
    ];
    let latin1 = [b"\xe9\xff\n", EVENTS.as_bytes()].concat();
    for bytes in untidy
        .map(String::into_bytes)
        .into_iter()
        .chain([latin1, [gzip(front), gzip(back)].concat()])
    {
        assert_eq!(
            read(&bytes[..]),
            read(EVENTS.as_bytes()),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn broken_files_give_the_line_and_the_event() {
    for (from, to, line, event, words) in [
        ("-2.66667E+01", "-2.6x", 29, Some(2), "`-2.6x`"),
        ("-2.66667E+01", "nan", 29, Some(2), "finite"),
        ("-2.66667E+01", "-2.6 6", 29, Some(2), "13 numbers"),
        ("5 1 3 3", "5 1 3 9", 17, Some(1), "mother 9"),
        ("5 1 4.0E+00", "99999999 1 4.0E+00", 13, Some(1), "limit"),
        ("5 1 4.0E+00", "6 1 4.0E+00", 19, Some(1), "a particle"),
        ("<wgt id=\"up\"> -1.5E+00 </wgt>", "", 24, Some(2), "`up` is missing"),
        ("-4 1", "5 1", 9, None, "IDWTUP"),
        ("</LesHouchesEvents>", "</LesHouchesEvents><LesHouchesEvents>", 36, Some(3), "second"),
    ] {
        let error = read(EVENTS.replace(from, to).as_bytes()).unwrap_err();
        assert!(
            (error.line, error.event) == (line, event) && error.problem.contains(words),
            "{error}"
        );
    }
}

#[test]
fn every_truncation_is_noticed() {
    let compressed = gzip(EVENTS);
    for whole in [&EVENTS.as_bytes()[..EVENTS.len() - 2], &compressed] {
        assert!((0..whole.len()).all(|length| read(&whole[..length]).is_err()));
    }
}

#[test]
fn endless_input_is_refused_at_the_limits() {
    assert!(read(std::io::repeat(b'x')).unwrap_err().problem.contains("limit"));
    assert!(yoda::read(std::io::repeat(b'x')).unwrap_err().problem.contains("limit"));
    let header =
        ["<LesHouchesEvents><header>", &format!("{}\n", "x".repeat(1 << 16)).repeat(1100)].concat();
    assert!(read(header.as_bytes()).unwrap_err().problem.contains("limit of 64 MiB"));
}

#[test]
fn scatters_and_estimates_give_the_same_point() {
    let distributions = yoda::read(DATA.as_bytes()).unwrap();
    assert_eq!(distributions.len(), 3);
    for distribution in distributions {
        let [point] = distribution.points[..] else { panic!("{distribution:?}") };
        assert_eq!((point.edges, point.value), ([1.0, 2.0], 2.0));
        assert!((point.errors[0] - 0.5).abs() + (point.errors[1] - 1.3).abs() < 1e-15);
    }
    for (from, to) in [
        ("2.0e+00\t0.5", "two\t0.5"),
        ("\t1.3\n", "\n"),
        ("END YODA_COUNTER_V2", ""),
        (", 3.0e+00", ""),
    ] {
        assert!(yoda::read(DATA.replace(from, to).as_bytes()).is_err(), "{from}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default()
    })]

    #[test]
    fn damage_gives_an_error_inside_the_file_or_finite_numbers(
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize, "[<>/\"'#=\n 0-9eD.+é-]{0,3}"), 1..4),
    ) {
        let [events, data] = [EVENTS, DATA].map(|text| {
            edits.iter().fold(text.as_bytes().to_vec(), |mut bytes, (place, cut, insert)| {
                let start = place.index(bytes.len() - cut);
                bytes.splice(start..start + cut, insert.bytes());
                bytes
            })
        });
        match read(&events[..]) {
            Ok((_, events)) => prop_assert!(events.iter().flat_map(|event| &event.particles).all(|p| p.momentum.is_finite())),
            Err(error) => prop_assert!((1..50).contains(&error.line)),
        }
        match yoda::read(&data[..]) {
            Ok(all) => prop_assert!(all.iter().flat_map(|one| &one.points).all(|point| point.value.is_finite())),
            Err(error) => prop_assert!((1..50).contains(&error.line)),
        }
    }
}
