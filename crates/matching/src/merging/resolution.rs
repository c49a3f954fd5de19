//! The value t that a state has of the merging scale: MadGraph's `ktdurham`.

use std::f64::consts::PI;

use kinematics::{Flavour, FourMomentum};

/// At a hadron collider, the least p⊥ of a light parton, and the least min(p⊥) ΔR/`radius` of two.
pub(super) fn with_hadron_beams(
    partons: impl Iterator<Item = (Flavour, FourMomentum)>,
    radius: f64,
) -> f64 {
    let light = partons.filter(|(flavour, _)| flavour.is_light_parton());
    let jets: Vec<[f64; 3]> =
        light.map(|(_, p)| [p.px.hypot(p.py), (p.pz / p.e).atanh(), p.py.atan2(p.px)]).collect();
    let mut least = f64::INFINITY;
    for (index, &[pt, rapidity, azimuth]) in jets.iter().enumerate() {
        least = least.min(pt);
        for &[other_pt, other_rapidity, other_azimuth] in &jets[..index] {
            let turn = PI - ((azimuth - other_azimuth).abs() - PI).abs();
            least = least.min(pt.min(other_pt) * turn.hypot(rapidity - other_rapidity) / radius);
        }
    }
    least
}

/// At a lepton collider, the least Durham k⊥ between a light parton and another coloured particle.
pub(super) fn with_lepton_beams(
    partons: &(impl Iterator<Item = (Flavour, FourMomentum)> + Clone),
) -> f64 {
    let mut least = f64::INFINITY;
    for (index, (flavour, p)) in partons.clone().enumerate() {
        let earlier = partons.clone().take(index);
        for (_, q) in
            earlier.filter(|(other, _)| flavour.is_light_parton() || other.is_light_parton())
        {
            let cosine = p.spatial_dot(q) / (p.spatial_norm() * q.spatial_norm());
            least = least.min(p.e.min(q.e) * (2.0 * (1.0 - cosine)).max(0.0).sqrt());
        }
    }
    least
}
