//! The random choice of an antenna and a channel, for sampling phase space by branchings.

use kinematics::Flavour;
use shower::{Channel, Configuration, End};

/// How often each channel is chosen, relative to the others.
#[derive(Clone, Copy)]
pub(crate) struct ChannelWeights {
    /// The weight of each antenna's emission.
    pub(crate) emission: f64,
    /// The weight of each splitting: of one end of one antenna, into one flavour.
    pub(crate) splitting: f64,
}

impl ChannelWeights {
    pub(crate) fn of(self, channel: Channel) -> f64 {
        if channel == Channel::Emission { self.emission } else { self.splitting }
    }

    /// The sum over all channels of all antennae, if gluons split into quarks of these `masses`.
    pub(crate) fn total(self, configuration: &Configuration, masses: &[f64]) -> f64 {
        let of_gluon = self.splitting * masses.len() as f64;
        let of_antenna = |ends| {
            let [a, b] = configuration.kind(ends).gluon_ends().map(f64::from);
            self.emission + of_gluon * (a + b)
        };
        configuration.antennae().map(of_antenna).sum()
    }

    /// The antenna and the channel that belong to a number drawn evenly from 0 to the
    /// [`total`](Self::total). Only rounding can give `None`.
    #[inline]
    pub(crate) fn choose(
        self,
        configuration: &Configuration,
        masses: &[f64],
        mut number: f64,
    ) -> Option<([usize; 2], Channel)> {
        let of_gluon = self.splitting * masses.len() as f64;
        for ends in configuration.antennae() {
            if number < self.emission {
                return Some((ends, Channel::Emission));
            }
            number -= self.emission;
            let sides = [End::Colour, End::Anticolour].into_iter();
            for (end, _) in sides.zip(configuration.kind(ends).gluon_ends()).filter(|side| side.1) {
                if number < of_gluon {
                    let index = ((number / self.splitting) as usize).min(masses.len() - 1);
                    let quark = Flavour::from_pdg(i32::from(index as u8) + 1);
                    return Some((ends, Channel::Splitting { end, quark, mass: masses[index] }));
                }
                number -= of_gluon;
            }
        }
        None
    }
}
