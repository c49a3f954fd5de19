//! An event record as particles between vertices.

use std::borrow::Cow;

use kinematics::{FourMomentum, Particle, Status};

use crate::lhe::Beam;

/// The record with everything hanging from two beams, which are added unless they are there.
pub(super) fn with_beams<'a>(given: &[Beam; 2], particles: &'a [Particle]) -> Cow<'a, [Particle]> {
    let indices =
        |status| (0..particles.len()).filter(move |&index| particles[index].status == status);
    let is_a_beam = |index: usize| {
        let Particle { flavour, momentum, .. } = particles[index];
        given.iter().any(|beam| {
            beam.flavour == flavour && (momentum.e - beam.energy).abs() < 1e-6 * beam.energy
        })
    };
    let is_orphan = |particle: &Particle| {
        particle.mothers.is_none() && !matches!(particle.status, Status::Beam | Status::Incoming)
    };
    let are_the_beams =
        indices(Status::Beam).count() == 0 && indices(Status::Incoming).all(is_a_beam);
    let incoming = indices(Status::Incoming).next().zip(indices(Status::Incoming).next_back());
    if are_the_beams && incoming.is_some() && !particles.iter().any(is_orphan) {
        return Cow::Borrowed(particles);
    }

    let (mut all, mut beams) = (particles.to_vec(), indices(Status::Beam).collect::<Vec<_>>());
    if beams.is_empty() && !(are_the_beams && incoming.is_some()) {
        for (beam, direction) in given.iter().zip([1.0, -1.0]) {
            beams.push(all.len());
            let momentum = FourMomentum::of_beam(beam.flavour, beam.energy, direction);
            all.push(Particle::new(beam.flavour, Status::Beam, momentum, momentum.mass()));
        }
    }
    for (index, particle) in particles.iter().enumerate() {
        if is_orphan(particle) {
            all[index].mothers = incoming.or(beams.first().copied().zip(beams.last().copied()));
        } else if particle.status == Status::Incoming && particle.mothers.is_none() {
            // The beam that it follows most closely, since a fixed target has no direction.
            let along = |&&beam: &&usize| all[beam].momentum.pz * particle.momentum.pz;
            let side = beams.iter().max_by(|a, b| along(a).total_cmp(&along(b)));
            all[index].mothers = side.map(|&beam| (beam, beam));
        }
    }
    Cow::Owned(all)
}

/// Particles in an order in which each follows its mothers, joined by vertices. Ids count from 1.
pub(super) struct Graph {
    pub(super) order: Vec<usize>,
    /// For each particle its id, the vertex that makes it, and the one that ends it; or 0.
    pub(super) ids: Vec<usize>,
    pub(super) production: Vec<usize>,
    end: Vec<usize>,
    pub(super) vertices: usize,
}

impl Graph {
    pub(super) fn new(particles: &[Particle]) -> Self {
        let zeros = || vec![0; particles.len()];
        let mut graph = Self {
            order: Vec::with_capacity(particles.len()),
            ids: zeros(),
            production: zeros(),
            end: zeros(),
            vertices: 0,
        };
        let mut is_stuck = false;
        while graph.order.len() < particles.len() {
            let before = graph.order.len();
            for (index, particle) in particles.iter().enumerate() {
                // Mothers that go round in a circle would never be ready, so the circle is cut.
                if graph.ids[index] == 0
                    && (is_stuck || graph.mothers(particle).all(|mother| graph.ids[mother] != 0))
                {
                    graph.add(index, particle);
                }
            }
            is_stuck = graph.order.len() == before;
        }
        graph
    }

    fn mothers(&self, particle: &Particle) -> std::ops::Range<usize> {
        particle
            .mothers
            .map_or(0..0, |(first, last)| first..last.saturating_add(1).min(self.ids.len()))
    }

    /// The mothers that end in the vertex of which this is the first daughter.
    pub(super) fn parents(&self, particle: &Particle) -> impl Iterator<Item = usize> {
        let vertex =
            self.mothers(particle).map(|mother| self.end[mother]).filter(|&end| end != 0).min();
        self.mothers(particle).filter(move |&mother| Some(self.end[mother]) == vertex)
    }

    /// For each vertex from the first, where it is in mm. Empty if all are at the origin.
    pub(super) fn positions(&self, particles: &[Particle]) -> Vec<FourMomentum> {
        let flies =
            |particle: &Particle| particle.lifetime > 0.0 && particle.status != Status::Branched;
        if !particles.iter().any(flies) {
            return Vec::new();
        }
        let mut positions = vec![FourMomentum::default(); self.vertices + 1];
        for &index in self.order.iter().filter(|&&index| self.end[index] != 0) {
            let particle = &particles[index];
            let mass = if particle.mass > 0.0 { particle.mass } else { particle.momentum.mass() };
            let flight = particle.momentum * (particle.lifetime / mass);
            // Incoming particles meet at the origin, however long they would have lived.
            let decays =
                flies(particle) && !matches!(particle.status, Status::Beam | Status::Incoming);
            let origin = positions[self.production[index]];
            positions[self.end[index]] =
                if decays && flight.is_finite() { origin + flight } else { origin };
        }
        positions.split_off(1)
    }

    fn add(&mut self, index: usize, particle: &Particle) {
        // A particle ends only once, so daughters that share a mother share a vertex.
        let mut vertex =
            self.mothers(particle).map(|mother| self.end[mother]).find(|&end| end != 0);
        if vertex.is_none() {
            for mother in self.mothers(particle).filter(|&mother| self.ids[mother] != 0) {
                self.end[mother] = *vertex.get_or_insert(self.vertices + 1);
            }
            self.vertices += usize::from(vertex.is_some());
        }
        self.order.push(index);
        (self.ids[index], self.production[index]) = (self.order.len(), vertex.unwrap_or_default());
    }
}
