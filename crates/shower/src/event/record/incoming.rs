//! The incoming partons of an event, and their beams.

use kinematics::{FourMomentum, Particle, Parton, Status};

use crate::{Beam, InitialState, ShowerError};

/// The part of an energy that passes as rounding.
const ROUNDING: f64 = 1e-3;

fn with_status(
    lines: &[Particle],
    status: Status,
) -> impl DoubleEndedIterator<Item = usize> + Clone {
    (0..lines.len()).filter(move |&index| lines[index].status == status)
}

/// The first and the last incoming line, which are the mothers of what the hard process radiates.
pub(super) fn range(lines: &[Particle]) -> Option<(usize, usize)> {
    with_status(lines, Status::Incoming)
        .next()
        .zip(with_status(lines, Status::Incoming).next_back())
}

pub(super) fn partons(lines: &[Particle]) -> impl Iterator<Item = usize> + Clone {
    with_status(lines, Status::Incoming).filter(|&index| lines[index].flavour.is_parton())
}

/// The beams along +z and −z: those that the event lists, or else those of the settings. Each has the
/// energy of a parton with x = 1, which is (E ± p_z)/2, and so half the mass of a target at rest.
pub(super) fn beams(lines: &[Particle], initial: &InitialState) -> Option<[Beam; 2]> {
    let beam = |flavour, p: FourMomentum, direction: f64| {
        Beam::new(flavour, 0.5 * (p.e + direction * p.pz))
    };
    let mut listed = with_status(lines, Status::Beam).map(|index| &lines[index]);
    if let Some((a, b)) = listed.next().zip(listed.next_back()) {
        let direction = direction(a.momentum, b.momentum);
        let [a, b] =
            [beam(a.flavour, a.momentum, direction), beam(b.flavour, b.momentum, -direction)];
        return Some(if direction > 0.0 { [a, b] } else { [b, a] });
    }
    let set = |Beam { flavour, energy }, direction| {
        beam(flavour, FourMomentum::of_beam(flavour, energy, direction), direction)
    };
    initial.beams.map(|[a, b]| [set(a, 1.0), set(b, -1.0)])
}

/// 1 if a particle moves along +z as the `other` one sees it, and else −1. Either may be at rest.
fn direction(own: FourMomentum, other: FourMomentum) -> f64 {
    (own.pz * other.e - other.pz * own.e).signum()
}

/// An incoming parton as the end of its antennae: massless, along its beam, with its two tags
/// exchanged, and with the momentum that balances the `outgoing` one.
pub(super) fn crossed_parton(
    lines: &[Particle],
    index: usize,
    outgoing: FourMomentum,
    (initial, beams): (&InitialState, Option<[Beam; 2]>),
) -> Result<Parton, ShowerError> {
    let refuse = |problem| Err(ShowerError::Particle { index, problem });
    let Particle { flavour, momentum, colour, anticolour, .. } = lines[index];
    let mut others = with_status(lines, Status::Incoming).filter(|&other| other != index);
    let (Some(other), None) = (others.next().map(|other| &lines[other]), others.next()) else {
        return refuse("is an incoming parton, which needs exactly one other incoming particle");
    };
    let Some(beams) = beams else {
        return refuse(
            "is an incoming parton, and the event lists no beams that it could come from",
        );
    };

    let direction = direction(momentum, other.momentum);
    let beam = beams[usize::from(direction < 0.0)];
    let own = if other.flavour.is_parton() { outgoing } else { outgoing - other.momentum };
    let energy = 0.5 * (own.e + direction * own.pz);
    let is_along_beam = momentum.px.powi(2) + momentum.py.powi(2)
        <= (ROUNDING * momentum.e).powi(2)
        && momentum.e >= 0.0
        && momentum.pz * direction >= 0.0
        && other.momentum.pz * direction <= 0.0
        && energy > 0.0;
    if beam.flavour.pdg().unsigned_abs() != initial.pdf.particle().pdg().unsigned_abs() {
        refuse("is an incoming parton, and the parton densities are not those of its beam")
    } else if flavour.pdg().abs() == 6 || initial.pdf.threshold(flavour).is_infinite() {
        refuse("is an incoming quark of a flavour that has no parton density")
    } else if !is_along_beam {
        refuse("is an incoming parton that does not run along its beam")
    } else if !(0.0..=1.0 + ROUNDING).contains(&(energy / beam.energy)) {
        refuse("is an incoming parton with more energy than its beam")
    } else if (colour == 0) != flavour.is_antiquark()
        || (anticolour == 0) != flavour.is_quark()
        || colour == anticolour
    {
        refuse("has colour tags that do not fit its flavour")
    } else {
        let momentum = FourMomentum::new(energy, 0.0, 0.0, direction * energy);
        Ok(Parton::new(flavour, momentum, 0.0).with_tags(anticolour, colour))
    }
}
