//! What a user's own passes draw.

use crate::support::*;
use glam::Vec3;

/// As LearnOpenGL writes it.
const PLACED: &str = "#version 330 core
    layout (location = 0) in vec3 aPos;
    layout (location = 1) in vec3 aNormal;
    uniform mat4 model;
    uniform mat4 view;
    uniform mat4 projection;
    void main() { gl_Position = projection * view * model * vec4(aPos, 1.0); }";

const PAINT: &str = "uniform vec3 paint; // = 1, 0, 0
    out vec4 colour;
    void main() { colour = vec4(paint, 1.0); }";

const COPY: &str = "in vec2 TexCoords; uniform sampler2D source; out vec4 colour;
    void main() { colour = texture(source, TexCoords).bgra; }";

/// A red square, 20 wide, that stands on the z axis and faces the camera.
const WALL: &str =
    "shaders = ['placed.vert', 'paint.frag'], draw = 'grid', count = 2, rotation = [90, 0, 0], scale = 10";

/// Green ground.
fn sketch() -> Sketch {
    let sketch = Sketch::new().ramp([GREEN; 7]).beside("placed.vert", PLACED);
    sketch.beside("paint.frag", PAINT).beside("copy.frag", COPY)
}

#[test]
fn shaders_in_peoples_habits_run_as_they_are_on_every_version() {
    let toy = "#define QUALITY 7
        float noise2(vec2 p) { return 0.0; }
        void mainImage(out vec4 fragColor, in vec2 fragCoord) {
            vec2 uv = fragCoord / iResolution.xy + iMouse.xy + noise2(fragCoord);
            fragColor = uv.x < 0.5 ? vec4(iTime / 10.0, float(iFrame) / 600.0, uv.y, 1.0) : texture(iChannel0, uv).grba;
        }";
    let book = "#ifdef GL_ES\nprecision mediump float;\n#endif
        uniform vec2 u_resolution; // Canvas size (width,height)
        uniform float u_time;
        uniform sampler2D u_tex0;
        varying vec2 v_texcoord;
        void main() {
            bool is_top = gl_FragCoord.y / u_resolution.y > 0.9;
            gl_FragColor = is_top ? vec4(0.0, 0.0, u_time / 4.0, 1.0) : texture2D(u_tex0, v_texcoord);
        }";
    let sketch = sketch()
        .beside("toy.glsl", toy)
        .beside("book.frag", book)
        .with("frame.time = 4; frame.samples = 4");
    let sketch = sketch.passes(&["shaders = ['toy.glsl']", "shaders = ['book.frag']"]);

    for version in ["4.5", "3.3", "3.1", "es3.0"] {
        let (picture, said) = sketch
            .command("render")
            .words("--gl")
            .argument(version)
            .picture_and_notices();
        assert_eq!(said, "", "{version}");
        assert_colour(picture[(10, 32)].0, [102, 102, 126], version);
        assert_colour(picture[(52, 32)].0, RED, version);
        assert_colour(picture[(52, 1)].0, BLUE, version);
    }
}

#[test]
fn each_shape_is_drawn_where_its_model_matrix_puts_it() {
    let points = "in vec3 position; uniform mat4 u_MVP;
        void main() { gl_Position = u_MVP * vec4(position, 1.0); gl_PointSize = 3.0; }";
    let quads = "#version 400 core
        layout(quads) in;
        uniform mat4 modelViewMatrix, projectionMatrix;
        void main() {
            vec4 near = mix(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_TessCoord.x);
            vec4 far = mix(gl_in[2].gl_Position, gl_in[3].gl_Position, gl_TessCoord.x);
            gl_Position = projectionMatrix * modelViewMatrix * mix(near, far, gl_TessCoord.y);
        }";
    // Together these patches make more vertices than llvmpipe can take in one draw.
    let finest = "layout(vertices = 4) out;
        void main() {
            gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
            gl_TessLevelOuter = float[](64.0, 64.0, 64.0, 64.0);
            gl_TessLevelInner = float[](64.0, 64.0);
        }";
    let sketch = sketch()
        .overhead()
        .beside("points.vs", points)
        .beside("a.tese", quads)
        .beside("a.tesc", finest);
    let sketch = sketch.beside("a.vert", "layout(location = 0) in vec4 a; void main() { gl_Position = a; }");
    let sketch = sketch.beside("square.obj", "v -1 0 -1\nv 1 0 -1\nv 1 0 1\nv -1 0 1\nf 1 2 3 4");

    let mut studio = Studio::new(&sketch);
    for shape in [
        "shaders = ['placed.vert', 'paint.frag'], draw = 'grid'",
        "shaders = ['points.vs', 'paint.frag'], draw = 'points'",
        "shaders = ['a.vert', 'a.tesc', 'a.tese', 'paint.frag'], draw = 'patches', count = 5",
        "shaders = ['placed.vert', 'paint.frag'], draw = 'square.obj', count = 2",
    ] {
        let shot = studio.draw(&sketch.passes(&[&format!("{shape}, position = [20, 3, -20], scale = [10, 1, 10]")]));
        let red: Vec<Vec3> = shot
            .points()
            .into_iter()
            .filter(|point| point.1 == RED)
            .map(|point| point.0)
            .collect();
        let is_inside = |point: &Vec3| {
            (*point - Vec3::new(20.0, 3.0, -20.0))
                .abs()
                .cmplt(Vec3::new(12.0, 1.1, 12.0))
                .all()
        };
        assert!((390..560).contains(&red.len()) && red.iter().all(is_inside), "{shape}: {}", red.len());
    }
}

#[test]
fn the_includes_and_the_frames_depths_tell_of_the_ground_that_is_drawn() {
    let shader = "#version 330 core
        #include \"pass/depth.glsl\"
        #include \"pass/fog.glsl\"
        #include \"pass/light.glsl\"
        #include \"pass/terrain.glsl\"
        #include \"pass/wind.glsl\"
        uniform sampler2D depths, frame;
        in vec2 uv;
        out vec4 colour;
        void main() {
            float depth = texture(depths, uv).r;
            vec3 point = world_position(uv, depth);
            vec3 lit = shade_surface(vec3(0.0, 1.0, 0.0), point, terrain_normal(point.xz));
            bool is_right = abs(point.y - terrain_height(point.xz)) < 0.7 && distance(lit, texture(frame, uv).rgb) < 0.08
                && distance(wind_at(point), vec3(2.0, 0.0, 0.0)) < 0.01 && fog_opacity(point) == 0.0 && water_surface == 10.0;
            colour = depth == 1.0 ? vec4(0.0, 0.0, 1.0, 1.0) : vec4(vec3(is_right), 1.0);
        }";
    let sketch = sketch().land(hills).beside("a.frag", shader).with(
        "wind.direction = 90; wind.strength = 8; water.level = 0.5; sun.colour = [0.7, 0.7, 0.7]; sun.ambient = [0.2, 0.2, 0.2]",
    );
    let sketch =
        sketch.passes(&["shaders = ['a.frag'], textures = { depths = 'frame.depth', frame = 'frame.colour' }"]);

    for options in ["--msaa 0", "--msaa 4", "--msaa 4 --gl es3.0", "--msaa 4 --gl 3.1"] {
        let picture = sketch.command("render").words(options).picture();
        let [right, wrong, sky] =
            [WHITE, BLACK, BLUE].map(|colour| picture.pixels().filter(|pixel| pixel.0 == colour).count());
        assert!(right > 2500 && sky > 500 && wrong < right / 10, "{options}: {right} {wrong} {sky}");
    }
}

#[test]
fn a_pass_is_drawn_after_the_one_it_names_and_hands_its_target_on() {
    let sketch = sketch().with("sky.enabled = true");
    let mut studio = Studio::new(&sketch);
    let (ground, sky) = ((48, 40), (2, 2));

    let early = studio
        .draw(&sketch.passes(&["shaders = ['paint.frag'], after = 'terrain'"]))
        .picture;
    assert!(early[ground].0 == RED && early[sky].0 != RED);

    // Light that writes no depth must not be painted over by the sky.
    let glow = format!(
        "{WALL}, after = 'terrain', position = [0, 45, 0], calls = ['glEnable(GL_BLEND)', 'glDepthMask(GL_FALSE)']"
    );
    assert_eq!(studio.draw(&sketch.passes(&[&glow])).at([0.0, 37.0, 0.0]), RED);

    let chain = sketch.passes(&[
        "name = 'shown', shaders = ['copy.frag'], textures.source = 'first', after = 'hidden'",
        "name = 'hidden', shaders = ['paint.frag'], target = 'first', uniforms.paint = [1, 1, 0]",
    ]);
    assert_eq!(studio.draw(&chain).picture[ground].0, [0, 255, 255]);

    let calls = chain.command("trace").json();
    let draws = calls["calls"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|call| call["name"] == "glDrawElements");
    let mut passes: Vec<&str> = draws.map(|call| call["pass"].as_str().unwrap()).collect();
    passes.dedup();
    assert_eq!(passes, ["terrain", "sky", "hidden", "shown"]);
}

#[test]
fn what_stands_in_the_lake_is_reflected_from_the_surface_up() {
    for (water, options) in [("mirror", ""), ("capture", ""), ("mirror", "--gl es3.0")] {
        let lake = sketch().look([0.0, 25.0, 60.0], [0.0, 10.0, 0.0]).with(format!(
            "water.enabled = true; water.level = 0.5; water.technique = '{water}'; water.mirror.refraction = false
             water.mirror.ripple_tilt = 0; water.capture.distortion = 0; water.capture.tide = 0; frame.background = [0, 0, 1]"
        ));
        let red_at = |keys: &str, point: [f32; 3]| {
            let sketch = lake.passes(&[&format!("{WALL}, calls = ['glEnable(GL_CULL_FACE)'], {keys}")]);
            let shot = Shot {
                picture: sketch.command("render").words(options).picture(),
                depths: Vec::new(),
                to_clip: sketch.to_clip(),
            };
            shot.at(point)[0]
        };

        // The surface is at 10, and the square reaches from 15 to 35, or from -11 to 9.
        assert!(red_at("position = [0, 25, 0]", [0.0, -2.0, 0.0]) > 100, "{water}");
        assert!(red_at("position = [0, 25, 0], reflected = false", [0.0, -2.0, 0.0]) < 60, "{water}");
        assert!(red_at("position = [0, -1, 0]", [0.0, 12.0, 0.0]) < 60, "{water}");
    }
}

#[test]
fn a_pass_leaves_no_state_behind() {
    let calls = "calls = ['glEnable(GL_BLEND); glBlendFunc(GL_ZERO, GL_ONE); glBlendEquation(GL_MIN); glDepthFunc(GL_NEVER)', \
        'glDepthMask(GL_FALSE); glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE); glFrontFace(GL_CW); glCullFace(GL_FRONT)', \
        'glViewport(1, 2, 3, 4); glScissor(0, 0, 1, 1); glEnable(GL_SCISSOR_TEST); glClearColor(1, 1, 1, 1); glPointSize(9)', \
        'glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); glEnable(GL_RASTERIZER_DISCARD); glDisable(GL_MULTISAMPLE)', \
        'glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)']";
    let upsetting = format!("shaders = ['copy.frag'], textures.source = 'normals', after = 'grass', {calls}");

    let [capture, ..] = busy_scenes();
    for sketch in [capture.with("water.technique = 'mirror'; sky.technique = 'box'"), capture] {
        let sketch = sketch.beside("copy.frag", COPY);
        let mut studio = Studio::new(&sketch);
        let expected = studio.draw(&sketch).picture;
        assert!(studio.draw(&sketch.passes(&[&upsetting])).picture == expected);

        // The near plane then clips the reflection, which rounds a little otherwise.
        let reflected = studio
            .draw(&sketch.passes(&[&format!("{upsetting}, reflected = true")]))
            .picture;
        assert!(mean_difference(&reflected, &expected) < 0.05);
    }
}

#[test]
fn values_come_from_the_table_a_step_and_the_command_line_in_turn() {
    let shader = "struct Light { vec3 colour; };
        uniform Light lights[2];
        uniform float ambient, weights[2], time;
        uniform ivec2 pair;
        uniform bool is_on;
        out vec4 colour;
        void main() { colour = vec4(is_on ? lights[1].colour * ambient * weights[1] * time * float(pair.y) : vec3(0.0), 1.0); }";
    let values =
        "'lights[1].colour' = [1, 0.5, 0], ambient = 0.2, weights = [9, 0.5], time = 2, pair = [0, 5], is_on = true";
    let sketch = sketch()
        .beside("a.frag", shader)
        .passes(&[&format!("shaders = ['a.frag'], uniforms = {{ {values} }}")]);
    let sketch = sketch
        .with("step = [{ title = 'dim', pass.a.uniforms.ambient = 0.1 }, { title = 'off', pass.a.enabled = false }]");

    for (options, expected) in [
        ("", [255, 128, 0]),
        ("--step 1", [128, 64, 0]),
        ("--step 1 --set pass.a.uniforms.lights[1].colour=0,0,2", BLUE),
        ("--step 2", GREEN),
    ] {
        assert_colour(sketch.command("render").words(options).picture()[(48, 40)].0, expected, options);
    }
}
