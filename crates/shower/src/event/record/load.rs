//! From the record to the configuration of one system.

use antenna::Decay;
use itertools::Itertools;
use kinematics::{FourMomentum, Particle, Parton, Status};

use super::check::is_final_parton;
use super::{Leg, Record, incoming, tree};
use crate::event::configuration::Species;
use crate::{ColouredResonances, Configuration, PhotonSources, Settings, ShowerError, System};

/// The part of its energy by which a lone parton may be off its mass shell.
const ROUNDING: f64 = 1e-2;

impl Record {
    /// Sets `loaded` to the system at this place.
    #[inline]
    pub(crate) fn load(
        &mut self,
        place: usize,
        settings: &Settings,
        loaded: &mut System,
    ) -> Result<(), ShowerError> {
        let (system, configuration) = (self.systems[place], &mut loaded.configuration);
        self.sort_members(system, settings.coloured_resonances);
        let outgoing = self.legs.len();
        loaded.mother = system.map(|line| self.lines[line].flavour);
        self.beams = None;
        if self.moves_other_lines {
            self.add_crossed_legs(system, settings)?;
        }
        let (lines, crossed) = (&self.lines, self.legs.len() - outgoing);

        configuration.reset(self.legs.iter().map(|leg| leg.parton), crossed, self.last_tag);
        self.mothers.clear();
        self.mothers.extend(self.legs.iter().map(|leg| lines[leg.line].mothers));
        loaded.radiates_photons = settings.photons.is_some_and(|it| self.has_any_of(it.sources));
        if crossed > 0 || loaded.radiates_photons {
            let recoiling = self.spectators.iter().map(|&line| tree::momentum(lines, line));
            configuration.spectators.extend(recoiling);
            self.photon_mothers = system.map(|line| (line, line)).or(incoming::range(lines));
            self.mothers[..crossed].fill(self.photon_mothers);
        }
        if loaded.radiates_photons {
            self.list_species(configuration);
        }
        loaded.beams = self.beams;
        loaded.decay = loaded
            .mother
            .filter(|_| settings.match_decays && self.legs.len() == 2)
            .and_then(|mother| Decay::of(mother, self.products(configuration).collect_array()?));
        self.note_loose_tags(configuration);
        Ok(())
    }

    /// Whether the system at hand has such sources of photons, or partons that can make some.
    fn has_any_of(&self, sources: PhotonSources) -> bool {
        (sources == PhotonSources::All && !self.legs.is_empty())
            || self.spectators.iter().any(|&line| sources.contains(self.lines[line].flavour))
    }

    fn list_species(&self, configuration: &mut Configuration) {
        configuration.species.extend(self.spectators.iter().zip(&configuration.spectators).map(
            |(&line, momentum)| {
                let Particle { flavour, status, mass, .. } = self.lines[line];
                let mass = if status == Status::Resonance { momentum.mass() } else { mass };
                Species { flavour, mass, is_from_lepton: None }
            },
        ));
    }

    /// Says whether the loaded system must be [observed](Self::observe), and notes whether
    /// its history is wanted.
    #[inline]
    pub(crate) fn prepare_history(&mut self, is_wanted: bool) -> bool {
        // Where more than two partons recoil, no vertex of three conserves momentum.
        self.keeps_history = is_wanted && self.has_only_final_partons();
        self.have_own_mothers =
            self.keeps_history || self.mothers.windows(2).any(|two| two[0] != two[1]);
        self.have_own_mothers
    }

    /// Sorts what comes out of a system into legs and spectators.
    #[inline]
    fn sort_members(&mut self, system: Option<usize>, heavy: ColouredResonances) {
        let lines = &self.lines;
        self.legs.clear();
        self.spectators.clear();
        for line in tree::members(lines, system) {
            let particle = &lines[line];
            let parton = match (is_final_parton(particle), heavy == ColouredResonances::All) {
                (true, false) if particle.flavour.pdg().abs() == 6 => None,
                (true, _) => Some(particle.to_parton()),
                (false, true) => tree::heavy_parton(lines, line),
                (false, false) => None,
            };
            let has_left_the_beam = || {
                particle.mothers.is_some_and(|(first, last)| {
                    first == last && lines[first].status == Status::Beam
                })
            };
            if let Some(parton) = parton {
                self.legs.push(Leg { line, parton });
            } else if is_final_parton(particle) || !has_left_the_beam() {
                self.spectators.push(line);
            }
        }
    }

    /// Puts the incoming partons or the coloured resonance before the other legs, if they radiate.
    #[inline]
    fn add_crossed_legs(
        &mut self,
        system: Option<usize>,
        settings: &Settings,
    ) -> Result<(), ShowerError> {
        let decays = system.filter(|_| settings.coloured_resonances != ColouredResonances::None);
        let resonance = decays.and_then(|line| tree::heavy_parton(&self.lines, line));
        let initial = settings
            .initial_state
            .as_ref()
            .filter(|_| system.is_none() && incoming::partons(&self.lines).next().is_some());
        self.beams = initial.and_then(|initial| incoming::beams(&self.lines, initial));
        if resonance.is_none() && initial.is_none() && self.has_only_final_partons() {
            return Ok(());
        }

        // A parton that had no other to share a correction with may still be off its shell.
        self.legs.iter_mut().try_for_each(put_on_shell)?;
        let recoiling = self.spectators.iter().map(|&line| tree::momentum(&self.lines, line));
        let total: FourMomentum =
            self.legs.iter().map(|leg| leg.parton.momentum).chain(recoiling).sum();
        if let Some((line, Parton { flavour, colour, anticolour, .. })) = system.zip(resonance) {
            let parton = Parton::new(flavour, total, total.mass()).with_tags(anticolour, colour);
            self.legs.insert(0, Leg { line, parton });
        } else if let Some(initial) = initial {
            for (place, line) in incoming::partons(&self.lines).enumerate() {
                let parton =
                    incoming::crossed_parton(&self.lines, line, total, (initial, self.beams))?;
                self.legs.insert(place, Leg { line, parton });
            }
        }
        Ok(())
    }

    #[inline]
    fn has_only_final_partons(&self) -> bool {
        self.legs.iter().all(|leg| is_final_parton(&self.lines[leg.line]))
    }

    fn note_loose_tags(&mut self, configuration: &Configuration) {
        for (index, Leg { line, parton }) in self.legs.iter().enumerate() {
            let ends = [
                (parton.colour, configuration.next(index)),
                (parton.anticolour, configuration.previous(index)),
            ];
            for (tag, link) in ends {
                if tag != 0 && link.is_none() && self.lines[*line].status != Status::Resonance {
                    self.loose_tags.push(tag);
                }
            }
        }
        for line in self.spectators.iter().map(|&line| &self.lines[line]) {
            if line.status == Status::Final {
                self.loose_tags
                    .extend([line.colour, line.anticolour].iter().filter(|&&tag| tag != 0));
            }
        }
    }
}

fn put_on_shell(Leg { line, parton }: &mut Leg) -> Result<(), ShowerError> {
    let on_shell = FourMomentum::on_shell(parton.mass, parton.momentum.spatial());
    if (on_shell.e - parton.momentum.e).abs() <= ROUNDING * parton.momentum.e {
        (parton.momentum, parton.mass) = (on_shell, parton.mass.abs());
        Ok(())
    } else {
        Err(ShowerError::Particle { index: *line, problem: "is not on its mass shell" })
    }
}
