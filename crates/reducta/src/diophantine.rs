//! Integer relations, simultaneous approximation and small roots.
