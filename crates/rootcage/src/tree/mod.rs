//! The cluster tree.
