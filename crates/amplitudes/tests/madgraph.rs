//! Every point of `matrix-elements.json`, which states its origin and its conventions.

use amplitudes::{AmplitudeError, ElectronPositron, Electroweak, Higgs};
use kinematics::{Flavour, FourMomentum, Parton};
use serde_json::Value;

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn partons(process: &Value, point: &Value) -> Vec<Parton> {
    let parton = |(i, p): (usize, &Value)| {
        let momentum =
            FourMomentum::new(number(&p[0]), number(&p[1]), number(&p[2]), number(&p[3]));
        Parton::new(
            Flavour::from_pdg(number(&process["pdg"][i]) as i32),
            momentum,
            number(&process["masses"][i]),
        )
    };
    list(&point["momenta"]).iter().enumerate().map(parton).collect()
}

fn reference() -> Value {
    serde_json::from_str(include_str!("matrix-elements.json")).unwrap()
}

#[test]
fn every_reference_point_is_reproduced() {
    let reference = reference();
    let parameter = |name: &str| number(&reference["parameters"][name]);
    let mut electroweak = Electroweak::default();
    (electroweak.alpha_inverse, electroweak.sin2_theta_w) =
        (parameter("alpha_inverse"), parameter("sin2_theta_W"));
    (electroweak.z_mass, electroweak.z_width) = (parameter("MZ"), parameter("Z_width"));
    let (higgs, collision) = (Higgs::new(), ElectronPositron::new(electroweak));

    let (mut points, mut worst) = (0, 0.0_f64);
    for process in list(&reference["processes"]) {
        let name = process["name"].as_str().unwrap();
        for point in list(&process["points"]) {
            let partons = partons(process, point);
            let squared = if name.starts_with('h') {
                higgs.squared(&partons)
            } else {
                collision.squared(&partons)
            };
            let couplings = (4.0 * std::f64::consts::PI * parameter("alpha_s"))
                .powf(partons.len() as f64 - 2.0);
            let ratio = squared.unwrap().full * couplings / number(&point["value"]);
            assert!((ratio - 1.0).abs() < 1e-10, "{name}: {ratio}");
            (points, worst) = (points + 1, worst.max((ratio - 1.0).abs()));
        }
    }
    println!("{points} points, the worst off by {worst:.1e}");
    assert_eq!(points, 120);
}

#[test]
fn the_flows_of_four_gluons_share_the_whole_and_follow_the_tags() {
    let reference = reference();
    let process = &reference["processes"][2];
    let gluons = partons(process, &process["points"][0]);
    let mut total = 0.0;
    for ring in [[0, 1, 2, 3], [0, 1, 3, 2], [0, 2, 1, 3], [0, 2, 3, 1], [0, 3, 1, 2], [0, 3, 2, 1]]
    {
        let mut tagged = gluons.clone();
        for (place, gluon) in (0..).zip(ring) {
            tagged[gluon] = tagged[gluon].with_tags(1 + (place + 1) % 4, 1 + place);
        }
        let share = Higgs::new().squared(&tagged).unwrap().flow_share;
        assert_eq!(
            share,
            Higgs::new().squared(&ring.map(|gluon| gluons[gluon])).unwrap().flow_share
        );
        total += share;
    }
    assert!((total - 1.0).abs() < 1e-12);
    assert_eq!(Higgs::new().squared(&[gluons[0]; 6]), Err(AmplitudeError::TooManyPartons));
    assert_eq!(Higgs::new().squared(&[]), Err(AmplitudeError::Flavours));
}
