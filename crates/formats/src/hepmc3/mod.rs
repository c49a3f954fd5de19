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

mod graph;

use graph::{Graph, with_beams};
use kinematics::{Event, FourMomentum, Particle, Status};
use observables::Estimate;

use crate::lhe::{Beam, Header};
pub use crate::names::{CENTRAL_WEIGHT, weight_name};
use crate::text::Fields;

/// HepMC3 reads no more cross sections than this from an event, and warns if it gets as many.
pub const MAX_CROSS_SECTIONS: usize = 1000;

/// The spin of a particle whose spin is not known.
const UNPOLARISED: f64 = 9.0;

/// Formats a file. Every set of mothers becomes a vertex.
#[derive(Clone, Debug)]
pub struct Writer {
    beams: [Beam; 2],
    /// The end of the cross section's line.
    named_cross_sections: String,
}

impl Writer {
    /// A writer for events with the beams of `header`.
    pub fn new(header: &Header) -> Self {
        Self { beams: header.beams, named_cross_sections: String::new() }
    }

    /// This writer with a cross section in pb for each named weight. Without them, readers give
    /// every weight the central one.
    pub fn with_cross_sections(mut self, named: impl IntoIterator<Item = Estimate>) -> Self {
        self.named_cross_sections.clear();
        self.named_cross_sections.numbers(named.into_iter().flat_map(|its| [its.value, its.error]));
        self
    }

    /// Everything before the first event.
    pub fn header(header: &Header) -> String {
        let names = crate::weight_names(&header.weight_names);
        let names = names.iter().map(|name| name.replace('\\', "\\\\"));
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
        let particles = with_beams(&self.beams, &event.particles);
        let graph = Graph::new(&particles);
        out.text("E")
            .integers([number])
            .integers([graph.vertices, particles.len()])
            .text("\nU GEV MM\nW");
        out.numbers([event.weight]).numbers(event.named_weights.iter().copied());
        out.text("\nA 0 GenCrossSection")
            .numbers([cross_section.value, cross_section.error])
            .text(" -1 -1")
            .text(&self.named_cross_sections);
        out.text("\nA 0 alphaQCD")
            .numbers([event.alpha_s])
            .text("\nA 0 alphaQED")
            .numbers([event.alpha_qed]);
        out.text("\nA 0 event_scale")
            .numbers([event.scale])
            .text("\nA 0 signal_process_id")
            .integers([event.process])
            .text("\n");
        self.partons_in_beams(event, out);
        if let Some(remark) = remark {
            out.text("A 0 remark ")
                .text(&crate::text::printable(remark).replace('\\', "\\\\"))
                .text("\n");
        }
        for (id, &index) in (1..).zip(&graph.order) {
            attributes(id, &particles[index], out);
        }

        let positions = graph.positions(&particles);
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
                out.text("]");
                if let Some(x) =
                    positions.get(vertex - 1).filter(|&&x| x != FourMomentum::default())
                {
                    out.text(" @").numbers([x.px, x.py, x.pz, x.e]);
                }
                out.text("\n");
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

    /// For hadron beams, the flavours and momentum fractions of the partons that leave them, at the
    /// event's scale. The densities themselves are left at 0.
    fn partons_in_beams(&self, event: &Event, out: &mut String) {
        if !self.beams.iter().any(Beam::is_hadron) {
            return;
        }
        let mut incoming = event.particles.iter().filter(|its| its.status == Status::Incoming);
        if let Some((a, b)) = incoming.next().zip(incoming.next()) {
            let partons = if a.momentum.pz >= b.momentum.pz { [a, b] } else { [b, a] };
            out.text("A 0 GenPdfInfo").integers(partons.map(|parton| parton.flavour.pdg()));
            out.numbers([0, 1].map(|side| self.beams[side].fraction(partons[side].momentum)));
            out.numbers([event.scale])
                .text(" 0 0")
                .integers(self.beams.map(|beam| beam.pdf[1].max(0)))
                .text("\n");
        }
    }
}

#[inline]
fn attributes(id: usize, particle: &Particle, out: &mut String) {
    for (name, tag) in [(" flow1", particle.colour), (" flow2", particle.anticolour)] {
        if tag != 0 {
            out.text("A").integers([id]).text(name).integers([tag]).text("\n");
        }
    }
    if particle.spin != UNPOLARISED {
        // Some programs read a helicity as an integer.
        let mut digits = zmij::Buffer::new();
        let spin = digits.format(particle.spin).trim_end_matches(".0");
        out.text("A").integers([id]).text(" spin ").text(spin).text("\n");
    }
    // A particle that is still to decay has no vertex to show its lifetime.
    if particle.lifetime > 0.0 && particle.status == Status::Final {
        out.text("A").integers([id]).text(" lifetime").numbers([particle.lifetime]).text("\n");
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
