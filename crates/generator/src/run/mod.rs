//! The run: from a card and its options to showered events, in bulk or one at a time.

mod bands;
mod born;
mod chunk;
mod control;
mod execute;
mod given;
mod hard_event;
mod matched;
mod one_loop;
mod options;
mod pass;
mod pipeline;
mod plan;
mod random;
mod source;
mod stream;
mod survivors;
mod totals;
mod worker;

pub use control::Control;
pub use execute::{Finished, Run};
pub use given::EventShower;
pub use options::Options;
pub use stream::EventStream;
