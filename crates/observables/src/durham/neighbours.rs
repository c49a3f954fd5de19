//! The clustering of many jets.
//!
//! In the closest pair, the harder jet is the softer one's nearest neighbour in angle. Keeping each
//! jet's neighbour therefore makes the whole clustering quadratic.

use kinematics::FourMomentum;

#[derive(Clone, Copy, Debug)]
struct Jet {
    momentum: FourMomentum,
    direction: FourMomentum,
    neighbour: usize,
    /// 2 (1 − cos θ) to that neighbour.
    separation: f64,
}

impl Jet {
    fn new(momentum: FourMomentum) -> Self {
        let direction = momentum * (1.0 / momentum.spatial_norm().max(f64::MIN_POSITIVE));
        Self { momentum, direction, neighbour: 0, separation: f64::INFINITY }
    }

    #[inline]
    fn separation_from(&self, other: &Self) -> f64 {
        let chord = self.direction - other.direction;
        chord.spatial_dot(chord)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Neighbours {
    jets: Vec<Jet>,
}

impl Neighbours {
    /// Clusters the `momenta` until only `wanted` are left.
    pub(super) fn cluster(
        &mut self,
        momenta: &mut Vec<FourMomentum>,
        wanted: usize,
        mut merged: impl FnMut(usize, f64),
    ) {
        self.jets.clear();
        self.jets.extend(momenta.drain(..).map(Jet::new));
        (0..self.jets.len()).for_each(|jet| self.find_neighbour(jet));

        while self.jets.len() > wanted {
            let (softer, distance) =
                smallest(self.jets.iter().map(|jet| jet.momentum.e.powi(2) * jet.separation));
            let harder = self.jets[softer].neighbour;
            let (kept, gone) = (softer.min(harder), softer.max(harder));
            self.jets[kept] = Jet::new(self.jets[kept].momentum + self.jets[gone].momentum);
            self.jets.swap_remove(gone);
            merged(self.jets.len(), distance);

            let (moved, new) = (self.jets.len(), self.jets[kept]);
            for index in 0..self.jets.len() {
                let jet = &mut self.jets[index];
                let separation = jet.separation_from(&new);
                if index == kept || jet.neighbour == kept || jet.neighbour == gone {
                    self.find_neighbour(index);
                } else if separation < jet.separation {
                    (jet.neighbour, jet.separation) = (kept, separation);
                } else if jet.neighbour == moved {
                    jet.neighbour = gone;
                }
            }
        }
        momenta.extend(self.jets.iter().map(|jet| jet.momentum));
    }

    fn find_neighbour(&mut self, index: usize) {
        let jet = self.jets[index];
        let separation = |(other, its): (usize, &Jet)| {
            if other == index { f64::INFINITY } else { jet.separation_from(its) }
        };
        let (neighbour, separation) = smallest(self.jets.iter().enumerate().map(separation));
        self.jets[index] = Jet { neighbour, separation, ..jet };
    }
}

/// The index of the smallest value, and that value.
#[inline]
fn smallest(values: impl Iterator<Item = f64>) -> (usize, f64) {
    values
        .enumerate()
        .fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
}
