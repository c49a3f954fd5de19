//! Sorts partons into the final states that have matrix elements.

use std::ops::{Deref, DerefMut};

use kinematics::Parton;

use crate::{AmplitudeError, MAX_PARTONS};

/// A quark and an antiquark.
pub(crate) type Pair = [Parton; 2];

/// Some of the partons. A vector would cost more than the simpler matrix elements do.
pub(crate) struct Few([Parton; MAX_PARTONS], usize);

impl Deref for Few {
    type Target = [Parton];

    fn deref(&self) -> &[Parton] {
        &self.0[..self.1]
    }
}

impl DerefMut for Few {
    fn deref_mut(&mut self) -> &mut [Parton] {
        &mut self.0[..self.1]
    }
}

/// Partons in the order of their own colour flow.
pub(crate) enum FinalState {
    Gluons(Few),
    OnePair(Pair, Few),
    /// Each pair is joined by a colour line, and need not have one flavour.
    TwoPairs([Pair; 2]),
}

impl FinalState {
    pub(crate) fn of(partons: &[Parton]) -> Result<Self, AmplitudeError> {
        let mut balance = [0; 7];
        for parton in partons.iter().filter(|parton| !parton.flavour.is_gluon()) {
            if !parton.flavour.is_quark() && !parton.flavour.is_antiquark() {
                return Err(AmplitudeError::Flavours);
            }
            balance[parton.flavour.pdg().unsigned_abs() as usize] += parton.flavour.pdg().signum();
        }
        if partons.len() < 2 || balance != [0; 7] {
            return Err(AmplitudeError::Flavours);
        } else if partons.len() > MAX_PARTONS {
            return Err(AmplitudeError::TooManyPartons);
        }

        let mut gluons = Few([partons[0]; MAX_PARTONS], 0);
        let (mut quarks, mut antiquarks) = (([0; 2], 0), ([0; 2], 0));
        for (index, parton) in partons.iter().enumerate() {
            if parton.flavour.is_gluon() {
                gluons.0[gluons.1] = *parton;
                gluons.1 += 1;
            } else {
                let (list, count) =
                    if parton.flavour.is_quark() { &mut quarks } else { &mut antiquarks };
                list[*count] = index;
                *count += 1;
            }
        }
        let ([q1, q2], [a1, a2]) =
            (quarks.0.map(|i| &partons[i]), antiquarks.0.map(|i| &partons[i]));
        match quarks.1 {
            0 => {
                let first = gluons[0];
                follow_colour(&first, &mut gluons.0[1..gluons.1])?;
                Ok(Self::Gluons(gluons))
            }
            1 => {
                follow_colour(q1, &mut gluons.0[..gluons.1])?;
                Ok(Self::OnePair([*q1, *a1], gluons))
            }
            _ if gluons.is_empty() => {
                let [a1, a2] = if q1.colour == a2.anticolour { [a2, a1] } else { [a1, a2] };
                Ok(Self::TwoPairs([[*q1, *a1], [*q2, *a2]]))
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
