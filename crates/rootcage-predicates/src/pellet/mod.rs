//! Soft comparison and the Graeffe-Pellet tests.
