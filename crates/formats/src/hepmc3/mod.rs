//! HepMC3 ASCII output.
//!
//! | status | particle |
//! | --- | --- |
//! | 1 | final |
//! | 3 | documentation |
//! | 4 | beam |
//! | 21 | enters the hard process, and is not itself the beam |
//! | 22 | resonance or propagator |
//! | 51 | parton that has branched |

use std::borrow::Cow;

use kinematics::{Event, FourMomentum, Particle, Status};
use observables::Estimate;

use crate::lhe::{Beam, Header};
use crate::text::Fields;

/// The name of the central weight, which Rivet recognises.
pub const CENTRAL_WEIGHT: &str = "Default";

/// A weight's name as HepMC3 can hold it: its readers split names at white space.
pub fn weight_name(name: &str) -> String {
    name.replace(char::is_whitespace, "_")
}

/// Formats a file. Every set of mothers becomes a vertex.
#[derive(Clone, Debug)]
pub struct Writer {
    beams: [Beam; 2],
}

impl Writer {
    /// A writer for events with the beams of `header`.
    pub fn new(header: &Header) -> Self {
        Self { beams: header.beams }
    }

    /// Everything before the first event.
    pub fn header(header: &Header) -> String {
        let names = header.weight_names.iter().map(|name| weight_name(name).replace('\\', "\\\\"));
        let names: Vec<String> = [CENTRAL_WEIGHT.to_owned()].into_iter().chain(names).collect();
        format!(
            "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\nW {}\nT Yagi\\|{}\\|dipole-antenna parton shower\n",
            names.join("\\|"),
            env!("CARGO_PKG_VERSION")
        )
    }

    /// Everything after the last event.
    pub fn footer() -> String {
        "HepMC::Asciiv3-END_EVENT_LISTING\n".into()
    }

    /// Appends an event, with the cross section in pb and perhaps a `remark` as an attribute.
    pub fn event(
        &self,
        event: &Event,
        number: u64,
        cross_section: Estimate,
        remark: Option<&str>,
        out: &mut String,
    ) {
        let particles = self.with_beams(&event.particles);
        let graph = Graph::new(&particles);
        out.text("E")
            .integers([number])
            .integers([graph.vertices, particles.len()])
            .text("\nU GEV MM\nW");
        out.numbers([event.weight]).numbers(event.named_weights.iter().copied());
        out.text("\nA 0 GenCrossSection")
            .numbers([cross_section.value, cross_section.error])
            .text(" -1 -1\n");
        out.text("A 0 alphaQCD")
            .numbers([event.alpha_s])
            .text("\nA 0 alphaQED")
            .numbers([event.alpha_qed]);
        out.text("\nA 0 event_scale")
            .numbers([event.scale])
            .text("\nA 0 signal_process_id")
            .integers([event.process])
            .text("\n");
        if let Some(remark) = remark {
            out.text("A 0 remark ")
                .text(&crate::text::printable(remark).replace('\\', "\\\\"))
                .text("\n");
        }
        for (id, particle) in (1..).zip(graph.order.iter().map(|&index| &particles[index])) {
            for (name, tag) in [(" flow1", particle.colour), (" flow2", particle.anticolour)] {
                if tag != 0 {
                    out.text("A").integers::<usize>([id]).text(name).integers([tag]).text("\n");
                }
            }
        }

        let mut vertices_written = 0;
        for &index in &graph.order {
            let (particle, vertex) = (&particles[index], graph.production[index]);
            if vertex > vertices_written {
                vertices_written = vertex;
                out.text("V").integers([-vertex.cast_signed()]).text(" 0 [");
                for parent in graph.parents(particle) {
                    out.text(itoa::Buffer::new().format(graph.ids[parent])).text(",");
                }
                out.pop();
                out.text("]\n");
            }
            let p = particle.momentum;
            out.text("P")
                .integers([graph.ids[index]])
                .integers([-vertex.cast_signed()])
                .integers([particle.flavour.pdg()]);
            out.numbers([p.px, p.py, p.pz, p.e, particle.mass])
                .integers([status_code(particle)])
                .text("\n");
        }
    }

    /// The record with everything hanging from two beams, which are added unless they are there.
    fn with_beams<'a>(&self, particles: &'a [Particle]) -> Cow<'a, [Particle]> {
        let indices =
            |status| (0..particles.len()).filter(move |&index| particles[index].status == status);
        let is_a_beam = |index: usize| {
            let Particle { flavour, momentum, .. } = particles[index];
            self.beams.iter().any(|beam| {
                beam.flavour == flavour && (momentum.e - beam.energy).abs() < 1e-6 * beam.energy
            })
        };
        let is_orphan = |particle: &Particle| {
            particle.mothers.is_none()
                && !matches!(particle.status, Status::Beam | Status::Incoming)
        };
        let are_the_beams =
            indices(Status::Beam).count() == 0 && indices(Status::Incoming).all(is_a_beam);
        let incoming = indices(Status::Incoming).next().zip(indices(Status::Incoming).next_back());
        if are_the_beams && incoming.is_some() && !particles.iter().any(is_orphan) {
            return Cow::Borrowed(particles);
        }

        let (mut all, mut beams) = (particles.to_vec(), indices(Status::Beam).collect::<Vec<_>>());
        if beams.is_empty() && !(are_the_beams && incoming.is_some()) {
            for (beam, direction) in self.beams.iter().zip([1.0, -1.0]) {
                beams.push(all.len());
                all.push(Particle::new(
                    beam.flavour,
                    Status::Beam,
                    FourMomentum::new(1.0, 0.0, 0.0, direction) * beam.energy,
                    0.0,
                ));
            }
        }
        for (index, particle) in particles.iter().enumerate() {
            if is_orphan(particle) {
                all[index].mothers = incoming.or(beams.first().copied().zip(beams.last().copied()));
            } else if particle.status == Status::Incoming && particle.mothers.is_none() {
                let side =
                    beams.iter().find(|&&beam| all[beam].momentum.pz * particle.momentum.pz >= 0.0);
                all[index].mothers = side.map(|&beam| (beam, beam));
            }
        }
        Cow::Owned(all)
    }
}

fn status_code(particle: &Particle) -> i32 {
    match particle.status {
        Status::Final => 1,
        Status::Beam => 4,
        Status::Incoming if particle.mothers.is_none() => 4,
        Status::Incoming => 21,
        Status::Resonance | Status::SpaceLike => 22,
        Status::Branched => 51,
        _ => 3,
    }
}

/// Particles in an order in which each follows its mothers, joined by vertices. Ids count from 1.
struct Graph {
    order: Vec<usize>,
    /// For each particle its id, the vertex that makes it, and the one that ends it; or 0.
    ids: Vec<usize>,
    production: Vec<usize>,
    end: Vec<usize>,
    vertices: usize,
}

impl Graph {
    fn new(particles: &[Particle]) -> Self {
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
    fn parents(&self, particle: &Particle) -> impl Iterator<Item = usize> {
        let vertex =
            self.mothers(particle).map(|mother| self.end[mother]).filter(|&end| end != 0).min();
        self.mothers(particle).filter(move |&mother| Some(self.end[mother]) == vertex)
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
