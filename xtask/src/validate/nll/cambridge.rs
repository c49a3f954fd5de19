//! The Cambridge clustering of an event into two jets, free of cancellations at small angles.

use kinematics::FourMomentum;

/// p⃗ × q⃗.
#[inline]
pub(super) fn cross(p: FourMomentum, q: FourMomentum) -> [f64; 3] {
    [p.py * q.pz - p.pz * q.py, p.pz * q.px - p.px * q.pz, p.px * q.py - p.py * q.px]
}

#[inline]
pub(super) fn cross_squared(p: FourMomentum, q: FourMomentum) -> f64 {
    cross(p, q).iter().map(|part| part * part).sum()
}

#[derive(Clone, Copy)]
pub(super) struct Jet<T> {
    pub(super) momentum: FourMomentum,
    pub(super) direction: FourMomentum,
    /// What the caller keeps about it.
    pub(super) notes: T,
    /// Its nearest neighbour when it last looked, and 1 − cos θ to that.
    nearest: (usize, f64),
}

impl<T> Jet<T> {
    fn new(momentum: FourMomentum, notes: T) -> Self {
        let direction = momentum * momentum.spatial_norm().recip();
        Self { momentum, direction, notes, nearest: (0, 0.0) }
    }

    pub(super) fn kt_from(&self, other: &Self) -> f64 {
        self.momentum.e * cross_squared(self.direction, other.direction).sqrt()
    }
}

fn look_around<T>(jets: &mut [Jet<T>], index: usize) {
    let (own, mut nearest) = (jets[index].direction, (0, f64::INFINITY));
    for (other, Jet { direction, .. }) in jets.iter().enumerate() {
        let cos = own.spatial_dot(*direction);
        let separation =
            if cos > 0.0 { cross_squared(own, *direction) / (1.0 + cos) } else { 1.0 - cos };
        if other != index && separation < nearest.1 {
            nearest = (other, separation);
        }
    }
    jets[index].nearest = nearest;
}

/// Merges the smallest angle until two jets are left, and gives their notes. `merge` gets the harder and
/// the softer jet and their 1 − cos θ, and gives the notes of their sum.
pub(super) fn cluster<T: Copy>(
    partons: impl Iterator<Item = (FourMomentum, T)>,
    mut merge: impl FnMut(&Jet<T>, &Jet<T>, f64) -> T,
) -> [T; 2] {
    let mut jets: Vec<_> = partons.map(|(momentum, notes)| Jet::new(momentum, notes)).collect();
    (0..jets.len()).for_each(|index| look_around(&mut jets, index));
    while jets.len() > 2 {
        let closer = |a: usize, b: usize| if jets[b].nearest.1 < jets[a].nearest.1 { b } else { a };
        let first = (1..jets.len()).fold(0, closer);
        let (second, separation) = jets[first].nearest;
        let [a, b] = [&jets[first], &jets[second]];
        let [hard, soft] = if a.momentum.e > b.momentum.e { [a, b] } else { [b, a] };
        let (kept, gone) = (first.min(second), first.max(second));
        jets[kept] = Jet::new(a.momentum + b.momentum, merge(hard, soft, separation));
        jets.swap_remove(gone);
        for index in 0..jets.len() {
            let neighbour = jets[index].nearest.0;
            if index == kept || neighbour == kept || neighbour == gone {
                look_around(&mut jets, index);
            } else if neighbour == jets.len() {
                jets[index].nearest.0 = gone;
            }
        }
    }
    [jets[0].notes, jets[1].notes]
}
