//! Proofs from annuli covers.
