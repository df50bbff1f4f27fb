//! Dyadic numbers, wide-exponent magnitudes, and real and complex balls.
