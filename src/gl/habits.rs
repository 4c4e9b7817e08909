//! The lines that let a shader from Shadertoy or from WebGL 1, such as The Book of Shaders', run as it is.

use super::declarations::{self, global_words, words};

/// The define of a scene that is drawn into a viewport away from the framebuffer's corner.
pub const OFFSET_VIEWPORT: &str = "OFFSET_VIEWPORT";

/// Makes `gl_FragCoord` count from the viewport's corner. A macro is not expanded inside itself.
pub const VIEWPORT_COORDINATES: [&str; 2] = [
    "uniform vec2 viewport_origin;",
    "#define gl_FragCoord (gl_FragCoord - vec4(viewport_origin, 0.0, 0.0))",
];

/// Names that a shader may use without declaring them, and the line that each then needs.
const UNDECLARED: [(&str, &str); 22] = [
    ("iResolution", "uniform vec3 iResolution;"),
    ("iTime", "uniform float iTime;"),
    ("iGlobalTime", "uniform float iGlobalTime;"),
    ("iTimeDelta", "uniform float iTimeDelta;"),
    ("iFrame", "uniform int iFrame;"),
    ("iFrameRate", "uniform float iFrameRate;"),
    ("iMouse", "uniform vec4 iMouse;"),
    ("iDate", "uniform vec4 iDate;"),
    ("iSampleRate", "const float iSampleRate = 44100.0;"),
    ("iChannel0", "uniform sampler2D iChannel0;"),
    ("iChannel1", "uniform sampler2D iChannel1;"),
    ("iChannel2", "uniform sampler2D iChannel2;"),
    ("iChannel3", "uniform sampler2D iChannel3;"),
    ("iChannelResolution", "uniform vec3 iChannelResolution[4];"),
    ("iChannelTime", "uniform float iChannelTime[4];"),
    ("HW_PERFORMANCE", "#define HW_PERFORMANCE 0"),
    ("texture2D", "#define texture2D texture"),
    ("texture2DLod", "#define texture2DLod textureLod"),
    ("texture2DProj", "#define texture2DProj textureProj"),
    ("textureCube", "#define textureCube texture"),
    ("attribute", "#define attribute in"),
    ("gl_FragColor", "out vec4 glscape_colour;\n#define gl_FragColor glscape_colour"),
];

/// Names that are free in WebGL, and built in or reserved in desktop GLSL.
const TAKEN_ON_DESKTOP: [&str; 5] = ["noise1", "noise2", "noise3", "noise4", "packed"];

const TYPES: [&str; 9] = ["float", "int", "vec2", "vec3", "vec4", "sampler2D", "samplerCube", "sampler3D", "define"];

const SHADERTOY_MAIN: &str = "out vec4 glscape_image;
void main() {
    vec4 glscape_result = vec4(0.0, 0.0, 0.0, 1.0);
    mainImage(glscape_result, gl_FragCoord.xy);
    glscape_image = glscape_result;
}";

/// The lines to put before and after a stage, of which the user wrote `text`.
pub fn lines_round(text: &str, kind: u32) -> (Vec<String>, Vec<String>) {
    let used: Vec<&str> = words(text).collect();
    let globals = global_words(text);
    let uniforms = declarations::uniforms(text);
    let is_declared = |name: &str| {
        globals
            .windows(2)
            .any(|pair| TYPES.contains(&pair[0]) && pair[1] == name)
            || uniforms.iter().any(|uniform| uniform.name == name)
    };
    let is_missing = |name: &str| used.contains(&name) && !is_declared(name);

    let missing = UNDECLARED.iter().filter(|(name, _)| is_missing(name));
    let mut before: Vec<String> = missing
        .flat_map(|(_, lines)| lines.lines())
        .map(String::from)
        .collect();

    if is_missing("varying") {
        before.push(format!("#define varying {}", if kind == glow::FRAGMENT_SHADER { "in" } else { "out" }));
    }

    let is_uniform = |name: &str| uniforms.iter().any(|uniform| uniform.name == name);
    let taken = TAKEN_ON_DESKTOP
        .iter()
        .filter(|name| is_declared(name) && !is_uniform(name));
    before.extend(taken.map(|name| format!("#define {name} users_{name}")));

    let has_main = globals.windows(2).any(|pair| pair == ["void", "main"]);
    let is_shadertoy = kind == glow::FRAGMENT_SHADER && used.contains(&"mainImage") && !has_main;
    let after = SHADERTOY_MAIN.lines().filter(|_| is_shadertoy).map(String::from);
    (before, after.collect())
}
