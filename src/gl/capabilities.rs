//! What the driver can do, read once.

pub use super::version::Version;

use super::version::{ADVICE, NEEDED};
use anyhow::{Result, bail};
use glow::HasContext;

/// The driver's name, limits and optional features, after any `--gl` ceiling.
#[derive(Clone, Debug)]
pub struct Capabilities {
    pub vendor: String,
    pub renderer: String,
    /// `GL_VERSION`, as the driver words it.
    pub driver: String,
    /// The newest version that may be used.
    pub version: Version,
    pub software: bool,
    pub s3tc: bool,
    pub timers: bool,
    /// Whether filtering can cross the edges of a cube map on request. On ES it always does.
    pub seamless_switch: bool,
    pub border_clamp: bool,
    /// Whether a texture of 16-bit floats can be drawn into.
    pub half_float_targets: bool,
    pub debug_labels: bool,
    /// The largest anisotropy; 1 without the extension.
    pub anisotropy: f32,
    pub texture_size: u32,
    pub cube_size: u32,
    pub target_size: u32,
    pub samples: u32,
}

/// Parts of the names of renderers that draw on the CPU.
const SOFTWARE: [&str; 6] = ["llvmpipe", "softpipe", "swiftshader", "software", "swr", "basic render"];

impl Capabilities {
    /// Asks the current context, and refuses one that is too old.
    pub fn query(gl: &glow::Context, ceiling: Option<Version>) -> Result<Self> {
        let text = |name: u32| unsafe { gl.get_parameter_string(name) };
        let limit = |name: u32| unsafe { gl.get_parameter_i32(name) as u32 };
        let has = |name: &str| gl.supported_extensions().contains(name);

        let version = usable_version(gl, ceiling)?;
        let renderer = text(glow::RENDERER);
        let desktop = !version.is_es();
        let anisotropy = match has("GL_EXT_texture_filter_anisotropic") {
            true => unsafe { gl.get_parameter_f32(glow::MAX_TEXTURE_MAX_ANISOTROPY) },
            false => 1.0,
        };

        Ok(Self {
            vendor: text(glow::VENDOR),
            driver: text(glow::VERSION),
            version,
            software: SOFTWARE.iter().any(|name| renderer.to_lowercase().contains(name)),
            renderer,
            // ES cannot make the mips of a compressed texture.
            s3tc: desktop && has("GL_EXT_texture_compression_s3tc"),
            timers: version >= Version::GL_3_3 || (desktop && ceiling.is_none() && has("GL_ARB_timer_query")),
            seamless_switch: version > Version::GL_3_1 || (desktop && has("GL_ARB_seamless_cube_map")),
            border_clamp: desktop || has("GL_OES_texture_border_clamp") || has("GL_EXT_texture_border_clamp"),
            half_float_targets: desktop || has("GL_EXT_color_buffer_float") || has("GL_EXT_color_buffer_half_float"),
            // KHR_debug's entry points belong to 4.3, so a lower ceiling hides them.
            debug_labels: desktop && has("GL_KHR_debug") && ceiling.is_none_or(|ceiling| ceiling >= Version(4, 3)),
            anisotropy,
            texture_size: limit(glow::MAX_TEXTURE_SIZE),
            cube_size: limit(glow::MAX_CUBE_MAP_TEXTURE_SIZE),
            target_size: limit(glow::MAX_RENDERBUFFER_SIZE).min(limit(glow::MAX_TEXTURE_SIZE)),
            samples: limit(glow::MAX_SAMPLES),
        })
    }

    /// Whether this is desktop GL, which has clip distances and polygon modes.
    pub fn desktop(&self) -> bool {
        !self.version.is_es()
    }

    /// Whether a texture of 32-bit floats can be filtered. Desktop GL promises that, but the Raspberry Pi's V3D
    /// reads the nearest texel all the same.
    pub fn float_filtering(&self) -> bool {
        self.desktop() && !self.renderer.contains("V3D")
    }

    pub fn geometry_shaders(&self) -> bool {
        self.version >= Version::GL_3_3
    }

    pub fn instanced_attributes(&self) -> bool {
        self.version >= Version::GL_3_3 || self.version.is_es()
    }

    pub fn tessellation(&self) -> bool {
        self.version >= Version(4, 0)
    }

    pub fn compute(&self) -> bool {
        self.version >= Version(4, 3)
    }

    /// Whether the CPU waits for each query that a conditional draw uses, as on Intel's Sandy Bridge and V3D.
    pub fn conditions_stall(&self) -> bool {
        ["SNB", "Sandybridge", "HD Graphics 2000", "HD Graphics 3000", "V3D"]
            .iter()
            .any(|name| self.renderer.contains(name))
    }
}

fn usable_version(gl: &glow::Context, ceiling: Option<Version>) -> Result<Version> {
    let found = Version(gl.version().major as u8, gl.version().minor as u8);
    let es = gl.version().is_embedded;
    if found < if es { Version::ES_3_0 } else { Version::GL_3_1 } {
        let renderer = unsafe { gl.get_parameter_string(glow::RENDERER) };
        bail!(
            "found OpenGL{} {}.{} ({renderer}), but {NEEDED}; {ADVICE}",
            if es { " ES" } else { "" },
            found.0,
            found.1
        );
    }

    match ceiling {
        _ if es => Ok(Version::ES_3_0),
        Some(Version::ES_3_0) => bail!("--gl es3.0: this driver has no OpenGL ES 3.0; try --gl 3.1"),
        Some(ceiling) => Ok(ceiling.min(found)),
        None => Ok(found),
    }
}
