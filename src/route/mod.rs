//! The same pictures by other means, for drivers that lack an idiom.
