//! Event shapes, Durham jets and weighted histograms.
