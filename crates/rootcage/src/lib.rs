//! Finds the roots of a polynomial and proves every answer.

mod grid;
mod radii;
mod real;
mod roots;
mod tree;
