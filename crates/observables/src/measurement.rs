use crate::Observable;

/// The observables of one event.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measurement {
    values: [f64; Observable::COUNT],
    /// A bit for each value that is set. Options would double what each event copies.
    present: u32,
    /// The y_cut below which the event has more than 2, 3, 4 and 5 jets.
    pub(crate) jet_thresholds: [f64; 4],
}

impl Measurement {
    /// The value, unless it was not asked for or the event has too few particles for it.
    #[inline]
    pub fn value(&self, observable: Observable) -> Option<f64> {
        (self.present & 1 << observable as u32 != 0).then_some(self.values[observable as usize])
    }

    /// The place in [`JetRates::JETS`](crate::JetRates::JETS) of its number of Durham jets at this
    /// y_cut.
    #[inline]
    pub fn jet_class(&self, y_cut: f64) -> usize {
        self.jet_thresholds.iter().filter(|&&y| y_cut < y).count()
    }

    #[inline]
    pub(crate) fn set(&mut self, observable: Observable, value: f64) {
        self.values[observable as usize] = value;
        self.present |= 1 << observable as u32;
    }
}
