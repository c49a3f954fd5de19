//! The momenta of trials.

use kinematics::FourMomentum;
use multiversion::multiversion;
use phasespace::{Azimuth, Invariants, Map, Recoil};

use super::memory::{Memory, Trial};
use crate::lane::Lane;
use crate::lane_set::{LaneSet, PerLane};
use crate::random::uniforms;
use crate::sheet::Sheet;
use crate::{Branching, Channel};

/// Gives each lane's trial its daughters. Most are massless emissions, which go side by side.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(super) fn shape(
    recoil: Recoil,
    sheet: &mut Sheet<23>,
    memory: &mut PerLane<Memory>,
    lanes: &PerLane<Lane>,
    some: LaneSet,
) {
    let mut rows = sheet.blank();
    let massless = some.keep(|place| {
        let Lane { state, antenna: a, odds, .. } = &lanes[place];
        let trial @ &mut Trial { channel, bits, .. } = &mut memory[place].trial;
        let (configuration, point) = (&state.configuration, odds.point);
        let ends = [*a, configuration.next(*a).unwrap_or(*a)];
        let is_massless = channel == Channel::Emission
            && (!configuration.has_masses() || configuration.masses(ends) == [0.0; 2]);
        trial.ends = ends;
        if is_massless {
            let [a, b] = configuration.momenta(ends);
            rows.push([a.e, a.px, a.py, a.pz, b.e, b.px, b.py, b.pz, point.u, point.v, bits]);
        } else {
            let azimuth = Azimuth::from_uniform(uniforms(bits)[1]);
            trial.daughters =
                configuration.daughters(&Branching { ends, channel, point, azimuth }, recoil);
        }
        is_massless
    });
    // Vector code would work out every map, unless it is told which.
    match recoil {
        Recoil::Ariadne => rows.work_out(
            #[inline(always)]
            |row| emit(Recoil::Ariadne, row),
        ),
        Recoil::Antenna => rows.work_out(
            #[inline(always)]
            |row| emit(Recoil::Antenna, row),
        ),
        _ => rows.work_out(
            #[inline(always)]
            move |row| emit(recoil, row),
        ),
    }
    for place in massless {
        let (_, daughters): ([f64; 11], [f64; 12]) = rows.take();
        memory[place].trial.daughters = [0, 1, 2].map(|place| momentum(&daughters, place));
    }
}

/// The daughters of a massless emission, from its parents, its point and its random bits.
#[inline(always)]
fn emit(recoil: Recoil, [parents @ .., u, v, bits]: [f64; 11]) -> [f64; 12] {
    let (parents, map) =
        ([momentum(&parents, 0), momentum(&parents, 1)], Map::emission(recoil, 0.0, 0.0));
    let [a, r, b] =
        map.branch(parents, Invariants::new(u, v), Azimuth::from_uniform(uniforms(bits)[1]));
    [a.e, a.px, a.py, a.pz, r.e, r.px, r.py, r.pz, b.e, b.px, b.py, b.pz]
}

/// One of the momenta in a row.
#[inline(always)]
fn momentum(row: &[f64], place: usize) -> FourMomentum {
    FourMomentum::new(row[4 * place], row[4 * place + 1], row[4 * place + 2], row[4 * place + 3])
}
