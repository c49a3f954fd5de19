//! Named values, laid out so that one vector instruction serves the same field of four of them.

use std::fmt::Debug;

use antenna::Kind;

/// A value that can be taken apart into columns.
pub(crate) trait Columns: Copy {
    /// Four such values.
    type Four: Clone + Debug + Default;

    fn get(four: &Self::Four, row: usize) -> Self;

    fn set(self, four: &mut Self::Four, row: usize);

    /// Whether this value comes back as it was set. Those that do not are worked out singly.
    #[inline(always)]
    fn fits(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(crate) struct Column<T>([T; 4]);

/// Lays out a type as one column of 64 bits.
macro_rules! column {
    ($Type:ty as $Stored:ty, $store:expr, $load:expr) => {
        impl Columns for $Type {
            type Four = Column<$Stored>;

            #[inline(always)]
            fn get(four: &Self::Four, row: usize) -> Self {
                $load(four.0[row])
            }

            #[inline(always)]
            fn set(self, four: &mut Self::Four, row: usize) {
                four.0[row] = $store(self);
            }
        }
    };
}

column!(f64 as f64, f64::from, f64::from);
column!(u64 as u64, u64::from, u64::from);
column!(bool as u64, u64::from, |bits| bits != 0);
column!(Kind as u64, |kind| kind as u64, |bits| {
    Kind::from_gluon_ends([bits & 1 == 0, bits & 2 == 0])
});

/// Lays out a struct as the columns of its fields. Fields after `where` get no column: only
/// values that have them as stated [fit](Columns::fits).
macro_rules! columns {
    ($(<$Generic:ident>)? for $Struct:ty {
        $($field:ident: $Type:ty),* $(; where $($fixed:ident == $value:expr),+)?
    }) => {
        impl$(<$Generic: Columns>)? Columns for $Struct {
            type Four = ($(<$Type as Columns>::Four,)*);

            #[inline(always)]
            #[allow(unused_variables, reason = "a struct may have no fields")]
            fn get(($($field,)*): &Self::Four, row: usize) -> Self {
                Self { $($field: Columns::get($field, row),)* $($($fixed: $value),+)? }
            }

            #[inline(always)]
            #[allow(unused_variables, reason = "a struct may have no fields")]
            fn set(self, ($($field,)*): &mut Self::Four, row: usize) {
                $(self.$field.set($field, row);)*
            }

            $(
                #[inline(always)]
                fn fits(&self) -> bool {
                    $(self.$fixed == $value)&&+
                }
            )?
        }
    };
}

pub(super) use columns;

/// Lays out an array as the columns of its elements. It has no loop, which would stand in the way
/// of vector code.
macro_rules! array {
    ($length:literal: $($index:literal)+) => {
        impl<T: Columns> Columns for [T; $length] {
            type Four = [T::Four; $length];

            #[inline(always)]
            fn get(four: &Self::Four, row: usize) -> Self {
                [$(T::get(&four[$index], row)),+]
            }

            #[inline(always)]
            fn set(self, four: &mut Self::Four, row: usize) {
                $(self[$index].set(&mut four[$index], row);)+
            }
        }
    };
}

array!(2: 0 1);
array!(3: 0 1 2);
array!(4: 0 1 2 3);

impl Columns for () {
    type Four = ();

    fn get((): &(), _: usize) {}

    fn set(self, (): &mut (), _: usize) {}
}
