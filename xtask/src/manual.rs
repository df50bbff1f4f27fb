//! Runs the Rust examples of the manual as tests. A published crate cannot, since the manual is not
//! in its package.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Library;

#[cfg(doctest)]
#[doc = include_str!("../../docs/small.md")]
struct Small;
