//! Les Houches, HepMC3 and YODA files.

pub mod yoda;
