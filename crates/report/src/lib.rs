//! Plots, the HTML page and the text summary of Yagi's results.
//!
//! ```
//! use generator::{Card, Options, Run};
//! use report::Report;
//!
//! let mut options = Options::default();
//! options.events = Some(500);
//! let results = Run::new(&Card::default(), &options)?.execute(&Default::default())?.results;
//!
//! let page = Report::new([("H → gg", &results)]).to_html();
//! assert!(page.contains("<svg"));
//! # Ok::<(), generator::Error>(())
//! ```
//!
//! The page is one file, without scripts or links. Text from cards and file names is escaped.

mod axis;
mod band;
mod canvas;
mod curve;
mod data;
mod page;
mod plot;
mod quantity;
mod summary;
mod verdict;

pub use axis::Axis;
pub use band::{distribution, jet_rate};
pub use curve::{Curve, Style};
pub use data::{Data, DataError};
pub use formats::yoda::Point;
pub use page::Report;
pub use plot::Plot;
pub use summary::summary;
