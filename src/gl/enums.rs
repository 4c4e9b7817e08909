//! GL's enums by name, in the groups that parameters take.

use super::capabilities::Capabilities;

/// Names and their values.
pub type Group = &'static [(&'static str, u32)];

macro_rules! groups {
    ($($(#[$about:meta])* $group:ident: $($name:ident)*;)*) => {
        $($(#[$about])* pub const $group: Group = &[$((concat!("GL_", stringify!($name)), values::$name)),*];)*
        const GROUPS: &[Group] = &[$($group),*];
    };
}

mod values {
    pub use glow::*;
    pub const ALPHA_TO_COVERAGE_DITHER_DEFAULT_NV: u32 = 0x934D;
    pub const ALPHA_TO_COVERAGE_DITHER_ENABLE_NV: u32 = 0x934E;
    pub const ALPHA_TO_COVERAGE_DITHER_DISABLE_NV: u32 = 0x934F;
}

groups! {
    /// What `glEnable` switches.
    CAPABILITIES: BLEND CLIP_DISTANCE0 CULL_FACE DEPTH_CLAMP DEPTH_TEST DITHER FRAMEBUFFER_SRGB MULTISAMPLE
        POLYGON_OFFSET_FILL POLYGON_OFFSET_LINE PROGRAM_POINT_SIZE RASTERIZER_DISCARD SAMPLE_ALPHA_TO_COVERAGE
        SAMPLE_ALPHA_TO_ONE SCISSOR_TEST STENCIL_TEST TEXTURE_CUBE_MAP_SEAMLESS;
    /// Depth tests.
    COMPARISONS: NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS;
    /// Windings.
    WINDINGS: CW CCW;
    /// Sides of a triangle.
    FACES: FRONT BACK FRONT_AND_BACK;
    /// The sides that a core context can give a polygon mode.
    BOTH_FACES: FRONT_AND_BACK;
    /// Ways to draw a triangle.
    POLYGON_MODES: POINT LINE FILL;
    /// Weights of a blend.
    BLEND_FACTORS: ZERO ONE SRC_COLOR ONE_MINUS_SRC_COLOR DST_COLOR ONE_MINUS_DST_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA
        DST_ALPHA ONE_MINUS_DST_ALPHA SRC_ALPHA_SATURATE CONSTANT_COLOR ONE_MINUS_CONSTANT_COLOR CONSTANT_ALPHA
        ONE_MINUS_CONSTANT_ALPHA;
    /// Ways to blend.
    BLEND_EQUATIONS: FUNC_ADD FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT MIN MAX;
    /// Whether alpha-to-coverage dithers.
    DITHER_MODES: ALPHA_TO_COVERAGE_DITHER_DEFAULT_NV ALPHA_TO_COVERAGE_DITHER_ENABLE_NV
        ALPHA_TO_COVERAGE_DITHER_DISABLE_NV;
    /// What vertices are put together into.
    PRIMITIVES: POINTS LINES LINE_LOOP LINE_STRIP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN PATCHES;
    /// What `glPatchParameteri` sets.
    PATCH_PARAMETERS: PATCH_VERTICES;
    /// Types of indices.
    INDEX_TYPES: UNSIGNED_BYTE UNSIGNED_SHORT UNSIGNED_INT;
    /// Types of attributes and texels.
    TYPES: BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT HALF_FLOAT FLOAT;
    /// The buffers of a framebuffer, as bits.
    BUFFER_BITS: COLOR_BUFFER_BIT DEPTH_BUFFER_BIT STENCIL_BUFFER_BIT;
    /// The same, one at a time.
    BUFFERS: COLOR DEPTH;
    /// Where a framebuffer is bound.
    FRAMEBUFFER_TARGETS: FRAMEBUFFER DRAW_FRAMEBUFFER READ_FRAMEBUFFER;
    /// Where a buffer is bound.
    BUFFER_TARGETS: ARRAY_BUFFER ELEMENT_ARRAY_BUFFER;
    /// How a buffer will be used.
    USAGES: STATIC_DRAW DYNAMIC_DRAW STREAM_DRAW;
    /// How a buffer is mapped.
    ACCESS_BITS: MAP_READ_BIT MAP_WRITE_BIT;
    /// Kinds of texture.
    TEXTURE_TARGETS: TEXTURE_2D TEXTURE_3D TEXTURE_CUBE_MAP;
    /// Texture units.
    UNITS: TEXTURE0 TEXTURE1 TEXTURE2 TEXTURE3 TEXTURE4 TEXTURE5 TEXTURE6 TEXTURE7 TEXTURE8 TEXTURE9 TEXTURE10 TEXTURE11
        TEXTURE12 TEXTURE13 TEXTURE14 TEXTURE15 TEXTURE16 TEXTURE17 TEXTURE18 TEXTURE19 TEXTURE20 TEXTURE21 TEXTURE22
        TEXTURE23 TEXTURE24 TEXTURE25 TEXTURE26 TEXTURE27 TEXTURE28 TEXTURE29;
    /// What `glTexParameteri` sets.
    TEXTURE_PARAMETERS: TEXTURE_MIN_FILTER TEXTURE_MAG_FILTER TEXTURE_WRAP_S TEXTURE_WRAP_T TEXTURE_WRAP_R
        TEXTURE_COMPARE_MODE TEXTURE_COMPARE_FUNC;
    /// What it sets them to: filters, wrap modes and comparison modes.
    TEXTURE_VALUES: NEAREST LINEAR NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR
        LINEAR_MIPMAP_LINEAR REPEAT MIRRORED_REPEAT CLAMP_TO_EDGE CLAMP_TO_BORDER NONE COMPARE_REF_TO_TEXTURE
        LESS LEQUAL GREATER GEQUAL;
    /// Filters of a blit.
    FILTERS: NEAREST LINEAR;
    /// Formats of texels.
    FORMATS: RED RG RGB RGBA DEPTH_COMPONENT R8 RG8 RGB8 RGBA8 SRGB8_ALPHA8 R16F R32F RGBA32F DEPTH_COMPONENT24;
    /// What `glPixelStorei` sets.
    PIXEL_STORES: PACK_ALIGNMENT UNPACK_ALIGNMENT;
    /// What an occlusion query counts.
    QUERY_TARGETS: SAMPLES_PASSED ANY_SAMPLES_PASSED;
    /// How a conditional draw waits for its query.
    CONDITIONS: QUERY_WAIT QUERY_NO_WAIT QUERY_BY_REGION_WAIT QUERY_BY_REGION_NO_WAIT;
    /// What a frame asks the driver about.
    QUESTIONS: QUERY_RESULT QUERY_RESULT_AVAILABLE SAMPLES READ_BUFFER DRAW_FRAMEBUFFER_BINDING
        ELEMENT_ARRAY_BUFFER_BINDING COLOR_ATTACHMENT0 FRAMEBUFFER_ATTACHMENT_RED_SIZE FRAMEBUFFER_ATTACHMENT_GREEN_SIZE
        FRAMEBUFFER_ATTACHMENT_BLUE_SIZE FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING
        FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE;
    /// Who names a group of calls.
    DEBUG_SOURCES: DEBUG_SOURCE_APPLICATION;
    /// What `glGetError` says.
    ERRORS: INVALID_ENUM INVALID_VALUE INVALID_OPERATION INVALID_FRAMEBUFFER_OPERATION OUT_OF_MEMORY CONTEXT_LOST;
}

/// Those that OpenGL ES 3.0 lacks.
const DESKTOP_ONLY: [u32; 10] = [
    glow::CLIP_DISTANCE0,
    glow::FRAMEBUFFER_SRGB,
    glow::MULTISAMPLE,
    glow::POLYGON_OFFSET_LINE,
    glow::PROGRAM_POINT_SIZE,
    glow::SAMPLE_ALPHA_TO_ONE,
    glow::CLAMP_TO_BORDER,
    glow::SAMPLES_PASSED,
    glow::QUERY_BY_REGION_WAIT,
    glow::QUERY_BY_REGION_NO_WAIT,
];

/// Whether a driver knows an enum.
pub fn is_offered(value: u32, driver: &Capabilities) -> bool {
    match value {
        glow::PATCHES | glow::PATCH_VERTICES => driver.tessellation(),
        glow::TEXTURE_CUBE_MAP_SEAMLESS => driver.seamless_switch,
        glow::DEPTH_CLAMP => driver.geometry_shaders(),
        _ => driver.desktop() || !DESKTOP_ONLY.contains(&value),
    }
}

/// The values that a texture's parameter takes.
pub fn texture_values(parameter: u32) -> Group {
    match parameter {
        glow::TEXTURE_MIN_FILTER => &TEXTURE_VALUES[..6],
        glow::TEXTURE_MAG_FILTER => FILTERS,
        glow::TEXTURE_COMPARE_MODE => &TEXTURE_VALUES[10..],
        glow::TEXTURE_COMPARE_FUNC => COMPARISONS,
        _ => &TEXTURE_VALUES[6..10],
    }
}

/// Every name and value, `first` before the rest: one value may have a name in several groups.
pub fn all(first: Group) -> impl Iterator<Item = (&'static str, u32)> {
    first.iter().chain(GROUPS.iter().copied().flatten()).copied()
}

/// The name of a value, from `group` if that has it.
pub fn name_of(value: u32, group: Group) -> Option<&'static str> {
    all(group).find(|known| known.1 == value).map(|known| known.0)
}
