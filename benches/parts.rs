//! The cost of the parts of a branching, and of the matrix elements.

use std::hint::black_box;

use amplitudes::{ElectronPositron, Electroweak, Higgs};
use antenna::{Emission, Kind};
use criterion::Criterion;
use kinematics::{Flavour, FourMomentum, Parton};
use phasespace::{Azimuth, Invariants, Map, Recoil, Variable};
use sudakov::{Eikonal, Table, Tabulated, TrialFunction};

/// Times a function of a number that wanders over (0, 1), so that branches are not predictable.
fn time<T>(criterion: &mut Criterion, name: &str, mut function: impl FnMut(f64) -> T) {
    let mut state = 1_u32;
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            function(black_box((f64::from(state) + 0.5) / 2f64.powi(32)))
        });
    });
}

fn trials(criterion: &mut Criterion) {
    let gg = Emission::standard(Kind::GluonGluon);
    let table = Table::new(&Variable::Pt, |point| gg.value(point), 1e-12).unwrap();
    time(criterion, "spline/evaluate", |x| table.exponent(x * x));
    time(criterion, "spline/find root", |x| table.y_at(80.0 * x));

    let tabulated = Tabulated::new(Variable::Pt, gg.laurent(), 1e-12).unwrap();
    let (eikonal, _) = Eikonal::covering(Variable::Pt, &[|point| gg.value(point)]);
    let depth = |x: f64| 8.0 * (1024.0 * x).fract();
    time(criterion, "scale/table", |x| tabulated.depth_at(tabulated.exponent(depth(x)) + 20.0 * x));
    time(criterion, "scale/overestimate", |x| {
        eikonal.depth_at(eikonal.exponent(depth(x)) + 20.0 * x)
    });
    time(criterion, "z/table", |x| tabulated.point(depth(x), x));
    time(criterion, "z/overestimate", |x| eikonal.point(depth(x), x));
}

fn maps(criterion: &mut Criterion) {
    let recoils = [
        ("ariadne", Recoil::Ariadne),
        ("longitudinal", Recoil::Longitudinal),
        ("antenna", Recoil::Antenna),
    ];
    for (name, recoil, mass) in recoils
        .map(|(name, recoil)| (name, recoil, 0.0))
        .into_iter()
        .chain([("massive", Recoil::Ariadne, 4.8)])
    {
        let map = Map::emission(recoil, mass, mass);
        let parents =
            [[10.0, 20.0, 30.0], [5.0, -25.0, -10.0]].map(|p| FourMomentum::on_shell(mass, p));
        let azimuth = Azimuth::from_angle(1.0);
        let branch =
            |x: f64| map.branch(black_box(parents), Invariants::new(0.05 + 0.3 * x, 0.2), azimuth);
        time(criterion, &format!("map/{name}"), branch);
        let daughters = branch(0.3);
        time(criterion, &format!("inverse/{name}"), |_| map.cluster(black_box(daughters)));
    }
}

fn matrix_elements(criterion: &mut Criterion) {
    let (higgs, collision) = (Higgs::new(), ElectronPositron::new(Electroweak::default()));
    let partons = |flavours: &[i32]| -> Vec<Parton> {
        let momentum = |i: usize| {
            FourMomentum::on_shell(
                0.0,
                [1.0, 2.3, 3.9].map(|rate| 30.0 * (rate * (i + 1) as f64).sin()),
            )
        };
        let total = (0..flavours.len()).map(momentum).sum();
        (0..)
            .zip(flavours)
            .map(|(i, &pdg)| {
                Parton::new(Flavour::from_pdg(pdg), momentum(i).boost_to_rest_frame(total), 0.0)
            })
            .collect()
    };
    for count in 3..=5 {
        let (gluons, quarks) = (partons(&[21; 5][..count]), partons(&[2, -2, 21, 21, 21][..count]));
        time(criterion, &format!("matrix element/H to {count} gluons"), |_| {
            higgs.squared(black_box(&gluons))
        });
        time(criterion, &format!("matrix element/ee to {count} partons"), |_| {
            collision.squared(black_box(&quarks))
        });
    }
    let identical = partons(&[2, -2, 2, -2]);
    time(criterion, "matrix element/ee to 4 quarks", |_| collision.squared(black_box(&identical)));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    trials(&mut criterion);
    maps(&mut criterion);
    matrix_elements(&mut criterion);
    criterion.final_summary();
}
