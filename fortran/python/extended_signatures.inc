#! The signatures of the routines in extra precision.
