//! What three jets at next-to-leading order do not go with.

use matching::OneLoop;
use phasespace::Variable;
use shower::ShowerKind;

use crate::values::key;
use crate::{CardError, ProcessKind, Values};

pub(super) fn check(values: &Values) -> Result<(), CardError> {
    let Values { process, shower, matching, .. } = values;
    let with = "with matching.loop_partons = 1";
    refuse!(
        matching.loop_partons if process.kind != ProcessKind::Annihilation,
        "needs process.kind = \"ee-qq\": the only loop that is built in is that of e+ e- -> q qbar g"
    );
    refuse!(
        matching.loop_partons if values.merges(),
        "must be 0 with merging, whose three-parton events come from a tree-level sample"
    );
    refuse!(
        shower.kind if shower.kind == ShowerKind::Nll,
        "must be global or sector {with}: the NLL shower does not match a second extra parton"
    );
    refuse!(
        matching.method if !values.is_unitary(),
        "must be unitary {with}, which is a factor on the shower's first branching"
    );
    refuse!(
        matching.tree if matching.tree < 2,
        "must be 2 or more {with}: three jets at next-to-leading order include a fourth parton"
    );
    refuse!(
        matching.r#loop if !matching.r#loop,
        "must be true {with}, whose three-jet rate counts on the next-to-leading-order total"
    );
    refuse!(
        shower.ordering if shower.ordering != Variable::Pt,
        "must be pt {with}: with another ordering, the logarithms of the correction do not cancel"
    );
    refuse!(
        matching.cut if matching.cut / process.energy < OneLoop::MIN_CUT - f64::EPSILON,
        "must be at least {} times process.energy {with}: below that, rounding blurs the correction",
        OneLoop::MIN_CUT
    );
    Ok(())
}
