//! What a Les Houches file holds besides its numbers, on its way from the reader to the writer.

use std::io::Write;

use formats::ReadError;
use formats::lhe::{Group, Reader, Writer};

const EVENTS: &str = include_str!("../fixtures/events.lhe");

fn groups(bytes: &[u8]) -> (Vec<String>, Vec<Result<Group, ReadError>>) {
    let mut reader = Reader::new(bytes).unwrap();
    let groups = std::iter::from_fn(|| reader.next_group().unwrap()).collect();
    (reader.header().weight_names.clone(), groups)
}

/// The file as it is written if its events come out of a shower that ends at 0.5 GeV.
fn passed(text: &str) -> String {
    let mut reader = Reader::new(text.as_bytes()).unwrap();
    let mut header = reader.header().clone();
    header.weight_names.push("ours".into());
    let mut out = Writer::header_with(reader.preamble(), &header, "a run", Some((2, 1.5)));
    while let Some(group) = reader.next_group().unwrap() {
        let group = group.unwrap();
        let mut events: Vec<_> = group.records.iter().map(|record| record.event.clone()).collect();
        for event in &mut events {
            event.scale = 0.5;
            event.named_weights.push(7.0);
        }
        Writer::new(&header).showered_group(&events, &group, &mut out);
    }
    out + &Writer::footer_with(reader.trailer(), None)
}

fn with_notes(notes: &str) -> String {
    EVENTS.replacen("<rwgt>", &format!("{notes}\n<rwgt>"), 1)
}

#[test]
fn text_comes_out_where_it_went_in() {
    let header =
        "<slha>\nBLOCK MASS\n\n  7 1.5  # a b\n</slha>\n<card><![CDATA[ a < b ]]></card>\n";
    let notes = "#pdf 11 -11 1 1 91 1 1\n<mgrwt>\n<rscale> 2 0.1E+02</rscale>\n</mgrwt>\n";
    let text = with_notes(notes)
        .replace("<header>\n", &format!("<!-- a card -->\n<header>\n{header}"))
        .replace("</init>", "<generator version='1'>G</generator>\n<xsecinfo neve='9' ntries='99' totxsec='2.5'/>\n</init>")
        .replacen("<event>", "<!-- first -->\n<event npLO=' 1 '\n trials=3>", 1)
        + "# the last seed";
    let out = passed(&text);
    for kept in [
        &format!("\n<!-- a card -->\n<header>\n{header}<initrwgt>\n<weightgroup name=\"scales\">"),
        "<weight id=\"ours\">ours</weight>\n</weightgroup>\n</initrwgt>",
        " 1\n<generator version='1'>G</generator>\n<xsecinfo neve=\"2\" totxsec=\"1.5e0\" ",
        "</init>\n<!-- first -->\n<event npLO=\" 1 \" trials=\"3\">\n",
        &format!(" 1.0\n{notes}<scales pt_start_1=\"1e-9\"/>\n<rwgt>\n"),
        "</LesHouchesEvents>\n<!-- # the last seed -->\n",
    ] {
        assert!(out.contains(kept), "{kept}\n{out}");
    }
    assert_eq!(out.matches("<weight id=").count(), 3);
}

#[test]
fn what_a_shower_makes_stale_is_rewritten() {
    let notes = "# 40 30\n#scaleShowers 9 9\n# 1 2 3\n<clustering><clus scale='3'>4 5</clus></clustering>\n\
        <scales mur='80' mups='30' pt_clust_4='7'><scale stype='pt' pos='1'>5</scale></scales>\n<pdfinfo x1='0.3'/>";
    let expected = " 1.0\n# 1 2 3\n<scales mur=\"80\" mups=\"0.5\" muf=\"100.0\" pt_start_1=\"1e-9\"></scales>\n\
        <pdfinfo x1=\"0.3\" scale=\"100.0\" p1=\"11\" p2=\"-11\" x2=\"1.0\"/>\n<rwgt>";
    let out = passed(&with_notes(notes));
    assert!(out.contains(expected), "{out}");
}

#[test]
fn densities_are_not_passed_off_as_those_of_new_incoming_partons() {
    let text = with_notes("#pdf 11 -11 1 1 91 1 1\n<pdfinfo>1 1</pdfinfo>");
    let mut reader = Reader::new(text.as_bytes()).unwrap();
    let (record, mut out) = (reader.next_event().unwrap().unwrap(), String::new());
    let mut event = record.event.clone();
    event.particles[0].momentum.e = 60.0;
    Writer::new(reader.header()).showered_event(&event, Some(&record), &mut out);
    assert!(
        out.contains("\n#hard-pdf 11 -11 1 1 91 1 1\n<hard-pdfinfo ") && !out.contains("<pdfinfo")
    );
    assert!(out.contains("x1=\"1.0\"") && out.contains(">1 1</hard-pdfinfo>"));
}

#[test]
fn scales_name_the_start() {
    let start = |text: &str| {
        let start = Reader::new(text.as_bytes()).unwrap().next_event().unwrap().unwrap().start;
        start.map(|start| (start.pt, start.holds_in_decays, start.is_uniform))
    };
    for (notes, expected) in [
        ("<scales muf='3' mups='-1' pt_clust_4='7' pt_start_1='5'/>", None),
        ("<scales mups='3'/>", Some((3.0, false, true))),
        ("<scales mups='3' pt_start_4='5' pt_start_5='5'/>", Some((5.0, true, true))),
        ("<scales scalup_4_5='5' scalup_5_4='6'/>", Some((6.0, true, false))),
        ("<scales><scale stype='pt' pos='4 5'> 8 </scale></scales>", Some((8.0, true, false))),
    ] {
        assert_eq!(start(&with_notes(notes)), expected, "{notes}");
    }
    assert_eq!(start(&passed(EVENTS)), Some((0.5, true, true)));
}

#[test]
fn weights_that_are_missing_or_clash_get_a_value_and_a_name() {
    let weights = |text: String| {
        let (names, groups) = groups(text.as_bytes());
        let record = groups[0].clone().unwrap().records.remove(0);
        (names.join(" "), record.event.named_weights, record.stand_ins)
    };
    let up = "<wgt id=\"up\"> 4.5E+00 </wgt>";
    for broken in ["NaN", "-inf", "*****", ""] {
        let text = EVENTS.replace("4.5E+00", broken);
        assert_eq!(weights(text), ("up a&b".into(), vec![4.0, 3.5], vec![0]));
    }
    assert_eq!(weights(EVENTS.replace(up, "")), ("a&b up".into(), vec![3.5, 4.0], vec![1]));
    assert_eq!(weights(EVENTS.replace(up, &up.repeat(2))).0, "up a&b");
    let twice = EVENTS.replace(up, &format!("{up}<wgt id='up'>6</wgt>"));
    assert_eq!(weights(twice), ("up up_2 a&b".into(), vec![4.5, 6.0, 3.5], vec![]));

    let first = &EVENTS[EVENTS.find("<event>").unwrap()..EVENTS.rfind("<event>").unwrap()];
    let late = EVENTS.replace(first, &first.repeat(100)).replace("\"up\"> -1.5", "'late'> -1.5");
    assert_eq!(passed(&late).matches("<wgt id=\"late\"> -1.5 ").count(), 1);
}

#[test]
fn reading_goes_on_after_a_broken_event() {
    for (from, to) in
        [("2.4E+01 0 3.2", "2.4x 0 3.2"), ("5 1 4.0", "6 1 4.0"), ("</event>", ""), ("<event>", "")]
    {
        let (_, groups) = groups(EVENTS.replacen(from, to, 1).as_bytes());
        let [Err(error), Ok(second)] = &groups[..] else { panic!("{groups:?}") };
        assert_eq!((error.event, second.number, second.weight()), (Some(1), 2, -1.0));
    }
}

#[test]
fn utf_16_and_padded_gzip_read_the_same() {
    let text = EVENTS.replace("twice", &"𝜇".repeat(2000));
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        mark.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
    };
    let gzip = |bytes: &[u8], padding: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        [&encoder.finish().unwrap(), padding].concat()
    };
    let (front, back) = text.as_bytes().split_at(500);
    for bytes in [
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        gzip(&utf16("", u16::to_be_bytes), &[]),
        gzip(text.as_bytes(), &vec![0; 3 << 20]),
        gzip(text.as_bytes(), b"garbage"),
        [gzip(front, &[0; 7]), gzip(back, b"\n")].concat(),
    ] {
        assert_eq!(groups(&bytes), groups(text.as_bytes()));
        let reader = Reader::new(&bytes[..]).unwrap();
        assert_eq!(reader.preamble().header().matches('𝜇').count(), 2000);
    }
    let hidden = [text.as_bytes(), &gzip(text.as_bytes(), &[])].concat();
    let mut reader = Reader::new(&hidden[..]).unwrap();
    assert!((0..3).any(|_| reader.next_group().is_err()));
}
