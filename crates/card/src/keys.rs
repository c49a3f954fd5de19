//! Every key of a card, with its type, default, range and comment.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use matching::{MAX_EXTRA_PARTONS, MAX_MERGED_PARTONS, PowhegDecays, Term};
use phasespace::{Recoil, Variable};
use shower::{ColouredResonances, InitialRecoil, Method, Restart, Scale, ShowerKind};

use crate::declare::declare;
use crate::words::{
    MatchingMethod, Measured, MergingMethod, PhotonsFrom, ProcessKind, RegulatorKind, StartAt,
};

const ENERGY: RangeInclusive<f64> = 1e-6..=1e9;
const MASS: RangeInclusive<f64> = 0.0..=1e9;
const FACTOR: RangeInclusive<f64> = 1e-6..=1e6;
const FINITE: RangeInclusive<f64> = -1000.0..=1000.0;

// Defaults are written in TOML. A key with `like` has none here, and is printed as a comment with
// that example. So are all whose default follows other keys, which `following.rs` gives.
declare! {
    /// The hard events.
    [process] Process {
        /// a decay, a collision, or the events of a file
        kind: ProcessKind = "h-gg";
        /// GeV; left out, it is 120 for h-gg, 91.1876 for ee-qq and 13000 for pp
        energy: f64, like 120.0, in ENERGY;
        /// ee-qq, pp-z, pp-w: the quarks that couple to the boson
        flavours: Vec<usize> = [1, 2, 3, 4, 5], in 1..=5;
        /// of the leptons, in GeV; left out, it is this for pp-z and [55, 105] for pp-w
        mass_range: [f64; 2], like [66.0, 116.0], in ENERGY;
        /// lhe: plain or gzip, a list of such files, or "-" for standard input
        file: Vec<PathBuf>, like "events.lhe.gz";
        /// lhe, pp: where the shower starts; `<scales>` overrides SCALUP
        start: StartAt = "auto";
        /// what POWHEG has radiated in decays; left out, the header says
        powheg_decays: Option<PowhegDecays>, like "each";
        /// lhe: incoming partons do not radiate
        final_state_only: bool = false;
        /// lhe: unusable events that may be skipped
        max_bad_events: u64 = 0, in 0..=1_000_000_000_000_000;
    }

    /// The couplings of the photon, the Z and the W.
    [electroweak] Electroweak {
        /// 1/α
        alpha_inverse: f64 = 127.93, in 1.0..=1e6;
        /// GeV
        z_mass: f64 = 91.188, in ENERGY;
        /// GeV
        z_width: f64 = 2.4955, in ENERGY;
        /// GeV
        w_mass: f64 = 80.369, in ENERGY;
        /// GeV
        w_width: f64 = 2.085, in ENERGY;
        /// sin² of the weak mixing angle
        sin2_theta_w: f64 = 0.23129, in 0.001..=0.999;
    }

    /// The parton densities of proton beams.
    [pdf] Pdf {
        /// a toy; or mstw2008lo (Martin, Stirling, Thorne, Watt), a folder, an LHAPDF name or number
        set: String = "les-houches";
        /// of that set
        member: usize = 0, in 0..=9999;
        /// the factorisation scale, over the boson's mass and over a branching's p⊥
        factor: f64 = 1.0, in FACTOR;
    }

    /// The evolution.
    [shower] Shower {
        /// which shower, with the global one for a system that it cannot take
        kind: ShowerKind = "global";
        /// the evolution variable
        ordering: Variable = "pt";
        /// the map of emissions
        recoil: Recoil = "ariadne";
        /// left out, it is history, but markov for additive matching.tree > 1
        restart: Restart, like "history";
        /// flavours in g → qq̄; left out, it is 5, but 0 for h-gg without nll
        split_flavours: usize, like 0, in 0..=5;
        /// for nll: the azimuths of branchings follow the spins of final gluons
        spin_correlations: bool = true;
        /// flavours that incoming partons convert from and into
        initial_flavours: usize = 5, in 0..=5;
        /// the map between an incoming and a final parton
        initial_recoil: InitialRecoil = "global";
        /// two ways to the same distributions
        method: Method = "overestimate";
        /// where tops and other heavy coloured particles radiate
        coloured_resonances: ColouredResonances = "all";
        /// the final particles that radiate photons; all adds quarks and W bosons
        photons: PhotonsFrom = "none";
        /// those photons split into fermions, and α runs
        photon_splitting: bool = true;
    }

    /// Where the evolution ends.
    [cutoff] Cutoff {
        /// what is cut
        variable: Variable = "pt";
        /// GeV; for pt, Q is twice the transverse momentum
        q: f64 = 1.0, in ENERGY;
        /// GeV; the transverse momentum down to which leptons radiate photons
        leptons: f64 = 1e-6, in 1e-9..=1e9;
    }

    /// The strong coupling.
    [coupling] Coupling {
        /// 0 | 1 | 2; left out, it is 1, but 2 for nll
        loops: usize, like 1, in 0..=2;
        /// at the Z mass, or the fixed value
        alpha_s: f64 = 0.118, in 1e-12..=1.0;
        /// what μ follows
        scale: Scale = "evolution";
        /// μ² = (factor · scale)² + freeze²
        factor: f64 = 0.5, in FACTOR;
        /// GeV
        freeze: f64 = 0.0, in MASS;
        /// the cap on αs
        max: f64 = 2.0, in 1e-12..=10.0;
        /// multiply αs by 1 + K αs/(2π); left out, it is true only for nll
        cmw: bool, like false;
    }

    /// Finite terms Σ cij uⁱ vʲ, with u = y_ar and v = y_rb.
    [antenna] Antenna {
        /// Two gluons.
        [gg] antenna::FiniteTerms {
            /// 8/3 makes H → ggg exact
            c00: f64 = 2.6666666666666665, in FINITE;
            /// u
            c10: f64 = 0.0, in FINITE;
            /// v
            c01: f64 = 0.0, in FINITE;
            /// u²
            c20: f64 = 0.0, in FINITE;
            /// uv
            c11: f64 = 0.0, in FINITE;
            /// v²
            c02: f64 = 0.0, in FINITE;
        }
        /// A quark or antiquark a, and a gluon b.
        [qg] antenna::FiniteTerms {
            /// the constant
            c00: f64 = 2.5, in FINITE;
            /// u
            c10: f64 = 0.0, in FINITE;
            /// v
            c01: f64 = -0.5, in FINITE;
            /// u²
            c20: f64 = 0.0, in FINITE;
            /// uv
            c11: f64 = 0.0, in FINITE;
            /// v²
            c02: f64 = 0.0, in FINITE;
        }
        /// A quark and an antiquark.
        [qq] antenna::FiniteTerms {
            /// 0 makes Z → qgq̄ exact
            c00: f64 = 0.0, in FINITE;
            /// u
            c10: f64 = 0.0, in FINITE;
            /// v
            c01: f64 = 0.0, in FINITE;
            /// u²
            c20: f64 = 0.0, in FINITE;
            /// uv
            c11: f64 = 0.0, in FINITE;
            /// v²
            c02: f64 = 0.0, in FINITE;
        }
        /// Two incoming partons. Here and below, the terms F make f (1 + u v F/2) of f.
        [ii] antenna::FiniteTerms {
            /// at least −2 if it stands alone
            c00: f64 = 0.0, in FINITE;
            /// u
            c10: f64 = 0.0, in FINITE;
            /// v
            c01: f64 = 0.0, in FINITE;
            /// u²
            c20: f64 = 0.0, in FINITE;
            /// uv
            c11: f64 = 0.0, in FINITE;
            /// v²
            c02: f64 = 0.0, in FINITE;
        }
        /// An incoming parton a, and a final one b.
        [r#if] antenna::FiniteTerms {
            /// at least −2 if it stands alone
            c00: f64 = 0.0, in FINITE;
            /// u
            c10: f64 = 0.0, in FINITE;
            /// v
            c01: f64 = 0.0, in FINITE;
            /// u²
            c20: f64 = 0.0, in FINITE;
            /// uv
            c11: f64 = 0.0, in FINITE;
            /// v²
            c02: f64 = 0.0, in FINITE;
        }
        /// A coloured resonance a, and its decay product b.
        [rf] antenna::FiniteTerms {
            /// at least −2 if it stands alone
            c00: f64 = 0.0, in FINITE;
            /// u
            c10: f64 = 0.0, in FINITE;
            /// v
            c01: f64 = 0.0, in FINITE;
            /// u²
            c20: f64 = 0.0, in FINITE;
            /// uv
            c11: f64 = 0.0, in FINITE;
            /// v²
            c02: f64 = 0.0, in FINITE;
        }
    }

    /// Quarks from the process and from gluons, and the Higgs boson.
    [masses] Masses {
        /// GeV
        charm: f64 = 0.0, in MASS;
        /// GeV
        bottom: f64 = 0.0, in MASS;
        /// pp-h: GeV
        higgs: f64 = 125.0, in ENERGY;
    }

    /// Matrix elements beyond the Born one.
    [matching] Matching {
        /// left out, it is additive only for the global shower of h-gg and ee-qq
        method: MatchingMethod, like "additive";
        /// extra partons matched at tree level, up to 3; left out, 0 or what terms needs
        tree: usize, like 1, in 0..=MAX_EXTRA_PARTONS;
        /// the first gluon is exact in the two-body decays of events from elsewhere
        decays: bool = true;
        /// add the one-loop term; left out, only if terms has it
        r#loop: bool, like true;
        /// ee-qq: extra partons matched at one loop, 0 or 1
        loop_partons: usize = 0, in 0..=1;
        /// μ of the matching terms and of pp-h, over the energy or mass
        factor: f64 = 1.0, in FACTOR;
        /// from the second extra parton on
        regulator: RegulatorKind = "cut";
        /// GeV, in type I; left out, it is a tenth of the energy
        cut: f64, like 12.0, in 1e-9..=1e9;
        /// additive: only these, of born, virtual, real-1, real-2, real-3
        terms: Vec<Term>, like ["real-1"];
    }

    /// Files of one process with different numbers of partons.
    [merging] Merging {
        /// how they become one sample
        method: MergingMethod = "none";
        /// GeV; left out, it is the files' ktdurham, or 1.5 xqcut
        scale: Option<f64>, like 20.0, in ENERGY;
        /// the most extra partons, up to 6; left out, the most in the files
        partons: Option<usize>, like 2, in 0..=MAX_MERGED_PARTONS;
        /// GeV, where a hadron collision's Born state starts; left out, from that state
        born_scale: Option<f64>, like 91.188, in ENERGY;
        /// the D of the k⊥ distance; left out, the files' dparameter, or 1 for MLM
        radius: Option<f64>, like 0.4, in 1e-3..=1e3;
        /// the weights have MadGraph's factors for MLM; left out, the header says
        mlm: Option<bool>, like false;
    }

    /// What is measured.
    [analysis] Analysis {
        /// left out: all that suit the process
        observables: Vec<Measured>, like [];
        /// of the jet rates; left out: 22 values from 1e-4 to 0.3
        y_cuts: Vec<f64>, like [0.02, 0.04], in 1e-15..=1.0;
    }
}
