//! Born processes and the terms that match an antenna shower to matrix elements.
