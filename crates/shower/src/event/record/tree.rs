//! The hard event as a tree of decays, in which a resonance's descendants follow it.

use itertools::Itertools;
use kinematics::{Flavour, FourMomentum, Particle, Parton, Status};

use crate::ShowerError;

/// The particles that come out of a resonance's decay, or out of the hard process for `None`.
#[inline]
pub(super) fn members(
    lines: &[Particle],
    system: Option<usize>,
) -> impl Iterator<Item = usize> + Clone {
    (0..lines.len()).filter(move |&index| {
        matches!(lines[index].status, Status::Final | Status::Resonance)
            && lines[index].resonance(lines) == system
    })
}

/// Refuses a record in which a resonance is among its own ancestors.
pub(super) fn check_mothers(lines: &[Particle]) -> Result<(), ShowerError> {
    match (0..lines.len()).find(|&index| ancestors(lines, index).nth(lines.len()).is_some()) {
        Some(index) => {
            Err(ShowerError::Particle { index, problem: "has a circle among its mothers" })
        }
        None => Ok(()),
    }
}

/// Lists the hard process and then the resonances, each after its mother.
pub(super) fn list_systems(lines: &[Particle], systems: &mut Vec<Option<usize>>) {
    let is_resonance = |&index: &usize| lines[index].status == Status::Resonance;
    systems.push(None);
    let mut done = 0;
    while let Some(&system) = systems.get(done) {
        systems.extend(members(lines, system).filter(is_resonance).map(Some));
        done += 1;
    }
}

fn ancestors(lines: &[Particle], index: usize) -> impl Iterator<Item = usize> {
    let mother = |&index: &usize| lines[index].resonance(lines);
    std::iter::successors(mother(&index), mother)
}

fn descends_from(lines: &[Particle], index: usize, resonance: usize) -> bool {
    ancestors(lines, index).contains(&resonance)
}

fn final_descendants(
    lines: &[Particle],
    resonance: usize,
) -> impl Iterator<Item = &Particle> + Clone {
    let is_one = move |&index: &usize| {
        lines[index].status == Status::Final && descends_from(lines, index, resonance)
    };
    (0..lines.len()).filter(is_one).map(|index| &lines[index])
}

/// A particle's momentum. That of a resonance is taken from its decay, so that no rounding in the
/// record is boosted into an imbalance.
pub(super) fn momentum(lines: &[Particle], index: usize) -> FourMomentum {
    if lines[index].status == Status::Resonance {
        final_descendants(lines, index).map(|particle| particle.momentum).sum()
    } else {
        lines[index].momentum
    }
}

/// Whether a line has tags, or is a quark, a gluon or a superpartner of one.
#[inline]
pub(super) fn may_be_coloured(line: &Particle) -> bool {
    line.colour != line.anticolour || Flavour::from_pdg(line.flavour.pdg() % 1_000_000).is_parton()
}

/// A heavy particle as the end of its antennae, if it is coloured.
#[inline]
pub(super) fn heavy_parton(lines: &[Particle], index: usize) -> Option<Parton> {
    let Particle { flavour, status, mut colour, mut anticolour, .. } = lines[index];
    if !may_be_coloured(&lines[index]) {
        return None;
    }
    if status == Status::Resonance {
        // Files may leave a resonance's tags out. Its decay shows them, unless it has a junction.
        let products = final_descendants(lines, index);
        let open = |own: fn(&Particle) -> u32, partner: fn(&Particle) -> u32| {
            let tags = products.clone().map(own);
            tags.filter(|&tag| tag != 0 && !products.clone().map(partner).contains(&tag))
                .at_most_one()
                .ok()
        };
        if let Some(tags) =
            open(|p| p.colour, |p| p.anticolour).zip(open(|p| p.anticolour, |p| p.colour))
        {
            (colour, anticolour) = (tags.0.unwrap_or(0), tags.1.unwrap_or(0));
        }
    }
    // A gluon with a virtuality radiates as any heavy octet does, and must not split again.
    let flavour = if flavour.is_gluon() { Flavour::from_pdg(1_000_021) } else { flavour };
    let momentum = momentum(lines, index);
    (colour != anticolour && momentum.is_finite() && momentum.e > 0.0)
        .then(|| Parton::new(flavour, momentum, momentum.mass()).with_tags(colour, anticolour))
}

/// Gives a particle a new momentum, and boosts its descendants with it.
pub(super) fn move_to(lines: &mut [Particle], index: usize, to: FourMomentum) {
    let from = momentum(lines, index);
    if from == to {
        return;
    }
    // What a massless line turns into is collinear with it.
    let is_massless = from.mass_squared() < 1e-14 * from.e * from.e;
    for other in 0..lines.len() {
        if descends_from(lines, other, index) {
            let p = &mut lines[other].momentum;
            *p = if is_massless { to * (p.e / from.e) } else { p.boost_along(from, to) };
        }
    }
    lines[index].momentum = to;
}

/// Gives a particle and its descendants the tags of `new` in place of those of `old`.
pub(super) fn retag(lines: &mut [Particle], index: usize, old: &Parton, new: &Parton) {
    for other in 0..lines.len() {
        if descends_from(lines, other, index) {
            let line = &mut lines[other];
            if line.colour == old.colour {
                line.colour = new.colour;
            }
            if line.anticolour == old.anticolour {
                line.anticolour = new.anticolour;
            }
        }
    }
    (lines[index].colour, lines[index].anticolour) = (new.colour, new.anticolour);
}
