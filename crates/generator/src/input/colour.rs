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

/// Takes the tags from particles that are known to have no colour.
pub(super) fn clear_colourless(particles: &mut [Particle]) {
    clear(
        particles,
        |pdg| matches!(pdg, 11..=18 | 22..=25 | 32..=39 | 1_000_011..=1_000_016 | 1_000_022..=1_000_039 | 2_000_011..=2_000_016),
    );
}

/// Takes the tags from some species. A line that runs through such a particle is joined up.
fn clear(particles: &mut [Particle], is_colourless: impl Fn(u32) -> bool) {
    for index in 0..particles.len() {
        let particle = &mut particles[index];
        if (particle.colour | particle.anticolour) != 0
            && is_colourless(particle.flavour.pdg().unsigned_abs())
        {
            let is_final = particle.status == Status::Final;
            let [kept, lost] = [&mut particle.anticolour, &mut particle.colour].map(std::mem::take);
            let ends = |tag| {
                let external = particles
                    .iter()
                    .filter(|its| matches!(its.status, Status::Final | Status::Incoming));
                external.filter(|its| its.colour == tag || its.anticolour == tag).count()
            };
            if is_final && kept != 0 && lost != 0 && ends(kept) == 1 && ends(lost) == 1 {
                for tag in
                    particles.iter_mut().flat_map(|its| [&mut its.colour, &mut its.anticolour])
                {
                    *tag = if *tag == lost { kept } else { *tag };
                }
            }
        }
    }
}

/// Completes the flow. A new particle may have colour or not, so its tags count unless the flow is
/// whole only without them.
pub(super) fn complete_or_clear(
    particles: &mut [Particle],
    systems: &[Vec<usize>],
) -> Result<(), String> {
    complete(particles, systems).or_else(|problem| {
        clear(particles, |pdg| !matches!(pdg, 1..=8 | 21 | 1_000_001..=1_000_006 | 1_000_021 | 2_000_001..=2_000_006));
        complete(particles, systems).map_err(|_| problem)
    })
}

/// Fills in missing tags where only one flow is possible, and checks that each line has two ends, of
/// which one may be a junction.
fn complete(particles: &mut [Particle], systems: &[Vec<usize>]) -> Result<(), String> {
    if is_whole(particles) {
        return Ok(());
    }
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
    let mut loose = Vec::new();
    for (tag, ends) in line_ends(particles, &external) {
        match ends {
            [1, 1] => {}
            [0, 1] | [1, 0] => loose.push(tag),
            _ => {
                return Err(format!(
                    "the colour tag {tag} is used more than once, so the colour flow is ambiguous"
                ));
            }
        }
    }
    if !loose.is_empty() {
        let at_junctions = junction_tags(particles, &external);
        if let Some(tag) = loose.iter().find(|tag| !at_junctions.contains(tag)) {
            return Err(format!(
                "the colour line {tag} has a loose end, and is not one of the three of a junction"
            ));
        }
    }
    Ok(())
}

/// The usual case, which needs no memory: no tag is missing, and each line has its two ends.
fn is_whole(particles: &[Particle]) -> bool {
    // The tags of the line that begins on each particle, and of the one that ends there.
    let ends = particles.iter().filter_map(|particle| match particle.status {
        Status::Final => Some([particle.colour, particle.anticolour]),
        Status::Incoming => Some([particle.anticolour, particle.colour]),
        _ => None,
    });
    let is_once =
        |tag: u32, side: usize| ends.clone().filter(|tags| tags[side] == tag).count() == 1;
    let has_its_tags = |&Particle { flavour, colour, anticolour, .. }: &Particle| {
        !flavour.is_parton()
            || ((colour != 0 || flavour.is_antiquark()) && (anticolour != 0 || flavour.is_quark()))
    };
    particles.iter().all(has_its_tags)
        && ends.clone().flatten().all(|tag| tag == 0 || (is_once(tag, 0) && is_once(tag, 1)))
}

/// The tags of the lines that begin, or end, in threes: in a decay, in the hard process, or else in
/// the event as a whole, since files may leave the tags of resonances out.
fn junction_tags(particles: &[Particle], external: &[usize]) -> Vec<u32> {
    // The tags that leave each vertex as colour, and as anticolour.
    let mut vertices = BTreeMap::<Option<usize>, [Vec<u32>; 2]>::new();
    let mut whole = [Vec::new(), Vec::new()];
    let add = |vertex: &mut [Vec<u32>; 2], particle: &Particle, leaves: bool| {
        vertex[usize::from(!leaves)].push(particle.colour);
        vertex[usize::from(leaves)].push(particle.anticolour);
    };
    for (index, particle) in particles.iter().enumerate() {
        if matches!(particle.status, Status::Final | Status::Incoming | Status::Resonance) {
            let leaves = particle.status != Status::Incoming;
            add(vertices.entry(particle.resonance(particles)).or_default(), particle, leaves);
            if external.contains(&index) {
                add(&mut whole, particle, leaves);
            } else {
                add(vertices.entry(Some(index)).or_default(), particle, false);
            }
        }
    }
    let mut tags = Vec::new();
    for [colours, anticolours] in vertices.values().chain([&whole]) {
        for (own, others) in [(colours, anticolours), (anticolours, colours)] {
            let open = own.iter().filter(|&tag| *tag != 0 && !others.contains(tag));
            if open.clone().count().is_multiple_of(3) {
                tags.extend(open);
            }
        }
    }
    tags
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
