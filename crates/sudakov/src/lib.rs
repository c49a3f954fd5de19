//! Sudakov exponents and trial scales for antenna showers.
