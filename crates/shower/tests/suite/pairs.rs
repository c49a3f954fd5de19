//! The simplest colour singlets.

use kinematics::{Flavour, FourMomentum, Parton};

/// A gluon pair for flavour 21, or else a quark pair, with tags from `tag`, moving with γβ = `boost`.
pub(crate) fn pair(pdg: i32, mass: f64, energy: f64, boost: f64, tag: u32) -> [Parton; 2] {
    let p = (0.25 * energy * energy - mass * mass).sqrt();
    let frame = FourMomentum::on_shell(1.0, [0.0, 0.6 * boost, -0.8 * boost]);
    let parton = |pdg, p: f64| {
        let moved =
            FourMomentum::on_shell(mass, [0.6 * p, 0.0, 0.8 * p]).boost_from_rest_frame(frame);
        Parton::new(Flavour::from_pdg(pdg), FourMomentum::on_shell(mass, moved.spatial()), mass)
    };
    if pdg == 21 {
        [parton(21, p).with_tags(tag, tag + 1), parton(21, -p).with_tags(tag + 1, tag)]
    } else {
        [parton(pdg, p).with_tags(tag, 0), parton(-pdg, -p).with_tags(0, tag)]
    }
}
