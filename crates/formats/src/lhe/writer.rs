use kinematics::{Event, Particle, Status};

use super::notes::Showered;
use super::record::Notes;
use super::xml::{self, Attributes, mended};
use super::{Beam, Group, Header, Preamble, Record, beams};
use crate::escape_xml;
use crate::text::Fields;

/// Formats a version 3 file. It leaves the branching history out.
#[derive(Clone, Debug)]
pub struct Writer {
    beams: [Beam; 2],
    /// The opening tag of each named weight.
    weight_tags: Vec<String>,
}

impl Writer {
    /// A writer for events with the named weights of `header`.
    pub fn new(header: &Header) -> Self {
        let weight_tags = header.weight_names.iter().map(|name| weight_tag(name)).collect();
        Self { beams: header.beams, weight_tags }
    }

    /// Everything before the first event, with some free text about the run.
    ///
    /// Its length does not depend on the cross sections, so a finished run can write it again.
    pub fn header(header: &Header, description: &str) -> String {
        Preamble::default().write(header, description, None)
    }

    /// Like [`header`](Self::header), with the text of a file that was read. Once they are known, the
    /// `totals` are the number of events and the cross section, for its `<xsecinfo>`.
    pub fn header_with(
        preamble: &Preamble,
        header: &Header,
        description: &str,
        totals: Option<(u64, f64)>,
    ) -> String {
        preamble.write(header, description, totals)
    }

    /// Appends an event.
    pub fn event(&self, event: &Event, out: &mut String) {
        lines(event, &event.particles, out.text("<event>\n"));
        self.weights(event, None, out);
    }

    /// Appends an event that has been showered, and says so in its `<scales>`. It keeps what still
    /// holds of the attributes, tags and comments of the `given` one, and has no beams of status −9.
    pub fn showered_event(&self, event: &Event, given: Option<&Record>, out: &mut String) {
        self.event_with_starts(event, given, |_, _| Vec::new(), out);
    }

    fn event_with_starts(
        &self,
        event: &Event,
        given: Option<&Record>,
        starts: impl FnOnce(&[Particle], f64) -> Vec<f64>,
        out: &mut String,
    ) {
        open("<event", given.map(|given| &given.notes), out);
        let rearranged = beams::rearrange(&event.particles);
        let particles = rearranged.as_ref().map_or(&event.particles, |(kept, _)| kept);
        lines(event, particles, out);
        for particle in rearranged.iter().flat_map(|(_, gone)| gone) {
            let (p, status) = (particle.momentum, particle.status.les_houches_code());
            out.text("#beam-line").integers([particle.flavour.pdg(), status.unwrap_or_default()]);
            out.numbers([p.px, p.py, p.pz, p.e, particle.mass, particle.lifetime, particle.spin])
                .text("\n");
        }
        let showered = Showered {
            beams: &self.beams,
            scale: event.scale,
            hard_scale: event.hard_scale,
            particles,
            starts: &starts(particles, event.hard_scale),
            is_renumbered: rearranged.is_some()
                || particles.last().is_some_and(|particle| particle.flavour.is_parton()),
            has_new_incoming: given.is_some_and(|given| {
                !given.notes.text.is_empty() && !have_same_incoming(event, &given.event)
            }),
        };
        showered.write(given, out);
        self.weights(event, given, out);
    }

    /// Appends the `events` that a group has become, in its `<eventgroup>` if it had one.
    pub fn showered_group(&self, events: &[Event], given: &Group, out: &mut String) {
        self.partly_showered(events, Some(given), |_, _| Vec::new(), out);
    }

    /// Like [`showered_group`](Self::showered_group), for events in which some particles have yet to radiate.
    ///
    /// From an event's particles and hard scale, `starts` gives the scale at which the next shower takes
    /// up each particle, which is 0 for those that are done. It may give none if all are.
    pub fn partly_showered(
        &self,
        events: &[Event],
        given: Option<&Group>,
        mut starts: impl FnMut(&[Particle], f64) -> Vec<f64>,
        out: &mut String,
    ) {
        let notes = given.and_then(|group| group.notes.as_deref());
        if notes.is_some() {
            open("<eventgroup", notes, out);
        }
        for (place, event) in events.iter().enumerate() {
            let record = given.and_then(|group| group.records.get(place));
            self.event_with_starts(event, record, &mut starts, out);
        }
        if let Some(notes) = notes {
            out.text(&mended(&notes.text)).text("</eventgroup>\n");
        }
    }

    /// The named weights, and the end of the event.
    fn weights(&self, event: &Event, given: Option<&Record>, out: &mut String) {
        let late = given.map_or(&[][..], |given| &given.late_weights);
        // The weights that only pass through follow the central one.
        let factor = given.map(|given| event.weight / given.event.weight);
        let factor = factor.filter(|factor| factor.is_finite()).unwrap_or(1.0);
        if !(self.weight_tags.is_empty() && late.is_empty()) {
            out.text("<rwgt>\n");
            for (tag, &weight) in self.weight_tags.iter().zip(&event.named_weights) {
                out.text(tag).numbers([weight]).text(" </wgt>\n");
            }
            for (name, weight) in late {
                out.text(&weight_tag(name)).numbers([factor * weight]).text(" </wgt>\n");
            }
            out.text("</rwgt>\n");
        }
        if let Some(Record { notes, .. }) = given
            && (notes.listed > 0 || !notes.other_list.is_empty())
        {
            let others = notes.other_list.iter().map(|weight| factor * weight);
            let list = event.named_weights.iter().copied().take(notes.listed).chain(others);
            out.text("<weights>").numbers(list).text(" </weights>\n");
        }
        out.text("</event>\n");
    }

    /// Everything after the last event. A `remark` goes into a comment after the closing tag.
    pub fn footer(remark: Option<&str>) -> String {
        Self::footer_with("", remark)
    }

    /// Like [`footer`](Self::footer), with the `trailer` of a file that was read in another comment.
    pub fn footer_with(trailer: &str, remark: Option<&str>) -> String {
        let mut out = String::from("</LesHouchesEvents>\n");
        let trailer = trailer.replace("<!--", "").replace("-->", "").replace('\0', "");
        for text in
            [Some(trailer.trim()).filter(|text| !text.is_empty()), remark].into_iter().flatten()
        {
            xml::write_comment(&format!(" {} ", escape_xml(text)), &mut out);
            out.push('\n');
        }
        out
    }
}

/// Up to the rounding that making them massless takes away.
fn have_same_incoming(a: &Event, b: &Event) -> bool {
    let [a, b] =
        [a, b].map(|event| event.particles.iter().filter(|its| its.status == Status::Incoming));
    a.zip(b).all(|(a, b)| {
        a.flavour == b.flavour && (a.momentum.e - b.momentum.e).abs() <= 1e-6 * b.momentum.e
    })
}

fn weight_tag(name: &str) -> String {
    format!("<wgt id=\"{}\">", escape_xml(name))
}

fn open(tag: &str, notes: Option<&Notes>, out: &mut String) {
    if let Some(notes) = notes.filter(|notes| !notes.before.trim_ascii().is_empty()) {
        out.text(&mended(&notes.before));
    }
    out.text(tag);
    if let Some(notes) = notes.filter(|notes| !notes.attributes.is_empty()) {
        xml::write_attributes(Attributes(&notes.attributes), out);
    }
    out.text(">\n");
}

/// The lines of numbers.
fn lines(event: &Event, particles: &[Particle], out: &mut String) {
    let numbers = line_numbers(particles);
    let listed = particles
        .iter()
        .filter_map(|particle| Some((particle, particle.status.les_houches_code()?)));
    out.integers([listed.clone().count()]).integers([event.process]);
    out.numbers([event.weight, event.scale, event.alpha_qed, event.alpha_s]).text("\n");
    for (particle, status) in listed {
        let p = particle.momentum;
        out.integers([particle.flavour.pdg(), status]).integers(mothers(particle, &numbers));
        out.integers([particle.colour, particle.anticolour]);
        out.numbers([p.px, p.py, p.pz, p.e, particle.mass, particle.lifetime, particle.spin])
            .text("\n");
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
