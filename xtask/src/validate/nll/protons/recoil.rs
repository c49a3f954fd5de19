//! What a later branching does to the p⊥ of a first gluon, and to that of the boson.

use std::f64::consts::TAU;

use anyhow::Result;
use phasespace::Azimuth;
use shower::probe::Probe;
use sudakov::resummation::Partons;

use super::super::variant::{Variant, born};
use super::toy;
use crate::validate::ledger::Ledger;
use crate::validate::numerics::pt;

const AZIMUTHS: u32 = 64;
/// That of the first gluon, which becomes parton 2 between the incoming 0 and 1.
const KT: f64 = 1e-12;

/// The least and the greatest of each of some values, over the azimuth of the last branching.
fn ranges<const N: usize>(
    probe: &mut Probe,
    values: impl Fn(&mut Probe, Azimuth) -> [f64; N],
) -> [[f64; 2]; N] {
    let mut ranges = [[f64::INFINITY, f64::NEG_INFINITY]; N];
    for step in 0..AZIMUTHS {
        probe.reset(&born(Partons::Quarks, true));
        let found = values(probe, Azimuth::from_angle(TAU * f64::from(step) / f64::from(AZIMUTHS)));
        for ([least, most], value) in ranges.iter_mut().zip(found) {
            (*least, *most) = (least.min(value), most.max(value));
        }
    }
    ranges
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    let (probe, zero) = (&mut Probe::new(&toy::settings(0.0, -40.0)?), Azimuth::from_angle(0.0));
    let mut record = |what: &str, found: [f64; 2], expected: [f64; 2], tolerance: f64| {
        let passes = (0..2).all(|end| (found[end] - expected[end]).abs() < tolerance);
        ledger.record(
            passes,
            what,
            &format!("{found:.8?} against {expected:.6?}, within {tolerance:e}"),
        );
    };
    for (variant, distance) in
        [(Variant::Product, 5.0_f64), (Variant::Product, 20.0), (Variant::Local, 20.0)]
    {
        let [gluon, boson] = ranges(probe, |probe, azimuth| {
            probe.emit(&mut { variant }, 0, [KT; 2], zero);
            let a = 0.5 * KT * distance.exp();
            let b = (0.5 * KT).powi(2) / (probe.s(0) * a);
            probe.emit(&mut { variant }, 0, [a, b], azimuth);
            [probe.partons()[2].momentum, probe.singlet()].map(|p| pt(p) / KT)
        });
        let [kept, taken] = [[1.0 - 0.5 * (-distance).exp(); 2], [0.5, 1.5]];
        let (name, expected) = if variant == Variant::Local {
            ("local fails: ", [taken, kept])
        } else {
            ("", [kept, taken])
        };
        record(&format!("{name}a gluon, after another {distance} away"), gluon, expected[0], 1e-6);
        record(&format!("{name}the boson then"), boson, expected[1], 1e-6);
    }

    let [boson] = ranges(probe, |probe, azimuth| {
        probe.emit(&mut (), 0, [1.0_f64, -1.0].map(|rapidity| 0.1 * rapidity.exp()), zero);
        let b = 1e-14 / (0.5 * probe.s(2));
        probe.emit(&mut (), 2, [0.5, b], zero);
        probe.emit(&mut (), 2, [0.3; 2], azimuth);
        probe.partons();
        [pt(probe.singlet()) / 0.1]
    });
    record("the boson, after a branching inside a jet", boson, [1.0; 2], 1e-5);
    Ok(())
}
