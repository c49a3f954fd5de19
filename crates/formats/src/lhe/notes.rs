//! The tags and comments of an event: what they say of its shower, and what is left of them after it.

use kinematics::{Event, Particle, Status};

use super::Beam;
use super::record::{Record, Start};
use super::xml::{self, Attributes, Piece, mended, pieces};
use crate::text::{Fields, parse_number};

/// The `pt_start` by which a line says that it has been showered. Pythia takes the highest of an event
/// for every line that has none, so one is enough unless some particles have yet to radiate.
const SHOWERED: &str = "1e-9";

/// The comment with the scale of the hard process, twice.
const HARD_SCALE: &str = "#scaleShowers";

/// The start that an event's `<scales>` names: for its partons one by one, or else in `mups`.
pub(super) fn start(text: &str, event: &Event) -> Option<Start> {
    if !text.contains("<scale") {
        return None;
    }
    let (mut common, mut by_line, mut pieces) = (None, Vec::new(), pieces(text));
    let positive = |text: &str| parse_number(text.trim()).ok().filter(|&value| value > 0.0);
    while let Some((piece, _)) = pieces.next() {
        match piece {
            Piece::Open { name: "scales", attributes, .. } => {
                for (name, value) in Attributes(attributes) {
                    let lines = name.strip_prefix("pt_start_").or(name.strip_prefix("scalup_"));
                    if lines.is_some() && value == SHOWERED && event.scale > 0.0 {
                        return Some(Start {
                            pt: event.scale,
                            holds_in_decays: true,
                            is_uniform: true,
                        });
                    }
                    by_line.extend(
                        lines.and_then(|lines| lines.split('_').next()).zip(positive(value)),
                    );
                }
                common = Attributes(attributes).get("mups").and_then(positive).or(common);
            }
            Piece::Open { name: "scale", attributes, is_empty: false }
                if is_of_shower(attributes) =>
            {
                let value = pieces.next().and_then(|(_, raw)| positive(raw));
                let emitted = Attributes(attributes).get("etype").unwrap_or("QCD");
                let value = value
                    .filter(|_| emitted.split_whitespace().any(|its| ["QCD", "21"].contains(&its)));
                match Attributes(attributes)
                    .get("pos")
                    .and_then(|lines| lines.split_whitespace().next())
                {
                    Some("0") | None => common = value.or(common),
                    line => by_line.extend(line.zip(value)),
                }
            }
            _ => {}
        }
    }

    let coloured = |particle: &&Particle| {
        particle.flavour.is_parton() || particle.colour != 0 || particle.anticolour != 0
    };
    let named: Vec<(&Particle, f64)> = by_line
        .into_iter()
        .filter_map(|(line, pt)| {
            Some((
                event
                    .particles
                    .get(line.parse::<usize>().ok()?.checked_sub(1)?)
                    .filter(coloured)?,
                pt,
            ))
        })
        .collect();
    let pt = named.iter().map(|(_, pt)| *pt).reduce(f64::max).or(common)?;
    let is_named = |parton: &Particle| named.iter().any(|(its, _)| std::ptr::eq(*its, parton));
    let others_agree = common.unwrap_or(event.scale) == pt;
    Some(Start {
        pt,
        holds_in_decays: named
            .iter()
            .any(|(parton, _)| parton.resonance(&event.particles).is_some()),
        is_uniform: named.iter().all(|(_, its)| *its == pt)
            && (others_agree || event.final_state().filter(coloured).all(is_named)),
    })
}

/// The factorisation scale that an event's `<scales>` names.
pub(super) fn factorisation(text: &str) -> Option<f64> {
    let named = |(piece, _)| match piece {
        Piece::Open { name: "scales", attributes, .. } => Attributes(attributes).get("muf"),
        _ => None,
    };
    let named = text.contains("muf").then(|| pieces(text).find_map(named))??;
    parse_number(named.trim()).ok().filter(|&value| value > 0.0)
}

/// The scale from which Pythia starts multiple interactions, if an event's comments name one.
pub(super) fn hard_scale(text: &str) -> Option<f64> {
    let fields = text.lines().find_map(|line| line.trim_start().strip_prefix(HARD_SCALE))?;
    parse_number(fields.split_whitespace().next()?).ok()
}

fn is_of_shower(attributes: &str) -> bool {
    !matches!(Attributes(attributes).get("stype"), Some("muf" | "mur"))
}

/// What the notes of a showered event must agree with.
pub(super) struct Showered<'a> {
    pub(super) beams: &'a [Beam; 2],
    pub(super) scale: f64,
    pub(super) hard_scale: f64,
    pub(super) particles: &'a [Particle],
    /// The scale from which each has yet to radiate, or none if all are done.
    pub(super) starts: &'a [f64],
    /// Whether the lines of the event are no longer those that its notes count.
    pub(super) is_renumbered: bool,
    /// Whether the partons that enter it are no longer those of the hard process.
    pub(super) has_new_incoming: bool,
}

impl Showered<'_> {
    /// Appends the comments and tags of the event that came in, and `<scales>` in any case.
    #[inline]
    pub(super) fn write(&self, given: Option<&Record>, out: &mut String) {
        // What we have showered keeps its own low scale, so this starts only the rest.
        let has_rest = !self.starts.is_empty() || self.beams.iter().any(Beam::is_hadron);
        if self.hard_scale > 0.0 && has_rest {
            out.text(HARD_SCALE).numbers([self.hard_scale; 2]).text("\n");
        }
        let given = given.filter(|given| !given.notes.text.is_empty());
        if !given.is_some_and(|given| self.rewrite(given, out)) {
            self.mark(out.text("<scales")).text("/>\n");
        }
    }

    fn mark<'a>(&self, out: &'a mut String) -> &'a mut String {
        let listed =
            self.particles.iter().enumerate().filter(|(_, it)| it.status != Status::Branched);
        let outer = (1..)
            .zip(listed)
            .filter(|(_, (_, it))| matches!(it.status, Status::Incoming | Status::Final));
        for (line, (index, _)) in outer.take(self.starts.len().max(1)) {
            out.text(" pt_start_").text(itoa::Buffer::new().format::<usize>(line)).text("=\"");
            match self.starts.get(index).filter(|&&start| start > 0.0) {
                Some(start) => out.text(&format!("{start:?}")),
                None => out.text(SHOWERED),
            }
            .text("\"");
        }
        out
    }

    /// Says whether there was a `<scales>` tag.
    fn rewrite(&self, given: &Record, out: &mut String) -> bool {
        let text = mended(&given.notes.text);
        let (mut depth, mut dropped_at, mut has_scales) = (0, None, false);
        for (piece, raw) in pieces(&text) {
            if let (Piece::Open { name, attributes, .. }, None) = (piece, dropped_at) {
                let is_stale = match name {
                    "scale" => is_of_shower(attributes),
                    "scales" => has_scales,
                    "clustering" => self.is_renumbered,
                    _ => false,
                };
                dropped_at = is_stale.then_some(depth);
            }
            match piece {
                _ if dropped_at.is_some() => {}
                Piece::Open { name: name @ ("scales" | "pdfinfo"), attributes, is_empty } => {
                    out.text("<").text(self.renamed(name));
                    if name == "scales" {
                        has_scales = true;
                        self.scales(attributes, given.event.scale, out);
                    } else {
                        self.pdf_info(attributes, &given.event, out);
                    }
                    out.text(if is_empty { "/>" } else { ">" });
                }
                Piece::Close(name @ "pdfinfo") => {
                    out.text("</").text(self.renamed(name)).text(">");
                }
                Piece::Text if depth == 0 && self.has_new_incoming => {
                    comments(&raw.replace("#pdf ", "#hard-pdf "), &given.event, out);
                }
                Piece::Text if depth == 0 => comments(raw, &given.event, out),
                _ => *out += raw,
            }
            match piece {
                Piece::Open { is_empty: false, .. } => depth += 1,
                Piece::Close(_) => depth -= 1,
                _ => {}
            }
            dropped_at = dropped_at.filter(|&at| depth > at);
        }
        if !out.ends_with('\n') {
            out.push('\n');
        }
        has_scales
    }

    /// Readers take the densities for those of the incoming lines, so stale ones get another name.
    fn renamed<'a>(&self, tag: &'a str) -> &'a str {
        if self.has_new_incoming && tag == "pdfinfo" { "hard-pdfinfo" } else { tag }
    }

    /// Scales for single lines go, and no shower may start above the event's scale. Those of the hard
    /// process are spelled out, since they would otherwise follow it.
    fn scales(&self, attributes: &str, hard_scale: f64, out: &mut String) {
        let [shower, hard] = [self.scale, hard_scale].map(|scale| format!("{scale:?}"));
        let kept =
            Attributes(attributes).filter(|(name, _)| !name.contains('_')).map(|(name, value)| {
                let is_above =
                    parse_number(value.trim()).is_ok_and(|pt| pt > self.scale && self.scale > 0.0);
                (name, if name == "mups" && is_above { &*shower } else { value })
            });
        let defaults = [("muf", &*hard), ("mur", &*hard)];
        let defaults =
            defaults.into_iter().filter(|_| hard_scale > 0.0 && hard_scale != self.scale);
        xml::write_attributes(kept.chain(defaults), out);
        self.mark(out);
    }

    /// The densities are those of the hard process, so what was left to its lines is spelled out.
    fn pdf_info(&self, attributes: &str, hard: &Event, out: &mut String) {
        let incoming = hard.particles.iter().filter(|particle| particle.status == Status::Incoming);
        let mut defaults = vec![("scale", format!("{:?}", hard.scale))];
        for ((parton, beam), [id, x]) in incoming.zip(self.beams).zip([["p1", "x1"], ["p2", "x2"]])
        {
            defaults.push((id, parton.flavour.pdg().to_string()));
            defaults.push((x, format!("{:?}", beam.fraction(parton.momentum))));
        }
        let defaults = defaults.iter().map(|(name, value)| (*name, value.as_str()));
        xml::write_attributes(Attributes(attributes).chain(defaults), out);
    }
}

/// Appends the lines outside any tag as comments, but for those that would restart a shower:
/// the old `#scaleShowers`, and the scale of each final particle that version 1 puts after a hash.
fn comments(text: &str, hard: &Event, out: &mut String) {
    for line in text.split_inclusive('\n') {
        let (content, starts_line) = (line.trim(), out.ends_with('\n'));
        let are_scales = content.strip_prefix("# ").is_some_and(|fields| {
            fields.split_whitespace().all(|field| parse_number(field).is_ok())
                && fields.split_whitespace().count() == hard.final_state().count()
        });
        if !(starts_line && (content.is_empty() || are_scales || content.starts_with(HARD_SCALE))) {
            out.text(if starts_line && !content.starts_with('#') { "# " } else { "" }).text(line);
        }
    }
}
