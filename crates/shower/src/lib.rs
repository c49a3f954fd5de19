//! A dipole-antenna parton shower with variation weights.
