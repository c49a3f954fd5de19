//! Sets that the tests write themselves.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use kinematics::Flavour;
use pdf::{LoadError, ParseError, Pdf};

const INFO: &str =
    "SetDesc: 'A test: nothing\n  more'\nSetIndex: 900\nNumMembers: 2\nMBottom: 4.5 # GeV\n";
const HEADER: &str = "PdfType: central\nFormat: lhagrid1\n---\n";
const XS: [f64; 7] = [1e-5, 1e-3, 4e-3, 0.1, 0.9, 0.9001, 1.0];
const GLUON: Flavour = Flavour::GLUON;

fn block(xs: &[f64], qs: &[f64], pdgs: &[i32], xf: impl Fn(i32, f64, f64) -> f64) -> String {
    let line = |words: Vec<String>| words.join(" ") + "\n";
    let mut text = line(xs.iter().map(f64::to_string).collect());
    text += &line(qs.iter().map(f64::to_string).collect());
    text += &line(pdgs.iter().map(i32::to_string).collect());
    for &x in xs {
        for &q in qs {
            text += &line(pdgs.iter().map(|&pdg| format!("{:e}", xf(pdg, x, q))).collect());
        }
    }
    text + "---\n"
}

fn parse(blocks: &str) -> Pdf {
    Pdf::parse("test", 0, INFO, &format!("{HEADER}{blocks}")).unwrap()
}

fn wavy(pdg: i32, x: f64, q: f64) -> f64 {
    (f64::from(pdg) + x.ln() * q.ln()).sin()
}

/// LHAPDF's rule in one dimension, written from the Hermite polynomials.
fn hermite(knots: &[f64], at: f64, value: impl Fn(f64) -> f64) -> f64 {
    let last = knots.len() - 1;
    let secant =
        |k: usize| (value(knots[k + 1]) - value(knots[k])) / (knots[k + 1] / knots[k]).ln();
    let slope = |k: usize| (secant(k.max(1) - 1) + secant(k.min(last - 1))) / 2.0;
    let k = knots[..last].iter().rposition(|&knot| knot <= at).unwrap();
    let width = (knots[k + 1] / knots[k]).ln();
    let t = (at / knots[k]).ln() / width;
    let s = 1.0 - t;
    s * s * ((1.0 + 2.0 * t) * value(knots[k]) + t * width * slope(k))
        + t * t * ((1.0 + 2.0 * s) * value(knots[k + 1]) - s * width * slope(k + 1))
}

#[test]
fn each_block_is_interpolated_by_lhapdfs_rule() {
    let (low, high, other_xs) =
        ([1.0, 1.5, 4.5], [4.5, 6.0, 50.0, 70.0, 1e3], [1e-5, 0.01, 0.3, 1.0]);
    let pdf =
        parse(&(block(&XS, &low, &[0, 1], wavy) + &block(&other_xs, &high, &[1, 5, 0], wavy)));
    let between = |knots: &[f64]| -> Vec<f64> {
        let points =
            |pair: &[f64]| [0.0, 0.01, 0.4, 0.99].map(|t| pair[0] + t * (pair[1] - pair[0]));
        knots.windows(2).flat_map(points).collect()
    };
    for (xs, qs) in [(&XS[..], &low[..]), (&other_xs, &high)] {
        for x in between(xs) {
            for q in between(qs) {
                let all = pdf.at_scale(2.0 * q.ln()).at(x.ln()).partons();
                for (pdg, flavour, index) in [(0, GLUON, 6), (1, Flavour::from_pdg(1), 7)] {
                    let expected = hermite(qs, q, |q| hermite(xs, x, |x| wavy(pdg, x, q)));
                    assert!((all[index] - expected).abs() < 1e-10, "{pdg} at {x}, {q}");
                    assert_eq!(pdf.xf(flavour, x, q), all[index]);
                }
                assert_eq!(all[11] == 0.0, q < 4.5, "b at {x}, {q}");
            }
        }
    }
}

#[test]
fn a_valence_quark_vanishes_with_its_power() {
    let cube = |_, x: f64, _| (1.0 - x).powi(3);
    let pdf = parse(&block(&[0.1, 0.92, 0.94, 0.96, 0.98, 1.0], &[1.0, 3.0, 9.0], &[21], cube));
    for x in [0.965, 0.97, 0.98] {
        assert!((pdf.xf(GLUON, x, 2.0) / cube(0, x, 0.0) - 1.0).abs() < 0.03, "at {x}");
    }
    // LHAPDF's slopes give twice the cube here.
    assert!((pdf.xf(GLUON, 0.99, 2.0) / cube(0, 0.99, 0.0) - 1.0).abs() < 0.25);
    assert_eq!(pdf.xf(GLUON, 1.0, 2.0), 0.0);
}

#[test]
fn two_scales_are_joined_linearly_in_both_logarithms() {
    let pdf = parse(&block(&XS, &[1.0, 4.0], &[21], wavy));
    let corners = [(1e-3, 1.0), (1e-3, 4.0), (4e-3, 1.0), (4e-3, 4.0)].map(|(x, q)| wavy(21, x, q));
    assert!((pdf.xf(GLUON, 2e-3, 2.0) - corners.iter().sum::<f64>() / 4.0).abs() < 1e-14);
}

#[test]
fn a_repeated_scale_starts_a_block_and_a_repeated_fraction_counts_once() {
    let blocks =
        block(&XS, &[1.0, 2.0, 3.0], &[21], wavy) + &block(&XS, &[3.0, 5.0, 9.0], &[21], wavy);
    let xs = [&XS[..1], &XS].concat();
    assert_eq!(parse(&block(&xs, &[1.0, 2.0, 3.0, 3.0, 5.0, 9.0], &[21], wavy)), parse(&blocks));
}

#[test]
fn densities_freeze_outside_the_grid() {
    let pdf = parse(&block(&XS, &[1.0, 3.0, 9.0], &[21], wavy));
    for (x, q, edge_x, edge_q) in
        [(0.0, 3.0, 1e-5, 3.0), (0.1, 0.0, 0.1, 1.0), (1e-9, 1e9, 1e-5, 9.0)]
    {
        assert!((pdf.xf(GLUON, x, q) - wavy(21, edge_x, edge_q)).abs() < 1e-14);
    }
    assert_eq!(pdf.xf(GLUON, 1.001, 3.0), 0.0);
    assert!(pdf.xf(GLUON, f64::NAN, 3.0).is_nan() && pdf.xf(GLUON, 0.1, -1.0).is_nan());
    for pdg in [5, 22, 2212, i32::MIN, i32::MAX] {
        assert_eq!(pdf.xf(Flavour::from_pdg(pdg), 0.1, 3.0), 0.0);
    }
}

#[test]
fn negative_densities_stay_unless_the_set_or_its_member_says_otherwise() {
    let grid = block(&XS, &[1.0, 3.0, 9.0], &[21], |_, _, _| -2.0);
    let xf = |info: &str, header: &str| {
        Pdf::parse("test", 0, info, &format!("{header}{HEADER}{grid}")).unwrap().xf(GLUON, 0.1, 3.0)
    };
    assert_eq!(xf(INFO, ""), -2.0);
    assert_eq!(xf("ForcePositive: 1", ""), 0.0);
    assert_eq!(xf("ForcePositive: 1", "ForcePositive: 2\n"), 1e-10);
}

#[test]
fn thresholds_come_from_the_set_or_else_from_the_grid() {
    let xf = |pdg, _, q| if pdg == 6 || (pdg == 5 && q < 5.0) { 1e-11 } else { 1.0 };
    let grid = format!("{HEADER}{}", block(&XS, &[1.0, 4.0, 9.0], &[21, 1, 5, 6], xf));
    for (info, threshold) in
        [("MZ: 91", 4.0), (INFO, 4.5), ("MBottom: 4.5\nThresholdBottom: 5", 5.0)]
    {
        let pdf = Pdf::parse("test", 0, info, &grid).unwrap();
        let thresholds = [21, 1, -5, 6].map(|pdg| pdf.threshold(Flavour::from_pdg(pdg)));
        assert_eq!(thresholds, [0.0, 0.0, threshold, f64::INFINITY]);
    }
}

#[test]
fn broken_text_is_refused_with_its_line() {
    let good = format!("{HEADER}0.1 1\n1 2\n21 1\n1 2\n3 4\n5 6\n7 8\n---\n");
    assert!(Pdf::parse("test", 0, INFO, &format!("---\n{}", good.replace('\n', "\r\n"))).is_ok());
    let with_last_line = |line| Pdf::parse("test", 0, INFO, &good.replace("7 8", line)).unwrap();
    assert_eq!(with_last_line("0.0e+000.0e+00"), with_last_line("0 0"));
    let many = (1..20_000).fold(String::new(), |mut text, k| {
        write!(text, "{k} ").unwrap();
        text
    });
    for (from, to, message) in [
        ("lhagrid1", "lhagrid2", "line 2: Format must be lhagrid1"),
        ("---", "", "no block of densities"),
        ("0.1 1", "1 0.1", "line 4: the knots in x must be positive and rise"),
        ("0.1 1", "0 1", "line 4: the knots in x must be positive"),
        ("0.1 1", "0.1 2", "line 4: the knots in x go beyond 1"),
        ("1\n1 2\n21", "1\n2 2\n21", "line 5: the knots in Q must be at least two"),
        ("1\n1 2\n21", &format!("1\n{many}\n21"), "line 5: the knots in Q are too many"),
        ("21 1", "21 0", "line 6: flavour 21 is listed twice"),
        ("21 1", "21 g", "line 6: \"g\" is no parton's number"),
        ("3 4", "3 nan", "line 8: \"nan\" is no finite number"),
        ("3 4", "3 4 5", "line 8: expected 2 values"),
        ("7 8\n", "", "line 9: the block ends without 1 of its 4 lines"),
        ("7 8\n", "7 8\n9 9\n", "line 11: expected \"---\""),
        ("8\n---\n", "8\n---\n0.1 1\n3 4\n21\n1\n1\n1\n1", "line 12: a block starts at Q = 3"),
    ] {
        let error = Pdf::parse("test", 0, INFO, &good.replace(from, to)).unwrap_err();
        assert!(
            matches!(error, ParseError::Grid { .. }) && error.to_string().contains(message),
            "{error}"
        );
    }
    for info in ["", "MCharm: -1", "NumMembers: 0", "Interpolator: cubic", "Particle: p"] {
        assert!(matches!(
            Pdf::parse("test", 0, info, &good),
            Err(ParseError::Info { line: 1, .. })
        ));
    }
    let whole = good.len() - "\n---\n".len();
    assert!((0..whole).all(|end| Pdf::parse("test", 0, INFO, &good[..end]).is_err()));
}

fn write_set(folder: &Path) {
    fs::create_dir_all(folder).unwrap();
    fs::write(folder.join("toy.v1.info"), [INFO.as_bytes(), b"Authors: H\xf6che"].concat())
        .unwrap();
    for member in 0..2 {
        let grid = block(&XS, &[1.0, 3.0, 9.0], &[21, 5], |_, _, _| f64::from(member + 1));
        fs::write(folder.join(format!("toy.v1_000{member}.dat")), format!("{HEADER}{grid}"))
            .unwrap();
    }
}

#[test]
fn members_are_found_by_name_and_by_path() {
    let root = tempfile::tempdir().unwrap();
    let folders = ["empty", "sets"].map(|name| root.path().join(name));
    write_set(&folders[1].join("toy.v1"));
    write_set(&root.path().join("renamed"));
    let pdf = Pdf::load_from("toy.v1", 1, &folders).unwrap();
    assert_eq!((pdf.name(), pdf.member(), pdf.lhapdf_id()), ("toy.v1", 1, Some(901)));
    assert_eq!((pdf.is_fit(), pdf.particle().pdg()), (true, 2212));
    assert_eq!(
        (pdf.xf(GLUON, 0.1, 3.0), pdf.x_range(), pdf.q_range()),
        (2.0, 1e-5..=1.0, 1.0..=9.0)
    );
    for path in ["sets/toy.v1", "sets/toy.v1/", "sets/toy.v1/toy.v1.info", "renamed"] {
        assert_eq!(Pdf::load(root.path().join(path).to_str().unwrap(), 1).unwrap(), pdf);
    }
    assert_ne!(Pdf::load_from("toy.v1", 0, &folders).unwrap().fingerprint(), pdf.fingerprint());
}

#[test]
fn members_are_found_by_number_and_after_a_slash() {
    let root = tempfile::tempdir().unwrap();
    let folders = ["index", "sets"].map(|name| root.path().join(name));
    write_set(&folders[1].join("toy.v1"));
    let load = |set, member| Pdf::load_from(set, member, &folders);
    let pdf = load("toy.v1", 1).unwrap();
    for (set, member) in [("901", 0), ("901", 1), ("900", 1), ("toy.v1/1", 0), ("toy.v1/0", 1)] {
        assert_eq!(load(set, member).unwrap(), pdf, "{set}");
    }
    assert_eq!(load("les-houches/0", 0).unwrap(), Pdf::les_houches());
    assert!(matches!(load("901", 2), Err(LoadError::TwoMembers { members: [1, 2], .. })));
    assert!(matches!(load("toy.v1/2", 0), Err(LoadError::NoSuchMember { member: 2, .. })));
    for set in ["899", "902"] {
        assert!(matches!(load(set, 0), Err(LoadError::NoSuchNumber { .. })), "{set}");
    }

    fs::create_dir(&folders[0]).unwrap();
    fs::write(folders[0].join("pdfsets.index"), "# sets\n700 toy.v1 1\n\n800 absent 2\n").unwrap();
    let listed = load("701", 0).unwrap();
    assert_eq!((&listed, listed.lhapdf_id()), (&pdf, Some(701)));
    assert_eq!(load("901", 0).unwrap(), pdf);
    assert!(load("800", 0).unwrap_err().to_string().contains("800, which is that of absent"));
}

#[test]
fn errors_say_where_we_looked() {
    let root = tempfile::tempdir().unwrap();
    let folders = [root.path().join("empty"), root.path().into()];
    write_set(&root.path().join("toy.v1"));
    let error = |set, member| Pdf::load_from(set, member, &folders).unwrap_err();
    let message = error("other", 0).to_string();
    assert!(folders.iter().all(|folder| message.contains(folder.join("other").to_str().unwrap())));
    assert!(
        error("toy.v1", 2).to_string().ends_with("toy.v1.info has no member 2: its last one is 1")
    );

    let member = root.path().join("toy.v1/toy.v1_0001.dat");
    fs::write(&member, "<html>").unwrap();
    assert!(matches!(error("toy.v1", 1), LoadError::Broken { path, .. } if path == member));
    fs::File::create(&member).unwrap().set_len(129 << 20).unwrap();
    assert!(matches!(error("toy.v1", 1), LoadError::TooLarge { path, .. } if path == member));
    fs::remove_file(&member).unwrap();
    assert!(matches!(error("toy.v1", 1), LoadError::Unreadable { path, .. } if path == member));
}
