//! Every operation encloses the exact rational result.
