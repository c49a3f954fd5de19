//! The shower run backwards: the branchings that could have led to a configuration.

mod clustering;
mod collision;
mod resolution;

pub use clustering::{Clustering, Origin};
