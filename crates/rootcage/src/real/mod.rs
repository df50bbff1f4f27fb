//! Real roots: the choice of method.
