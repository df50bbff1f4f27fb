//! Products, Taylor shifts and Graeffe steps.
