//! The quality scale.

use crate::setting::choice;

choice! {
    /// How much a frame may cost.
    pub enum Quality {
        /// Low in the window of a software renderer, otherwise high.
        Auto = "auto",
        /// Short distances, coarse terrain, no multisampling.
        Low = "low",
        /// Between the two.
        Medium = "medium",
        /// Every setting as given.
        High = "high",
    }
}

impl Quality {
    pub fn mip_filter(self) -> u32 {
        if self == Self::Low {
            glow::LINEAR_MIPMAP_NEAREST
        } else {
            glow::LINEAR_MIPMAP_LINEAR
        }
    }

    pub fn pick<T>(self, low: T, medium: T, high: T) -> T {
        match self {
            Self::Low => low,
            Self::Medium => medium,
            Self::High | Self::Auto => high,
        }
    }
}
