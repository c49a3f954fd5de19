//! Takes an event apart into the systems that shower separately, and puts it together again.

mod check;
mod incoming;
mod load;
mod store;
mod tree;

use check::is_final_parton;
use kinematics::{Event, Flavour, Particle, Parton, Status};

use crate::{Beam, Configuration, Settings, ShowerError};

/// A particle that radiates: its line in the record, and the parton that it starts out as.
#[derive(Clone, Copy, Debug)]
struct Leg {
    line: usize,
    parton: Parton,
}

/// The hard event while it is showered.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// Its particles, with the final partons last. Each system's shower moves those after it.
    lines: Vec<Particle>,
    /// The hard process and each resonance, after its mother.
    systems: Vec<Option<usize>>,
    /// Whether anything but its final partons has colour or radiates photons.
    moves_other_lines: bool,
    last_tag: u32,
    has_new_lines: bool,
    /// The tags of the colour lines that had no antenna.
    loose_tags: Vec<u32>,
    /// The system at hand: what radiates, and the lines of what only recoils.
    legs: Vec<Leg>,
    spectators: Vec<usize>,
    beams: Option<[Beam; 2]>,
    /// The mothers of each of its partons, and whether those that branch go into the record.
    mothers: Vec<Option<(usize, usize)>>,
    keeps_history: bool,
    /// If it radiates photons, their mothers.
    photon_mothers: Option<(usize, usize)>,
    /// Whether those mothers can differ. Otherwise new partons are not listed.
    have_own_mothers: bool,
    /// Its final partons in colour order, and the places of its legs in the showered event.
    order: Vec<usize>,
    places: Vec<usize>,
}

impl Record {
    /// Takes the final partons out of an event, and lists its systems.
    pub(crate) fn open(&mut self, event: &mut Event, has_photons: bool) -> Result<(), ShowerError> {
        let survey = check::check(event)?;
        (self.last_tag, self.moves_other_lines) =
            (survey.last_tag, survey.has_other_colour || has_photons);
        self.has_new_lines = false;
        if self.moves_other_lines {
            tree::check_mothers(&event.particles)?;
        }
        if survey.is_out_of_order {
            put_partons_last(&mut event.particles);
        }
        self.lines.clone_from(&event.particles);
        self.loose_tags.clear();
        let others = self.lines.len() - survey.final_partons;
        event.particles.truncate(others);

        self.systems.clear();
        if self.moves_other_lines {
            tree::list_systems(&self.lines, &mut self.systems);
        } else {
            // Nothing but partons will move, so that the order is free.
            for system in self.lines[others..].iter().map(|line| line.resonance(&self.lines)) {
                if !self.systems.contains(&system) {
                    self.systems.push(system);
                }
            }
        }
        Ok(())
    }

    /// How many systems the event has.
    pub(crate) fn systems(&self) -> usize {
        self.systems.len()
    }

    /// The place of the [hard process](crate::System::is_hard_process) among them, if it is one.
    pub(crate) fn hard_process(&self) -> Option<usize> {
        let mother = Particle::sole_resonance(&self.lines);
        self.systems.iter().position(|&system| system == mother)
    }

    /// The line of one of the loaded system's partons.
    pub(crate) fn line(&self, leg: usize) -> usize {
        self.legs[leg].line
    }

    /// What comes out of the loaded system before its shower.
    pub(crate) fn products(&self, configuration: &Configuration) -> impl Iterator<Item = Flavour> {
        let legs = self.legs[configuration.crossed().end..].iter().map(|leg| &leg.line);
        legs.chain(&self.spectators).map(|&line| self.lines[line].flavour)
    }

    /// Whether the loaded system is a decay that has not radiated yet.
    pub(crate) fn is_bare_decay(&self, place: usize, configuration: &Configuration) -> bool {
        let products = &self.legs[configuration.crossed().end..];
        let is_two_body = products.len() + self.spectators.len() == 2;
        let has_gluon = products.iter().any(|leg| leg.parton.flavour.is_gluon());
        let has_photon =
            || self.spectators.iter().any(|&line| self.lines[line].flavour == Flavour::PHOTON);
        self.systems[place].is_some()
            && (is_two_body
                || (configuration.is_crossed(0) && !has_gluon)
                || (self.legs.is_empty() && !has_photon()))
    }

    /// Brings the event's other particles up to date, and counts the lines that did not radiate.
    pub(crate) fn close(&mut self, event: &mut Event, settings: &Settings) -> usize {
        if self.moves_other_lines {
            let others = self.lines.partition_point(|line| !is_final_parton(line));
            event.particles[..others].copy_from_slice(&self.lines[..others]);
        }
        if settings.keep_history || self.has_new_lines {
            put_partons_last(&mut event.particles);
        }
        if self.loose_tags.is_empty() {
            return 0;
        }

        // Without initial-state radiation, the lines of incoming partons are silent by choice.
        let is_silent = settings.initial_state.is_none();
        let incoming =
            self.lines.iter().filter(|line| is_silent && line.status == Status::Incoming);
        self.loose_tags.retain(|&tag| {
            incoming.clone().all(|line| line.colour != tag && line.anticolour != tag)
        });
        self.loose_tags.sort_unstable();
        self.loose_tags.dedup();
        self.loose_tags.len()
    }
}

/// Moves the final partons to the end of the record, and lets the mothers follow.
fn put_partons_last(particles: &mut [Particle]) {
    let mut kept = 0;
    let mut new_index = Vec::with_capacity(particles.len());
    for particle in &*particles {
        new_index.push(kept);
        kept += usize::from(!is_final_parton(particle));
    }
    for particle in &mut *particles {
        particle.mothers =
            particle.mothers.map(|(first, last)| (new_index[first], new_index[last]));
    }
    particles.sort_by_key(is_final_parton);
}
