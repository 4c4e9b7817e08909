//! The names in GLSL code, and which of them a misspelt one may stand for.

use super::preprocessor::is_in_name;

/// GLSL's own words, other than its functions.
pub const KEYWORDS: &str = "attribute break case centroid const continue default discard do else flat for highp if in \
    inout invariant layout lowp mediump noperspective out patch precise precision return smooth struct switch uniform \
    varying while true false void bool int uint float double vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 bvec2 \
    bvec3 bvec4 dvec2 dvec3 dvec4 mat2 mat3 mat4 mat2x3 mat2x4 mat3x2 mat3x4 mat4x2 mat4x3 sampler1D sampler2D sampler3D \
    samplerCube sampler2DShadow sampler2DArray isampler2D usampler2D";

/// Its commoner functions and variables.
pub const BUILT_INS: &str = "radians degrees sin cos tan asin acos atan sinh cosh tanh pow exp log exp2 log2 sqrt \
    inversesqrt abs sign floor trunc round ceil fract mod modf min max clamp mix step smoothstep isnan isinf fma length \
    distance dot cross normalize faceforward reflect refract transpose determinant inverse lessThan lessThanEqual \
    greaterThan greaterThanEqual equal notEqual any all not floatBitsToInt floatBitsToUint intBitsToFloat \
    uintBitsToFloat texture textureSize textureProj textureLod textureOffset textureGrad textureGather texelFetch dFdx \
    dFdy fwidth EmitVertex EndPrimitive barrier gl_Position gl_PointSize gl_ClipDistance gl_VertexID gl_InstanceID gl_in \
    gl_out gl_InvocationID gl_PrimitiveID gl_PrimitiveIDIn gl_TessCoord gl_TessLevelOuter gl_TessLevelInner gl_FragCoord \
    gl_FragDepth gl_FrontFacing gl_PointCoord";

/// What HLSL and older GLSL say, and what GLSL says now.
const TRANSLATIONS: [(&str, &str); 17] = [
    ("lerp", "mix"),
    ("frac", "fract"),
    ("fmod", "mod"),
    ("atan2", "atan"),
    ("rsqrt", "inversesqrt"),
    ("ddx", "dFdx"),
    ("ddy", "dFdy"),
    ("saturate", "clamp(x, 0.0, 1.0)"),
    ("mul", "a * b"),
    ("float2", "vec2"),
    ("float3", "vec3"),
    ("float4", "vec4"),
    ("float4x4", "mat4"),
    ("tex2D", "texture"),
    ("texture2D", "texture"),
    ("textureCube", "texture"),
    ("gl_FragColor", "an `out vec4` of your own"),
];

/// Each name in some code, with its offset.
pub fn names(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let offset = |name: &str| name.as_ptr() as usize - code.as_ptr() as usize;
    code.split(|letter| !is_in_name(letter))
        .filter(|word| word.starts_with(|letter: char| !letter.is_ascii_digit()))
        .map(move |name| (offset(name), name))
}

pub fn is_among(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// GLSL's word for a name from another shading language.
pub fn translation(name: &str) -> Option<&'static str> {
    let found = TRANSLATIONS.iter().find(|(foreign, _)| *foreign == name);
    found.map(|(_, word)| *word)
}

/// The first of the candidates that the fewest slips of the finger turn into `wrong`, if those are few.
pub fn nearest<'a>(wrong: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let most_slips = (wrong.len() / 3).min(3);
    let slips = |name: &str| strsim::osa_distance(&wrong.to_lowercase(), &name.to_lowercase());
    candidates
        .filter(|name| *name != wrong && name.len().abs_diff(wrong.len()) <= most_slips)
        .map(|name| (slips(name), name))
        .min_by_key(|(slips, _)| *slips)
        .filter(|(slips, _)| *slips <= most_slips)
        .map(|(_, name)| name)
}
