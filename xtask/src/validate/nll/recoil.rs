//! What later branchings, far away in rapidity, do to the k_t of a first soft gluon.

use std::f64::consts::TAU;

use phasespace::Azimuth;
use shower::Settings;
use shower::probe::Probe;
use sudakov::resummation::Partons;

use super::variant::{Variant, born};

/// The first gluon, which becomes parton 2 between the quark 0 and the antiquark 1.
const KT: f64 = 1e-12;
const RAPIDITY: f64 = 12.0;
const AZIMUTHS: u32 = 64;

/// The least and the greatest k_t after over before, over the azimuth of the `later` branchings.
fn range(mut variant: Variant, later: impl Fn(&mut Probe, &mut Variant, Azimuth)) -> [f64; 2] {
    let mut probe = Probe::new(&Settings::default());
    let kt = |probe: &mut Probe| probe.momenta().nth(2).map_or(f64::NAN, |p| p.px.hypot(p.py));
    let mut ratios = [0.0; AZIMUTHS as usize];
    for (step, ratio) in (0..AZIMUTHS).zip(&mut ratios) {
        probe.reset(&born(Partons::Quarks, false));
        let first = [RAPIDITY, -RAPIDITY].map(|rapidity| KT * rapidity.exp());
        probe.emit(&mut variant, 0, first, Azimuth::from_angle(0.0));
        let before = kt(&mut probe);
        later(
            &mut probe,
            &mut variant,
            Azimuth::from_angle(TAU * f64::from(step) / f64::from(AZIMUTHS)),
        );
        *ratio = kt(&mut probe) / before;
    }
    ratios.sort_by(f64::total_cmp);
    [ratios[0], ratios[ratios.len() - 1]]
}

/// After a second gluon with half the k_t, this much further in rapidity towards the quark.
pub(super) fn after_soft_gluon(variant: Variant, distance: f64) -> [f64; 2] {
    range(variant, |probe, variant, azimuth| {
        let (kt, rapidity) = (0.5 * KT, RAPIDITY + distance);
        let (antenna, towards) = if distance > 0.0 { (0, rapidity) } else { (2, -rapidity) };
        let of_born = kt * towards.exp();
        let mut fractions = [of_born, kt * kt / (probe.s(antenna) * of_born)];
        fractions.rotate_left(usize::from(distance < 0.0));
        probe.emit(variant, antenna, fractions, azimuth);
    })
}

/// After the antiquark has given half its energy to a gluon, and both have done so again.
pub(super) fn after_hard_collinear_gluons(variant: Variant) -> [f64; 2] {
    range(variant, |probe, variant, azimuth| {
        let fraction = (0.5 * KT).powi(2) / (0.5 * probe.s(2));
        probe.emit(variant, 2, [fraction, 0.5], azimuth);
        probe.emit(variant, 3, [0.5, 0.5], azimuth);
    })
}
