//! Real root isolation, generic over predicates.
