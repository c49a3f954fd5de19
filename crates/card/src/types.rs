//! The types that a key can have, and how each is read from TOML.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use toml::Value;

const MAX_LIST: usize = 1000;

/// The type of a key.
pub(crate) trait Type: Sized {
    /// What follows `in` in a key's declaration.
    type Range;
    /// Its words, for the printed card.
    const CHOICES: &str = "";

    /// The value, or what is wrong with it.
    fn read(value: &Value, range: &Self::Range) -> Result<Self, String>;
    /// The one canonical form, or `None` for a key that is unset.
    fn write(&self) -> Option<Value>;
}

/// A single value, which can also be an entry of a list.
pub(crate) trait Scalar: Copy + PartialEq {
    type Range;
    const CHOICES: &str = "";

    fn accept(value: &Value, range: &Self::Range) -> Option<Self>;
    /// What follows "must be".
    fn expectation(range: &Self::Range) -> String;
    fn canonical(self) -> Value;
    /// Lists are sorted by this.
    fn rank(self) -> f64;
}

/// An enum whose values have names.
pub(crate) trait Word: Copy + PartialEq {
    const CHOICES: &str = "";

    fn all() -> Vec<(String, Self)>;

    fn word(self) -> String {
        let found = Self::all().into_iter().find(|(_, value)| *value == self);
        found.map(|(word, _)| word).unwrap_or_default()
    }
}

impl<T: Scalar> Type for T {
    type Range = T::Range;
    const CHOICES: &str = T::CHOICES;

    fn read(value: &Value, range: &T::Range) -> Result<Self, String> {
        T::accept(value, range)
            .ok_or_else(|| format!("must be {}, not {value}", T::expectation(range)))
    }

    fn write(&self) -> Option<Value> {
        Some(self.canonical())
    }
}

/// A value that the files of a run give if the card leaves it out.
impl<T: Scalar> Type for Option<T> {
    type Range = T::Range;
    const CHOICES: &str = T::CHOICES;

    fn read(value: &Value, range: &T::Range) -> Result<Self, String> {
        T::read(value, range).map(Some)
    }

    fn write(&self) -> Option<Value> {
        self.map(T::canonical)
    }
}

/// Distinct values, given in any order.
impl<T: Scalar> Type for Vec<T> {
    type Range = T::Range;

    fn read(value: &Value, range: &T::Range) -> Result<Self, String> {
        let items = value.as_array().filter(|items| items.len() <= MAX_LIST).ok_or_else(|| {
            let each = T::expectation(range);
            format!(
                "must be a list in brackets of at most {MAX_LIST} entries, each {each}, not {value}"
            )
        })?;
        let items: Result<Self, _> = items.iter().map(|item| T::read(item, range)).collect();
        let mut items = items.map_err(|problem| format!("each entry {problem}"))?;
        items.sort_by(|a, b| a.rank().total_cmp(&b.rank()));
        match items.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(format!("lists {} twice", pair[0].canonical())),
            None => Ok(items),
        }
    }

    fn write(&self) -> Option<Value> {
        Some(Value::Array(self.iter().map(|item| item.canonical()).collect()))
    }
}

/// A lower and an upper end.
impl Type for [f64; 2] {
    type Range = <f64 as Scalar>::Range;

    fn read(value: &Value, range: &Self::Range) -> Result<Self, String> {
        match value.as_array().map(Vec::as_slice) {
            Some([low, high]) => Some([f64::read(low, range)?, f64::read(high, range)?]),
            _ => None,
        }
        .filter(|[low, high]| low < high)
        .ok_or_else(|| format!("must be two numbers in brackets, the lower one first, not {value}"))
    }

    fn write(&self) -> Option<Value> {
        Some(self.to_vec().into())
    }
}

/// A name, which can be a number.
impl Type for String {
    type Range = ();

    fn read(value: &Value, (): &()) -> Result<Self, String> {
        let name = value.as_str().filter(|name| !name.is_empty());
        let number = value.as_integer().filter(|&number| number >= 0).map(|its| its.to_string());
        (name.map(Self::from).or(number))
            .ok_or_else(|| format!("must be a name, in quotes, or a whole number, not {value}"))
    }

    fn write(&self) -> Option<Value> {
        Some(self.as_str().into())
    }
}

/// One file, or a list that keeps its order.
impl Type for Vec<PathBuf> {
    type Range = ();

    fn read(value: &Value, (): &()) -> Result<Self, String> {
        let items = match value {
            Value::Array(items) if !items.is_empty() => &items[..],
            _ => std::slice::from_ref(value),
        };
        let path = |item: &Value| {
            item.as_str().filter(|path| !path.is_empty()).map(PathBuf::from).ok_or_else(|| {
                format!(
                    "must be the name of a file, in quotes, or a list of such names, not {item}"
                )
            })
        };
        items.iter().map(path).collect()
    }

    fn write(&self) -> Option<Value> {
        let name = |path: &PathBuf| Value::String(path.to_string_lossy().into());
        match &self[..] {
            [] => None,
            [path] => Some(name(path)),
            paths => Some(Value::Array(paths.iter().map(name).collect())),
        }
    }
}

impl<T: Word> Scalar for T {
    type Range = ();
    const CHOICES: &str = <T as Word>::CHOICES;

    fn accept(value: &Value, (): &()) -> Option<Self> {
        let given = value.as_str()?.trim();
        T::all().into_iter().find_map(|(word, it)| word.eq_ignore_ascii_case(given).then_some(it))
    }

    fn expectation((): &()) -> String {
        let words: Vec<String> = T::all().into_iter().map(|(word, _)| word).collect();
        format!("one of {}", words.join(", "))
    }

    fn canonical(self) -> Value {
        self.word().into()
    }

    fn rank(self) -> f64 {
        T::all().iter().take_while(|(_, value)| *value != self).count() as f64
    }
}

impl Scalar for bool {
    type Range = ();

    fn accept(value: &Value, (): &()) -> Option<Self> {
        value.as_bool()
    }

    fn expectation((): &()) -> String {
        "true or false".into()
    }

    fn canonical(self) -> Value {
        self.into()
    }

    fn rank(self) -> f64 {
        self.into()
    }
}

/// `120` will do for `120.0`, and `1e3` for `1000`.
fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|integer| integer as f64))
}

impl Scalar for f64 {
    type Range = RangeInclusive<Self>;

    fn accept(value: &Value, range: &Self::Range) -> Option<Self> {
        number(value).filter(|number| range.contains(number))
    }

    fn expectation(range: &Self::Range) -> String {
        format!("a number from {:?} to {:?}", range.start(), range.end())
    }

    fn canonical(self) -> Value {
        self.into()
    }

    fn rank(self) -> f64 {
        self
    }
}

macro_rules! whole_numbers {
    ($($Type:ty),+) => {$(
        impl Scalar for $Type {
            type Range = RangeInclusive<Self>;

            fn accept(value: &Value, range: &Self::Range) -> Option<Self> {
                let whole = number(value).filter(|number| number.fract() == 0.0 && *number >= 0.0);
                whole.map(|number| number as Self).filter(|number| range.contains(number))
            }

            fn expectation(range: &Self::Range) -> String {
                format!("a whole number from {} to {}", range.start(), range.end())
            }

            fn canonical(self) -> Value {
                Value::Integer(self.try_into().unwrap_or(i64::MAX))
            }

            fn rank(self) -> f64 {
                self as f64
            }
        }
    )+};
}

whole_numbers!(usize, u64);
