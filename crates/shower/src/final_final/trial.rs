//! Trial branchings: an overestimate of everything that an antenna can do.

use std::array::from_fn;
use std::f64::consts::PI;

use antenna::{Kind, Laurent, Splitting, sector};
use phasespace::{Invariants, Map};
use rand::Rng;
use sudakov::{Eikonal, Tabulated, TrialFunction};

use super::poles::cover_of_the_rest;
use crate::family::State;
use crate::numerics::{larger, ln};
use crate::random::{exponential, two_uniforms};
use crate::staircase::{Staircase, descend};
use crate::variation::{HEADROOM, Radiations, Variation};
use crate::{MAX_MASS_OVER_CUTOFF, Method, Scale, Settings, ShowerError, ShowerKind};

/// What is kept about an antenna until that antenna changes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Antenna {
    pub(super) s: f64,
    pub(super) log_s: f64,
    /// The mean growth of coupling times exponent between two trials; infinite if it has none.
    spacing: f64,
    /// Its trial coupling, unless all antennae have the same.
    staircase: Staircase,
}

/// Trial functions that cover the sum of C f over the channels of each kind of antenna.
#[derive(Clone, Debug)]
enum Functions {
    /// One function for all kinds, which only differ in their heights.
    Eikonal(Eikonal),
    Tabulated(Vec<Tabulated>),
}

/// The source of trial branchings.
#[derive(Clone, Debug)]
pub(super) struct Trials {
    pub(super) settings: Settings,
    radiations: Radiations,
    functions: Functions,
    /// For each kind, a factor on its trial function, and the spacing of its trials without masses.
    heights: [f64; 4],
    spacings: [f64; 4],
    /// The trial coupling, if it is the same for all antennae.
    common_staircase: Option<Staircase>,
}

impl Trials {
    pub(super) fn new(settings: Settings) -> Result<Self, ShowerError> {
        let is_sector = settings.kind == ShowerKind::Sector;
        let (functions, heights) = match settings.method {
            Method::Overestimate => {
                let functions = Kind::ALL.map(|kind| {
                    let (central, [emission, splittings]) =
                        (settings.radiation.antennae.of(kind), covers(&settings, kind));
                    move |point: Invariants| {
                        let (mut emission, mut splittings) =
                            (emission.value(point), splittings.value(point));
                        if is_sector {
                            let [a, b] = kind.gluon_ends().map(f64::from);
                            emission += a * cover_of_the_rest(point.mirrored())
                                + b * cover_of_the_rest(point);
                            splittings *= sector::SPLITTING_FACTOR;
                        }
                        central.colour_factor(point) * emission + splittings
                    }
                });
                let (eikonal, heights) = Eikonal::covering(settings.ordering, &functions);
                (Functions::Eikonal(eikonal), heights)
            }
            Method::Table => {
                let largest_s = (MAX_MASS_OVER_CUTOFF * settings.cutoff.q).powi(2);
                let y_min = settings.cutoff.edge(settings.ordering, largest_s) / largest_s;
                let tables = Kind::ALL.iter().map(|&kind| {
                    let [emission, splittings] = covers(&settings, kind);
                    let colour_factor = settings.radiation.antennae.of(kind).max_colour_factor();
                    Tabulated::new(settings.ordering, emission * colour_factor + splittings, y_min)
                });
                (Functions::Tabulated(tables.collect::<Result<_, _>>()?), [1.0; 4])
            }
        };
        let radiations = Radiations::new(&settings);
        let are_common = settings.ordering == settings.cutoff.variable
            && settings.radiations().all(|radiation| radiation.scale == Scale::Evolution);
        let common_staircase = are_common.then(|| staircase(&settings, &radiations, 1.0));
        let spacings = heights.map(|height| 4.0 * PI / height);
        Ok(Self { settings, radiations, functions, heights, spacings, common_staircase })
    }

    /// Takes stock of the antennae with these colour ends, and draws their trials below `scale`.
    #[inline(always)]
    pub(super) fn renew(
        &self,
        antennae: &mut [Antenna],
        State { configuration, widening, .. }: &State,
        colour_ends: [usize; 4],
        scale: f64,
        rng: &mut impl Rng,
    ) -> [f64; 4] {
        let [[first, second], [third, fourth]] = [two_uniforms(rng), two_uniforms(rng)];
        let log_uniforms = ln([first, second, third, fourth]);
        let (mut s, mut spacings, mut kinds) =
            ([1.0; 4], [f64::INFINITY; 4], [Kind::GluonGluon; 4]);
        for (i, a) in colour_ends.into_iter().enumerate() {
            let Some(ends) = configuration.next(a).map(|b| [a, b]) else { continue };
            (s[i], kinds[i]) = (configuration.s(ends), configuration.kind(ends));
            spacings[i] = self.spacings[kinds[i] as usize];
            // In all other cases, an antenna without resolved branchings finds no trial by itself.
            if kinds[i] == Kind::QuarkAntiquark || self.common_staircase.is_none() {
                spacings[i] /= self.prepare(&mut antennae[a], s[i], configuration.masses(ends));
            }
        }
        let spacings = spacings.map(|spacing| spacing * widening.recip());
        let log_s = ln(s.map(|s| larger(s, f64::MIN_POSITIVE)));
        for (i, a) in colour_ends.into_iter().enumerate() {
            let antenna = &mut antennae[a];
            (antenna.s, antenna.log_s, antenna.spacing) = (s[i], log_s[i], spacings[i]);
        }
        let growth = from_fn(|i| -spacings[i] * log_uniforms[i]);
        match &self.common_staircase {
            Some(common) => self.descend([common; 4], kinds, log_s, scale, growth),
            None => self.descend(
                colour_ends.map(|a| &antennae[a].staircase),
                kinds,
                log_s,
                scale,
                growth,
            ),
        }
    }

    /// Gives an antenna its own staircase if it needs one. Returns the factor by which masses
    /// enlarge its phase space, or 0 if none of that is resolved.
    fn prepare(&self, antenna: &mut Antenna, s: f64, [m_a, m_b]: [f64; 2]) -> f64 {
        if s - 2.0 * m_a * m_b <= self.settings.cutoff.q.powi(2) {
            return 0.0;
        }
        if self.common_staircase.is_none() {
            antenna.staircase = staircase(&self.settings, &self.radiations, s);
        }
        Map::emission(self.settings.recoil, m_a, m_b).measure(s)
    }

    /// The next trial of an antenna if its trial at `scale` is vetoed.
    #[inline(always)]
    pub(super) fn retry(
        &self,
        antenna: &Antenna,
        kind: Kind,
        scale: f64,
        rng: &mut impl Rng,
    ) -> f64 {
        let growth = antenna.spacing * exponential(rng);
        self.descend([self.staircase(antenna)], [kind], [antenna.log_s], scale, [growth])[0]
    }

    /// Solves R = Δ(scale, next) for some antennae, where each `growth` is −ln R times the spacing.
    #[inline(always)]
    fn descend<const N: usize>(
        &self,
        stairs: [&Staircase; N],
        kinds: [Kind; N],
        log_s: [f64; N],
        scale: f64,
        growth: [f64; N],
    ) -> [f64; N] {
        match &self.functions {
            Functions::Eikonal(eikonal) => descend(stairs, [eikonal; N], log_s, scale, growth),
            Functions::Tabulated(all) => {
                descend(stairs, kinds.map(|kind| &all[kind as usize]), log_s, scale, growth)
            }
        }
    }

    #[inline(always)]
    pub(super) fn staircase<'a>(&'a self, antenna: &'a Antenna) -> &'a Staircase {
        self.common_staircase.as_ref().unwrap_or(&antenna.staircase)
    }

    /// A point on the contour at this depth.
    #[inline(always)]
    pub(super) fn point(&self, kind: Kind, depth: f64, uniform: f64) -> Invariants {
        match &self.functions {
            Functions::Eikonal(eikonal) => eikonal.point(depth, uniform),
            Functions::Tabulated(all) => all[kind as usize].point(depth, uniform),
        }
    }

    /// The trial function.
    #[inline(always)]
    pub(super) fn overestimate(&self, kind: Kind, depth: f64, point: Invariants) -> f64 {
        match &self.functions {
            Functions::Eikonal(eikonal) => {
                self.heights[kind as usize] * eikonal.value(depth, point)
            }
            Functions::Tabulated(all) => all[kind as usize].value(depth, point),
        }
    }
}

fn staircase(settings: &Settings, radiations: &Radiations, s: f64) -> Staircase {
    Staircase::new(radiations, settings.cutoff, settings.cutoff.edge(settings.ordering, s), s)
}

/// Functions above an antenna's emission in every variation, and above the sum of its splittings.
fn covers(settings: &Settings, kind: Kind) -> [Laurent; 2] {
    let central = settings.radiation.antennae.of(kind);
    let varied = settings.variations.iter().map(|radiation| {
        let function = radiation.antennae.of(kind).laurent();
        // With the central coupling, the trials' headroom already covers part of the excess.
        let has_central_coupling =
            Variation::new(radiation, &settings.radiation).coupling.is_none();
        if has_central_coupling {
            (function + central.laurent() * (HEADROOM - 1.0)) * (1.0 / HEADROOM)
        } else {
            function
        }
    });
    let emission = varied.fold(central.laurent(), |cover, next| cover.covering(&next));
    let splitting = Splitting::pole() * settings.split_masses.len() as f64;
    let [a, b] = kind.gluon_ends().map(f64::from);
    [emission, splitting * a + splitting.mirrored() * b]
}
