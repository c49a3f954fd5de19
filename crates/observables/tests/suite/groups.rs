//! An event and its counter-events are one entry.

use observables::{Histogram, Weights};

#[test]
fn errors_are_those_of_whole_groups() {
    let groups = [[(0.1, 3.0), (0.2, -2.0)], [(0.4, 5.0), (0.6, -4.0)], [(0.9, 1.0), (-1.0, 2.0)]];
    let mut histogram = Histogram::new(0.0, 1.0, 2).unwrap();
    let (mut totals, mut moments) = (Weights::default(), Vec::new());
    for group in groups {
        histogram.fill_group(&group);
        let [total, moment] = [0, 1].map(|n| group.iter().map(|(x, w)| w * f64::powi(*x, n)).sum());
        totals.fill(total);
        moments.push((total, moment));
    }
    let sums: Vec<_> = histogram.bins().iter().map(|bin| (bin.sumw(), bin.sumw2())).collect();
    assert_eq!(sums, [(6.0, 26.0), (-3.0, 17.0)]);

    let mean = moments.iter().map(|(_, moment)| moment).sum::<f64>() / totals.sumw();
    let spread: f64 = moments.iter().map(|(total, moment)| (moment - mean * total).powi(2)).sum();
    let found = histogram.mean().unwrap();
    assert!((found.value - mean).abs() < 1e-14);
    assert!((found.error - spread.sqrt() / totals.sumw()).abs() < 1e-14);
}
