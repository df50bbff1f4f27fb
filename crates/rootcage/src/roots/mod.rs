//! Complex roots: the choice of method.
