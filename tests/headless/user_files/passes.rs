//! The files of a user's passes and shader folders: samples, mistakes, and notices.

use crate::support::*;
use glscape::{Renderer, Scene};

const PAINT: &str = "uniform vec3 paint; // = 1, 0, 0\nout vec4 colour;\nvoid main() { colour = vec4(paint, 1.0); }";
const READ: &str = "uniform sampler2D source; uniform float u_tine; out vec4 colour;
    void main() { colour = u_tine * texture(source, vec2(0.5)); }";

fn sketch() -> Sketch {
    let sketch = Sketch::new().beside("paint.frag", PAINT).beside("read.frag", READ);
    let sketch = sketch.beside("a.vert", "in vec4 position; void main() { gl_Position = position; }");
    sketch.beside(
        "a.geom",
        "layout(triangles) in; layout(points, max_vertices = 1) out; void main() { EmitVertex(); }",
    )
}

#[test]
fn each_new_project_draws_its_pass_without_a_notice_and_overwrites_nothing() {
    let folder = Folder::new();
    for sample in ["flag", "mist", "fireflies", "meteor"] {
        folder.run(&format!("new {sample} --sample {sample}"), 0);
        let quick = "--size 96x54 --msaa 0 --set terrain.resolution=129 --set quality=low --set outskirts.enabled=false \
                     --set trees.enabled=false --set grass.enabled=false --set sky.enabled=false --set ground.technique=colour_ramp";
        let draw = |options: &str| {
            folder
                .command(&format!("render {sample}/scene.toml {quick} {options}"))
                .picture_and_notices()
        };

        let (with, said) = draw("");
        assert!(!said.contains("pass ") && !said.contains("warning"), "{said}");
        let (without, _) = draw(&format!("--set pass.{sample}.enabled=false"));
        assert!(mean_difference(&with, &without) > 0.05, "{sample}");
    }

    std::fs::remove_file(folder.path("flag/flag.vert")).unwrap();
    folder.command("new flag").fail(1, &["is there already"]);
    assert!(!folder.path("flag/flag.vert").exists());
}

#[test]
fn a_mistake_in_a_pass_is_named_with_what_was_meant() {
    let sketch = sketch();
    let studio = Studio::new(&sketch);
    let too_many = vec!["shaders = ['paint.frag']"; 33].join("}, {");
    for (keys, expected) in [
        ("shader = 'paint.frag'", "did you mean shaders?"),
        ("shaders = ['pant.frag']", "pant.frag: no such file; did you mean paint.frag?"),
        ("shaders = ['a.vert']", "no fragment shader"),
        ("shaders = ['paint.frag'], draw = 'point'", "did you mean points?"),
        ("shaders = ['paint.frag'], draw = 'points'", "no vertex shader"),
        ("shaders = ['paint.frag'], draw = 'points', count = 1000001", "the limit is 1000000 points"),
        ("shaders = ['a.vert', 'paint.frag'], draw = 'patches'", ".tese"),
        ("shaders = ['a.vert', 'a.geom', 'paint.frag'], draw = 'points'", "layout(points) in"),
        ("shaders = ['paint.frag'], after = 'terain'", "did you mean terrain?"),
        ("shaders = ['paint.frag'], after = 'read' }, { shaders = ['read.frag'], after = 'paint'", "circle"),
        ("shaders = ['paint.frag'], calls = ['glEnable(GL_BLND)']", "did you mean GL_BLEND?"),
        ("shaders = ['paint.frag'], calls = ['glDepthFunc(GL_BLEND)']", "GL_INVALID_ENUM"),
        (
            "shaders = ['a.vert', 'paint.frag'], draw = 'points', calls = ['glDrawArrays(GL_LINES, 1, 1000)']",
            "beyond",
        ),
        ("shaders = ['paint.frag'], uniforms.paint = 1", "paint.frag:1 declares it as vec3"),
        ("shaders = ['read.frag'], textures.source = 'frame.dept'", "did you mean frame.depth?"),
        ("shaders = ['read.frag'], textures.source = 'gone.png'", "gone.png"),
        ("shaders = ['read.frag'], textures.source = 'a', target = 'a'", "its own target"),
        (&too_many, "the limit is 32"),
    ] {
        let outcome = Scene::open(sketch.passes(&[keys]).file()).and_then(|scene| Renderer::new(studio.gl(), &scene));
        let said = outcome.err().expect(keys).to_string();
        assert!(said.contains(".toml") && said.contains(expected), "{keys}: {said}");
    }

    let geometry = sketch.passes(&["shaders = ['a.vert', 'a.geom', 'paint.frag']"]);
    let command = geometry
        .command("render")
        .words("--gl 3.1 -o")
        .argument(sketch.path("out.png"));
    command.fail(1, &["a.geom", "needs OpenGL 3.3"]);
}

#[test]
fn what_nothing_sets_or_takes_gets_a_notice() {
    let sketch = sketch().passes(&["shaders = ['read.frag'], textures.sorce = 'heights', target = 'spare'"]);
    let said = Studio::new(&sketch).renderer.notices().join("\n");
    for expected in [
        "nothing sets the uniform source",
        "did you mean u_time?",
        "did you mean source?",
        "reads the target spare",
    ] {
        assert!(said.contains(expected), "{expected}: {said}");
    }
}

#[test]
fn a_shader_folder_has_the_standard_names_replaces_a_passs_file_and_names_what_is_stray() {
    let sky = "uniform float angle_powr;\nuniform vec3 sun_colour; uniform float ambient;\n#include \"helper.glsl\"
        void mainImage(out vec4 colour, vec2 point) {
            colour = vec4(iTime / 10.0, point.x / iResolution.x, angle_powr * texture(iChannel0, point).r + sun_colour.r * ambient, 1.0);
        }";
    let sketch = sketch()
        .with("sky.enabled = true; frame.time = 4")
        .beside("glsl/skybox/sky.frag", sky);
    let sketch = sketch
        .beside("glsl/skybox/helper.glsl", "")
        .beside("glsl/skybox/skye.vert", "");
    let render = |sketch: &Sketch| {
        sketch
            .command("render")
            .words("--glsl")
            .argument(sketch.path("glsl"))
            .picture_and_notices()
    };

    let (picture, said) = render(&sketch);
    assert!(gap(picture[(48, 1)].0, [102, 128, picture[(48, 1)][2]]) < 3, "{:?}", picture[(48, 1)]);
    assert!(
        said.contains("sky.frag:1: nothing sets the uniform angle_powr") && said.contains("iChannel0"),
        "{said}"
    );
    assert!(said.contains("skybox/skye.vert to be skybox/sky.vert?") && said.lines().count() == 3, "{said}");

    let answer = sketch.beside("glsl/paint.frag", &PAINT.replace("1, 0, 0", "0, 0, 1"));
    let (picture, said) = render(&answer.passes(&["shaders = ['paint.frag']"]));
    assert!(picture[(48, 32)].0 == BLUE && !said.contains("paint"), "{said}");
}

#[test]
fn a_misspelt_uniform_of_glscapes_is_named_with_the_right_one() {
    let water = std::fs::read_to_string(project().join("glsl/water_mirror/water.frag")).unwrap();
    let sketch = Sketch::new().with("water.enabled = true; water.level = 0.5");
    let sketch = sketch.beside("glsl/water_mirror/water.frag", &water.replace("angle_power", "angle_powr"));
    let (_, said) = sketch
        .command("render")
        .words("--glsl")
        .argument(sketch.path("glsl"))
        .picture_and_notices();
    assert!(said.contains("did you mean angle_power?") && said.lines().count() == 1, "{said}");
}
