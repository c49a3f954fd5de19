//! `results.json` and `histograms.yoda`.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use formats::yoda;
use observables::{Bin, Estimate, Histogram, JetRates, Weights};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::migration::{FirstInput, complete_first_card};
use super::{InputSummary, Prediction, Results, Sample, Series};
use crate::{Card, Error};

pub(crate) const RESULTS_FILE: &str = "results.json";

/// Raise this when a field of [`Raw`] or a key of the card goes or changes its meaning, and migrate
/// older files in [`Results::read`].
const FORMAT_VERSION: u64 = 2;

/// The sums from which all other fields of `results.json` follow. Only these are read back.
#[derive(Serialize, Deserialize)]
struct Raw<Input = InputSummary> {
    is_merged: bool,
    input: Option<Input>,
    predictions: Vec<Series>,
}

impl Raw<FirstInput> {
    fn migrate(self, card: &Card) -> Raw {
        let Self { is_merged, input, mut predictions } = self;
        let samples = predictions.iter_mut().flat_map(|series| &mut series.samples);
        for run in samples.flat_map(|sample| &mut sample.runs) {
            run.file = input.as_ref().map(FirstInput::fingerprint);
        }
        let central = predictions.first().and_then(|series| series.samples.first());
        let path = card.central().process.file.first().map(|path| path.display().to_string());
        let input = input
            .zip(central)
            .map(|(input, central)| input.migrate(path.unwrap_or_default(), &central.runs));
        Raw { is_merged, input, predictions }
    }
}

#[derive(Deserialize)]
struct Stored {
    format_version: u64,
    #[serde(default)]
    card: toml::Table,
    #[serde(default)]
    raw: Value,
}

impl Results {
    /// Reads `results.json`, given the file or its folder.
    ///
    /// # Errors
    /// If it cannot be read, is damaged, or comes from a later format.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let path = &if path.is_file() { path.into() } else { path.join(RESULTS_FILE) };
        Self::from_reader(BufReader::new(File::open(path).map_err(Error::io(path))?), path)
    }

    /// The results whose [`to_json`](Self::to_json) this is.
    ///
    /// # Errors
    /// If it is damaged, or comes from a later format.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::from_reader(text.as_bytes(), Path::new(RESULTS_FILE))
    }

    fn from_reader(file: impl Read, path: &Path) -> Result<Self, Error> {
        let damaged = |problem: &dyn std::fmt::Display| {
            Error::file(path, format!("these are not valid results: {problem}"))
        };
        let mut stored: Stored =
            serde_json::from_reader(file).map_err(|problem| damaged(&problem))?;
        if !(1..=FORMAT_VERSION).contains(&stored.format_version) {
            let version = stored.format_version;
            return Err(Error::file(
                path,
                format!(
                    "it has format version {version}, and this release reads versions 1 to {FORMAT_VERSION}"
                ),
            ));
        }
        if stored.format_version == 1 {
            complete_first_card(&mut stored.card, &stored.raw);
        }
        let card =
            card::Card::from_stored(stored.card).map(Card).map_err(|problem| damaged(&problem))?;
        let raw: Raw = match stored.format_version {
            1 => {
                serde_json::from_value::<Raw<FirstInput>>(stored.raw).map(|raw| raw.migrate(&card))
            }
            _ => serde_json::from_value(stored.raw),
        }
        .map_err(|problem| damaged(&problem))?;

        let fits = |sample: &Sample| {
            !sample.runs.is_empty()
                && Sample::without_terms(card.central()).try_add_entries(sample, 1.0).is_some()
        };
        let is_whole =
            |series: &Series| !series.samples.is_empty() && series.samples.iter().all(fits);
        let lacks_files = raw.input.as_ref().is_some_and(|input| input.readings.is_empty());
        if lacks_files || raw.predictions.is_empty() || !raw.predictions.iter().all(is_whole) {
            return Err(damaged(&"the sums do not fit the card"));
        }
        Ok(Self { is_merged: raw.is_merged, ..Self::new(card, raw.input, raw.predictions) })
    }

    /// The text of `results.json`.
    pub fn to_json(&self) -> String {
        let variations = self.variations().iter().map(|variation| {
            let mut fields = fields(variation);
            fields.insert("method".into(), json!(variation.method()));
            (variation.name().to_owned(), fields.into())
        });
        let predictions =
            self.predictions.iter().map(|prediction| prediction.series.clone()).collect();
        let mut top = object(json!({
            "format_version": FORMAT_VERSION,
            "version": env!("CARGO_PKG_VERSION"),
            "seed": self.seed(),
            "complete": self.is_complete(),
            "warnings": self.warnings(),
            "card": self.card.0.to_table(),
        }));
        top.extend(fields(self.central()));
        top.insert("variations".into(), Value::Object(variations.collect()));
        top.insert(
            "raw".into(),
            json!(Raw { is_merged: self.is_merged, input: self.input.clone(), predictions }),
        );
        let lines: Vec<String> =
            top.iter().map(|(key, value)| format!("  \"{key}\": {value}")).collect();
        format!("{{\n{}\n}}\n", lines.join(",\n"))
    }

    /// The text of `histograms.yoda`. Each histogram's area is its cross section.
    pub fn to_yoda(&self) -> String {
        let remark = self.gaps().first().map(|gap| format!("incomplete: {gap}"));
        let mut writer = yoda::Writer::new(remark.as_deref());
        let names = formats::weight_names(self.variations().iter().map(Prediction::name));
        for (place, prediction) in self.predictions.iter().enumerate() {
            if place > 0 {
                writer.start_variation(&names[place - 1]);
            }
            writer.totals(prediction.weights(), prediction.cross_section());
            for (observable, histogram) in prediction.histograms() {
                writer.histogram(
                    &format!("/YAGI/{}", observable.name()),
                    histogram,
                    1.0 / prediction.weights().entries().max(1) as f64,
                );
            }
            for jets in JetRates::JETS {
                if let Some(mut points) = prediction.jet_rate(jets) {
                    points.retain(|point| point.value.is_finite());
                    writer.scatter(&format!("/YAGI/jet_rate_{jets}"), &points);
                }
            }
        }
        writer.finish()
    }
}

fn object(value: Value) -> Map<String, Value> {
    if let Value::Object(map) = value { map } else { Map::new() }
}

fn fields(prediction: &Prediction) -> Map<String, Value> {
    let weights = prediction.weights();
    let terms = prediction.terms().iter().map(|term| {
        (term.term.to_string(), json!({ "value": term.integral.value, "error": term.integral.error, "events": term.events }))
    });
    let histograms = prediction
        .histograms()
        .map(|(observable, histogram)| (observable.name().to_owned(), histogram_fields(histogram)));
    let multiplicities = prediction.multiplicities().into_iter().map(|its| {
        let Estimate { value, error } = its.cross_section;
        let fields =
            json!({ "value": value, "error": error, "events": its.events, "vetoed": its.vetoed });
        (its.extra_partons.to_string(), fields)
    });
    let multiplicities: Map<_, _> = multiplicities.collect();
    let mut fields = object(json!({
        "cross_section": prediction.cross_section(),
        "events": weights.entries(),
        "sumw": weights.sumw(),
        "sumw2": weights.sumw2(),
        "effective_events": weights.effective_entries(),
        "negative_fraction": prediction.negative_fraction(),
        "terms": Value::Object(terms.collect()),
        "observables": Value::Object(histograms.collect()),
        "jet_rates": prediction.jet_rates().map(|rates| jet_rate_fields(rates, weights)),
    }));
    if !multiplicities.is_empty() {
        fields.insert("multiplicities".into(), multiplicities.into());
    }
    fields
}

fn histogram_fields(histogram: &Histogram) -> Value {
    let ((low, high), mean) = (histogram.range(), histogram.mean());
    json!({
        "low": low,
        "high": high,
        "mean": mean.map(|mean| mean.value),
        "mean_error": mean.map(|mean| mean.error),
        "sumw": histogram.bins().iter().map(Bin::sumw).collect::<Value>(),
        "sumw2": histogram.bins().iter().map(Bin::sumw2).collect::<Value>(),
    })
}

fn jet_rate_fields(rates: &JetRates, total: &Weights) -> Value {
    let mut fields = object(json!({ "y_cut": rates.y_cuts() }));
    for jets in JetRates::JETS {
        let at_cuts = rates.with_jets(jets);
        let column = |field: &dyn Fn(&Weights) -> f64| at_cuts.iter().map(field).collect::<Value>();
        let columns = json!({
            "rate": column(&|weights| weights.fraction_of(total).value),
            "error": column(&|weights| weights.fraction_of(total).error),
            "sumw": column(&Weights::sumw),
            "sumw2": column(&Weights::sumw2),
        });
        fields.insert(jets.to_string(), columns);
    }
    fields.into()
}
