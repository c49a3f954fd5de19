//! Colour tags that a file leaves out, or gets wrong.

use std::collections::BTreeMap;

use kinematics::{Particle, Status};

/// Where a colour line ends on a particle: in its colour tag, or in its anticolour tag.
#[derive(Clone, Copy, PartialEq)]
struct Slot {
    particle: usize,
    is_colour: bool,
}

impl Slot {
    fn tag(self, particles: &[Particle]) -> u32 {
        if self.is_colour {
            particles[self.particle].colour
        } else {
            particles[self.particle].anticolour
        }
    }

    /// Whether the line leaves here. An incoming anticolour is an outgoing colour.
    fn is_source(self, particles: &[Particle]) -> bool {
        self.is_colour == (particles[self.particle].status == Status::Final)
    }
}

/// Fills in missing tags where only one flow is possible, and checks that each line has two ends.
pub(super) fn complete(particles: &mut [Particle], systems: &[Vec<usize>]) -> Result<(), String> {
    let is_external =
        |&index: &usize| matches!(particles[index].status, Status::Final | Status::Incoming);
    let external: Vec<usize> = (0..particles.len()).filter(is_external).collect();
    let is_missing =
        |particles: &[Particle]| slots(particles, &external).any(|slot| slot.tag(particles) == 0);
    if is_missing(particles) {
        // A decay is a singlet of its own if it can be. What is left joins up across the event.
        let has_coloured_beams = slots(particles, &external)
            .any(|slot| particles[slot.particle].status == Status::Incoming);
        for system in systems {
            if !has_coloured_beams || particles[system[0]].resonance(particles).is_some() {
                join(particles, system, &external);
            }
        }
        join(particles, &external, &external);
        if is_missing(particles) {
            return Err(
                "colour tags are missing, and the colour flow is ambiguous or impossible".into()
            );
        }
    }
    match line_ends(particles, &external).into_iter().find(|(_, ends)| *ends != [1, 1]) {
        None => Ok(()),
        Some((tag, [0, 1] | [1, 0])) => Err(format!(
            "the colour line {tag} has a loose end, as at a colour junction, which cannot be showered"
        )),
        Some((tag, _)) => Err(format!(
            "the colour tag {tag} is used more than once, so the colour flow is ambiguous"
        )),
    }
}

/// The slots that some particles have by their flavour or by their tags.
fn slots<'a>(particles: &'a [Particle], among: &'a [usize]) -> impl Iterator<Item = Slot> + 'a {
    let both = among
        .iter()
        .flat_map(|&particle| [true, false].map(|is_colour| Slot { particle, is_colour }));
    both.filter(|slot| {
        let flavour = particles[slot.particle].flavour;
        slot.tag(particles) != 0
            || flavour.is_gluon()
            || if slot.is_colour { flavour.is_quark() } else { flavour.is_antiquark() }
    })
}

/// For each tag, the number of its sinks and of its sources.
fn line_ends(particles: &[Particle], external: &[usize]) -> BTreeMap<u32, [usize; 2]> {
    let mut ends = BTreeMap::<u32, [usize; 2]>::new();
    for slot in slots(particles, external).filter(|slot| slot.tag(particles) != 0) {
        ends.entry(slot.tag(particles)).or_default()[usize::from(slot.is_source(particles))] += 1;
    }
    ends
}

/// Joins the open slots of some particles, if there is only one way.
fn join(particles: &mut [Particle], among: &[usize], external: &[usize]) {
    let ends = line_ends(particles, external);
    let open = slots(particles, among)
        .filter(|slot| ends.get(&slot.tag(particles)).is_none_or(|ends| ends.contains(&0)));
    let (sources, sinks): (Vec<Slot>, Vec<Slot>) = open.partition(|slot| slot.is_source(particles));
    let count = sources.len();
    // The two rings of three gluons are charge conjugates, which nothing can tell apart.
    let is_three_gluons = count == 3
        && sources.iter().map(|slot| slot.particle).eq(sinks.iter().map(|slot| slot.particle));
    if count != sinks.len() || (count > 2 && !is_three_gluons) {
        return;
    }
    let lines =
        |shift: usize| sources.iter().copied().zip(sinks.iter().copied().cycle().skip(shift));
    let is_possible = |&shift: &usize| {
        lines(shift).all(|(a, b)| {
            a.particle != b.particle && (a.tag(particles) == 0 || b.tag(particles) == 0)
        })
    };
    let shifts: Vec<usize> = (0..count).filter(is_possible).collect();
    let Some(&shift) = shifts.first().filter(|_| shifts.len() == 1 || is_three_gluons) else {
        return;
    };

    let mut last_tag = particles
        .iter()
        .map(|particle| particle.colour.max(particle.anticolour))
        .fold(500, u32::max);
    for (source, sink) in lines(shift) {
        last_tag = last_tag.saturating_add(1);
        let tag = [source.tag(particles), sink.tag(particles)]
            .into_iter()
            .find(|&tag| tag != 0)
            .unwrap_or(last_tag);
        for slot in [source, sink] {
            let particle = &mut particles[slot.particle];
            *(if slot.is_colour { &mut particle.colour } else { &mut particle.anticolour }) = tag;
        }
    }
}
