//! What turns the declaration of the keys into structs, and into a description of those.

use toml::Value;

/// A table of the card, whose keys are fields somewhere in a `V`.
pub(crate) struct Table<V: 'static> {
    /// The whole dotted name.
    pub(crate) name: &'static str,
    pub(crate) comment: &'static str,
    pub(crate) keys: &'static [Key<V>],
    pub(crate) tables: &'static [Self],
}

/// A key of the card.
pub(crate) struct Key<V> {
    /// The whole dotted name, and its last part.
    pub(crate) name: &'static str,
    pub(crate) short_name: &'static str,
    /// In TOML. One of the two is empty.
    pub(crate) default: &'static str,
    pub(crate) example: &'static str,
    /// The words that it may be, as they are printed.
    pub(crate) choices: &'static str,
    pub(crate) comment: &'static str,
    /// Sets its field, or says what is wrong with the value.
    pub(crate) set: fn(&mut V, &Value) -> Result<(), String>,
    /// Its field in canonical form, unless that is unset.
    pub(crate) get: fn(&V) -> Option<Value>,
}

impl<V> Table<V> {
    /// Its keys and those of the tables inside, as they are declared.
    pub(crate) fn all_keys(&self) -> Vec<&'static Key<V>> {
        self.keys.iter().chain(self.tables.iter().flat_map(Self::all_keys)).collect()
    }
}

/// What a field holds before it gets its default.
pub(crate) trait Blank {
    fn blank() -> Self;
}

impl<T: Default> Blank for T {
    fn blank() -> Self {
        Self::default()
    }
}

/// Makes the struct `Values`, a struct for each of its tables, and their description `CARD`.
macro_rules! declare {
    ($($tables:tt)+) => {
        $crate::declare::structs! {
            /// The settings of one prediction: the central one, or a variation.
            Values { $($tables)+ }
        }
        pub(crate) const CARD: $crate::declare::Table<Values> =
            $crate::declare::describe!([] "" { $($tables)+ });
    };
}

macro_rules! structs {
    // A table of tables.
    ($(#[$doc:meta])* $Name:ident {
        $($(#[$table_doc:meta])* [$table:ident] $($Type:ident)::+ { $($body:tt)+ })+
    }) => {
        $crate::declare::structs!($(#[$doc])* $Name { $($(#[$table_doc])* $table: $($Type)::+;)+ });
        $($crate::declare::structs!($(#[$table_doc])* $($Type)::+ { $($body)+ });)+
    };
    // A table of keys.
    ($(#[$doc:meta])* $Name:ident {$(
        $(#[$key_doc:meta])*
        $key:ident: $Type:ty $(= $default:expr)? $(, like $example:expr)? $(, in $range:expr)?;
    )+}) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct $Name {
            $($(#[$key_doc])* pub $key: $Type,)+
        }

        impl $crate::declare::Blank for $Name {
            fn blank() -> Self {
                Self { $($key: $crate::declare::Blank::blank(),)+ }
            }
        }
    };
    // A table that fills a struct of another crate.
    ($(#[$doc:meta])* $other:ident::$Name:ident $body:tt) => {};
}

macro_rules! describe {
    // A table of tables.
    ($path:tt $comment:literal {
        $(#[doc = $table_comment:literal] [$table:ident] $($Type:ident)::+ { $($body:tt)+ })+
    }) => {
        $crate::declare::Table {
            name: $crate::declare::dotted! $path,
            comment: $comment,
            keys: &[],
            tables: &[$($crate::declare::describe!($path $table $table_comment { $($body)+ })),+],
        }
    };
    // A table of keys.
    ($path:tt $comment:literal {$(
        #[doc = $key_comment:literal]
        $key:ident: $Type:ty $(= $default:expr)? $(, like $example:expr)? $(, in $range:expr)?;
    )+}) => {
        $crate::declare::Table {
            name: $crate::declare::dotted! $path,
            comment: $comment,
            keys: &[$($crate::declare::describe!(
                $path $key: $Type, $key_comment, [$($default)?], [$($example)?], ($($range)?)
            )),+],
            tables: &[],
        }
    };
    // One step down.
    ([$($path:ident)*] $table:ident $comment:literal $body:tt) => {
        $crate::declare::describe!([$($path)* $table] $comment $body)
    };
    // A key.
    ([$($path:ident)+] $key:ident: $Type:ty, $comment:literal,
        [$($default:expr)?], [$($example:expr)?], $range:expr
    ) => {
        $crate::declare::Key {
            name: $crate::declare::dotted![$($path)+ $key],
            short_name: $crate::declare::dotted![$key],
            default: stringify!($($default)?),
            example: stringify!($($example)?),
            choices: <$Type as $crate::types::Type>::CHOICES,
            comment: $comment,
            set: |values, value| {
                values.$($path.)+$key = <$Type as $crate::types::Type>::read(value, &$range)?;
                Ok(())
            },
            get: |values| $crate::types::Type::write(&values.$($path.)+$key),
        }
    };
}

/// The name in a card of a path of fields.
macro_rules! dotted {
    [] => { "" };
    [r#loop] => { "loop" };
    [r#if] => { "if" };
    [$field:ident] => { stringify!($field) };
    [$table:ident $($rest:ident)+] => {
        concat!($crate::declare::dotted![$table], ".", $crate::declare::dotted![$($rest)+])
    };
}

pub(crate) use {declare, describe, dotted, structs};
