//! The text before the events, and what a run adds to it.

use std::collections::HashSet;

use super::Header;
use super::xml::{self, Attributes, Piece, mended, pieces};
use crate::escape_xml;
use crate::text::{Fields, attribute_value};

/// The room that `<xsecinfo>` gets for its final numbers.
const TOTALS_BYTES: usize = 80;

/// The text of a file's `<header>` and `<init>` blocks, as well-formed XML.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Preamble {
    /// Those of `<LesHouchesEvents>`, `<header>` and `<init>`.
    pub(super) attributes: [String; 3],
    /// The comment that opens the file, where POWHEG keeps its card.
    comment: String,
    header: String,
    init: String,
}

impl Preamble {
    /// What the header holds: SLHA blocks, run cards, weight groups and so on.
    pub fn header(&self) -> &str {
        &self.header
    }

    /// The comment that opens the file, if there is one.
    pub fn comment(&self) -> &str {
        &self.comment
    }

    /// Adds text to the header. Strict readers allow only one comment before it, so the rest of what
    /// stood `outside` goes in too.
    pub(super) fn add_to_header(&mut self, text: &str, is_outside: bool) {
        let text = mended(text);
        let mut rest = text.as_str();
        if is_outside
            && self.comment.is_empty()
            && let Some((Piece::Comment(_), raw)) = pieces(text.trim_start()).next()
        {
            self.comment = format!("{raw}\n");
            rest = text.trim_start()[raw.len()..].trim_start_matches('\n');
        }
        self.header += rest;
    }

    pub(super) fn set_init(&mut self, text: &str) {
        self.init = mended(text).trim().into();
        if !self.init.is_empty() {
            // Readers take all that comes before the first element for process lines.
            if !matches!(pieces(&self.init).next(), Some((Piece::Open { .. }, _))) {
                self.init.insert_str(0, "<comments/>\n");
            }
            self.init.push('\n');
        }
    }

    /// Everything before the first event. Its length depends on no cross section, sign or total.
    pub(super) fn write(
        &self,
        header: &Header,
        description: &str,
        totals: Option<(u64, f64)>,
    ) -> String {
        let open = |name: &str, attributes: &str, out: &mut String| {
            let attributes = Attributes(attributes).filter(|(name, _)| *name != "version");
            xml::write_attributes(attributes, out.text("<").text(name));
            out.text(">\n");
        };
        let mut out = String::new();
        open("LesHouchesEvents version=\"3.0\"", &self.attributes[0], &mut out);
        open("header", &self.attributes[1], out.text(&self.comment));
        self.write_header(&header.weight_names, &mut out);
        out.text("<yagi>\n").text(&escape_xml(description)).text("\n</yagi>\n</header>\n");

        open("init", &self.attributes[2], &mut out);
        let [a, b] = header.beams;
        out.integers([a.flavour.pdg(), b.flavour.pdg()]).numbers([a.energy, b.energy]);
        out.integers([a.pdf[0], b.pdf[0], a.pdf[1], b.pdf[1]]);
        out.text(&format!(" {:2} {}\n", header.weighting, header.processes.len()));
        for process in &header.processes {
            for number in [process.cross_section, process.error, process.max_weight] {
                out.text(&format!(" {number:24.16e}"));
            }
            out.integers([process.id]).text("\n");
        }
        for (piece, raw) in pieces(&self.init) {
            match piece {
                Piece::Open { name: "xsecinfo", attributes, is_empty } => {
                    write_totals(attributes, totals, out.text("<xsecinfo"));
                    out.text(if is_empty { "/>" } else { ">" })
                }
                _ => out.text(raw),
            };
        }
        out + "</init>\n"
    }

    /// The header's text, with the weights that it does not declare in one more group.
    fn write_header(&self, names: &[String], out: &mut String) {
        let (mut declared, mut in_block, mut end, mut position) = (HashSet::new(), false, None, 0);
        for (piece, raw) in pieces(&self.header) {
            match piece {
                Piece::Open { name: "initrwgt", is_empty, .. } => in_block = !is_empty,
                Piece::Close("initrwgt") => (in_block, end) = (false, Some(position)),
                Piece::Open { name: "weight", attributes, .. } if in_block => {
                    declared.extend(Attributes(attributes).get("id").map(attribute_value));
                }
                _ => {}
            }
            position += raw.len();
        }
        let mut group = String::new();
        for name in names.iter().filter(|name| !declared.contains(name.as_str())) {
            group.text(&format!("<weight id=\"{0}\">{0}</weight>\n", escape_xml(name)));
        }
        if !group.is_empty() {
            group = format!(
                "<weightgroup name=\"variations\" combine=\"none\">\n{group}</weightgroup>\n"
            );
            if end.is_none() {
                group = format!("<initrwgt>\n{group}</initrwgt>\n");
            }
        }
        let (before, after) = self.header.split_at(end.unwrap_or(self.header.len()));
        out.text(before).text(&group).text(after);
    }
}

/// The attributes of `<xsecinfo>`, for this number of events and cross section.
fn write_totals(attributes: &str, totals: Option<(u64, f64)>, out: &mut String) {
    let mut text = String::new();
    xml::write_attributes(Attributes(attributes), &mut text);
    let room = text.len() + TOTALS_BYTES;
    if let Some((events, cross_section)) = totals {
        let (events, cross_section) = (events.to_string(), format!("{cross_section:e}"));
        let is_whole = Attributes(attributes).get("neve").map(str::trim) == Some(&events);
        // What else it says of the events holds only for all of them.
        let still_holds = |(name, _): &(&str, &str)| {
            is_whole
                || !["ntries", "xsecerr", "maxweight", "minweight", "meanweight"].contains(name)
        };
        let new = [("neve", &*events), ("totxsec", &*cross_section)];
        text.clear();
        xml::write_attributes(
            new.into_iter().chain(Attributes(attributes).filter(still_holds)),
            &mut text,
        );
    }
    out.text(&text).text(&" ".repeat(room.saturating_sub(text.len())));
}
