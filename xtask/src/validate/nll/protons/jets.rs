//! Anti-k_t jets with R = 1, at rapidities where E − |pz| is far below the rounding of E.

use std::f64::consts::PI;

use kinematics::FourMomentum;

/// E − |pz| of a massless parton.
pub(super) fn small_component(p: FourMomentum) -> f64 {
    (p.px * p.px + p.py * p.py) / (p.e + p.pz.abs())
}

#[derive(Clone, Copy, Default)]
pub(super) struct Jet {
    /// E + pz, E − pz, px and py.
    sums: [f64; 4],
    pub(super) pt: f64,
    rapidity: f64,
    azimuth: f64,
}

impl Jet {
    fn new(sums @ [plus, minus, px, py]: [f64; 4]) -> Self {
        Self {
            sums,
            pt: (px * px + py * py).sqrt(),
            rapidity: 0.5 * (plus / minus).ln(),
            azimuth: py.atan2(px),
        }
    }

    /// From 0 to π.
    pub(super) fn azimuth_to(&self, other: &Self) -> f64 {
        PI - (PI - (self.azimuth - other.azimuth).abs()).abs()
    }

    fn separation2(&self, other: &Self) -> f64 {
        (self.rapidity - other.rapidity).powi(2) + self.azimuth_to(other).powi(2)
    }
}

/// The two hardest jets of some massless partons.
pub(super) fn two_hardest(partons: impl Iterator<Item = FourMomentum>) -> [Jet; 2] {
    let jet = |p: FourMomentum| {
        let (large, small) = (p.e + p.pz.abs(), small_component(p));
        Jet::new(if p.pz > 0.0 { [large, small, p.px, p.py] } else { [small, large, p.px, p.py] })
    };
    let mut all: Vec<Jet> = partons.map(jet).collect();
    all.sort_unstable_by(|a, b| a.rapidity.total_cmp(&b.rapidity));
    let (mut group, mut jets) = (Vec::new(), vec![Jet::default(); 2]);
    // No jet reaches across a gap of R.
    for near in all.chunk_by(|a, b| b.rapidity - a.rapidity < 1.0) {
        group.extend_from_slice(near);
        cluster(&mut group, &mut jets);
    }
    jets.sort_unstable_by(|a, b| b.pt.total_cmp(&a.pt));
    [jets[0], jets[1]]
}

/// Empties a group into its jets.
fn cluster(group: &mut Vec<Jet>, jets: &mut Vec<Jet>) {
    while !group.is_empty() {
        // A jet's distance from itself stands for that from the beam.
        let mut closest = (f64::INFINITY, 0, 0);
        for (i, a) in group.iter().enumerate() {
            for (j, b) in group.iter().enumerate().skip(i) {
                let distance = if i == j { 1.0 } else { a.separation2(b) } / a.pt.max(b.pt).powi(2);
                if distance < closest.0 {
                    closest = (distance, i, j);
                }
            }
        }
        let (_, i, j) = closest;
        let gone = group.swap_remove(j);
        if i == j {
            jets.push(gone);
        } else {
            group[i] = Jet::new(std::array::from_fn(|part| group[i].sums[part] + gone.sums[part]));
        }
    }
}

#[test]
fn soft_partons_join_the_hard_one_within_its_radius_at_any_rapidity() {
    let parton = |pt: f64, y: f64, phi: f64| {
        FourMomentum::new(y.cosh(), phi.cos(), phi.sin(), y.sinh()) * (1e-60 * pt)
    };
    let partons = [
        parton(1.0, 100.0, 3.0),
        parton(0.1, 100.9, 3.0),
        parton(0.2, 101.4, 3.0),
        parton(0.15, -90.0, -3.0),
    ];
    let [first, second] = two_hardest(partons.into_iter());
    assert!((first.pt * 1e60 - 1.1).abs() < 1e-12 && (second.pt * 1e60 - 0.2).abs() < 1e-12);
}
