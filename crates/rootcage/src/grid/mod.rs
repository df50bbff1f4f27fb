//! Complex roots from Pan's grid.
