//! The built-in fit: MSTW 2008 at leading order.
//!
//! The parameters are those of A. D. Martin, W. J. Stirling, R. S. Thorne and G. Watt,
//! arXiv:0901.0002. The evolution is ours.

use std::sync::{Arc, LazyLock};

use num_complex::Complex64;

use crate::evolution::{Moments, Stage};
use crate::info::Info;
use crate::mellin::moment_of_real_powers;
use crate::set::Pdf;
use crate::tabulation::{Input, Q_MAX, fractions, tabulate};

pub(crate) const NAME: &str = "mstw2008lo";
/// LHAPDF has the fit twice, as the central member of `MSTW2008lo68cl` and of `MSTW2008lo90cl`.
pub(crate) const LHAPDF_IDS: [u32; 2] = [21_000, 21_050];
const MASSES: [f64; 6] = [0.0, 0.0, 0.0, 1.4, 4.75, f64::INFINITY];
const FIRST_STAGE: Stage = Stage { flavours: 3, start: 1.0, end: MASSES[3], alpha_s: 0.681_83 };
/// The authors' grid ends here too. Further down, the gluon's steep rise rests on no data.
const X_MIN: f64 = 1e-6;
const GLUON_POWER: f64 = -0.836_57;
const INPUT: Input = Input { moments, rightmost_pole: 1.0 - GLUON_POWER };

impl Pdf {
    /// The built-in set `mstw2008lo`: the leading-order fit of Martin, Stirling, Thorne and Watt
    /// (arXiv:0901.0002). The first call works it out.
    ///
    /// It is their proton at Q = 1 GeV, evolved here with αs(1 GeV) = 0.68183, with c and b entering
    /// at 1.4 and 4.75 GeV, and without t. It is frozen below x = 10⁻⁶.
    pub fn mstw2008lo() -> Arc<Self> {
        static SET: LazyLock<Arc<Pdf>> = LazyLock::new(|| {
            let second_stage = FIRST_STAGE.next(MASSES[4]);
            let stages = [FIRST_STAGE, second_stage, second_stage.next(Q_MAX)];
            let set_index = Some(LHAPDF_IDS[0]);
            let info = Info { masses: MASSES.map(Some), set_index, ..Info::default() };
            let tables = tabulate(INPUT, &stages, &fractions(X_MIN));
            Arc::new(Pdf::from_tables(NAME, 0, info, &tables).into_built_in(1))
        });
        Arc::clone(&SET)
    }
}

fn moments(n: Complex64) -> Moments {
    // Of x f = xᵃ (1 − x)ᵇ (1 + Σ c xᵖ), with the pairs (c, p).
    let shape = |a: f64, b: f64, terms: &[(f64, f64)]| -> Complex64 {
        let terms = [(1.0, 0.0)].iter().chain(terms);
        terms.map(|(c, p)| c * moment_of_real_powers(n, a + p, b)).sum()
    };
    let sea_shape = |b| shape(-0.162_76, b, &[(-2.9012, 0.5), (16.865, 1.0)]);

    let gluon = 0.001_221_6 * shape(GLUON_POWER, 2.3882, &[(-38.997, 0.5), (1445.5, 1.0)]);
    let up_valence = 1.4335 * shape(0.452_32, 3.0409, &[(-2.3737, 0.5), (8.9924, 1.0)]);
    let down_valence = 5.0903 * shape(0.719_78, 5.1244, &[(-4.3654, 0.5), (7.4730, 1.0)]);
    // 2ū + 2d̄ + s + s̄, and d̄ − ū.
    let sea = 0.599_64 * sea_shape(8.8801);
    let sea_asymmetry = 8.9413 * shape(1.8760, 10.8801, &[(8.4703, 1.0), (-36.507, 2.0)]);
    // s + s̄, and s − s̄.
    let strange = 0.103_02 * sea_shape(13.242);
    let strange_asymmetry = -0.011_523 * shape(0.2, 10.285, &[(-1.0 / 0.017_414, 1.0)]);

    let pair = |sum: Complex64, difference| [(sum + difference) / 2.0, (sum - difference) / 2.0];
    let [anti_down, anti_up] = pair((sea - strange) / 2.0, sea_asymmetry);
    let mut quarks = [[Complex64::ZERO; 2]; 6];
    quarks[0] = [down_valence + anti_down, anti_down];
    quarks[1] = [up_valence + anti_up, anti_up];
    quarks[2] = pair(strange, strange_asymmetry);
    Moments { gluon, quarks }
}

/// The published parameters have five digits.
#[test]
fn the_parameters_obey_the_sum_rules() {
    let Moments { gluon, quarks } = moments(2.0.into());
    let momentum = gluon + quarks.as_flattened().iter().sum::<Complex64>();
    let [down, up, strange, ..] = moments(1.0.into()).quarks.map(|[quark, anti]| quark - anti);
    for sum in [momentum, down, up / 2.0, 1.0 + strange] {
        assert!((sum - 1.0).norm() < 1e-4, "{sum}");
    }
}

#[test]
fn the_coupling_has_the_published_value_at_the_z_mass() {
    let alpha_s = FIRST_STAGE.next(MASSES[4]).next(91.1876).next(Q_MAX).alpha_s;
    assert!((alpha_s - 0.139_39).abs() < 5e-6, "{alpha_s}");
}
