use super::{compile_error, compile_warnings};
use crate::gl::{
    Gpu, Program, driver_lock,
    glsl::{Library, Stage},
    headless::Headless,
    version::Version,
};
use anyhow::Result;
use glam::UVec2;
use proptest::{prelude::*, test_runner::RngSeed};
use std::fs;

const VERTEX: &str = "out vec3 direction;\nvoid main() { direction = vec3(1.0); gl_Position = vec4(0.0); }";
const FRAGMENT: &str = "uniform samplerCube sky;
in vec3 direction;
out vec4 pixel;
void main() {
    vec3 colour = texture(sky,   direction.xyz).rgb;
    if (colour.r > 0.5) {
        colour = 1.0 - colour;
    }
    pixel = vec4(colour, 1.0);
}
";

fn stages(fragment: impl AsRef<[u8]>) -> Result<Vec<Stage>> {
    let folder = tempfile::tempdir()?;
    fs::create_dir(folder.path().join("fx"))?;
    fs::write(folder.path().join("fx/a.vert"), VERTEX)?;
    fs::write(folder.path().join("fx/a.frag"), fragment)?;
    fs::write(folder.path().join("fx/b.glsl"), "const float ONE = 1.0;")?;
    Library { folder: Some(folder.path().into()) }.program(&["fx/a.vert", "fx/a.frag"], &[])
}

fn build(gpu: &Gpu, fragment: impl AsRef<[u8]>) -> Result<Program> {
    Program::new(gpu, &stages(fragment)?)
}

/// The part of a message's first quoted line that has carets under it.
fn underlined(message: &str) -> String {
    let mut lines = message.lines().skip(1).map(str::chars);
    let pairs = lines
        .next()
        .into_iter()
        .flatten()
        .zip(lines.next().into_iter().flatten());
    pairs
        .filter(|(_, mark)| *mark == '^')
        .map(|(letter, _)| letter)
        .collect()
}

#[test]
fn each_vendors_first_error_gets_its_line_a_caret_and_the_nearest_name() {
    let stage = stages(format!("#include \"b.glsl\"\n{}", FRAGMENT.replace("  direction", "  drection"))).unwrap();
    let line = 1 + stage[1]
        .text
        .lines()
        .position(|line| line.contains("drection"))
        .unwrap();
    let logs = [
        "0:@(29): error: `drection' undeclared\n0:@(16): error: type mismatch",
        "0(@) : error C1503: undefined variable \"drection\"\n0(@) : error C1115: unable to find compatible overload",
        "Fragment shader failed to compile with the following errors:\n\
         ERROR: 0:@: error(#143) Undeclared identifier: drection\nERROR: 0:@: error(#202) No matching function\n\
         ERROR: error(#273) 2 compilation errors.  No code generated",
        "WARNING: 0:1: '' : a warning\nERROR: 0:@: 'drection' : undeclared identifier \nERROR: 0:@: 'rgb' : bad field\n\
         ERROR: 0:@: '' : compilation terminated \nERROR: 3 compilation errors.  No code generated.",
        "ERROR: 0:@: Use of undeclared identifier 'drection'\nERROR: 0:@: Use of undeclared identifier 'colour'",
    ];
    for log in logs {
        let message = compile_error(&stage[1], &log.replace('@', &line.to_string()));
        let first = message.lines().next().unwrap();
        assert!(first.starts_with("fx/a.frag:6: error: ") && first.ends_with("did you mean direction?"), "{message}");
        assert_eq!(underlined(&message), "drection");
        assert!(message.ends_with("\n1 more error may follow from this one, at fx/a.frag:6"), "{message}");
    }

    for log in ["0:@(8): warning: `sky' is odd", "0(@) : warning C7050: \"sky\" is odd", "WARNING: 0:@: 'sky' : odd"] {
        let found = compile_warnings(&stage[1], &log.replace('@', &line.to_string()));
        assert!(found[0].starts_with("fx/a.frag:6: warning: ") && underlined(&found[0]) == "sky", "{found:?}");
    }
    assert_eq!(compile_error(&stage[1], "out of registers\n"), "fx/a.frag: out of registers");
}

#[test]
fn each_vendors_complaint_at_the_end_of_the_text_leads_to_the_open_brace() {
    let stage = stages(FRAGMENT.replace("\n}", "")).unwrap();
    for log in [
        "(0) : error C0000: syntax error, unexpected $end at token \"<EOF>\"",
        "ERROR: 0:99: '' : syntax error: premature EOF",
        "ERROR: 0:99: error(#131) Syntax error: pre-mature EOF parse error",
    ] {
        assert!(compile_error(&stage[1], log).starts_with("fx/a.frag:4: syntax error: this brace is never closed"));
    }
}

#[test]
fn common_mistakes_are_named_at_their_line() {
    // The edit; and the line, the underlined text and some words of the message.
    let mistakes: [(&str, &str, usize, &str, &str); 22] = [
        ("vec4(colour", "vec4(color", 9, "color", "did you mean colour?"),
        ("texture(", "texure(", 5, "texure", "did you mean texture?"),
        ("1.0 - colour", "frac(colour)", 7, "frac", "it is fract"),
        ("1.0 - colour", "mix(colour, 0.5)", 7, "mix", "the nearest: vec3 mix(vec3, vec3, float)"),
        ("vec3 colour", "vex3 colour", 5, "vex3", "did you mean vec3?"),
        ("Cube sky", "Cube ski", 5, "sky", "a.frag:1: note: ski is declared here"),
        ("1.0);\n}", "one());\n}\nfloat one() { return 1.0; }", 9, "one", "further down, at fx/a.frag:11"),
        ("1.0 - colour", "1.0  -  * colour", 7, "*", "syntax error"),
        (".rgb;", ".rgb // é", 5, " ", "a ; seems to be missing"),
        ("1.0);\n}", "1.0);", 4, "{", "brace is never closed"),
        ("    }\n", "", 6, "{", "brace is never closed"),
        ("0.5) {", "0.5)", 8, "}", "has no opening {"),
        ("xyz).rgb", "xyz.rgb", 5, "(", "never closed by a )"),
        ("out vec4", "/* é */ out /* vec4", 3, "/*", "comment is never closed"),
        ("out vec4", "#ifdef A\nout vec4", 3, "", "never closed by an #endif"),
        ("out vec4", "\u{A0}out vec4", 3, "\u{A0}", "no-break space"),
        ("1.0 - colour", "/* é */ 1.0 − colour", 7, "−", "typographic minus"),
        ("out vec4", "#include “b.glsl”\nout vec4", 3, "", "straight quotes"),
        (
            "out vec4",
            "#ifndef A\n#include \"lerp.glsl\"\n#endif\nout vec4",
            4,
            "",
            "did you mean common/lerp.glsl?",
        ),
        ("uniform", "#version 3.3\nuniform", 1, "", "no such version"),
        ("uniform", "#version 430\nlayout(std430) buffer B { float b; };\nuniform", 2, "", "needs OpenGL 4.3"),
        ("in vec3", "in vec4", 2, "direction", "in linking fx/a.vert + fx/a.frag"),
    ];

    let _lock = driver_lock::acquire();
    let headless = Headless::new(UVec2::ONE, 0, Some(Version::GL_3_3)).unwrap();
    let mut faults: Vec<String> = Vec::new();
    for (old, new, line, marked, words) in mistakes {
        let error = build(&headless.gpu, FRAGMENT.replace(old, new)).err().expect(new);
        let message = &error.to_string();
        let is_marked = marked.is_empty() || underlined(message) == marked;
        let is_placed = message.starts_with(&format!("fx/a.frag:{line}: "));
        if !(is_placed && is_marked && message.contains(words) && message.lines().count() <= 8) {
            faults.push(format!("{new}:\n{message}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));

    // Whether this links depends on the driver.
    let told = build(&headless.gpu, FRAGMENT.replace("direction", "directon"))
        .map_or_else(|error| error.to_string(), |program| program.warnings.concat());
    assert!(told.starts_with("fx/a.frag:2: ") && told.contains("did you mean direction?"), "{told}");

    let global = "float glow;\nfloat twice() { return 2.0 * glow; }\nvoid main() {\n    glow = 1.0;";
    assert_eq!(
        build(&headless.gpu, FRAGMENT.replace("void main() {", global))
            .unwrap()
            .warnings,
        [""; 0]
    );

    // The second time, the driver may have it in its cache.
    for _ in 0..2 {
        let program = build(&headless.gpu, FRAGMENT.replace("pixel =", "float glow; pixel = glow +")).unwrap();
        assert!(matches!(&program.warnings[..], [only] if only.starts_with("fx/a.frag:9: warning: `glow'")));
    }
}

#[test]
fn shaders_as_people_write_and_save_them_compile_in_every_dialect() {
    let openings = [
        "#version 330 core",
        "\u{FEFF}// Mine.\n/* Two\nlines */ #version 410 // why not",
        "  # version 460 core",
        "#version 150",
        "#version 300 es\nprecision highp float;",
        "#include \"b.glsl\"\n#define WANTED \\\n 1\n#if WANTED\n#extension all : warn\n#endif",
        "#if 0\n#extension GL_NO_such : require\n#include \"gone\"\n#endif",
        "#extension GL_GOOGLE_include_directive : require\n#include \"../common/lerp.glsl\" /* a\n#include \"gone\" */",
    ];
    let mut files: Vec<Vec<u8>> = openings.map(|opening| format!("{opening}\n{FRAGMENT}").into()).into();
    files.push([b"// d\xE9gag\xE9\r", FRAGMENT.replace('\n', "\r").as_bytes()].concat());
    let windows = format!("\u{FEFF}// 空\n{FRAGMENT}").replace('\n', "\r\n");
    files.push(windows.encode_utf16().flat_map(u16::to_le_bytes).collect());

    let _lock = driver_lock::acquire();
    for ceiling in [None, Some(Version::GL_3_3), Some(Version::GL_3_1), Some(Version::ES_3_0)] {
        let headless = Headless::new(UVec2::ONE, 0, ceiling).unwrap();
        for file in &files {
            let error = build(&headless.gpu, file).err().map(|error| error.to_string());
            assert_eq!(error, None, "{ceiling:?}: {}", String::from_utf8_lossy(file));
        }

        let newer = format!("#version 420\nlayout(binding = 0) {FRAGMENT}");
        assert!(ceiling.is_some() || build(&headless.gpu, newer).is_ok());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_and_any_log_give_a_message(
        text in "(#if |#else|#endif|#extension |#define |[(){};é\t\n /*a1]){0,30}",
        log in "(0:[0-9]{1,2}\\([0-9]\\): |0\\(9\\) : |ERROR: |error: |warning: |syntax |undeclared |[é`'a:(\n ]){0,12}",
    ) {
        if let Ok(stages) = stages(text) {
            prop_assert!(compile_error(&stages[1], &log).starts_with("fx/a.frag"));
            prop_assert!(compile_warnings(&stages[1], &log).iter().all(|warning| warning.starts_with("fx/a.frag")));
        }
    }
}
