//! Two branchings at given momentum fractions, whose azimuths the shower draws.

use anyhow::{Result, ensure};
use kinematics::Flavour;
use observables::Estimate;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::probe::Probe;
use shower::{Channel, End, Settings};
use sudakov::resummation::Partons;

use super::super::cambridge::cross;
use super::super::protons::toy;
use super::super::series::Tally;
use super::super::variant::born;
use super::correlation;
use crate::validate::comparison::{Size, exact};
use crate::validate::ledger::Ledger;

const EVENTS: u64 = 500_000;
/// About the squared angle of a first branching, and that of a second over the first.
const COLLINEAR: f64 = 1e-6;
/// The smallest coefficient at x = z = ½, and the least fault that a check must see.
const SMALLEST: f64 = 1.0 / 81.0;
const PSEUDOSCALAR: i32 = 36;

/// The antenna, a and b, and the channel.
type Step = (usize, [f64; 2], Channel);

/// What a gluon branches into.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Pair {
    Gluons,
    Quarks,
}

impl Pair {
    /// B(z).
    fn analysing_power(self, z: f64) -> f64 {
        match self {
            Self::Gluons => (z * (1.0 - z) / (1.0 - z + z * z)).powi(2),
            Self::Quarks => -2.0 * z * (1.0 - z) / (1.0 - 2.0 * z * (1.0 - z)),
        }
    }

    /// The step in which this end of an antenna keeps z, and the other end gives a tiny `part`.
    fn step(self, antenna: usize, end: End, z: f64, part: f64) -> Step {
        let splitting = Channel::Splitting { end, quark: Flavour::from_pdg(1), mass: 0.0 };
        (
            antenna,
            end.first([1.0 - z, part]),
            if self == Self::Quarks { splitting } else { Channel::Emission },
        )
    }
}

/// A(x), the polarisation of a gluon that takes the fraction x of its parent.
fn polarisation(parent: Partons, x: f64) -> f64 {
    let rest = 1.0 - x;
    if parent == Partons::Gluons {
        (rest / (rest + x * x)).powi(2)
    } else {
        2.0 * rest / (1.0 + rest * rest)
    }
}

struct Bench<'a> {
    ledger: &'a mut Ledger,
    probe: Probe,
    collides: bool,
}

impl Bench<'_> {
    /// a₂/a₀ between the planes of two pairs of partons, after some steps.
    fn measure(
        &mut self,
        partons: Partons,
        steps: &[Step],
        pairs: [[usize; 2]; 2],
    ) -> Result<Estimate> {
        let ((events, seed), mut tally) = (self.ledger.next_run(EVENTS), Tally::default());
        let (born, mut rng) = (born(partons, self.collides), ChaCha8Rng::seed_from_u64(seed));
        for _ in 0..events {
            ensure!(self.probe.reset(&born), "the Born partons were refused");
            for &(antenna, fractions, channel) in steps {
                self.probe.branch(antenna, fractions, channel, &mut rng);
            }
            let all = self.probe.partons();
            let [first, second] = pairs.map(|[a, b]| cross(all[a].momentum, all[b].momentum));
            tally.add(correlation(first, second));
        }
        Ok(tally.mean(events, 1.0))
    }

    fn record(&mut self, what: &str, found: Estimate, expected: f64) {
        self.ledger.agree(
            what,
            found,
            exact(expected),
            Size::Absolute(expected.abs().max(SMALLEST)),
        );
    }

    /// Parton 0 gives x to the gluon 2, which then branches as this end of one of its antennae.
    fn within(
        &mut self,
        parent: Partons,
        into: Pair,
        [x, z]: [f64; 2],
        end: End,
    ) -> Result<Estimate> {
        let second = match end {
            End::Colour => into.step(2, end, z, COLLINEAR * COLLINEAR),
            End::Anticolour => into.step(0, end, z, COLLINEAR),
        };
        self.measure(parent, &[(0, [x, COLLINEAR], Channel::Emission), second], [[0, 2], [2, 3]])
    }

    /// Both Born partons branch, each as the colour end of an antenna if it has one.
    fn between(
        &mut self,
        partons: Partons,
        [first, second]: [Pair; 2],
        [z1, z2]: [f64; 2],
    ) -> Result<Estimate> {
        let (antenna, end) =
            if partons == Partons::Gluons { (1, End::Colour) } else { (2, End::Anticolour) };
        let steps =
            [first.step(0, End::Colour, z1, COLLINEAR), second.step(antenna, end, z2, COLLINEAR)];
        self.measure(partons, &steps, [[0, 2], [1, 3]])
    }
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    let mut bench = Bench { ledger, probe: Probe::new(&Settings::default()), collides: false };
    for parent in [Partons::Quarks, Partons::Gluons] {
        for into in [Pair::Gluons, Pair::Quarks] {
            for ([x, z], end) in [([0.5, 0.5], End::Colour), ([0.3, 0.6], End::Anticolour)] {
                let found = bench.within(parent, into, [x, z], end)?;
                let what = format!("jet of {parent:?}, into {into:?}, x = {x}, z = {z}");
                bench.record(&what, found, polarisation(parent, x) * into.analysing_power(z));
            }
        }
    }
    let soft = [(0, [1e-4; 2], Channel::Emission), Pair::Quarks.step(2, End::Colour, 0.5, 1e-12)];
    let found = bench.measure(Partons::Quarks, &soft, [[0, 2], [2, 3]])?;
    bench.record("a soft gluon at a wide angle, into Quarks", found, -1.0);

    for (into, z) in [
        ([Pair::Gluons; 2], [0.5; 2]),
        ([Pair::Gluons, Pair::Quarks], [0.5; 2]),
        ([Pair::Quarks; 2], [0.5; 2]),
        ([Pair::Quarks; 2], [0.3, 0.8]),
    ] {
        let found = bench.between(Partons::Gluons, into, z)?;
        let expected = into[0].analysing_power(z[0]) * into[1].analysing_power(z[1]);
        bench.record(&format!("H → gg, into {into:?}, z = {z:?}"), found, expected);
    }
    let found = bench.between(Partons::Quarks, [Pair::Gluons; 2], [0.5; 2])?;
    bench.record("between two quark jets", found, 0.0);
    bench.probe.set_mother(Flavour::from_pdg(PSEUDOSCALAR));
    let found = bench.between(Partons::Gluons, [Pair::Quarks; 2], [0.5; 2])?;
    bench.record("a pseudoscalar, into four quarks", found, -1.0);

    let mut settings = Settings::default();
    settings.spin_correlations = false;
    bench.probe = Probe::new(&settings);
    let found = bench.within(Partons::Quarks, Pair::Quarks, [0.5; 2], End::Colour)?;
    bench.record("without spin correlations", found, 0.0);

    // The incoming partons emit the gluon 2, which gives half of itself to the gluon 3.
    (bench.probe, bench.collides) = (Probe::new(&toy::settings(0.0, -40.0)?), true);
    let steps = [
        (0, [0.3, 0.2], Channel::Emission),
        Pair::Gluons.step(0, End::Anticolour, 0.5, COLLINEAR),
        Pair::Quarks.step(3, End::Colour, 0.5, COLLINEAR),
    ];
    let found = bench.measure(Partons::Quarks, &steps, [[2, 3], [3, 4]])?;
    bench.record(
        "a gluon jet of a collision, into Quarks",
        found,
        -polarisation(Partons::Gluons, 0.5),
    );
    Ok(())
}
