//! Measurements that take turns, and the rows of the table that come from them.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::Result;

const ROUNDS: usize = 7;

/// What a figure must reach.
#[derive(Clone, Copy)]
pub(super) enum Target {
    AtLeast(f64),
    /// With a higher figure to keep going toward.
    Toward(f64, f64),
    AtMost(f64),
    /// With a lower one.
    DownToward(f64, f64),
}

impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtLeast(least) => write!(formatter, "≥ {least}"),
            Self::Toward(least, aim) => write!(formatter, "≥ {least}, toward {aim}"),
            Self::AtMost(most) => write!(formatter, "≤ {most}"),
            Self::DownToward(most, aim) => write!(formatter, "≤ {most}, toward {aim}"),
        }
    }
}

impl Target {
    /// Itself as text, and whether this figure misses it.
    pub(super) fn beside(self, figure: f64) -> String {
        let is_met = match self {
            Self::AtLeast(least) | Self::Toward(least, _) => figure >= least,
            Self::AtMost(most) | Self::DownToward(most, _) => figure <= most,
        };
        format!("{self}{}", if is_met { "" } else { "  MISSED" })
    }
}

/// The µs of each case in each round.
#[derive(Default)]
pub(super) struct Rounds(BTreeMap<String, Vec<f64>>);

impl Rounds {
    /// Repeats a `round`, in which cases that are compared should be next to each other.
    pub(super) fn measure(mut round: impl FnMut(&mut Self) -> Result<()>) -> Result<Self> {
        let mut rounds = Self::default();
        (0..ROUNDS).try_for_each(|_| round(&mut rounds)).map(|()| rounds)
    }

    pub(super) fn note(&mut self, case: &str, time: f64) {
        self.0.entry(case.into()).or_default().push(time);
    }

    pub(super) fn median(&self, case: &str) -> f64 {
        sorted(self.0[case].iter().copied())[ROUNDS / 2]
    }

    /// The ratio of two cases in each round, from the lowest. The speed of a shared machine drifts,
    /// but little within a round.
    fn ratios(&self, [first, second]: [&str; 2]) -> Vec<f64> {
        sorted(self.0[first].iter().zip(&self.0[second]).map(|(first, second)| first / second))
    }

    /// Prints a row: the median of each case, and the median and the range of their ratios.
    pub(super) fn print(&self, what: &str, cases: [&str; 2], target: Target) {
        let ([first, second], ratios) = (cases.map(|case| self.median(case)), self.ratios(cases));
        let (ratio, range) =
            (ratios[ROUNDS / 2], format!("{:.2} to {:.2}", ratios[0], ratios[ROUNDS - 1]));
        let target = target.beside(ratio);
        println!("{what:<52}{first:>9.2} µs {second:>9.2} µs {ratio:>8.2}  {range:<18}{target}");
    }
}

pub(super) fn print_heading() {
    let [what, first, second, ratio, range] =
        ["first over second", "first", "second", "ratio", "range"];
    println!("\n{what:<52}{first:>12} {second:>12} {ratio:>8}  {range:<18}target");
}

fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn a_drift_of_the_machine_leaves_the_ratio() {
    let mut slowness = 1.0;
    let rounds = Rounds::measure(|rounds| {
        slowness *= 2.0;
        rounds.note("peer", 100.0 * slowness);
        rounds.note("own", slowness);
        Ok(())
    });
    assert_eq!(rounds.unwrap().ratios(["peer", "own"]), [100.0; ROUNDS]);
    assert_eq!(Target::Toward(120.0, 200.0).beside(100.0), "≥ 120, toward 200  MISSED");
    assert_eq!(Target::AtMost(1.8).beside(1.7), "≤ 1.8");
}
