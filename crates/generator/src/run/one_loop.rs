//! The tables of `matching.loop_partons`. One that is not shipped is worked out once in a process.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use card::{CardError, Values};
use matching::{MatchingError, OneLoop, Unitary};
use shower::Settings;

use super::{Options, pipeline};
use crate::{Card, Error};

/// It stays locked during the work, so that showers which start together do that only once.
static WORKED_OUT: Mutex<Vec<(OneLoop, Vec<f64>)>> = Mutex::new(Vec::new());

impl Card {
    /// Works out the tables of `matching.loop_partons` that this card needs and that are not shipped,
    /// on the threads of the `options`. After each value, `watch` is told how many of how many are done.
    ///
    /// The tables are kept until the program ends. A run, a stream or a shower that lacks one works
    /// it out by itself, so this call only serves to follow the work.
    ///
    /// # Errors
    /// If the card or the number of threads cannot be used.
    pub fn prepare(
        &self,
        options: &Options,
        mut watch: impl FnMut(u64, u64) + Send,
    ) -> Result<(), Error> {
        let variations = self.variations().iter().map(|variation| &variation.values);
        let mut missing = Vec::new();
        for values in variations.chain([self.central()]) {
            let needed = one_loop(values, &values.settings()?)
                .map_err(|problem| CardError::value("matching.loop_partons", problem))?;
            missing.extend(needed.filter(|its| its.shipped().is_none() && !missing.contains(its)));
        }
        let (mut done, all) = (0, missing.iter().map(|its| its.nodes() as u64).sum());
        for one_loop in &missing {
            table(one_loop, options.threads()?, || {
                done += 1;
                watch(done, all);
            });
        }
        Ok(())
    }
}

/// A card's tree-level correction, with three jets at one loop if the card asks for that.
pub(super) fn apply(
    unitary: Unitary,
    values: &Values,
    settings: &Settings,
) -> Result<Unitary, MatchingError> {
    let Some(one_loop) = one_loop(values, settings)? else { return Ok(unitary) };
    unitary.with_one_loop(&one_loop.shipped().unwrap_or_else(|| table(&one_loop, 1, || {})))
}

fn one_loop(values: &Values, settings: &Settings) -> Result<Option<OneLoop>, MatchingError> {
    let Values { process, matching, .. } = values;
    (matching.loop_partons > 0)
        .then(|| OneLoop::new(settings, matching.cut / process.energy))
        .transpose()
}

/// κ at every node. Each has a seed of its own, so all shards get the same on any number of threads.
fn table(one_loop: &OneLoop, threads: usize, mut count: impl FnMut() + Send) -> Vec<f64> {
    let mut tables = WORKED_OUT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, kappa)) = tables.iter().find(|(its, _)| its == one_loop) {
        return kappa.clone();
    }
    let mut kappa = Vec::new();
    let keep = |value| {
        kappa.push(value);
        count();
        ControlFlow::Continue(())
    };
    pipeline::in_order(threads, 0..one_loop.nodes(), |node| one_loop.kappa(node), keep);
    tables.push((one_loop.clone(), kappa.clone()));
    kappa
}

#[test]
fn a_table_is_worked_out_once_and_alike_on_any_threads() {
    let card = |key| Card::parse(Card::shipped("lep-nlo").unwrap(), &[key]).unwrap();
    let options = Options { threads: Some(3), ..Options::default() };
    let progress = |card: &Card| {
        let mut last = None;
        card.prepare(&options, |done, all| last = Some((done, all))).unwrap();
        last
    };
    assert_eq!(progress(&card("process.energy=133")), None);

    let unusual = card("shower.split_flavours=0");
    let needed =
        one_loop(unusual.central(), &unusual.central().settings().unwrap()).unwrap().unwrap();
    assert_eq!(progress(&unusual), Some((needed.nodes() as u64, needed.nodes() as u64)));
    assert_eq!(progress(&unusual), None);
    assert_eq!(table(&needed, 1, || panic!("it is worked out again"))[100], needed.kappa(100));
}
