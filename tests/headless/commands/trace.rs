//! `glscape trace`, and the experiments of `render`.

use crate::support::*;
use serde_json::Value;
use std::fs;

const LAKE: &str = "lesson-water_capture --size 64x36 --set terrain.resolution=33";
const FRONT_FACE: &str = "glFrontFace(GL_CW";

fn glscape(command: &str, options: &str) -> Glscape {
    Glscape::new([command]).words(options)
}

fn list<'a>(report: &'a Value, field: &str) -> &'a [Value] {
    report[field].as_array().unwrap()
}

#[test]
fn calls_are_numbered_named_and_lead_to_their_lines() {
    let report = glscape("trace", LAKE).json();
    let calls = list(&report, "calls");
    for (call, number) in calls.iter().zip(1..) {
        assert_eq!(call["number"], number);
        assert!(
            call["text"]
                .as_str()
                .unwrap()
                .starts_with(&format!("{}(", call["name"].as_str().unwrap()))
        );
    }

    let copy = calls
        .iter()
        .find(|call| call["name"] == "glCopyTexSubImage2D")
        .unwrap();
    assert_eq!(copy["text"], "glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 64, 36)");
    assert_eq!([&copy["pass"], &copy["file"]], ["capture", "src/technique/water_capture.rs"]);
    let source = fs::read_to_string(project().join("src/technique/water_capture.rs")).unwrap();
    assert!(
        source
            .lines()
            .nth(copy["line"].as_u64().unwrap() as usize - 1)
            .unwrap()
            .contains("copy_tex_sub_image_2d")
    );

    let folded = glscape("trace", LAKE).words("--fold --filter water").succeed().out;
    assert!(folded.contains("glEnable(GL_BLEND)") && !folded.contains("glUniform") && !folded.contains("glClear"));
    assert!(
        glscape("trace", LAKE)
            .words("--all")
            .succeed()
            .out
            .contains("-  glUniform1f(distortion, ")
    );

    let explained = glscape("trace", LAKE)
        .words("--call glDrawArrays(GL_TRIANGLE_STRIP")
        .json();
    assert!(list(&explained, "enabled").contains(&"GL_BLEND".into()));
    assert_eq!(explained["state"]["GL_BLEND_SRC_RGB"], "GL_SRC_ALPHA");
    assert_eq!(explained["stages"]["fragment"], "water_capture/water.frag");
    assert!(explained["textures"].to_string().contains("water capture"));

    // A number means the same call to `render`.
    let front_face = calls
        .iter()
        .find(|call| call["text"] == "glFrontFace(GL_CW)")
        .unwrap();
    let by_text = glscape("render", LAKE).words("--skip").argument(FRONT_FACE).picture();
    assert!(
        by_text
            == glscape("render", LAKE)
                .words(&format!("--skip {}", front_face["number"]))
                .picture()
    );
    assert!(
        by_text
            == glscape("render", LAKE)
                .words("--replace glFrontFace(GL_CW=glFrontFace(GL_CCW)")
                .picture()
    );
    assert!(mean_difference(&by_text, &glscape("render", LAKE).picture()) > 2.0);
}

#[test]
fn an_experiment_holds_in_every_frame_and_its_error_is_told_once() {
    let still = |time: u32| {
        glscape("render", LAKE)
            .words(&format!("--time {time} --until glCopyTex"))
            .picture()
    };
    assert!(
        glscape("render", LAKE)
            .words("--time 0 --until glCopyTex")
            .sequence(2)
            == [still(0), still(1)]
    );
    assert_eq!(still(0)[(32, 0)].0, [0; 3]);

    let (_, notices) = glscape("render", LAKE)
        .words("--replace glDepthFunc=glDepthFunc(GL_BLEND)")
        .picture_and_notices();
    assert_eq!(notices.matches("glDepthFunc(GL_BLEND): GL_INVALID_ENUM").count(), 1, "{notices}");
}

#[test]
fn a_frame_that_stops_in_a_texture_shows_that_texture() {
    let scene = "lesson-shadow_map --size 64x36 --set terrain.resolution=33 --set trees.enabled=false";
    let picture = glscape("render", scene)
        .words("--until glDisable(GL_POLYGON_OFFSET_FILL")
        .picture();
    assert!(picture.iter().all(|&level| level == 0));

    let report = glscape("trace", scene).json();
    let last = list(&report, "calls")
        .iter()
        .rfind(|call| call["pass"] == "shadow map" && call["name"] == "glDrawElements");
    let depths = glscape("render", scene)
        .words(&format!("--until {}", last.unwrap()["number"]))
        .picture();
    assert!(
        depths.pixels().all(|pixel| pixel[0] == pixel[2]) && depths.pixels().any(|pixel| (10..245).contains(&pixel[0]))
    );
}

#[test]
fn a_pixel_s_history_ends_with_the_water_and_the_picture_s_colour() {
    let report = glscape("trace", LAKE).words("--pixel 32,26").json();
    let last = list(&report, "draws").last().unwrap();
    assert_eq!((&last["pass"], list(last, "samples").len()), (&"water".into(), 4));

    let colour = glscape("render", LAKE).picture()[(32, 26)];
    for channel in 0..3 {
        let sum: f64 = list(last, "samples")
            .iter()
            .map(|sample| sample["colour"][channel].as_f64().unwrap())
            .sum();
        assert!((sum / 4.0 - f64::from(colour[channel])).abs() <= 1.0);
    }
}

#[test]
fn another_program_reads_the_obj() {
    let folder = Folder::new();
    let report =
        folder.ok("trace lesson-grass_geometry --size 64x36 --draw glDrawArrays(GL_POINTS -o tufts.obj --json");
    let (models, _) = tobj::load_obj(folder.path("tufts.obj"), &tobj::LoadOptions::default()).unwrap();
    assert_eq!(models.len(), list(&report, "draws").len());
    for (model, draw) in models.iter().zip(list(&report, "draws")) {
        let points = draw["primitives_in"].as_u64().unwrap() as usize;
        assert_eq!((model.mesh.positions.len(), model.mesh.indices.len()), (3 * 12 * points, 3 * 6 * points));
    }

    folder.ok("trace lesson-grass_geometry --size 64x36 --draw glDrawArrays(GL_POINTS --primitive 0 -o tuft.png");
    assert!(
        folder
            .picture("tuft.png")
            .pixels()
            .any(|pixel| pixel.0 == [255, 230, 115] || pixel.0 == [255, 229, 115])
    );
}

#[test]
fn what_cannot_be_done_is_refused() {
    let folder = Folder::new();
    for (command, code, words) in [
        ("render -o a.png --skip glFrontFase(GL_CW", 1, "the nearest is glFrontFace(GL_C"),
        ("render -o a.png --until 99999", 1, "no call 99999"),
        ("render -o a.png --replace glEnable", 2, "CALL=TEXT"),
        (
            "render -o a.png --replace glDepthFunc=glDepthFunc(GL_LEQUL)",
            2,
            "column 13: unknown enum GL_LEQUL; did you mean GL_LEQUAL?",
        ),
        ("render -o a.png --replace glPixelStorei=glFlush()", 1, "skipped, but not replaced"),
        (
            "render -o a.png --gl 3.3 --replace 1=glPatchParameteri(GL_PATCH_VERTICES,3)",
            2,
            "this driver has no",
        ),
        ("trace --pixel 64,0", 1, "has no pixel 64,0"),
        ("trace --pixel 1,1 --fold", 2, "cannot be used with"),
        ("trace -o a.obj", 2, "--draw"),
        ("trace --draw glDraw -o a.stl", 2, "must end in .obj or .png"),
        ("trace --draw glClear -o a.obj", 1, "is not a draw"),
        ("trace --draw glDrawArrays(GL_TRIANGLE_STRIP --primitive 2", 1, "it has 2 triangles"),
        ("trace --draw glDraw --inner 3", 1, "no tessellation control shader"),
    ] {
        folder.command(&format!("{command} {LAKE}")).fail(code, &[words]);
    }
    assert!(folder.names().is_empty());
}
