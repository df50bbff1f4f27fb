//! Root radii.
