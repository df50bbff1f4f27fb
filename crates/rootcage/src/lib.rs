//! Finds the roots of a polynomial and proves every answer.
