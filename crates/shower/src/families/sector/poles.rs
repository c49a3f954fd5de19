//! The sector shower's emissions that leave the gluon at an end soft, as u → 1.
//!
//! There f has the pole 1/(v (1 − u)), which the eikonal trials do not cover. Nearly all of it is
//! vetoed, since that gluon becomes the clustering of smallest resolution. With c its other neighbour,
//! the Gram determinant of a, r, b and c leaves only 1 − u > s/(s + s_ABc). So the poles of all gluons
//! share one sequence of trials, flat in ln Q² and in ln(1 − u²) down to that bound.

use std::borrow::Cow;
use std::f64::consts::PI;
use std::hint::select_unpredictable;

use antenna::{Charge, sector};
use kinematics::FourMomentum;
use kinematics::numerics::{exp, larger};
use phasespace::{Azimuth, Invariants, Variable};
use rand::Rng;
use sudakov::TrialFunction;

use super::bound::leaves_softer_gluon;
use super::functions::POLE_START;
use super::lengths::{LONGEST, Lengths, Surroundings};
use crate::chain::family::{Family, Refusal, Winner};
use crate::chain::trial::Trial;
use crate::chain::trial_coupling::TrialCoupling;
use crate::chain::variation::Radiations;
use crate::event::system::is_in_range;
use crate::families::final_final::{Parents, colour_factor, emission};
use crate::numerics::ln;
use crate::{Channel, Configuration, End, Settings, ShowerKind, System};

/// The most that C times an end's collinear term can be, over the function of [`Pole`].
const HEIGHT: f64 = 2.0 * Charge::Octet.colour_factor();

/// The function 2u/(v (1 − u²)), on a unit of ln(1 − u²) from [`POLE_START`] on.
struct Pole;

impl TrialFunction for Pole {
    #[inline(always)]
    fn exponent(&self, depth: f64) -> f64 {
        depth
    }

    #[inline(always)]
    fn depth_at(&self, exponent: f64) -> f64 {
        exponent
    }

    fn point(&self, depth: f64, uniform: f64) -> Invariants {
        let u = (1.0 - LONGEST * (-uniform).exp()).sqrt();
        Invariants::new(u, 0.25 * (-depth).exp() / u)
    }

    #[inline(always)]
    fn value(&self, _: f64, Invariants { u, v }: Invariants) -> f64 {
        2.0 * u / (v * (1.0 - u) * (1.0 + u))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Poles {
    pub(crate) settings: Settings,
    radiations: Radiations,
    trial_coupling: TrialCoupling,
    /// The Q² below which no emission is resolved.
    edge: f64,
}

/// The one radiator of a system.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AllPoles {
    /// The ln Q² above which none has phase space.
    pub(crate) top: f64,
    /// The number of trials in a unit of ln Q², over their coupling.
    pub(crate) rate: f64,
}

/// The gluon that a trial leaves soft, its [`Surroundings`], and how far along its poles the trial is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub(crate) gluon: u64,
    pub(crate) along: f64,
    pub(crate) widest: f64,
    pub(crate) s: [f64; 2],
    pub(crate) across: f64,
    pub(crate) max_pt_scale2: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) gluon: u64,
    /// Whether it is in the antenna of which the gluon is the colour end.
    pub(crate) is_second: bool,
    /// With the gluon as B.
    pub(crate) invariants: Invariants,
    /// Whether it is resolved, and not sure to fail the sector veto.
    pub(crate) may_pass: bool,
    /// The density of the trials there, with their coupling but without the system's headroom.
    pub(crate) overestimate: f64,
}

impl Poles {
    pub(crate) fn new(settings: &Settings) -> Self {
        // A cutoff in mass keeps 2 v s above its Q², and so 4 u v s above 2 u times that.
        let (cutoff, radiations) = (settings.cutoff, Radiations::new(settings));
        let edge =
            cutoff.q.powi(2) * if cutoff.variable == Variable::Pt { 1.0 } else { 2.0 * POLE_START };
        let trial_coupling = TrialCoupling::new(&radiations, cutoff, edge, edge);
        Self { settings: settings.clone(), radiations, trial_coupling, edge }
    }
}

impl Family for Poles {
    type Memory = Lengths;
    type Radiator = AllPoles;
    type Region = Region;
    type Point = Point;
    type Parents = Parents;
    type Daughters = [FourMomentum; 3];

    const MOST_RADIATORS: Option<usize> = Some(1);

    fn radiations(&self) -> &Radiations {
        &self.radiations
    }

    fn radiates_in(&self, system: &System) -> bool {
        system.shower == ShowerKind::Sector
    }

    fn start(&self, system: &mut System, lengths: &mut Lengths) -> Result<(), Refusal> {
        let total: FourMomentum =
            system.configuration.partons().iter().map(|its| its.momentum).sum();
        lengths.clear(ln(larger(total.mass_squared(), self.edge)));
        Ok(())
    }

    #[inline(always)]
    fn changed(
        &self,
        System { configuration, .. }: &System,
        lengths: &mut Lengths,
        [a, b, c, d]: [usize; 4],
    ) -> impl IntoIterator<Item = usize> + use<> {
        // A gluon's poles also change with the neighbour before it.
        lengths.renew(configuration, [a, b, c, d, configuration.next(d).unwrap_or(d)], self.edge);
        [0]
    }

    #[inline(always)]
    fn radiator(&self, system: &System, lengths: &Lengths, _: usize) -> AllPoles {
        let rate = system.headroom * HEIGHT / (4.0 * PI) * larger(lengths.total, 1e-100);
        AllPoles { top: lengths.top, rate }
    }

    #[inline(always)]
    fn next_scale(&self, poles: &mut AllPoles, scale: f64, uniform: f64) -> f64 {
        self.trial_coupling.next_scale(&Pole, poles.top, scale, -ln(uniform) / poles.rate)
    }

    #[inline(always)]
    fn region(
        &self,
        system: &System,
        lengths: &Lengths,
        _: &Winner<AllPoles>,
        uniform: f64,
    ) -> Region {
        let (gluon, Surroundings { s, across, widest, .. }, along) = lengths.locate(uniform);
        Region {
            gluon: gluon as u64,
            along,
            widest,
            s,
            across,
            max_pt_scale2: system.max_pt_scale2,
        }
    }

    #[inline(always)]
    fn point(&self, _: &AllPoles, region: &Region, scale: f64, _: f64) -> Point {
        let Region { gluon, along, widest, s: [first, second], across, max_pt_scale2 } = *region;
        // The gluon's two poles lie back to back in the logarithm of 1 − u².
        let least = larger(first, self.edge) / widest;
        let rest = least * (2.0 - least) * exp(along);
        let is_second = rest >= LONGEST;
        let pick = |a: f64, b: f64| select_unpredictable(is_second, b, a);
        let (u, s) = ((1.0 - pick(rest, LONGEST * LONGEST / rest)).sqrt(), pick(first, second));
        let invariants = Invariants::new(u, 0.25 * exp(scale) / (s * u));
        let may_pass = (s > self.edge)
            & (invariants.w() > 0.0)
            & is_in_range(self.settings.cutoff, max_pt_scale2, s, invariants)
            & !leaves_softer_gluon(s, pick(second, first), across, invariants);
        let overestimate = self.trial_coupling.at(scale) * HEIGHT * Pole.value(0.0, invariants);
        Point { gluon, is_second, invariants, may_pass, overestimate }
    }

    #[inline(always)]
    fn trial(
        &self,
        System { configuration, headroom, reach, decay, .. }: &System,
        _: &mut Lengths,
        winner: &Winner<AllPoles>,
        &Point { gluon, is_second, invariants, may_pass, overestimate }: &Point,
        uniform: f64,
        _: &mut impl Rng,
    ) -> Option<Trial> {
        if !may_pass {
            return None;
        }
        let (gluon, end) = (gluon as usize, if is_second { End::Colour } else { End::Anticolour });
        let neighbour =
            if is_second { configuration.next(gluon) } else { configuration.previous(gluon) };
        let (ends, point) = (end.first([gluon, neighbour?]), end.other().view(invariants));
        let (s, overestimate) = (configuration.s(ends), headroom * overestimate);
        let colour_factor = colour_factor(&self.settings, configuration, ends, point);
        let whole = || emission(&self.settings, configuration, ends, s, point).function;
        let (map, _) = Channel::Emission.map(self.settings.recoil, configuration.masses(ends));
        map.contains(s, point).then_some(Trial {
            ends,
            channel: Channel::Emission,
            point,
            scale: winner.scale,
            s,
            log_s: if self.radiations.follows_antenna_mass { ln(s) } else { 0.0 },
            function: if reach.is_some() || decay.is_some() { whole() } else { 0.0 },
            density: colour_factor * sector::collinear_term(invariants),
            overestimate,
            threshold: overestimate * uniform,
            is_bound: true,
            // They are with the antenna's other trials.
            finite_terms: Some((configuration.kind(ends), 0.0)),
        })
    }

    #[inline(always)]
    fn parents(&self, system: &System, _: &Lengths, trial: &Trial) -> Parents {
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
        _: &mut Lengths,
        trial: &Trial,
        daughters: &[FourMomentum; 3],
    ) {
        configuration.replace(trial.ends, Channel::Emission, daughters);
    }
}
