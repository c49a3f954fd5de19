//! The mean and spread of Monte Carlo weights.

#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Moments {
    pub(super) fn with(self, values: impl Iterator<Item = f64>) -> Self {
        values.fold(self, |so_far, x| Self {
            count: so_far.count + 1.0,
            sum: so_far.sum + x,
            squares: so_far.squares + x * x,
        })
    }

    pub(super) fn mean(self) -> f64 {
        self.sum / self.count
    }

    pub(super) fn relative_variance(self) -> f64 {
        (self.count * self.squares / (self.sum * self.sum) - 1.0).max(0.0)
    }

    pub(super) fn relative_error(self) -> f64 {
        (self.relative_variance() / (self.count - 1.0).max(1.0)).sqrt()
    }
}
