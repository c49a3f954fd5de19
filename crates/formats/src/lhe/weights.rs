//! Which named weights a file has, and where each event's belong.

use std::collections::HashMap;

use super::record::Record;
use crate::names::unique;

/// The named weights of an event, as the file gives them. What is no number is NaN.
#[derive(Default)]
pub(super) struct RawWeights {
    /// The ids, each followed by a line break.
    ids: String,
    by_id: Vec<f64>,
    pub(super) listed: Vec<f64>,
}

impl RawWeights {
    pub(super) fn push_id(&mut self, id: &str) {
        self.ids.extend([id, "\n"]);
    }

    pub(super) fn push_value(&mut self, value: f64) {
        self.by_id.push(value);
    }

    pub(super) fn len(&self) -> usize {
        self.by_id.len().max(self.listed.len())
    }

    /// Each id and value, with how many other values that id has had. A mere repetition is left out.
    fn distinct(&self) -> impl Iterator<Item = (&str, usize, f64)> {
        let mut seen = HashMap::<&str, Vec<u64>>::new();
        self.ids.lines().zip(&self.by_id).filter_map(move |(id, &value)| {
            let earlier = seen.entry(id).or_default();
            let is_new = !earlier.contains(&value.to_bits());
            is_new.then(|| {
                earlier.push(value.to_bits());
                (id, earlier.len() - 1, value)
            })
        })
    }
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) names: Vec<String>,
    /// The ids of an event that has all weights in order.
    ids: String,
    /// The places of the values of each id. There are several if an id clashes with itself.
    places: HashMap<String, Vec<usize>>,
    /// Whether the events list their weights without ids.
    is_list: bool,
}

impl Layout {
    /// The weights of a file's first events. The header's `declared` names serve for lists.
    pub(super) fn new<'a>(
        events: impl Iterator<Item = &'a RawWeights>,
        declared: Vec<String>,
    ) -> Self {
        let (mut layout, mut longest_list) = (Self::default(), 0);
        for event in events {
            longest_list = longest_list.max(event.listed.len());
            if event.ids != layout.ids {
                for (id, earlier, _) in event.distinct() {
                    layout.add(id, earlier);
                }
            }
        }
        layout.is_list = layout.names.is_empty() && longest_list > 0;
        if layout.is_list {
            let numbered = || (1..=longest_list).map(numbered).collect();
            for name in unique(if declared.len() == longest_list { declared } else { numbered() }) {
                layout.add(&name, 0);
            }
        }
        Self { names: unique(layout.names), ..layout }
    }

    fn add(&mut self, id: &str, earlier: usize) {
        let places = self.places.entry(id.into()).or_default();
        if places.len() == earlier && self.names.len() < super::MAX_WEIGHTS {
            places.push(self.names.len());
            self.names.push(id.into());
            self.ids.extend([id, "\n"]);
        }
    }

    /// Gives a record its named weights.
    pub(super) fn arrange(&self, mut raw: RawWeights, record: &mut Record) {
        let (count, mut values) = (self.names.len(), Vec::new());
        if self.is_list {
            values = std::mem::take(&mut raw.listed);
            let late = values.iter().copied().enumerate().skip(count);
            record.late_weights.extend(late.map(|(place, value)| (numbered(place + 1), value)));
            record.notes.listed = count;
        }
        if !self.is_list && raw.ids == self.ids {
            values = raw.by_id;
        } else {
            values.resize(count, f64::NAN);
            for (id, earlier, value) in raw.distinct() {
                match self.places.get(id).and_then(|places| places.get(earlier..)) {
                    // Until another value comes, this one holds for every place of its id.
                    Some(places @ [_, ..]) => {
                        for &place in places {
                            values[place] = value;
                        }
                    }
                    _ if earlier > 0 => {
                        record.late_weights.push((format!("{id}_{}", earlier + 1), value));
                    }
                    _ => record.late_weights.push((id.into(), value)),
                }
            }
        }
        for (place, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            *value = record.event.weight;
            record.stand_ins.push(place);
        }
        record.late_weights.retain(|(_, value)| !value.is_nan());
        (record.event.named_weights, record.notes.other_list) = (values, raw.listed);
    }
}

fn numbered(number: usize) -> String {
    format!("weight-{number}")
}
