//! The command line's contract: exit codes, messages, options and JSON.

use crate::support::*;
use glam::Vec3;
use serde_json::Value;
use std::fs;

#[test]
fn wrong_usage_exits_with_2_and_says_what_would_be_right() {
    let cases: [(&str, &[&str]); 15] = [
        ("render natrue -o a.png", &["natrue", "did you mean nature?"]),
        ("scenes iland", &["did you mean island?"]),
        ("render snow -o a.png --set grass.enabeld=true", &["grass.enabeld", "did you mean grass.enabled?"]),
        ("render snow -o a.png --set snow.mode=vertx", &["snow.mode", "did you mean vertex?"]),
        ("render snow -o a.png --set snow.pile=3", &["snow.pile", "from 0 to 1"]),
        ("render snow -o a.png --set snow.taps=1.5", &["snow.taps", "a whole number"]),
        ("render snow -o a.png --set snow.pile", &["KEY=VALUE"]),
        ("render snow -o a.png --fov nan", &["camera.fov", "from 1 to 170"]),
        ("render snow -o a.png --eye 1,2", &["camera.eye", "3 numbers"]),
        ("render snow -o a.png --eye 1,2,3 --target 1,2,3", &["same point"]),
        ("render snow -o a.png --size 0x10", &["--size", "1280x720"]),
        ("render snow -o a.png --gl 2.1", &["--gl", "3.3"]),
        ("render snow -o a.png --step 9", &["no step 9"]),
        ("render snow -o a.jpg", &["a.jpg", ".png"]),
        ("render snow", &["--output"]),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (line, words) in cases {
        Glscape::new(line.split(' ')).inside(folder.path()).fail(2, words);
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn any_other_failure_exits_with_1_names_the_file_and_loses_nothing() {
    let sketch = Sketch::new();
    fs::write(sketch.path("scene.toml"), sketch.text()).unwrap();
    fs::write(sketch.path("kept.png"), "an earlier picture").unwrap();
    fs::write(sketch.path("broken.png"), b"\x89PNG\r\n\x1a\nand no more").unwrap();
    let cases = [
        ("absent.toml", "absent.toml"),
        ("absent.tif", "absent.tif"),
        ("broken.png", "broken.png"),
        ("scene.toml --heightmap broken.png", "broken.png"),
        ("scene.toml --skybox nowhere", "nowhere"),
        ("scene.toml --assets nowhere", "nowhere"),
        ("scene.toml --glsl nowhere", "nowhere"),
        ("scene.toml --set grass.enabled=true --set grass.atlas=absent.png", "absent.png"),
    ];
    for (line, named) in cases {
        Glscape::new(["render", "-o", "kept.png"])
            .words(line)
            .inside(sketch.folder())
            .fail(1, &[named]);
    }
    Glscape::new(["render", "scene.toml", "-o", "nowhere/a.png"])
        .inside(sketch.folder())
        .fail(1, &["nowhere"]);
    assert_eq!(fs::read_to_string(sketch.path("kept.png")).unwrap(), "an earlier picture");
}

#[test]
fn options_draw_what_the_same_settings_draw_through_the_api() {
    let sketch = Sketch::new()
        .land(hills)
        .with("grass.enabled = true; faithful.grass.tint = [1, 0, 0]");
    let options = "--size 70x50 --msaa 4 --time -2.5 --eye -30,40,50 --target 1,2,3 --fov 60 \
                         --faithful --set terrain.height=10 --set grass.technique=geometry";
    let expected = sketch.look([-30.0, 40.0, 50.0], [1.0, 2.0, 3.0]).with(
        "frame.width = 70; frame.height = 50; frame.samples = 4; frame.time = -2.5; camera.fov = 60
         grass.tint = [1, 0, 0]; terrain.height = 10; grass.technique = 'geometry'; speed.trimming_shader = false",
    );
    assert!(sketch.command("render").words(options).picture() == expected.draw().picture);
}

#[test]
fn a_sequence_follows_the_path_and_the_clock() {
    let eyes = [Vec3::new(0.0, 60.0, 90.0), Vec3::new(70.0, 40.0, 20.0), Vec3::new(10.0, 80.0, -60.0)];
    let sketch = Sketch::new().land(hills).with("grass.enabled = true");
    let film = sketch
        .flight(eyes.map(|eye| (eye, Vec3::ZERO)))
        .command("render")
        .sequence(4);
    for (time, picture) in film.iter().enumerate() {
        let still: Sketch = sketch
            .look(eyes[time.min(2)].into(), [0.0; 3])
            .with(format!("frame.time = {time}"));
        assert!(mean_difference(picture, &still.draw().picture) < 0.01, "frame {time}");
    }
}

#[test]
fn shaders_come_from_a_folder_and_a_mistake_names_file_and_line() {
    let sketch = Sketch::new();
    fs::create_dir_all(sketch.path("glsl/ground_colour_ramp")).unwrap();
    let shader = "#include \"mine.glsl\"\nout vec4 pixel;\nvoid main() { pixel = INK; }";
    fs::write(sketch.path("glsl/ground_colour_ramp/ground.frag"), shader).unwrap();
    let render = |included: &str| -> Glscape {
        fs::write(sketch.path("glsl/mine.glsl"), included).unwrap();
        sketch.command("render").words("--glsl glsl").inside(sketch.folder())
    };
    assert_eq!(render("const vec4 INK = vec4(0, 0, 1, 1);").picture()[(48, 32)].0, BLUE);
    render("\n\nconst vec4 INK = blue;")
        .words("-o a.png")
        .fail(1, &["mine.glsl:3", "const vec4 INK = blue;"]);
}

#[test]
fn bench_reports_times_passes_and_work() {
    let sketch = Sketch::new()
        .look([0.0, 10.0, 0.0], [50.0, 0.0, 0.0])
        .with("sky.enabled = true");
    let report = sketch.command("bench").words("--frames 4 --turn 1").json();
    let number = |field: &str| -> f64 { report[field].as_f64().unwrap() };
    assert!(number("median_ms") > 0.0 && number("p95_ms") >= number("median_ms") && number("gl_memory_mb") > 0.0);
    assert_eq!(report["renderer"], Glscape::new(["info"]).json()["renderer"]);
    let passes: Vec<&Value> = report["passes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|pass| &pass["name"])
        .collect();
    assert_eq!(passes, ["terrain", "sky"]);
    assert_eq!(sketch.triangles("--baseline"), 2 * 64 * 64 + 12);
    assert!(number("triangles") < 2.0 * 64.0 * 48.0);
    assert!(
        sketch
            .command("bench")
            .words("--frames 1")
            .succeed()
            .out
            .contains("95th percentile")
    );
}

#[test]
fn info_names_the_driver_and_each_route() {
    let [newest, oldest] = ["", "--gl 3.3"].map(|options| Glscape::new(["info"]).words(options).json());
    assert!(newest["limits"]["texture_size"].as_u64().unwrap() >= 1024);
    assert_eq!(newest["routes"]["water_waves"], "tessellation shaders");
    assert_eq!([&oldest["version"], &oldest["routes"]["water_waves"]], ["3.3", "instanced grid"]);
    assert_eq!(oldest["routes"]["erosion"], "CPU");
    assert!(
        Glscape::new(["info"])
            .succeed()
            .out
            .contains(newest["renderer"].as_str().unwrap())
    );
}

#[test]
fn scenes_lists_them_and_prints_a_file_that_draws_the_same() {
    let names = built_in_scenes();
    assert_eq!(names, ["valley", "nature", "waving-grass", "island", "island-cells", "snow", "alpine"]);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), Glscape::new(["scenes", "island"]).succeed().out).unwrap();
    let draw = |scene: &str| {
        Glscape::new(["render", scene])
            .words("--size 64x36")
            .inside(folder.path())
            .picture()
    };
    assert!(draw("mine.toml") == draw("island"));
}
