//! The cutoff's edge and the sampler's density against scans of the triangle.

use phasespace::{Cutoff, EvolutionVariable, Invariants, PointSampler, Variable};

#[test]
fn the_edge_is_the_softest_resolved_branching() {
    let (s, steps) = (100.0, 2000);
    let grid = |i: usize| (i as f64 + 0.5) / steps as f64;
    let points = (0..steps * steps).map(|i| Invariants::new(grid(i / steps), grid(i % steps)));
    for ordering in [Variable::Pt, Variable::Mass] {
        for cutoff in [Variable::Pt, Variable::Mass].map(|variable| Cutoff::new(variable, 6.0)) {
            let resolved = points.clone().filter(|&p| p.w() > 0.0 && cutoff.resolves(s, p));
            let softest = resolved.map(|p| s * ordering.y(p)).fold(f64::INFINITY, f64::min);
            let ratio = softest / cutoff.edge(ordering, s);
            assert!((1.0..1.01).contains(&ratio), "{ordering:?}, {cutoff:?}: {ratio}");
        }
    }
}

#[test]
fn adapting_keeps_the_integral_and_narrows_the_weights() {
    let mut sampler = PointSampler::new(1e-3);
    let mut mean_and_variance = || {
        let (count, mut sum, mut squares) = (200_000, 0.0, 0.0);
        for i in 1..=count {
            let point =
                sampler.sample([2.0, 3.0, 5.0].map(|x: f64| (f64::from(i) * x.sqrt()).fract()));
            let weight = point.u * point.v / sampler.density(point);
            sampler.record(point, weight);
            (sum, squares) = (sum + weight, squares + weight * weight);
        }
        sampler.adapt();
        let mean = sum / f64::from(count);
        (mean, squares / f64::from(count) - mean * mean)
    };
    let (before, after) = (mean_and_variance(), mean_and_variance());
    assert!((24.0 * before.0 - 1.0).abs() < 0.005 && (24.0 * after.0 - 1.0).abs() < 0.005);
    assert!(after.1 < 0.1 * before.1);
}
