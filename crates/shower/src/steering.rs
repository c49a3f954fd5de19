//! What a correction and a veto on the momenta do to the chain. Scales are ln Q².

use phasespace::Azimuth;
use rand::Rng;

use crate::accept::{Odds, Weights};
use crate::correction::{Correction, Direct};
use crate::family::{Family, State};
use crate::random::azimuth;
use crate::{Configuration, ShowerError};

/// The memory for what a trial would lead to, and for a correction's factors.
#[derive(Clone, Debug, Default)]
pub(crate) struct Preview {
    after: Configuration,
    factors: Vec<f64>,
}

/// A correction during the evolution of one decay or hard process.
pub(crate) struct Steering<'a, C: ?Sized> {
    correction: &'a mut C,
    preview: &'a mut Preview,
    /// The widening that the trials need without it.
    plain_widening: f64,
    /// The scales between which it acts on the next branching.
    span: Option<[f64; 2]>,
}

impl<'a, C: Correction + ?Sized> Steering<'a, C> {
    #[inline(always)]
    pub(crate) fn new(correction: &'a mut C, preview: &'a mut Preview, state: &State) -> Self {
        Self { correction, preview, plain_widening: state.widening, span: None }
    }

    /// Whether the correction acts on the next branching.
    #[inline(always)]
    pub(crate) fn acts(&self) -> bool {
        self.span.is_some()
    }

    /// Asks the correction about a configuration that evolves from `scale`, and sets the widening.
    #[inline(always)]
    pub(crate) fn prepare(&mut self, state: &mut State, scale: f64) {
        let reach = self.correction.reach(&state.configuration);
        let reach = reach.map(|reach| (reach.widening.max(1.0), reach.floor2.ln()));
        let reach = reach.filter(|&(_, floor)| floor < scale);
        self.span = reach.map(|(_, floor)| [scale, floor]);
        state.is_corrected = reach.is_some();
        state.widening = self.plain_widening * reach.map_or(1.0, |(widening, _)| widening);
    }

    /// Accepts a trial at `scale` and gives its azimuth, or rejects it.
    #[inline(always)]
    pub(crate) fn decide<F: Family>(
        &mut self,
        family: &mut F,
        state: &mut State,
        weights: &mut Weights,
        (trial, odds, scale): (&F::Trial, &Odds, f64),
        rng: &mut impl Rng,
    ) -> Result<Option<Azimuth>, ShowerError> {
        let is_corrected = self.span.is_some_and(|[_, floor]| scale > floor);
        // Momenta are dear, so they come last. But a trial that they veto should not cost variance.
        if !is_corrected && (!F::HAS_VETO || weights.varied().is_empty()) {
            let is_accepted =
                weights.accept(odds, |_, varied| family.varied_density(trial, odds, varied))?;
            let azimuth = is_accepted.then(|| azimuth(rng));
            return Ok(azimuth.filter(|&azimuth| !family.vetoes(state, trial, azimuth)));
        }

        let azimuth = azimuth(rng);
        if family.vetoes(state, trial, azimuth) {
            return Ok(None);
        }
        let Preview { after, factors } = self.preview;
        factors.clear();
        factors.resize(1 + weights.varied().len(), 1.0);
        let mut corrected = *odds;
        if is_corrected {
            after.clone_from(&state.configuration);
            family.branch(after, trial, azimuth);
            self.correction.factors(&state.configuration, after, factors);
            (corrected.density, corrected.is_bound) = (factors[0] * odds.density, false);
            self.correction.note(corrected.density / corrected.ceiling);
        }
        let is_accepted = weights.accept(&corrected, |place, varied| {
            factors[place + 1] * family.varied_density(trial, odds, varied)
        })?;
        Ok(is_accepted.then_some(azimuth))
    }

    /// The hardest direct branching, if one comes before the next ordinary branching at `scale`.
    ///
    /// The ordinary trials below it have already changed the weights, but by factors that average 1.
    #[inline(always)]
    pub(crate) fn direct(
        &mut self,
        state: &State,
        weights: &mut Weights,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Result<Option<Direct>, ShowerError> {
        let Some([start, floor]) = self.span else { return Ok(None) };
        let (mut top, bottom) = (start.exp(), scale.max(floor).exp());
        while let Some(direct) = self.correction.direct(&state.configuration, bottom..top, rng) {
            if weights.accept_direct(&direct, rng)? {
                return Ok(Some(direct));
            }
            top = direct.scale2;
        }
        Ok(None)
    }
}
