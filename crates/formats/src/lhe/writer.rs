use kinematics::{Event, Particle, Status};

use super::Header;
use crate::escape_xml;
use crate::text::Fields;

/// Formats a version 3 file. It leaves the branching history out.
#[derive(Clone, Debug)]
pub struct Writer {
    /// The opening tag of each named weight.
    weight_tags: Vec<String>,
}

impl Writer {
    /// A writer for events with the named weights of `header`.
    pub fn new(header: &Header) -> Self {
        Self {
            weight_tags: header
                .weight_names
                .iter()
                .map(|name| format!("<wgt id=\"{}\">", escape_xml(name)))
                .collect(),
        }
    }

    /// Everything before the first event, with some free text about the run.
    ///
    /// Its length does not depend on the cross sections, so a finished run can write it again.
    pub fn header(header: &Header, description: &str) -> String {
        let mut out = format!(
            "<LesHouchesEvents version=\"3.0\">\n<header>\n<yagi>\n{}\n</yagi>\n",
            escape_xml(description)
        );
        if !header.weight_names.is_empty() {
            out.text("<initrwgt>\n<weightgroup name=\"variations\" combine=\"none\">\n");
            for name in header.weight_names.iter().map(|name| escape_xml(name)) {
                out.text(&format!("<weight id=\"{name}\">{name}</weight>\n"));
            }
            out.text("</weightgroup>\n</initrwgt>\n");
        }
        let [a, b] = header.beams;
        out.text("</header>\n<init>\n")
            .integers([a.flavour.pdg(), b.flavour.pdg()])
            .numbers([a.energy, b.energy]);
        out.integers([a.pdf[0], b.pdf[0], a.pdf[1], b.pdf[1], header.weighting])
            .integers([header.processes.len()])
            .text("\n");
        for process in &header.processes {
            for number in [process.cross_section, process.error, process.max_weight] {
                out.text(&format!(" {number:24.16e}"));
            }
            out.integers([process.id]).text("\n");
        }
        out + "</init>\n"
    }

    /// Appends an event.
    pub fn event(&self, event: &Event, out: &mut String) {
        let numbers = line_numbers(&event.particles);
        let listed = event
            .particles
            .iter()
            .filter_map(|particle| Some((particle, particle.status.les_houches_code()?)));
        out.text("<event>\n").integers([listed.clone().count()]).integers([event.process]);
        out.numbers([event.weight, event.scale, event.alpha_qed, event.alpha_s]).text("\n");
        for (particle, status) in listed {
            let p = particle.momentum;
            out.integers([particle.flavour.pdg(), status]).integers(mothers(particle, &numbers));
            out.integers([particle.colour, particle.anticolour]);
            out.numbers([p.px, p.py, p.pz, p.e, particle.mass, particle.lifetime, particle.spin])
                .text("\n");
        }
        if !self.weight_tags.is_empty() {
            out.text("<rwgt>\n");
            for (tag, &weight) in self.weight_tags.iter().zip(&event.named_weights) {
                out.text(tag).numbers([weight]).text(" </wgt>\n");
            }
            out.text("</rwgt>\n");
        }
        out.text("</event>\n");
    }

    /// Everything after the last event. A `remark` goes into a comment after the closing tag.
    pub fn footer(remark: Option<&str>) -> String {
        let comment =
            remark.map(|remark| format!("<!-- {} -->\n", escape_xml(remark).replace("--", "- - ")));
        format!("</LesHouchesEvents>\n{}", comment.unwrap_or_default())
    }
}

/// What a daughter writes for each particle: its line twice, or for a branched parton, which has no
/// line, its own mothers.
fn line_numbers(particles: &[Particle]) -> Vec<[usize; 2]> {
    let (mut numbers, mut lines) = (Vec::with_capacity(particles.len()), 0);
    for particle in particles {
        lines += usize::from(particle.status != Status::Branched);
        numbers.push([lines; 2]);
    }
    for (index, particle) in
        particles.iter().enumerate().filter(|(_, particle)| particle.status == Status::Branched)
    {
        numbers[index] = mothers(particle, &numbers);
    }
    numbers
}

fn mothers(particle: &Particle, numbers: &[[usize; 2]]) -> [usize; 2] {
    let lines =
        |(first, last): (usize, usize)| Some([numbers.get(first)?[0], numbers.get(last)?[1]]);
    particle.mothers.and_then(lines).unwrap_or_default()
}
