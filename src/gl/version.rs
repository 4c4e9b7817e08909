//! The versions of OpenGL that glscape runs on.

use std::{fmt, str::FromStr};

/// An OpenGL version: major, minor. Desktop GL counts from 3.1, so 3.0 stands for OpenGL ES 3.0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version(pub u8, pub u8);

/// What to say that glscape needs, when it finds less.
pub const NEEDED: &str = "glscape needs OpenGL 3.1 or OpenGL ES 3.0";

/// What to advise then.
pub const ADVICE: &str = match cfg!(windows) {
    true => "try a newer driver, or put Mesa's opengl32.dll beside glscape.exe, which draws on the CPU",
    false => "try a newer driver, or Mesa's software renderer (LIBGL_ALWAYS_SOFTWARE=1 on Linux)",
};

impl Version {
    /// OpenGL ES 3.0. Later versions of ES are used as this one.
    pub const ES_3_0: Self = Self(3, 0);
    /// The oldest desktop version. 3.2 is used as this one.
    pub const GL_3_1: Self = Self(3, 1);
    /// The oldest version with geometry shaders and GLSL 3.30, which the shaders are written in.
    pub const GL_3_3: Self = Self(3, 3);
    /// Every version, best first.
    pub const ALL: [Self; 11] = [
        Self(4, 6),
        Self(4, 5),
        Self(4, 4),
        Self(4, 3),
        Self(4, 2),
        Self(4, 1),
        Self(4, 0),
        Self::GL_3_3,
        Self(3, 2),
        Self::GL_3_1,
        Self::ES_3_0,
    ];

    /// The oldest that glscape compiles a version of desktop GLSL on, such as 330.
    pub fn with_glsl(glsl: u32) -> Self {
        match glsl {
            ..150 => Self::GL_3_1,
            150 => Self::GL_3_3,
            _ => Self((glsl / 100) as u8, (glsl / 10 % 10) as u8),
        }
    }

    /// Its GLSL, as `#version` has it. From 3.3 on, the two are numbered alike.
    pub fn glsl(self) -> u32 {
        match self {
            Self(3, 1 | 2) => 140,
            Self(major, minor) => 100 * u32::from(major) + 10 * u32::from(minor),
        }
    }

    pub fn is_es(self) -> bool {
        self == Self::ES_3_0
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flavour = if self.is_es() { "ES " } else { "" };
        write!(formatter, "{flavour}{}.{}", self.0, self.1)
    }
}

impl FromStr for Version {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let plain = |name: &str| name.to_lowercase().replace(' ', "");
        let known = Self::ALL
            .into_iter()
            .find(|version| plain(&version.to_string()) == plain(text));
        known.ok_or_else(|| "expected es3.0, 3.1 to 3.3, or 4.0 to 4.6".into())
    }
}
