//! Adaptive Gauss-Kronrod quadrature.

const TOLERANCE: f64 = 1e-10;
const MAX_PANELS: usize = 200;

/// The positive nodes of the 15-point Kronrod rule, with its weights and the 7-point Gauss rule's.
const RULE: [(f64, f64, f64); 7] = [
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_22, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_55, 0.129_484_966_168_869_7),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_2, 0.0),
    (0.741_531_185_599_394_4, 0.140_653_259_715_525_9, 0.279_705_391_489_276_7),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_4, 0.381_830_050_505_118_9),
    (0.207_784_955_007_898_5, 0.204_432_940_075_298_9, 0.0),
];
const CENTRE_WEIGHTS: (f64, f64) = (0.209_482_141_084_727_8, 0.417_959_183_673_469_4);

struct Panel {
    low: f64,
    high: f64,
    integral: f64,
    error: f64,
}

impl Panel {
    /// `None` where the function has no finite value.
    fn new(function: &impl Fn(f64) -> Option<f64>, low: f64, high: f64) -> Option<Self> {
        let (centre, half) = (0.5 * (low + high), 0.5 * (high - low));
        let middle = function(centre)?;
        let (mut kronrod, mut gauss) = (CENTRE_WEIGHTS.0 * middle, CENTRE_WEIGHTS.1 * middle);
        for (node, kronrod_weight, gauss_weight) in RULE {
            let pair = function(centre - half * node)? + function(centre + half * node)?;
            kronrod += kronrod_weight * pair;
            gauss += gauss_weight * pair;
        }
        let (integral, error) = (half * kronrod, (half * (kronrod - gauss)).abs());
        integral.is_finite().then_some(Self { low, high, integral, error })
    }
}

/// The integral from `low` to `high`, or `None` if it does not converge.
pub(crate) fn integrate(function: impl Fn(f64) -> Option<f64>, low: f64, high: f64) -> Option<f64> {
    integrate_noisy(function, low, high, 0.0)
}

/// The same for a function whose values are uncertain by `noise`. Where it nearly vanishes, no
/// number of panels would reach the relative tolerance.
pub(crate) fn integrate_noisy(
    function: impl Fn(f64) -> Option<f64>,
    low: f64,
    high: f64,
    noise: f64,
) -> Option<f64> {
    let mut panels = vec![Panel::new(&function, low, high)?];
    while panels.len() < MAX_PANELS {
        let integral: f64 = panels.iter().map(|panel| panel.integral).sum();
        let error: f64 = panels.iter().map(|panel| panel.error).sum();
        if error <= (TOLERANCE * integral.abs()).max(noise * (high - low)) {
            return Some(integral);
        }
        let worst =
            (0..panels.len()).max_by(|&i, &j| panels[i].error.total_cmp(&panels[j].error))?;
        let Panel { low, high, .. } = panels.swap_remove(worst);
        let middle = 0.5 * (low + high);
        panels.extend([Panel::new(&function, low, middle)?, Panel::new(&function, middle, high)?]);
    }
    None
}
