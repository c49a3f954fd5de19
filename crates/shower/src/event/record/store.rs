//! From the showered configuration of one system back to the record.

use kinematics::{Event, Particle, Status};

use super::check::is_final_parton;
use super::{Record, tree};
use crate::Configuration;

impl Record {
    /// Notes that an antenna is about to branch.
    #[inline(always)]
    pub(crate) fn observe(&mut self, event: &mut Event, configuration: &Configuration, a: usize) {
        if self.keeps_history {
            self.record_parents(event, configuration, a);
        }
        if self.have_own_mothers {
            self.mothers.resize(configuration.partons().len(), self.photon_mothers);
            self.mothers.push(self.mothers[a]);
        }
    }

    /// Writes the ends of an antenna to the event, as the mothers of its three daughters.
    #[inline(never)]
    fn record_parents(&mut self, event: &mut Event, configuration: &Configuration, a: usize) {
        let parents = Some((event.particles.len(), event.particles.len() + 1));
        for end in [Some(a), configuration.next(a)].into_iter().flatten() {
            let parent = configuration.partons()[end];
            event.particles.push(Particle::from_parton(
                parent,
                Status::Branched,
                self.mothers[end],
            ));
            self.mothers[end] = parents;
        }
    }

    /// Adds the final partons of the loaded system to the event, and moves its other particles.
    pub(crate) fn store(&mut self, configuration: &Configuration, event: &mut Event) {
        let (partons, lines) = (configuration.partons(), &mut self.lines);
        let has_changed = partons.len() > self.legs.len()
            || configuration.has_radiated_photon
            || self.legs.iter().zip(partons).any(|(leg, parton)| leg.parton.mass != parton.mass);
        self.last_tag = configuration.last_tag();
        if has_changed && self.moves_other_lines {
            for (&line, &momentum) in self.spectators.iter().zip(&configuration.spectators) {
                tree::move_to(lines, line, momentum);
            }
            for (index, (leg, parton)) in self.legs.iter().zip(partons).enumerate() {
                let line = &mut lines[leg.line];
                if line.status == Status::Incoming {
                    let uncrossed = parton.with_tags(parton.anticolour, parton.colour);
                    let mut particle = Particle::from_parton(uncrossed, line.status, line.mothers);
                    keep_spin_and_lifetime(line, &mut particle);
                    *line = particle;
                } else if !is_final_parton(line) && !configuration.is_crossed(index) {
                    tree::move_to(lines, leg.line, parton.momentum);
                    tree::retag(lines, leg.line, &leg.parton, parton);
                }
            }
        }

        let silent = self.spectators.iter().map(|&line| &lines[line]);
        event.particles.extend(silent.filter(|line| is_final_parton(line)));
        if configuration.has_radiated_photon {
            self.has_new_lines = true;
            self.mothers.resize(
                partons.len(),
                self.mothers
                    .first()
                    .copied()
                    .filter(|_| !self.have_own_mothers)
                    .unwrap_or(self.photon_mothers),
            );
            event.particles.extend(radiated(configuration, self.photon_mothers));
        }
        configuration.colour_order(&mut self.order);
        if self.moves_other_lines {
            self.order.retain(|&index| {
                self.legs.get(index).is_none_or(|leg| is_final_parton(&lines[leg.line]))
            });
        }
        // Where each leg ends up is noted without a branch: all new partons share the last entry.
        let (legs, mothers) = (self.legs.len(), self.mothers.first().copied().flatten());
        self.places.clear();
        self.places.resize(legs + 1, usize::MAX);
        let (first, places) = (event.particles.len(), &mut self.places[..=legs]);
        event.particles.extend(self.order.iter().zip(first..first + self.order.len()).map(
            |(&index, place)| {
                places[index.min(legs)] = place;
                Particle::from_parton(partons[index], Status::Final, mothers)
            },
        ));
        if self.have_own_mothers {
            for (particle, &index) in event.particles[first..].iter_mut().zip(&self.order) {
                particle.mothers = self.mothers[index];
            }
        }
        for (leg, &place) in self.legs.iter().zip(&self.places) {
            match event.particles.get_mut(place) {
                Some(particle) if has_changed => keep_spin_and_lifetime(&lines[leg.line], particle),
                Some(particle) => *particle = lines[leg.line],
                None => {}
            }
        }
    }
}

/// The lines of the photons that a shower has radiated, and of the leptons that they have split into.
fn radiated(
    configuration: &Configuration,
    mothers: Option<(usize, usize)>,
) -> impl Iterator<Item = Particle> {
    configuration.species.iter().zip(&configuration.spectators).filter_map(
        move |(species, &momentum)| {
            let mut particle =
                Particle::new(species.flavour, Status::Final, momentum, species.mass);
            (particle.mothers, particle.is_radiation) = (mothers, !species.is_from_lepton?);
            Some(particle)
        },
    )
}

/// Radiation keeps a quark's helicity, but not a gluon's.
#[inline]
fn keep_spin_and_lifetime(old: &Particle, new: &mut Particle) {
    if new.flavour == old.flavour && (!new.flavour.is_gluon() || new.momentum == old.momentum) {
        (new.spin, new.lifetime) = (old.spin, old.lifetime);
    }
}
