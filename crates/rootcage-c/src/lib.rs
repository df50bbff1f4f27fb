//! The C library. Its comments become those of `include/rootcage.h`, which cbindgen writes.
//!
//! A pointer to one value arrives as an `Option` of a reference, so that null must be handled.
#![allow(unsafe_code, reason = "this crate is a foreign boundary")]
#![allow(clippy::missing_safety_doc, reason = "the header's preamble gives the rules for pointers")]

mod answer;
mod batch;
mod count;
mod options;
mod pointers;
mod polynomial;
mod status;
