//! Pan's grid.
