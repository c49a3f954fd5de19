//! Integrates a smooth density of two variables, and draws points from it with equal weights.

use rand::{Rng, RngExt};

/// The cells across the second variable, which goes from −1 to 1.
const COLUMNS: usize = 64;
const WIDTH: f64 = 2.0 / COLUMNS as f64;
/// A cell's overestimate divided by the largest value seen in it.
const HEADROOM: f64 = 1.05;

/// The nodes and weights of Simpson's rule and of Gauss's with two points. Their errors are as 3
/// to −2, so the leading one cancels in a weighted mean.
const SIMPSON: [(f64, f64); 3] = [(0.0, 1.0 / 6.0), (0.5, 2.0 / 3.0), (1.0, 1.0 / 6.0)];
const GAUSS: [(f64, f64); 2] = [(0.211_324_865_405_187_1, 0.5), (0.788_675_134_594_812_9, 0.5)];

/// Rectangles, each with a constant overestimate of the density.
pub(super) struct Cells {
    edges: Vec<f64>,
    overestimates: Vec<f64>,
    /// The volume under the overestimates of each cell and those before it.
    cumulative: Vec<f64>,
    pub(super) integral: f64,
    /// Relative to the integral.
    pub(super) error: f64,
}

impl Cells {
    /// The cells between these edges of the first variable. For a value of that, `density` gives a
    /// function of the second, which is never negative.
    pub(super) fn new<F: Fn(f64) -> f64>(edges: Vec<f64>, density: impl Fn(f64) -> F) -> Self {
        let (mut overestimates, mut cumulative) = (Vec::new(), Vec::new());
        let (mut integrals, mut volume) = ([0.0; 2], 0.0);
        for row in edges.windows(2) {
            let (area, mut largest) = ((row[1] - row[0]) * WIDTH, [0.0_f64; COLUMNS]);
            for (integral, rule) in integrals.iter_mut().zip([&SIMPSON[..], &GAUSS]) {
                for &(along, row_weight) in rule {
                    let density = density(row[0] + along * (row[1] - row[0]));
                    for (column, largest) in largest.iter_mut().enumerate() {
                        for &(across, weight) in rule {
                            let value = density(second_variable(column, across));
                            *integral += area * row_weight * weight * value;
                            *largest = largest.max(value);
                        }
                    }
                }
            }
            for overestimate in largest.map(|largest| HEADROOM * largest) {
                volume += area * overestimate;
                overestimates.push(overestimate);
                cumulative.push(volume);
            }
        }
        let [simpson, gauss] = integrals;
        let integral = 0.4 * simpson + 0.6 * gauss;
        Self {
            edges,
            overestimates,
            cumulative,
            integral,
            error: (simpson - gauss).abs() / integral,
        }
    }

    /// Draws trial points until one is accepted. At a point, `density` gives its value and a `T` with
    /// whatever else it has worked out. The result is the accepted point's `T`, and a weight that
    /// is 1 unless the overestimate was too low.
    #[inline]
    pub(super) fn draw<T>(
        &self,
        density: impl Fn(f64, f64) -> (f64, T),
        rng: &mut impl Rng,
    ) -> (T, f64) {
        let (volume, others) = self.cumulative.split_last().unwrap_or((&0.0, &[]));
        loop {
            let drawn = volume * rng.random::<f64>();
            let cell = others.partition_point(|&below| below <= drawn);
            let (low, high) = (self.edges[cell / COLUMNS], self.edges[cell / COLUMNS + 1]);
            let first = low + (high - low) * rng.random::<f64>();
            let (value, point) = density(first, second_variable(cell % COLUMNS, rng.random()));
            let ratio = value / self.overestimates[cell];
            if rng.random::<f64>() < ratio {
                return (point, ratio.max(1.0));
            }
        }
    }
}

#[inline]
fn second_variable(column: usize, across: f64) -> f64 {
    (column as f64 + across) * WIDTH - 1.0
}

#[test]
fn a_peak_that_the_overestimates_miss_is_kept_as_a_weight() {
    use rand::SeedableRng;
    let is_in_peak = |a: f64| (0.05..0.15).contains(&a);
    let density = |a| if is_in_peak(a) { 9.0 } else { 1.0 };
    let cells = Cells::new(vec![0.0, 1.0], |a| move |_| density(a));
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut sums = [0.0; 2];
    for _ in 0..100_000 {
        let (a, weight) = cells.draw(|a, _| (density(a), a), &mut rng);
        sums[usize::from(is_in_peak(a))] += weight;
    }
    assert!((sums[1] / sums[0] - 1.0).abs() < 0.04, "{sums:?}");
}
