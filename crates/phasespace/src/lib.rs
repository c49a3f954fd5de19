//! Antenna phase space: evolution variables, cutoffs, recoil maps and their inverses.
