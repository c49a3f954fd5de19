//! Where a pass gets its hard events.

use std::sync::Arc;

use card::{CardError, StartAt, Values};
use kinematics::Flavour;
use matching::{Collision, HardEvents, Share, Unitary};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Beam, Settings, ShowerKind};

use super::one_loop;

const PROTON: Flavour = Flavour::from_pdg(2212);

#[derive(Clone)]
pub(super) enum Source {
    /// A decay or a lepton collision, with its matching terms or its correction to the shower.
    Terms(Arc<HardEvents>, Option<Box<Unitary>>),
    Collision {
        collision: Arc<Collision>,
        is_matched: bool,
        start: StartAt,
    },
    /// Events that come from elsewhere. Whether they need parton densities shows only later.
    Given(Arc<Values>),
}

impl Source {
    /// The source of a card's events. Proton beams go into the `settings`.
    pub(super) fn new(
        values: &Values,
        reweighted: &[&Values],
        settings: &mut Settings,
    ) -> Result<Self, CardError> {
        if values.reads_file() {
            return Ok(Self::Given(Arc::new(values.clone())));
        }
        if let Some(boson) = values.boson() {
            let (pdf, energy) = (load_pdf(values)?, values.process.energy);
            let varied: Vec<_> =
                reweighted.iter().map(|its| its.hard_scales()).collect::<Result<_, _>>()?;
            let collision =
                Collision::new(boson, pdf.clone(), energy, values.hard_scales()?, &varied)
                    .map_err(|problem| CardError::value("process", problem))?;
            settings.initial_state.insert(values.initial_state(pdf)).beams =
                Some(own_beams(values));
            let is_matched = values.matching.tree > 0;
            let start = if is_matched { StartAt::PhaseSpace } else { values.process.start };
            return Ok(Self::Collision { collision: Arc::new(collision), is_matched, start });
        }

        let mut scheme = values.scheme();
        scheme.varied_factors = reweighted.iter().map(|varied| varied.matching.factor).collect();
        // The sampling adapts alike in all runs of a card, whatever their seeds.
        let (process, mut rng) = (values.hard_process()?, ChaCha8Rng::seed_from_u64(0));
        let hard = HardEvents::new(process.clone(), settings, &scheme, &mut rng)
            .map_err(|problem| CardError::value("matching.terms", problem))?;
        // The NLL shower matches its first branching by itself.
        let (tree, cut) = (values.matching.tree, values.matching.cut);
        let correction = (values.is_unitary() && tree > 0 && settings.kind != ShowerKind::Nll)
            .then(|| Unitary::new(process, settings, tree, cut, &mut rng))
            .map(|unitary| one_loop::apply(unitary?, values, settings).map(Box::new))
            .transpose()
            .map_err(|problem| CardError::value("matching.method", problem))?;
        Ok(Self::Terms(Arc::new(hard), correction))
    }

    /// The terms of its own events and the size of their weights, unless they come from elsewhere.
    pub(super) fn mixture(&self) -> Option<(&[Share], f64)> {
        match self {
            Self::Terms(hard, _) => Some((hard.shares(), hard.unit_weight())),
            Self::Collision { collision, .. } => {
                Some((collision.shares(), collision.unit_weight()))
            }
            Self::Given(_) => None,
        }
    }
}

/// The beams of a card's own process. Event files need some even for a decay.
pub(super) fn own_beams(values: &Values) -> [Beam; 2] {
    let flavours = if values.collides_protons() {
        [PROTON; 2]
    } else {
        [Flavour::ELECTRON, Flavour::POSITRON]
    };
    flavours.map(|flavour| Beam::new(flavour, 0.5 * values.process.energy))
}

pub(super) fn load_pdf(values: &Values) -> Result<Arc<Pdf>, CardError> {
    Pdf::load(&values.pdf.set, values.pdf.member)
        .map_err(|problem| CardError::value("pdf.set", problem))
}
