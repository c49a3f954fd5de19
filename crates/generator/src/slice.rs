//! Which events of the whole sequence a run makes.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;

const MAX_SHARDS: u64 = 1_000_000;

/// One of several parts of a run, written `K/N` with K from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Default for Shard {
    /// The whole run.
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.trim().parse().ok()?, count: count.trim().parse().ok()? })
        });
        parsed.filter(|shard| shard.index < shard.count && shard.count <= MAX_SHARDS).ok_or_else(
            || {
                Error::Option(format!(
                    "a shard is K/N, with K from 0 to N − 1 and N up to {MAX_SHARDS}, not `{text}`"
                ))
            },
        )
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

/// The events of one shard: a block of the sequence, or every Nth event of a file of unknown length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Slice {
    pub(crate) shard: Shard,
    /// The events of all shards together.
    pub(crate) total: Option<u64>,
}

impl Slice {
    /// The index in the sequence of the slice's event number `place`.
    #[inline]
    pub(crate) fn index(self, place: u64) -> u64 {
        match self.total {
            Some(total) => self.boundary(total, self.shard.index).saturating_add(place),
            None => place.saturating_mul(self.shard.count).saturating_add(self.shard.index),
        }
    }

    pub(crate) fn len(self) -> Option<u64> {
        self.total.map(|total| self.boundary(total, self.shard.index + 1) - self.index(0))
    }

    /// How many of its places, however many it has, come before this index.
    pub(crate) fn places_before(self, index: u64) -> u64 {
        index.saturating_sub(self.index(0)).div_ceil(self.index(1) - self.index(0))
    }

    fn boundary(self, total: u64, shard: u64) -> u64 {
        (u128::from(total) * u128::from(shard) / u128::from(self.shard.count)) as u64
    }

    /// Whether the first `done` events of this slice may include any of the first of another.
    pub(crate) fn overlaps(self, done: u64, other: Self, other_done: u64) -> bool {
        let are_siblings = self.total == other.total && self.shard.count == other.shard.count;
        done > 0
            && other_done > 0
            && (!are_siblings || self.shard == other.shard)
            && self.index(0) <= other.index(other_done - 1)
            && other.index(0) <= self.index(done - 1)
    }
}
