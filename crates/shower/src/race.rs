//! The competition between antennae for the next branching.

/// The ln Q² of each antenna's pending trial, at the index of its colour end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Race {
    scales: Vec<f64>,
}

impl Race {
    pub(crate) fn clear(&mut self) {
        self.scales.clear();
    }

    /// Sets an antenna's trial scale, or takes it out of the race.
    #[inline]
    pub(crate) fn enter(&mut self, antenna: usize, scale: Option<f64>) {
        if antenna >= self.scales.len() {
            self.scales.resize(antenna + 1, f64::NEG_INFINITY);
        }
        self.scales[antenna] = scale.unwrap_or(f64::NEG_INFINITY);
    }

    /// The antenna with the highest trial scale, and that scale.
    #[inline]
    pub(crate) fn winner(&self) -> Option<(usize, f64)> {
        let mut best = (0, f64::NEG_INFINITY);
        for (antenna, &scale) in self.scales.iter().enumerate() {
            if scale > best.1 {
                best = (antenna, scale);
            }
        }
        best.1.is_finite().then_some(best)
    }
}
