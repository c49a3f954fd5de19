//! Sorts partons into the final states that have matrix elements.

use kinematics::Parton;

use crate::{AmplitudeError, MAX_PARTONS};

/// A quark and an antiquark.
pub(crate) type Pair = [Parton; 2];

/// Partons in the order of their own colour flow.
pub(crate) enum FinalState {
    Gluons(Vec<Parton>),
    OnePair(Pair, Vec<Parton>),
    /// Each pair is joined by a colour line, and need not have one flavour.
    TwoPairs([Pair; 2]),
}

impl FinalState {
    pub(crate) fn of(partons: &[Parton]) -> Result<Self, AmplitudeError> {
        let those =
            |keep: fn(&Parton) -> bool| partons.iter().copied().filter(keep).collect::<Vec<_>>();
        let mut gluons = those(|parton| parton.flavour.is_gluon());
        let quarks = those(|parton| parton.flavour.is_quark());
        let antiquarks = those(|parton| parton.flavour.is_antiquark());
        let count = |pdg: i32| partons.iter().filter(|parton| parton.flavour.pdg() == pdg).count();
        if partons.len() < 2
            || gluons.len() + quarks.len() + antiquarks.len() < partons.len()
            || (1..=6).any(|pdg| count(pdg) != count(-pdg))
        {
            return Err(AmplitudeError::Flavours);
        }
        match (&quarks[..], &antiquarks[..]) {
            _ if partons.len() > MAX_PARTONS => Err(AmplitudeError::TooManyPartons),
            ([], []) => {
                let first = gluons[0];
                follow_colour(&first, &mut gluons[1..])?;
                Ok(Self::Gluons(gluons))
            }
            (&[quark], &[antiquark]) => {
                follow_colour(&quark, &mut gluons)?;
                Ok(Self::OnePair([quark, antiquark], gluons))
            }
            (&[q1, q2], &[a1, a2]) if gluons.is_empty() => {
                let [a1, a2] = if q1.colour == a2.anticolour { [a2, a1] } else { [a1, a2] };
                Ok(Self::TwoPairs([[q1, a1], [q2, a2]]))
            }
            _ => Err(AmplitudeError::TooManyPartons),
        }
    }
}

/// Puts gluons in the order in which they follow `start`. Without tags they stay as they are.
fn follow_colour(start: &Parton, gluons: &mut [Parton]) -> Result<(), AmplitudeError> {
    let mut colour = start.colour;
    for place in 0..gluons.len() {
        let found = gluons[place..].iter().position(|gluon| gluon.anticolour == colour);
        gluons.swap(place, place + found.ok_or(AmplitudeError::ColourFlow)?);
        colour = gluons[place].colour;
    }
    Ok(())
}
