//! Why one device draws and not another.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(target_vendor = "apple", allow(dead_code, reason = "macOS picks its own device"))]
pub enum DeviceChoice {
    Chosen(&'static str),
    /// It is the only GPU, or the likeliest to be fast.
    BestGpu,
    NoGpu,
    /// A better device could not be used, for this cause.
    StandsIn(String),
}

impl fmt::Display for DeviceChoice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Chosen(way) => write!(formatter, "{way} asks for it"),
            Self::BestGpu => formatter.write_str("it is the best GPU found"),
            Self::NoGpu => formatter.write_str("no GPU was found"),
            Self::StandsIn(cause) => write!(formatter, "the GPU cannot be used: {cause}"),
        }
    }
}
