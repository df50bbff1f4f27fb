//! Root radii about a centre.
