//! Root clustering.
