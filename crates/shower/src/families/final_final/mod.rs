//! Antennae between two final partons: those of the paper. Scales are ln Q².

mod density;
mod map;
mod overestimate;

use std::borrow::Cow;
use std::f64::consts::PI;
use std::marker::PhantomData;

use antenna::Kind;
pub(crate) use density::Density;
use density::{Slice, whole_gluons};
pub(super) use density::{colour_factor, emission};
use kinematics::FourMomentum;
use kinematics::numerics::larger;
pub(crate) use map::Parents;
pub(crate) use overestimate::{AntennaCoupling, Shared};
use overestimate::{Overestimate, Tables};
use phasespace::{Azimuth, Invariants, Map};
use rand::Rng;
use sudakov::{Eikonal, TrialFunction};

use crate::chain::family::{Family, Winner};
use crate::chain::trial::Trial;
use crate::chain::trial_coupling::{OwnSteps, TrialCoupling};
use crate::chain::variation::Radiations;
use crate::event::system::is_in_range;
use crate::numerics::ln;
use crate::{Channel, Configuration, Settings, ShowerError, System};

/// The family, with the overestimate `O`. Its antennae find the coupling of their trials in a `C`.
#[derive(Clone, Debug)]
pub(crate) struct FinalFinal<O, C> {
    pub(crate) settings: Settings,
    radiations: Radiations,
    overestimate: O,
    /// For each kind of antenna, the factor on its overestimate, and the spacing of its trials.
    heights: [f64; 4],
    spacings: [f64; 4],
    /// The coupling of the trials, unless each antenna has its own.
    trial_coupling: TrialCoupling,
    antenna_coupling: PhantomData<C>,
}

/// An antenna, which goes by the index of its colour end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Antenna<C> {
    pub(crate) s: f64,
    /// It is set along with the first trial.
    pub(crate) log_s: f64,
    /// The mean growth of coupling times exponent between two trials; infinite if it has none.
    pub(crate) spacing: f64,
    pub(crate) kind: Kind,
    pub(crate) coupling: C,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    /// The factor on the antenna's overestimate, with the system's headroom.
    pub(crate) height: f64,
    pub(crate) max_pt_scale2: f64,
    /// The kind of the antenna if only its [whole gluons](whole_gluons) count as gluons.
    pub(crate) whole_gluons: Kind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) invariants: Invariants,
    pub(crate) is_resolved: bool,
    pub(crate) trial_coupling: f64,
    /// The density of the trials there, with their coupling.
    pub(crate) overestimate: f64,
    /// What most trials turn out to be: an emission between massless quarks and gluons.
    pub(crate) emission: Density,
}

impl<C> FinalFinal<Eikonal, C> {
    /// The family whose trials come from an eikonal, in closed form.
    pub(crate) fn eikonal(settings: &Settings) -> Self {
        Self::new(settings, overestimate::eikonal(settings))
    }
}

impl FinalFinal<Tables, OwnSteps> {
    /// The family whose trials come from the paper's splined exponent, eq. (51).
    pub(crate) fn tabulated(settings: &Settings) -> Result<Self, ShowerError> {
        Ok(Self::new(settings, (Tables::new(settings)?, [1.0; 4])))
    }
}

impl<O, C> FinalFinal<O, C> {
    fn new(settings: &Settings, (overestimate, heights): (O, [f64; 4])) -> Self {
        let (radiations, cutoff) = (Radiations::new(settings), settings.cutoff);
        let s = 4.0 * cutoff.q.powi(2);
        Self {
            trial_coupling: TrialCoupling::new(
                &radiations,
                cutoff,
                cutoff.edge(settings.ordering, s),
                s,
            ),
            settings: settings.clone(),
            radiations,
            overestimate,
            heights,
            spacings: heights.map(|height| 4.0 * PI / height),
            antenna_coupling: PhantomData,
        }
    }
}

/// The factor by which the masses of its ends enlarge an antenna's phase space, or 0 if none of that
/// is resolved.
#[inline(never)]
fn measure(settings: &Settings, s: f64, m_a: f64, m_b: f64) -> f64 {
    let is_resolved = s - 2.0 * m_a * m_b > settings.cutoff.q.powi(2);
    if is_resolved { Map::emission(settings.recoil, m_a, m_b).measure(s) } else { 0.0 }
}

impl<O: Overestimate, C: AntennaCoupling> Family for FinalFinal<O, C> {
    type Memory = ();
    type Radiator = Antenna<C>;
    type Region = Region;
    type Point = Point;
    type Parents = Parents;
    type Daughters = [FourMomentum; 3];

    fn radiations(&self) -> &Radiations {
        &self.radiations
    }

    fn radiates_in(&self, system: &System) -> bool {
        system.shower == self.settings.kind
    }

    #[inline(always)]
    fn radiator(&self, system: &System, (): &(), index: usize) -> Antenna<C> {
        let configuration = &system.configuration;
        let [a, b] = configuration.view().antenna(index);
        let kind = Kind::from_gluon_ends([a.flavour.is_gluon(), b.flavour.is_gluon()]);
        let mut s = 2.0 * a.momentum.dot(b.momentum);
        let mut spacing = system.headroom.recip() * self.spacings[kind as usize];
        // With the shared coupling, a massless antenna below the cutoff finds no trial by itself.
        if C::IS_OWN || !configuration.is_light_and_final() {
            // Other families have the antennae with a crossed end.
            let first = configuration.next(index).map_or(index, |b| b.min(index));
            s *= f64::from(!configuration.is_crossed(first));
            if C::IS_OWN || (a.mass + b.mass > 0.0 && kind == Kind::QuarkAntiquark) {
                spacing /= measure(&self.settings, s, a.mass, b.mass);
            }
        }
        let coupling = C::new(
            #[inline(always)]
            || {
                if spacing.is_infinite() {
                    return OwnSteps { heights: [1.0; _], edge: 0.0 };
                }
                let edge = self.settings.cutoff.edge(self.settings.ordering, s);
                self.trial_coupling.steps_for(&self.radiations, edge, s)
            },
        );
        Antenna { s, log_s: 0.0, spacing, kind, coupling }
    }

    #[inline(always)]
    fn first_scale(&self, antenna: &mut Antenna<C>, scale: f64, uniform: f64) -> f64 {
        antenna.log_s = ln(larger(antenna.s, f64::MIN_POSITIVE));
        self.next_scale(antenna, scale, uniform)
    }

    #[inline(always)]
    fn next_scale(&self, antenna: &mut Antenna<C>, scale: f64, uniform: f64) -> f64 {
        let (function, growth) =
            (self.overestimate.of(antenna.kind), -antenna.spacing * ln(uniform));
        antenna.coupling.or(&self.trial_coupling).next_scale(function, antenna.log_s, scale, growth)
    }

    #[inline(always)]
    fn region(&self, system: &System, (): &(), winner: &Winner<Antenna<C>>, _: f64) -> Region {
        let kind = winner.radiator.kind;
        Region {
            height: system.headroom * self.heights[kind as usize],
            max_pt_scale2: system.max_pt_scale2,
            whole_gluons: whole_gluons(&self.settings, &system.configuration, winner.index, kind),
        }
    }

    #[inline(always)]
    fn point(&self, antenna: &Antenna<C>, region: &Region, scale: f64, uniform: f64) -> Point {
        let function = self.overestimate.of(antenna.kind);
        let (depth, trial_coupling) =
            (antenna.log_s - scale, antenna.coupling.or(&self.trial_coupling).at(scale));
        let invariants = function.point(depth, uniform);
        let is_in_range =
            is_in_range(self.settings.cutoff, region.max_pt_scale2, antenna.s, invariants);
        Point {
            invariants,
            is_resolved: (invariants.w() > 0.0) & is_in_range,
            trial_coupling,
            overestimate: trial_coupling * region.height * function.value(depth, invariants),
            emission: density::massless(
                &self.settings,
                antenna.kind,
                region.whole_gluons,
                invariants,
            ),
        }
    }

    #[inline(always)]
    fn trial(
        &self,
        System { configuration, headroom, .. }: &System,
        (): &mut (),
        &Winner { index: a, radiator: &Antenna { s, log_s, kind, .. }, scale }: &Winner<Antenna<C>>,
        &Point { invariants, is_resolved, trial_coupling, overestimate, emission }: &Point,
        uniform: f64,
        _: &mut impl Rng,
    ) -> Option<Trial> {
        let (ends, settings) =
            ([a, configuration.next(a).filter(|_| is_resolved)?], &self.settings);
        let Slice { channel, overestimate, threshold } = density::pick_channel(
            settings,
            kind,
            invariants,
            headroom * trial_coupling,
            overestimate,
            uniform,
        );
        let Density { colour_factor, function, own: density } =
            if channel == Channel::Emission && !configuration.has_masses() {
                emission
            } else {
                density::of_channel(settings, configuration, ends, channel, s, invariants)?
            };
        Some(Trial {
            ends,
            channel,
            point: invariants,
            scale,
            s,
            log_s,
            function,
            density,
            overestimate,
            threshold,
            is_bound: true,
            finite_terms: Some((kind, colour_factor)),
        })
    }

    #[inline(always)]
    fn parents(&self, system: &System, (): &(), trial: &Trial) -> Parents {
        Parents::new(&system.configuration, trial.ends, trial.channel, trial.point)
    }

    #[inline(always)]
    fn map(&self, parents: &Parents, azimuth: Azimuth) -> [FourMomentum; 3] {
        parents.daughters(self.settings.recoil, azimuth)
    }

    #[inline(always)]
    fn momenta(daughters: &[FourMomentum; 3]) -> Cow<'_, [FourMomentum; 3]> {
        Cow::Borrowed(daughters)
    }

    #[inline(always)]
    fn branch(
        &self,
        configuration: &mut Configuration,
        (): &mut (),
        trial: &Trial,
        daughters: &[FourMomentum; 3],
    ) {
        configuration.replace(trial.ends, trial.channel, daughters);
    }
}
