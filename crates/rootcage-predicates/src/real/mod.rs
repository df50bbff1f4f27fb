//! Proofs about a real interval.
