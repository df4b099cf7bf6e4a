//! Factoring over finite fields.
