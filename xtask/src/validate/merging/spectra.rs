//! The jet observables of the merging tables, written apart from those of the product.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use anyhow::Result;
use generator::{Card, EventStream, Options};
use itertools::Itertools;
use kinematics::{Event, FourMomentum, Particle};
use observables::{Estimate, Weights};

use crate::tools::in_parallel;
use crate::validate::numerics::pt;

const RADIUS: f64 = 0.4;

/// Cross sections in bins of some observables.
#[derive(Clone, Default)]
pub(crate) struct Spectra {
    total: Weights,
    /// For each observable its edges, and its bins.
    histograms: BTreeMap<String, (Vec<f64>, Vec<Weights>)>,
}

fn estimate(weights: &Weights) -> Estimate {
    Estimate { value: weights.sumw(), error: weights.sumw2().sqrt() }
}

impl Spectra {
    pub(crate) fn new(edges: impl IntoIterator<Item = (String, Vec<f64>)>) -> Self {
        let empty = |(name, edges): (String, Vec<f64>)| {
            let bins = vec![Weights::default(); edges.len() - 1];
            (name, (edges, bins))
        };
        Self { total: Weights::default(), histograms: edges.into_iter().map(empty).collect() }
    }

    pub(crate) fn total(&self) -> Estimate {
        estimate(&self.total)
    }

    pub(crate) fn bins(&self, name: &str) -> Vec<Estimate> {
        self.histograms[name].1.iter().map(estimate).collect()
    }

    /// These bins, filled from so many showers of each event of a card's files, with the central weight
    /// or a named one.
    pub(crate) fn filled(
        &self,
        card: &Card,
        weight: Option<&str>,
        (rounds, seed): (u64, u64),
    ) -> Result<Self> {
        let (mut sum, rounds) = (self.clone(), rounds.max(1));
        for round in in_parallel(0..rounds, |round| self.round(card, weight, seed + (round << 32)))
        {
            let (round, unit) = round?;
            sum.add(&round, unit / rounds as f64);
        }
        Ok(sum)
    }

    /// One shower of each event, and the cross section that a weight of 1 stands for.
    fn round(&self, card: &Card, weight: Option<&str>, seed: u64) -> Result<(Self, f64)> {
        let (mut round, mut options, mut sum) = (self.clone(), Options::default(), 0.0);
        (options.seed, options.threads) = (seed, Some(1));
        let mut stream = EventStream::new(card, &options)?;
        let place = stream.weight_names().iter().position(|name| Some(&**name) == weight);
        while let Some(event) = stream.next_event()? {
            sum += event.weight;
            round.fill(event, place.map_or(event.weight, |place| event.named_weights[place]));
        }
        Ok((round, stream.cross_section().value / sum))
    }

    fn fill(&mut self, event: &Event, weight: f64) {
        self.total.fill(weight);
        let (partons, others): (Vec<&Particle>, Vec<_>) =
            event.final_state().partition(|particle| particle.flavour.is_light_parton());
        let [partons, others] =
            [partons, others].map(|all| all.iter().map(|it| it.momentum).collect_vec());
        let has_protons = event.incoming().any(|particle| particle.flavour.is_parton());
        let values = if has_protons {
            at_hadron_collider(&partons, &others)
        } else {
            at_lepton_collider(&partons)
        };
        for (name, value) in values {
            if let Some((edges, bins)) = self.histograms.get_mut(name)
                && let Some(bin) = edges.windows(2).position(|it| (it[0]..it[1]).contains(&value))
            {
                bins[bin].fill(weight);
            }
        }
    }

    fn add(&mut self, other: &Self, factor: f64) {
        self.total.merge(&other.total, factor);
        for ((_, bins), (_, its)) in self.histograms.values_mut().zip(other.histograms.values()) {
            bins.iter_mut().zip(its).for_each(|(bin, its)| bin.merge(its, factor));
        }
    }
}

fn rapidity(p: FourMomentum) -> f64 {
    (p.pz / p.e).clamp(-1.0 + 1e-16, 1.0 - 1e-16).atanh()
}

fn pseudorapidity(p: FourMomentum) -> f64 {
    (p.pz / pt(p)).asinh()
}

fn azimuth(p: FourMomentum) -> f64 {
    p.py.atan2(p.px)
}

fn turn(a: f64, b: f64) -> f64 {
    PI - ((a - b).abs() - PI).abs()
}

/// Clusters momenta to the end. Each has a size, which is its distance to the beam if it `has_beam`, and
/// a place, from which the angle of a pair follows.
///
/// Gives for each number of objects left the largest distance so far, and the jets that went to the beam.
fn cluster(
    momenta: &[FourMomentum],
    has_beam: bool,
    describe: impl Fn(FourMomentum) -> (f64, [f64; 3]),
    angle: impl Fn([f64; 3], [f64; 3]) -> f64,
) -> (Vec<f64>, Vec<FourMomentum>) {
    let mut left = momenta.iter().map(|&p| (p, describe(p))).collect_vec();
    let (mut distances, mut jets) = (vec![0.0_f64; left.len() + 5], Vec::new());
    while left.len() > usize::from(!has_beam) {
        let (mut least, mut pair) = (f64::INFINITY, (0, 0));
        for (i, &(_, (size, place))) in left.iter().enumerate() {
            let to_others =
                left[..i].iter().map(|&(_, (its, there))| size.min(its) * angle(place, there));
            for (j, distance) in to_others.chain(has_beam.then_some(size)).enumerate() {
                if distance < least {
                    (least, pair) = (distance, (i, j));
                }
            }
        }
        let (p, _) = left.swap_remove(pair.0);
        distances[left.len()] = least.max(distances[left.len() + 1]);
        if pair.0 == pair.1 {
            jets.push(p);
        } else {
            let sum = left[pair.1].0 + p;
            left[pair.1] = (sum, describe(sum));
        }
    }
    (distances, jets)
}

fn at_lepton_collider(partons: &[FourMomentum]) -> Vec<(&'static str, f64)> {
    let describe = |p: FourMomentum| (p.e * p.e, (p * p.spatial_norm().recip()).spatial());
    let chord2 = |a: [f64; 3], b: [f64; 3]| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum();
    let energy: f64 = partons.iter().map(|p| p.e).sum();
    let y = cluster(partons, false, describe, chord2)
        .0
        .iter()
        .map(|d| d / (energy * energy))
        .collect_vec();
    let jets = |cut| 2.0 + y[2..].iter().filter(|&&y| y > cut).count() as f64;
    let lengths: f64 = partons.iter().map(|p| p.spatial_norm()).sum();
    let spread = |(a, b): (&FourMomentum, &FourMomentum)| {
        let product = a.spatial_norm() * b.spatial_norm();
        product - a.spatial_dot(*b).powi(2) / product
    };
    let c =
        3.0 * partons.iter().tuple_combinations().map(spread).sum::<f64>() / (lengths * lengths);
    vec![
        ("jets_y0.001", jets(0.001)),
        ("jets_y0.01", jets(0.01)),
        ("jets_y0.04", jets(0.04)),
        ("log10_y23", y[2].log10()),
        ("log10_y34", y[3].log10()),
        ("log10_y45", y[4].log10()),
        ("kt23", energy * y[2].sqrt()),
        ("kt34", energy * y[3].sqrt()),
        ("c_parameter", c.max(0.0)),
    ]
}

fn at_hadron_collider(
    partons: &[FourMomentum],
    others: &[FourMomentum],
) -> Vec<(&'static str, f64)> {
    let with_power = |power| {
        let describe = |p| (pt(p).powi(power), [rapidity(p), azimuth(p), 0.0]);
        let angle = |a: [f64; 3], b: [f64; 3]| {
            ((a[0] - b[0]).powi(2) + turn(a[1], b[1]).powi(2)) / RADIUS.powi(2)
        };
        cluster(partons, true, describe, angle)
    };
    let ((scales2, _), (_, mut jets)) = (with_power(2), with_power(-2));
    jets.retain(|&jet| pt(jet) > 20.0 && rapidity(jet).abs() < 4.5);
    jets.sort_by(|&a, &b| pt(b).total_cmp(&pt(a)));
    let above = |least| jets.iter().filter(|&&jet| pt(jet) > least).count() as f64;
    let mut values = vec![("jets20", above(20.0)), ("jets30", above(30.0))];
    values
        .extend(["jet1_pt", "jet2_pt", "jet3_pt"].into_iter().zip(jets.iter().map(|&jet| pt(jet))));
    values.extend(
        ["kt01", "kt12", "kt23", "kt34"].into_iter().zip(scales2.iter().map(|it| it.sqrt())),
    );
    if let [first, second, ..] = jets[..] {
        values.push(("jet_delta_phi", turn(azimuth(first), azimuth(second))));
    }
    if !others.is_empty() {
        values.push(("system_pt", pt(others.iter().copied().sum())));
    }
    if let Some(seen) = atlas_jets(&jets, others) {
        values.push(("atlas_jets", seen.len() as f64));
        values.extend(seen.first().map(|&jet| ("atlas_jet1_pt", pt(jet))));
    }
    values
}

/// The jets of arXiv:1702.05725, if the event passes its cuts.
fn atlas_jets(jets: &[FourMomentum], leptons: &[FourMomentum]) -> Option<Vec<FourMomentum>> {
    let seen = jets
        .iter()
        .copied()
        .filter(|&jet| pt(jet) > 30.0 && rapidity(jet).abs() < 2.5)
        .collect_vec();
    let is_isolated = |lepton| {
        let distance = |jet| {
            (pseudorapidity(jet) - pseudorapidity(lepton))
                .hypot(turn(azimuth(jet), azimuth(lepton)))
        };
        seen.iter().all(|&jet| distance(jet) >= 0.4)
    };
    let passes = leptons.len() == 2
        && leptons
            .iter()
            .all(|&it| pt(it) > 25.0 && pseudorapidity(it).abs() < 2.5 && is_isolated(it))
        && (71.0..111.0).contains(&(leptons[0] + leptons[1]).mass());
    passes.then_some(seen)
}
