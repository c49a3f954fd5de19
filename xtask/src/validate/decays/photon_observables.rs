//! What the photons of a decay at rest do, under the names of the reference table.

use kinematics::{Event, Flavour, FourMomentum, Particle};

/// The angles within which a photon dresses a lepton, is not yet wide, and must be isolated from partons.
const DRESSING: f64 = 0.1;
const WIDE: f64 = 0.5;
const ISOLATION: f64 = 0.4;

/// A showered decay. Its own leptons are the hardest particles of the species that it had before.
pub(super) struct Decay<'a> {
    hard: &'a Event,
    event: &'a Event,
    mass: f64,
    leptons: Vec<&'a Particle>,
    /// The photons, each with 1 − cos θ to the nearest charged one of those.
    photons: Vec<(FourMomentum, f64)>,
}

fn gap(p: FourMomentum, q: FourMomentum) -> f64 {
    1.0 - p.spatial_dot(q) / (p.spatial_norm() * q.spatial_norm())
}

impl<'a> Decay<'a> {
    pub(super) fn new(hard: &'a Event, event: &'a Event) -> Self {
        let hardest = |born: &Particle| {
            let alike = event.final_state().filter(|it| it.flavour == born.flavour);
            alike.max_by(|a, b| a.momentum.e.total_cmp(&b.momentum.e))
        };
        let leptons: Vec<_> =
            hard.final_state().filter(|it| it.flavour.is_lepton()).filter_map(hardest).collect();
        let with_gap = |photon: &Particle| {
            let charged = leptons.iter().filter(|it| it.flavour.charge() != 0.0);
            (
                photon.momentum,
                charged.map(|it| gap(it.momentum, photon.momentum)).fold(2.0, f64::min),
            )
        };
        let photons =
            event.final_state().filter(|it| it.flavour == Flavour::PHOTON).map(with_gap).collect();
        Self { hard, event, mass: hard.particles[2].mass, leptons, photons }
    }

    fn count(&self, counts: impl Fn(FourMomentum, f64) -> bool) -> f64 {
        self.photons.iter().filter(|&&(photon, gap)| counts(photon, gap)).count() as f64
    }

    /// Whether the partons within each angle of a photon have little enough energy.
    fn is_isolated(&self, photon: FourMomentum) -> bool {
        let partons = self.event.final_state().filter(|it| it.flavour.is_parton());
        let partons = partons.map(|it| (it.momentum.e, gap(it.momentum, photon)));
        let widest = 1.0 - ISOLATION.cos();
        partons.clone().filter(|&(_, gap)| gap < widest).all(|(_, gap)| {
            let within: f64 =
                partons.clone().filter(|other| other.1 <= gap).map(|(energy, _)| energy).sum();
            within < 0.5 * photon.e * gap / widest
        })
    }

    fn cloud(&self, is_dressed: bool) -> FourMomentum {
        let near = self.photons.iter().filter(|(_, gap)| is_dressed && *gap < 1.0 - DRESSING.cos());
        near.map(|(photon, _)| *photon).sum()
    }

    fn extra_pairs(&self, pdg: i32) -> f64 {
        let count =
            |event: &Event| event.final_state().filter(|it| it.flavour.pdg() == pdg).count() as f64;
        count(self.event) - count(self.hard)
    }
}

pub(super) type Observable = Box<dyn Fn(&Decay) -> f64>;

/// The observable of this name. A number at its end is an energy in GeV, or a part of the decay's mass.
pub(super) fn named(name: &str) -> Option<Observable> {
    let (is_dressed, name) =
        name.strip_prefix("dressed_").map_or((false, name), |rest| (true, rest));
    let numbered =
        name.rsplit_once('_').and_then(|(name, number)| Some((name, number.parse().ok()?)));
    let (name, number): (&str, f64) = numbered.unwrap_or((name, 0.0));
    let leptons = move |it: &Decay| {
        it.leptons.iter().fold(it.cloud(is_dressed), |sum, lepton| sum + lepton.momentum)
    };
    let is_wide = |photon: FourMomentum, gap: f64| photon.e > 0.1 && gap > 1.0 - WIDE.cos();
    Some(match name {
        "energy_lost" => Box::new(move |it| 1.0 - leptons(it).e / it.mass),
        "charged_energy_lost" => Box::new(move |it| {
            1.0 - 2.0 * (it.leptons[0].momentum + it.cloud(is_dressed)).e / it.mass
        }),
        "mass_below" => Box::new(move |it| f64::from(leptons(it).mass() < number * it.mass)),
        "photons_above" => Box::new(move |it| it.count(|photon, _| photon.e > number)),
        "two_photons_above" => {
            Box::new(move |it| f64::from(it.count(|photon, _| photon.e > number) > 1.0))
        }
        "wide_photons" => Box::new(move |it| it.count(is_wide)),
        "wide_soft_photons" => {
            Box::new(move |it| it.count(|photon, gap| is_wide(photon, gap) && photon.e < 1.0))
        }
        "isolated_above" => {
            Box::new(move |it| it.count(|photon, _| photon.e > number && it.is_isolated(photon)))
        }
        "extra_electron_pairs" => Box::new(|it| it.extra_pairs(11)),
        "extra_muon_pairs" => Box::new(|it| it.extra_pairs(13)),
        _ => return None,
    })
}
