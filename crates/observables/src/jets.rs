//! The jet observables of a hadron collider.

use kinematics::FourMomentum;

use crate::Observable::{
    self, Jet1Rapidity, JetDeltaPhi, Log10Jet1Pt, Log10Jet2Pt, Log10JetHt, Log10Kt01, Log10Kt12,
    Log10Kt23,
};
use crate::clustering::{Clustering, Jet};
use crate::measurement::Measurement;

const LEAST_PT: f64 = 20.0;
const LARGEST_RAPIDITY: f64 = 4.5;

const OF_JETS: [Observable; 6] =
    [Observable::Jets, Log10Jet1Pt, Jet1Rapidity, Log10Jet2Pt, JetDeltaPhi, Log10JetHt];
const SPLITTING_SCALES: [Observable; 3] = [Log10Kt01, Log10Kt12, Log10Kt23];

#[derive(Clone, Debug, Default)]
pub(crate) struct Jets {
    needs_anti_kt: bool,
    needs_kt: bool,
    clustering: Clustering,
    found: Vec<Jet>,
}

impl Jets {
    pub(crate) fn needed_for(observables: &[Observable]) -> Option<Self> {
        let any_of = |group: &[Observable]| group.iter().any(|its| observables.contains(its));
        let (needs_anti_kt, needs_kt) = (any_of(&OF_JETS), any_of(&SPLITTING_SCALES));
        (needs_anti_kt || needs_kt).then(|| Self { needs_anti_kt, needs_kt, ..Self::default() })
    }

    pub(crate) fn measure(
        &mut self,
        momenta: impl Iterator<Item = FourMomentum>,
        measurement: &mut Measurement,
    ) {
        self.clustering.load(momenta);
        if self.needs_anti_kt {
            self.find_jets();
            self.describe_jets(measurement);
        }
        if self.needs_kt {
            // A later step can be at a smaller distance, so each scale is a running maximum.
            let mut threshold = 0.0_f64;
            self.clustering.run(std::convert::identity, |step| {
                threshold = threshold.max(step.distance);
                if let Some(&scale) = SPLITTING_SCALES.get(step.jets_left)
                    && threshold > 0.0
                {
                    measurement.set(scale, 0.5 * threshold.log10());
                }
            });
        }
    }

    fn find_jets(&mut self) {
        self.found.clear();
        if self.clustering.scalar_pt() > LEAST_PT {
            let counts = |jet: &Jet| {
                jet.pt_squared > LEAST_PT * LEAST_PT && jet.rapidity.abs() < LARGEST_RAPIDITY
            };
            self.clustering.run(f64::recip, |step| self.found.extend(step.finished.filter(counts)));
            self.found.sort_by(|a, b| b.pt_squared.total_cmp(&a.pt_squared));
        }
    }

    fn describe_jets(&self, measurement: &mut Measurement) {
        measurement.set(Observable::Jets, self.found.len() as f64);
        if let [first, ..] = &self.found[..] {
            let ht: f64 = self.found.iter().map(|jet| jet.pt_squared.sqrt()).sum();
            measurement.set(Log10JetHt, ht.log10());
            measurement.set(Log10Jet1Pt, 0.5 * first.pt_squared.log10());
            measurement.set(Jet1Rapidity, first.rapidity);
        }
        if let [first, second, ..] = &self.found[..] {
            measurement.set(Log10Jet2Pt, 0.5 * second.pt_squared.log10());
            measurement.set(JetDeltaPhi, first.azimuth_from(second));
        }
    }
}
