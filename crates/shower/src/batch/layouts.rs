//! The families that a shower has, and how the values of the fast ones lie in columns.

use antenna::Kind;
use kinematics::FourMomentum;
use num_complex::Complex64;
use phasespace::{Invariants, Recoil};
use sudakov::Eikonal;

use super::columns::{Columns, columns};
use super::family::{Driven, Formulas, OwnedFamily, RowByRow};
use super::in_columns::{InColumns, Vectorised};
use super::random::Word;
use crate::chain::family::Family;
use crate::chain::trial_coupling::{OwnSteps, STEPS};
use crate::families::final_final::{self, AntennaCoupling, FinalFinal, Shared};
use crate::families::initial::Initial;
use crate::families::nll::collision::NllCollision;
use crate::families::nll::{self, Nll};
use crate::families::photons::PhotonFamily;
use crate::families::resonance_final::ResonanceFinal;
use crate::families::sector::poles::{self, Poles};
use crate::{Channel, Method, Settings, ShowerError, ShowerKind};

type Families = Vec<Box<dyn OwnedFamily>>;

/// Every family that a system may get.
pub(super) fn families(settings: &Settings) -> Result<Families, ShowerError> {
    let mut all = Families::new();
    match settings.kind {
        ShowerKind::Global => {}
        ShowerKind::Sector => {
            add_final_final(&mut all, settings)?;
            add::<_, InColumns<_>>(&mut all, Poles::new(settings));
        }
        ShowerKind::Nll => {
            add::<_, InColumns<_>>(&mut all, Nll::new(settings));
            if let Some(initial_state) = &settings.initial_state {
                add::<_, RowByRow>(&mut all, NllCollision::new(settings, initial_state));
            }
        }
    }
    if settings.kind == ShowerKind::Global || settings.global_fallback {
        let settings = &settings.global();
        add_final_final(&mut all, settings)?;
        if let Some(initial_state) = &settings.initial_state {
            add::<_, RowByRow>(&mut all, Initial::new(settings, initial_state));
        }
        add::<_, RowByRow>(&mut all, ResonanceFinal::new(settings));
    }
    if let Some(photons) = settings.photons {
        add::<_, RowByRow>(&mut all, PhotonFamily::new(settings, photons));
    }
    Ok(all)
}

fn add_final_final(all: &mut Families, settings: &Settings) -> Result<(), ShowerError> {
    if settings.method == Method::Table {
        add::<_, RowByRow>(all, FinalFinal::tabulated(settings)?);
    } else if Shared::will_do(settings) {
        add::<_, InColumns<_>>(all, FinalFinal::<_, Shared>::eikonal(settings));
    } else {
        add::<_, InColumns<_>>(all, FinalFinal::<_, OwnSteps>::eikonal(settings));
    }
    Ok(())
}

fn add<F: Family, How: Formulas<F>>(all: &mut Families, family: F)
where
    Driven<F, How>: OwnedFamily + 'static,
{
    all.push(Box::new(Driven::<F, How>::new(family, all.len())));
}

/// Lays out a type as another one that it converts to and from.
macro_rules! columns_like {
    ($Type:ty as $Other:ty, |$value:ident| $into:expr, $from:expr) => {
        impl Columns for $Type {
            type Four = <$Other as Columns>::Four;

            #[inline(always)]
            fn get(four: &Self::Four, row: usize) -> Self {
                $from(<$Other>::get(four, row))
            }

            #[inline(always)]
            fn set(self, four: &mut Self::Four, row: usize) {
                let $value = self;
                $into.set(four, row);
            }
        }
    };
}

columns_like!(Word as u64, |word| word.0, Word);
columns!(for Invariants { u: f64, v: f64 });
columns!(for FourMomentum { e: f64, px: f64, py: f64, pz: f64 });
columns!(for OwnSteps { heights: [f64; STEPS], edge: f64 });

// Final-final antennae. Only massless emissions are mapped in columns.
columns!(for Shared {});
columns!(<C> for final_final::Antenna<C> { s: f64, log_s: f64, spacing: f64, kind: Kind, coupling: C });
columns!(for final_final::Region { height: f64, max_pt_scale2: f64, whole_gluons: Kind });
columns!(for final_final::Point {
    invariants: Invariants,
    is_resolved: bool,
    trial_coupling: f64,
    overestimate: f64,
    emission: final_final::Density
});
columns!(for final_final::Density { colour_factor: f64, function: f64, own: f64 });
columns!(for final_final::Parents {
    momenta: [FourMomentum; 2],
    point: Invariants;
    where channel == Channel::Emission, masses == [0.0; 2]
});

/// Calls `work` in one arm for each recoil map that is worth its own code.
#[inline(always)]
#[allow(clippy::match_same_arms, reason = "each arm is compiled for its own map")]
fn with_known_recoil(recoil: Recoil, work: impl FnOnce()) {
    match recoil {
        Recoil::Ariadne => work(),
        Recoil::Antenna => work(),
        _ => work(),
    }
}

impl<C: AntennaCoupling + Columns> Vectorised for FinalFinal<Eikonal, C> {
    #[inline(always)]
    #[allow(clippy::if_same_then_else, reason = "each side is compiled for its own shower")]
    fn with_known_density(&self, work: impl FnOnce()) {
        if self.settings.kind == ShowerKind::Sector { work() } else { work() }
    }

    #[inline(always)]
    fn with_known_map(&self, work: impl FnOnce()) {
        with_known_recoil(self.settings.recoil, work);
    }
}

// The poles of the sector shower.
columns!(for poles::AllPoles { top: f64, rate: f64 });
columns!(for poles::Region {
    gluon: u64,
    along: f64,
    widest: f64,
    s: [f64; 2],
    across: f64,
    max_pt_scale2: f64
});
columns!(for poles::Point {
    gluon: u64,
    is_second: bool,
    invariants: Invariants,
    may_pass: bool,
    overestimate: f64
});

impl Vectorised for Poles {
    const CHANGED: usize = 1;

    #[inline(always)]
    fn with_known_map(&self, work: impl FnOnce()) {
        with_known_recoil(self.settings.recoil, work);
    }
}

// The NLL shower.
columns!(for Complex64 { re: f64, im: f64 });
columns_like!(nll::Spinor as [Complex64; 2], |spinor| spinor.0, nll::Spinor);
columns_like!(nll::Fractions as [f64; 2], |fractions| fractions.roots, nll::Fractions::from_roots);
columns!(for nll::Antenna { s: f64, log_s: f64, extra_width: f64, headroom: f64 });
columns!(for nll::Point { fractions: nll::Fractions, height: f64, trial_coupling: f64 });
columns!(for nll::Shape { s: f64, s_i: f64, s_j: f64 });
columns!(for nll::Parents {
    spinors: [nll::Spinor; 2],
    shape: nll::Shape,
    total: FourMomentum,
    fractions: nll::Fractions
});
columns!(for nll::Daughters {
    spinors: [nll::Spinor; 3],
    s: [f64; 2],
    scaling: [f64; 2],
    recoil: FourMomentum,
    phase: Complex64
});

impl Vectorised for Nll {}
