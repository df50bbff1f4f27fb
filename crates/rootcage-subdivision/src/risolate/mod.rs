//! Real root isolation by Pellet tests.
