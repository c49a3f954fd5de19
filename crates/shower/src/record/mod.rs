//! Takes an event apart into the systems that shower separately, and puts it together again.

mod check;
mod incoming;
mod tree;

use check::is_final_parton;
use kinematics::{Event, FourMomentum, Particle, Parton, Status};

use crate::{Beam, ColouredResonances, Configuration, Settings, ShowerError, ShowerKind};

/// The part of its energy by which a lone parton may be off its mass shell.
const ROUNDING: f64 = 1e-2;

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
    /// Whether anything but its final partons has colour, so that a shower can move other lines.
    has_other_colour: bool,
    last_tag: u32,
    /// The tags of final particles whose lines had no antenna.
    loose_tags: Vec<u32>,
    /// The system at hand: what radiates, and the lines of what only recoils.
    legs: Vec<Leg>,
    spectators: Vec<usize>,
    beams: Option<[Beam; 2]>,
    /// The mothers of each of its partons, and whether those that branch go into the record.
    mothers: Vec<Option<(usize, usize)>>,
    keeps_history: bool,
    order: Vec<usize>,
}

impl Record {
    /// Takes the final partons out of an event, and gives its number of systems.
    pub(crate) fn open(&mut self, event: &mut Event) -> Result<usize, ShowerError> {
        self.last_tag = check::check(event)?;
        self.has_other_colour = event
            .particles
            .iter()
            .any(|line| !is_final_parton(line) && tree::may_be_coloured(line));
        if self.has_other_colour {
            tree::check_mothers(&event.particles)?;
        }
        put_partons_last(&mut event.particles);
        self.lines.clone_from(&event.particles);
        self.loose_tags.clear();
        let others = self.lines.partition_point(|line| !is_final_parton(line));
        event.particles.truncate(others);

        self.systems.clear();
        if self.has_other_colour {
            tree::list_systems(&self.lines, &mut self.systems);
        } else {
            // Nothing but partons will move, so that the order is free.
            for system in self.lines[others..].iter().map(|line| line.resonance(&self.lines)) {
                if !self.systems.contains(&system) {
                    self.systems.push(system);
                }
            }
        }
        Ok(self.systems.len())
    }

    /// Sets `configuration` to what radiates in the system at this place.
    #[inline]
    pub(crate) fn load(
        &mut self,
        place: usize,
        settings: &Settings,
        configuration: &mut Configuration,
    ) -> Result<(), ShowerError> {
        let system = self.systems[place];
        self.sort_members(system, settings.coloured_resonances);
        let outgoing = self.legs.len();
        self.beams = None;
        if self.has_other_colour {
            self.add_crossed_legs(system, settings)?;
        }
        let (lines, crossed) = (&self.lines, self.legs.len() - outgoing);

        configuration.reset(self.legs.iter().map(|leg| leg.parton), crossed, self.last_tag);
        self.mothers.clear();
        self.mothers.extend(self.legs.iter().map(|leg| lines[leg.line].mothers));
        if crossed > 0 {
            let recoiling = self.spectators.iter().map(|&line| tree::momentum(lines, line));
            configuration.spectators.extend(recoiling);
            self.mothers[..crossed]
                .fill(system.map(|line| (line, line)).or(incoming::range(lines)));
        }
        // Where more than two partons recoil, no vertex of three conserves momentum.
        self.keeps_history = settings.keep_history
            && settings.kind != ShowerKind::Nll
            && self.has_only_final_partons();
        self.note_loose_tags(configuration);
        Ok(())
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
                let parton = incoming::crossed_parton(&self.lines, line, total, initial)?;
                self.legs.insert(place, Leg { line, parton });
            }
        }
        Ok(())
    }

    #[inline]
    fn has_only_final_partons(&self) -> bool {
        self.legs.iter().all(|leg| is_final_parton(&self.lines[leg.line]))
    }

    /// The line of one of the loaded system's partons.
    pub(crate) fn line(&self, leg: usize) -> usize {
        self.legs[leg].line
    }

    /// The beams of the loaded system, if it has incoming partons that radiate.
    pub(crate) fn beams(&self) -> Option<[Beam; 2]> {
        self.beams
    }

    fn note_loose_tags(&mut self, configuration: &Configuration) {
        for (index, leg) in self.legs.iter().enumerate() {
            let line = &self.lines[leg.line];
            if line.status == Status::Final {
                let lines = [
                    (line.colour, configuration.next(index)),
                    (line.anticolour, configuration.previous(index)),
                ];
                self.loose_tags.extend(
                    lines
                        .iter()
                        .filter(|(tag, link)| *tag != 0 && link.is_none())
                        .map(|(tag, _)| tag),
                );
            }
        }
        for line in self.spectators.iter().map(|&line| &self.lines[line]) {
            if line.status == Status::Final {
                self.loose_tags
                    .extend([line.colour, line.anticolour].iter().filter(|&&tag| tag != 0));
            }
        }
    }

    /// Whether the loaded system is a decay that has not radiated yet.
    pub(crate) fn is_bare_decay(&self, place: usize, configuration: &Configuration) -> bool {
        let products = &self.legs[configuration.crossed().end..];
        let is_two_body = products.len() + self.spectators.len() == 2;
        let has_gluon = products.iter().any(|leg| leg.parton.flavour.is_gluon());
        self.systems[place].is_some()
            && (is_two_body || (configuration.is_crossed(0) && !has_gluon))
    }

    /// Notes that an antenna is about to branch.
    #[inline(always)]
    pub(crate) fn observe(&mut self, event: &mut Event, configuration: &Configuration, a: usize) {
        if self.keeps_history {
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
        self.mothers.push(self.mothers[a]);
    }

    /// Adds the final partons of the loaded system to the event, and moves its other particles.
    pub(crate) fn store(&mut self, configuration: &Configuration, event: &mut Event) {
        let (partons, lines) = (configuration.partons(), &mut self.lines);
        let has_changed = partons.len() > self.legs.len()
            || self.legs.iter().zip(partons).any(|(leg, parton)| leg.parton.mass != parton.mass);
        self.last_tag = configuration.last_tag();
        if has_changed && self.has_other_colour {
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
        configuration.colour_order(&mut self.order);
        event.particles.reserve(partons.len());
        for &index in &self.order {
            let mut particle =
                Particle::from_parton(partons[index], Status::Final, self.mothers[index]);
            if let Some(leg) = self.legs.get(index) {
                let line = &lines[leg.line];
                if !is_final_parton(line) {
                    continue;
                } else if has_changed {
                    keep_spin_and_lifetime(line, &mut particle);
                } else {
                    particle = *line;
                }
            }
            event.particles.push(particle);
        }
    }

    /// Brings the event's other particles up to date, and counts the lines that did not radiate.
    pub(crate) fn close(&mut self, event: &mut Event, settings: &Settings) -> usize {
        if self.has_other_colour {
            let others = self.lines.partition_point(|line| !is_final_parton(line));
            event.particles[..others].copy_from_slice(&self.lines[..others]);
        }
        if settings.keep_history {
            put_partons_last(&mut event.particles);
        }
        if self.loose_tags.is_empty() {
            return 0;
        }

        // Without initial-state radiation, the lines of incoming partons are silent by choice.
        let incoming = self.lines.iter().filter(|line| line.status == Status::Incoming);
        self.loose_tags.retain(|&tag| {
            incoming.clone().all(|line| line.colour != tag && line.anticolour != tag)
        });
        self.loose_tags.sort_unstable();
        self.loose_tags.dedup();
        self.loose_tags.len()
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

/// Radiation keeps a quark's helicity, but not a gluon's.
#[inline]
fn keep_spin_and_lifetime(old: &Particle, new: &mut Particle) {
    if new.flavour == old.flavour && (!new.flavour.is_gluon() || new.momentum == old.momentum) {
        (new.spin, new.lifetime) = (old.spin, old.lifetime);
    }
}

/// Moves the final partons to the end of the record, and lets the mothers follow.
fn put_partons_last(particles: &mut [Particle]) {
    if particles.is_sorted_by_key(is_final_parton) {
        return;
    }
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
