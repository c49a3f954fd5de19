//! What the probe needs of the two NLL families, beyond what the chain does.

use kinematics::{Flavour, FourMomentum};

use super::Parents;
use crate::chain::family::Family;
use crate::families::nll::collision::{self, Branching, NllCollision, Radiator};
use crate::families::nll::legs::Legs;
use crate::families::nll::place::Place;
use crate::families::nll::{self, Daughters, Fractions, Nll};
use crate::{End, Settings, System};

pub(super) trait Probed: Family {
    fn legs<'a>(&self, memory: &'a mut Self::Memory) -> &'a mut Legs;

    /// That of the last trial.
    fn place(memory: &Self::Memory) -> &Place;

    /// Makes a point of an antenna the last trial, and says whether it is inside phase space.
    fn locate(
        &self,
        system: &System,
        memory: &mut Self::Memory,
        ends: [usize; 2],
        fractions: Fractions,
    ) -> bool;

    /// The sum over all channels at the last trial.
    fn total_density(&self, memory: &Self::Memory) -> f64;

    fn open(parents: &Self::Parents) -> Parents;

    /// Its daughters, for those of a map in which nothing else recoils.
    fn from_local_map(parents: &Self::Parents, daughters: Daughters) -> Self::Daughters;

    /// The logarithms of the energies of an antenna's ends, if it can be narrowed.
    fn log_energies(_: &System, _: &Self::Memory, _antenna: usize) -> [f64; 2] {
        [0.0; 2]
    }

    /// Leaves out the emissions with a larger ln a or ln b, if that saves trials.
    fn narrow(_: &mut Self::Radiator, _log_limits: [f64; 2]) {}
}

fn emission_and_splittings(Place { densities, .. }: &Place, settings: &Settings) -> f64 {
    densities.emission
        + settings.split_masses.len() as f64 * densities.splittings.iter().sum::<f64>()
}

impl Probed for Nll {
    fn legs<'a>(&self, memory: &'a mut nll::Memory) -> &'a mut Legs {
        &mut memory.singlets.legs
    }

    fn place(memory: &nll::Memory) -> &Place {
        &memory.place
    }

    fn locate(
        &self,
        system: &System,
        memory: &mut nll::Memory,
        ends: [usize; 2],
        fractions: Fractions,
    ) -> bool {
        memory.place = memory.singlets.place(&system.configuration, ends, fractions);
        fractions.a < 1.0 && fractions.b < 1.0
    }

    fn total_density(&self, memory: &nll::Memory) -> f64 {
        emission_and_splittings(&memory.place, &self.settings)
    }

    fn open(&nll::Parents { spinors, fractions, .. }: &nll::Parents) -> Parents {
        Parents { spinors, incoming_ends: [false; 2], fractions: [fractions.a, fractions.b] }
    }

    fn from_local_map(_: &nll::Parents, daughters: Daughters) -> Daughters {
        daughters
    }
}

impl Probed for NllCollision {
    fn legs<'a>(&self, memory: &'a mut collision::Memory) -> &'a mut Legs {
        &mut memory.record.legs
    }

    fn place(memory: &collision::Memory) -> &Place {
        &memory.branching.place
    }

    fn locate(
        &self,
        system: &System,
        memory: &mut collision::Memory,
        ends: [usize; 2],
        fractions: Fractions,
    ) -> bool {
        let branching = Branching::new(system, (&memory.record, &memory.sides), ends, fractions);
        branching.map(|branching| memory.branching = branching).is_some()
    }

    fn total_density(&self, collision::Memory { sides, branching, .. }: &collision::Memory) -> f64 {
        let Place { fractions, shape, .. } = branching.place;
        let scale = fractions.a.ln() + fractions.b.ln() + shape.s.ln();
        let ratio =
            |branching: &Branching| branching.ratio_at((sides, &self.densities), [scale, 0.0]);
        let mut sum = emission_and_splittings(&branching.place, &self.settings) * ratio(branching);
        for from in self.densities.quarks(scale).chain([Flavour::GLUON]) {
            for end in [End::Colour, End::Anticolour] {
                let mut converted = *branching;
                let side = sides.get(end.first(branching.place.ends)[0]);
                if side.is_some_and(|side| self.densities.converts(side.incoming.flavour))
                    && let Some(channel) = converted.convert(end, from)
                {
                    sum += converted.function(channel) * ratio(&converted);
                }
            }
        }
        sum
    }

    fn open(
        &collision::Parents { spinors, are_incoming, fractions, .. }: &collision::Parents,
    ) -> Parents {
        Parents { spinors, incoming_ends: are_incoming, fractions: [fractions.a, fractions.b] }
    }

    /// The final partons gain what an incoming end gives.
    fn from_local_map(parents: &collision::Parents, daughters: Daughters) -> collision::Daughters {
        let Parents { spinors, incoming_ends, fractions } = Self::open(parents);
        let given =
            |end: usize| spinors[end].momentum() * (f64::from(incoming_ends[end]) * fractions[end]);
        let recoil: FourMomentum = given(0) + given(1);
        parents.balanced(Daughters { recoil, ..daughters })
    }

    fn log_energies(system: &System, memory: &collision::Memory, i: usize) -> [f64; 2] {
        let ends = system.configuration.next(i).map(|j| [i, j]).filter(|&[i, j]| i.min(j) < 2);
        ends.map_or([0.0; 2], |ends| ends.map(|end| memory.record.legs[end].spinor.energy().ln()))
    }

    fn narrow(radiator: &mut Radiator, log_limits: [f64; 2]) {
        if let Radiator::Incoming(antenna) = radiator {
            antenna.log_reaches = [0, 1].map(|end| antenna.log_reaches[end].min(log_limits[end]));
        }
    }
}
