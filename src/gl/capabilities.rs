//! What the driver can do, read once.

use anyhow::{Result, bail};
use glow::HasContext;
use std::{fmt, str::FromStr};

/// An OpenGL version: major, minor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u8, pub u8);

impl Version {
    /// The oldest version that glscape runs on.
    pub const FLOOR: Self = Self(3, 3);
    /// Every version it can use, newest first.
    pub const ALL: [Self; 8] =
        [Self(4, 6), Self(4, 5), Self(4, 4), Self(4, 3), Self(4, 2), Self(4, 1), Self(4, 0), Self(3, 3)];
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{}", self.0, self.1)
    }
}

impl FromStr for Version {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::ALL.into_iter().find(|version| version.to_string() == text);
        known.ok_or_else(|| "expected 3.3, or 4.0 to 4.6".into())
    }
}

/// The driver's name, limits and optional features, after any `--gl` ceiling.
#[derive(Clone, Debug)]
pub struct Capabilities {
    /// `GL_VENDOR`.
    pub vendor: String,
    /// `GL_RENDERER`.
    pub renderer: String,
    /// `GL_VERSION`, as the driver words it.
    pub driver: String,
    /// The newest version that may be used.
    pub version: Version,
    /// Whether the CPU does the drawing.
    pub software: bool,
    /// Whether DXT blocks can be uploaded as they are.
    pub s3tc: bool,
    /// Whether passes and objects can be labelled.
    pub debug_labels: bool,
    /// The largest anisotropy; 1 without the extension.
    pub anisotropy: f32,
    /// The longest side of a 2D texture.
    pub texture_size: u32,
    /// The longest side of a cube map.
    pub cube_size: u32,
    /// The longest side of a render target.
    pub target_size: u32,
    /// The most samples in a render target.
    pub samples: u32,
}

impl Capabilities {
    /// Asks the current context, and refuses one older than 3.3.
    pub fn query(gl: &glow::Context, ceiling: Option<Version>) -> Result<Self> {
        let text = |name: u32| -> String { unsafe { gl.get_parameter_string(name) } };
        let limit = |name: u32| -> u32 { unsafe { gl.get_parameter_i32(name) as u32 } };
        let has = |name: &str| -> bool { gl.supported_extensions().contains(name) };
        let found = Version(gl.version().major as u8, gl.version().minor as u8);
        let renderer = text(glow::RENDERER);
        if found < Version::FLOOR || gl.version().is_embedded {
            let flavour = if gl.version().is_embedded { " ES" } else { "" };
            bail!("found OpenGL{flavour} {found} ({renderer}), but glscape needs OpenGL {}", Version::FLOOR);
        }
        let version = ceiling.map_or(found, |ceiling| ceiling.min(found));
        let names = ["llvmpipe", "softpipe", "swiftshader", "software", "swr", "basic render"];
        Ok(Self {
            vendor: text(glow::VENDOR),
            driver: text(glow::VERSION),
            version,
            software: names.iter().any(|name| renderer.to_lowercase().contains(name)),
            renderer,
            s3tc: has("GL_EXT_texture_compression_s3tc"),
            // KHR_debug's entry points belong to 4.3, so a lower ceiling hides them.
            debug_labels: has("GL_KHR_debug") && ceiling.is_none_or(|ceiling| ceiling >= Version(4, 3)),
            anisotropy: match has("GL_EXT_texture_filter_anisotropic") {
                true => unsafe { gl.get_parameter_f32(glow::MAX_TEXTURE_MAX_ANISOTROPY) },
                false => 1.0,
            },
            texture_size: limit(glow::MAX_TEXTURE_SIZE),
            cube_size: limit(glow::MAX_CUBE_MAP_TEXTURE_SIZE),
            target_size: limit(glow::MAX_RENDERBUFFER_SIZE).min(limit(glow::MAX_TEXTURE_SIZE)),
            samples: limit(glow::MAX_SAMPLES),
        })
    }

    /// Whether tessellation shaders may be used.
    pub fn tessellation(&self) -> bool {
        self.version >= Version(4, 0)
    }

    /// Whether compute shaders may be used.
    pub fn compute(&self) -> bool {
        self.version >= Version(4, 3)
    }
}
