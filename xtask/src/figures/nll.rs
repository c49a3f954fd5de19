//! The NLL shower as αs → 0, beside the two ways to spoil it.

use std::f64::consts::PI;

use anyhow::Result;
use observables::Estimate;
use report::{Axis, Curve, Plot, Point, Style};
use sudakov::resummation::Partons;

use super::sheet::save;
use crate::validate::nll::{COUPLINGS, Series, Subject, THRUST_COUPLINGS, Variant};

const JETS_EVENTS: u64 = 1_500_000;
const THRUST_EVENTS: u64 = 20_000;
const BINS: u32 = 6;

fn point(edges: [f64; 2], Estimate { value, error }: Estimate) -> Point {
    Point { edges, value, errors: [error; 2] }
}

/// A series, drawn on to the limit of its fit if it has one.
fn line(label: &str, series: &Series, has_limit: bool) -> Curve {
    let points = series.0.iter().copied().chain(has_limit.then(|| (0.0, series.fit().0)));
    Curve::new(label, Style::Line, points.map(|(x, y)| point([x; 2], y)).collect())
}

pub(super) fn accuracy() -> Result<()> {
    let (mut jets, mut azimuths, mut thrusts, mut seeds) =
        (Vec::new(), Vec::new(), Vec::new(), 1..);
    for (label, variant) in [("NLL shower", Variant::Product), ("Ariadne recoil", Variant::Ariadne)]
    {
        let mut series = Series::default();
        for (alpha_s, seed) in COUPLINGS.into_iter().zip(&mut seeds) {
            let (ratio, angles) =
                Subject(Partons::Quarks, variant).jets(alpha_s, (JETS_EVENTS, seed))?;
            series.0.push((alpha_s, ratio));
            let bin = |bin: u32| {
                let [low, high] = [bin, bin + 1].map(|edge| f64::from(edge) / f64::from(BINS));
                let density =
                    |angle: f64| f64::from((low..high).contains(&(angle / PI))) / (high - low);
                point([low, high], angles.mean(density))
            };
            if alpha_s == COUPLINGS[2] {
                azimuths.push(Curve::new(label, Style::Steps, (0..BINS).map(bin).collect()));
            }
        }
        jets.push(line(label, &series, true));
    }
    for (label, variant) in [("NLL shower", Variant::Product), ("mean colour", Variant::MeanColour)]
    {
        let mut series = Series::default();
        for (alpha_s, seed) in THRUST_COUPLINGS.into_iter().zip(&mut seeds) {
            let subject = Subject(Partons::Quarks, variant);
            series.0.push((alpha_s, subject.thrust(alpha_s, (THRUST_EVENTS, seed))?));
        }
        thrusts.push(line(label, &series, variant == Variant::Product));
    }

    let panel = |title: &str, x, y, curves| {
        let mut plot = Plot::new(x, y, curves);
        plot.title = title.into();
        plot.to_svg()
    };
    let coupling = |highest: f64| Axis::linear("αs").between(-0.05 * highest, 1.05 * highest);
    let ratio = || Axis::linear("shower over resummation");
    let flat = Axis::linear("distribution over a flat one");
    let panels = [
        panel("Cambridge √y₂₃", coupling(COUPLINGS[0]), ratio(), jets),
        panel(&format!("Δψ₁₂ at αs = {}", COUPLINGS[2]), Axis::linear("Δψ₁₂ / π"), flat, azimuths),
        panel("1 − T", coupling(THRUST_COUPLINGS[0]), ratio(), thrusts),
    ];
    save("nll", &panels, 3)
}
