//! Which passes a card needs, and which weight of which pass each prediction is.

use std::collections::HashSet;

use card::{ProcessKind, StartAt, Values};
use formats::hepmc3;
use formats::lhe::{Beam, Header, Subprocess};
use shower::ShowerKind;

use super::pass::Pass;
use super::source::own_beams;
use crate::input::{self, Files, Input, Showers};
use crate::slice::Slice;
use crate::{Card, CardError, Error, Method};

/// Where a prediction's weights come from.
pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) method: Method,
    pub(crate) pass: usize,
    /// Its place among the named weights, or `None` for the event's own weight.
    pub(crate) named_weight: Option<usize>,
    /// Its place among the shower's variations.
    pub(crate) variation: Option<usize>,
}

/// The central pass, whose events are the ones that are written.
pub(crate) fn central_pass(
    card: &Card,
    input: Option<&Input>,
    seed: u64,
    keep_history: bool,
) -> Result<Pass, CardError> {
    with_beams(Pass::new(card.central(), &reweighted(card), seed, keep_history)?, input.map(beams))
}

/// The values of the variations that are weights on the central pass.
fn reweighted(card: &Card) -> Vec<&Values> {
    let weights = card.variations().iter().filter(|variation| !variation.separate);
    weights.map(|variation| &variation.values).collect()
}

/// The passes of the variations that need their own, in order.
pub(crate) fn separate_passes(
    card: &Card,
    input: Option<&Input>,
    seed: u64,
) -> Result<Vec<Pass>, CardError> {
    let separate = card.variations().iter().filter(|variation| variation.separate);
    separate
        .map(|variation| {
            Pass::new(&variation.values, &[], seed, false)
                .and_then(|pass| with_beams(pass, input.map(beams)))
                .map_err(|error| error.in_variation(&variation.name))
        })
        .collect()
}

/// The values for events that a caller supplies.
pub(crate) fn given_values(card: &Card) -> Values {
    let central = card.central();
    let mut values = if central.reads_file() { central.clone() } else { central.unmatched() };
    values.process.kind = ProcessKind::File;
    values
}

/// The central pass for such events. A card for protons gives them its beams.
pub(crate) fn given_pass(card: &Card, seed: u64) -> Result<Pass, CardError> {
    let pass = Pass::new(&given_values(card), &reweighted(card), seed, false)?;
    with_beams(pass, card.central().collides_protons().then(|| own_beams(card.central())))
}

fn with_beams(mut pass: Pass, beams: Option<[shower::Beam; 2]>) -> Result<Pass, CardError> {
    beams.map_or(Ok(()), |beams| pass.set_beams(beams)).map(|()| pass)
}

pub(super) fn beams(input: &Input) -> [shower::Beam; 2] {
    input.header().beams.map(|beam| shower::Beam::new(beam.flavour, beam.energy))
}

/// A card with the keys that its files give, and those files, opened for a slice of their events.
pub(crate) fn open(card: &Card, slice: Slice) -> Result<(Card, Option<(Files, Input)>), Error> {
    let values = card.central();
    if !values.reads_file() {
        let refusal =
            |key| CardError::value(key, "is for events from files, and this card makes its own");
        return match (values.merges(), values.process.start) {
            (true, _) => Err(refusal("merging.method").into()),
            (_, StartAt::Powheg) => Err(refusal("process.start").into()),
            _ => Ok((card.clone(), None)),
        };
    }
    let (files, card) = Files::of(card)?;
    let input = files.open(slice)?;
    if values.matching.tree > 0 && !input.header().beams.iter().all(|beam| beam.flavour.is_hadron())
    {
        let problem = "events from a file cannot be matched unless two hadrons make a boson, because their matrix elements are not known";
        return Err(CardError::value("matching.tree", problem).into());
    }
    let card = card.changed(|values| {
        input::complete_from_powheg(input.preamble(), values);
        Ok(())
    })?;
    Ok((card, Some((files, input))))
}

pub(crate) fn reads_pipe(card: &Card) -> bool {
    !card.central().process.file.iter().all(|path| input::is_regular(path))
}

/// Refuses files in which the sector or NLL shower of a pass can take no system. It reads on only until
/// it finds one, and starts from the first event, so that all shards decide alike.
pub(crate) fn check_showers(card: &Card, files: &Files, passes: &[Pass]) -> Result<(), Error> {
    passes.iter().try_for_each(|pass| refuse_unused(&first_showers(card, files, pass)?))
}

/// The showers that a pass gives to the systems of a card's files, up to the first that it takes itself.
/// There are none for the global shower, or for a pipe.
fn first_showers(card: &Card, files: &Files, pass: &Pass) -> Result<Showers, Error> {
    let mut showers = Showers::default();
    if pass.settings().kind != ShowerKind::Global && !reads_pipe(card) {
        let (mut pass, mut input) = (pass.clone(), files.open(Slice::default())?);
        // The run itself reports what is wrong with a file or an event.
        while !showers.has_taken_any()
            && let Ok(Some(entry)) = input.next_entry()
        {
            for record in entry.group.iter().flat_map(|group| &group.records) {
                if pass.generate(entry.stream, Some(record.into())).is_ok() {
                    showers.count(&pass.assignments);
                }
            }
        }
    }
    Ok(showers)
}

/// Refuses events whose systems got these `showers`. A pipe's are known only after its last event.
pub(crate) fn refuse_unused(showers: &Showers) -> Result<(), Error> {
    showers.refusal().map_or(Ok(()), |reason| Err(CardError::value("shower.kind", reason).into()))
}

/// The central prediction, the card's variations, and the named weights of the input.
pub(crate) fn columns(card: &Card, input_weights: &[String]) -> Result<Vec<Column>, CardError> {
    let column = |name: &str, method, pass, named_weight, variation| Column {
        name: name.into(),
        method,
        pass,
        named_weight,
        variation,
    };
    let mut columns = vec![column("", Method::Central, 0, None, None)];
    let (mut passes, mut weights) = (0, 0);
    for variation in card.variations() {
        columns.push(if variation.separate {
            passes += 1;
            column(&variation.name, Method::Separate, passes, None, None)
        } else {
            weights += 1;
            column(
                &variation.name,
                Method::Weights,
                0,
                Some(input_weights.len() + weights - 1),
                Some(weights - 1),
            )
        });
    }
    columns.extend(
        (0..)
            .zip(input_weights)
            .map(|(place, name)| column(name, Method::Input, 0, Some(place), None)),
    );

    let mut taken = HashSet::from([hepmc3::CENTRAL_WEIGHT.to_owned()]);
    // Clashes among the weights of a file are mended on writing. The card's can be renamed.
    match columns[1..].iter().rev().find(|column| {
        !taken.insert(formats::weight_name(&column.name)) && column.method != Method::Input
    }) {
        Some(column) => Err(CardError::value(
            format!("variations.{}", column.name),
            "another weight has this name, or has it once spaces and brackets become underscores",
        )),
        None => Ok(columns),
    }
}

/// The header of the event files, with the cross section still to be filled in for own events.
pub(crate) fn header(card: &Card, input: Option<&Input>, central: &Pass) -> Header {
    let mut header = input.map_or_else(
        || {
            let set = central.pdf().and_then(|pdf| pdf.lhapdf_id()?.try_into().ok()).unwrap_or(0);
            let beams =
                own_beams(card.central()).map(|shower::Beam { flavour, energy, .. }| Beam {
                    flavour,
                    energy,
                    pdf: [0, set],
                });
            let max_weight = central.mixture().map_or(1.0, |(_, unit_weight)| unit_weight);

            let process = Subprocess { cross_section: 0.0, error: 0.0, max_weight, id: 1 };
            // The weight that makes up for an overshoot can be negative too.
            let has_signs = card.is_matched() || central.pdf().is_some();
            Header::new(beams, if has_signs { -4 } else { 4 }, vec![process])
        },
        |input| input.header().clone(),
    );
    header.weight_names.extend(reweighted_names(card));
    header
}

pub(crate) fn reweighted_names(card: &Card) -> impl Iterator<Item = String> {
    card.variations()
        .iter()
        .filter(|variation| !variation.separate)
        .map(|variation| variation.name.clone())
}
