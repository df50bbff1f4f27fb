//! Fast uncertified approximations of polynomial roots.

pub mod grid;
