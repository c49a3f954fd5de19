//! QCD antenna functions, their primitives and the running coupling.
