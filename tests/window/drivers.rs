//! The window on older and on stricter drivers.

use crate::{desktop::*, *};
use image::RgbImage;
use std::{fs, process::Command, thread, time::Duration};

/// glscape on the driver of `strict_gl.c`.
fn strictly(desktop: &Desktop, arguments: &str) -> Command {
    desktop.write("strict_gl.c", include_str!("strict_gl.c"));
    let mut compiler = desktop.command("cc", "-shared -fPIC strict_gl.c -o libGL.so.1 -l:libGLX.so.0");
    assert!(compiler.status().unwrap().success());

    let mut command = desktop.glscape(arguments);
    command.env("LD_LIBRARY_PATH", desktop.path(""));
    command.env("GLSCAPE_HEADLESS", "window");
    command
}

fn open_strictly(desktop: &mut Desktop, arguments: &str) {
    desktop.launch(strictly(desktop, arguments));
}

#[test]
fn a_raspberry_pi_and_a_compatibility_context_draw_the_same_picture() {
    let desktop = desktop();
    let scene = "hills.toml --gl 3.1 --size 160x96 --set sky.enabled=true --set sky.technique=daylight";
    desktop.write("pi", "");

    for changes in ["--set terrain.technique=patches", "--set snow.enabled=true --frames 3"] {
        let name = if changes.contains("frames") { "a-0002.png" } else { "a.png" };
        let render = format!("render {scene} {changes} -o a.png");
        let [usual, on_pi] = [desktop.glscape(&render), strictly(&desktop, &render)].map(|mut command| {
            let output = command.env("GLSCAPE_HEADLESS", "window").output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            desktop.picture(name)
        });
        assert!(distance(&usual, &on_pi) < 0.1, "{changes}: {}", distance(&usual, &on_pi));
    }
}

#[test]
fn without_timestamps_the_time_elapsed_is_asked_for_and_never_nested() {
    let mut desktop = desktop();
    desktop.write("mac", "");
    let output = strictly(&desktop, "bench hills.toml --size 64x48 --frames 3 --json")
        .output()
        .unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(report["gpu_ms"].as_f64().unwrap() > 0.0, "{report}");

    // Passes are timed by queries only on what has a GPU's name.
    desktop.write("pi", "");
    open_strictly(&mut desktop, "hills.toml");
    desktop.click(at::FRAME_TAB);
    desktop.screenshot();
    desktop.write("mac", "");
    desktop.until("more queries", || (fs::read(desktop.path("mac")).unwrap().len() > 10).then_some(()));
    desktop.quit();
}

#[test]
fn below_gl_3_1_the_window_goes_on_in_software_and_says_so() {
    let mut desktop = desktop();
    desktop.write("old", "");
    let mut command = strictly(&desktop, "hills.toml");
    command.env_remove("LIBGL_ALWAYS_SOFTWARE");
    command.env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json");

    desktop.launch(command);
    desktop.hears("found OpenGL 2.1");
    desktop.hears("going on with Mesa's software renderer");
    desktop.shows("the hills", &desktop.render("hills.toml"));
    desktop.quit();
}

#[test]
fn a_window_that_is_off_the_screen_draws_nothing() {
    let mut desktop = desktop();
    desktop.write("frames", "");
    open_strictly(&mut desktop, "hills.toml");
    let clears = || fs::read(desktop.path("frames")).unwrap().len();

    desktop.act("windowunmap --sync WINDOW");
    let resting = desktop.until("the drawing to stop", || {
        let before = clears();
        thread::sleep(Duration::from_secs(1));
        (clears() == before).then_some(before)
    });

    desktop.act("windowmap --sync WINDOW");
    desktop.until("the drawing to go on", || (clears() > resting + 30).then_some(()));
}

#[test]
fn nothing_reads_the_windows_own_pixels_and_frames_are_timed_by_queries() {
    let mut desktop = desktop();
    let expected = desktop.render(&format!("hills.toml {LIVELY}"));
    expected.save(desktop.path("theirs.png")).unwrap();

    open_strictly(&mut desktop, &format!("compare hills.toml {LIVELY} --with theirs.png"));
    desktop.act("windowmove WINDOW 600 400 key 4 key m mousemove 800 500");
    assert!(desktop.screenshot() == expected);
    assert!(desktop.path("timed").exists());
    desktop.quit();
}

#[test]
fn the_water_is_copied_from_the_windows_back_buffer_while_that_owns_its_pixels() {
    let mut desktop = desktop();
    let scene = format!("hills.toml {LIVELY} --faithful --set water.capture.size=200");
    let [in_back_buffer, in_framebuffer] = ["device", "window"].map(|way| desktop.render_with(&scene, way));
    in_back_buffer.save(desktop.path("theirs.png")).unwrap();
    let captures = |desktop: &Desktop| {
        fs::read_to_string(desktop.path("copies"))
            .unwrap()
            .matches("4 samples, 200x200")
            .count()
    };

    desktop.write("copies", "");
    open_strictly(&mut desktop, &format!("compare {scene} --with theirs.png"));
    assert!(distance(&desktop.screenshot(), &in_back_buffer) < 0.01);
    assert!(captures(&desktop) > 0 && !desktop.log().contains("framebuffer object"), "{}", desktop.log());

    desktop.write("covered", "");
    let before = captures(&desktop);
    assert!(desktop.screenshot() == in_framebuffer && captures(&desktop) == before);
    desktop.hears("does not own all its pixels");

    fs::remove_file(desktop.path("covered")).unwrap();
    assert!(distance(&desktop.screenshot(), &in_back_buffer) < 0.01 && captures(&desktop) > before);
    desktop.quit();
}

#[test]
fn the_waters_lesson_and_exercises_copy_from_the_back_buffer_and_info_says_so() {
    for command in ["lesson water_capture", "exercise projective_lookup work --open"] {
        let mut desktop = desktop();
        assert!(
            desktop
                .glscape("exercise projective_lookup work")
                .output()
                .unwrap()
                .status
                .success()
        );
        desktop.write("copies", "");
        open_strictly(&mut desktop, command);
        desktop.until("a copy", || {
            fs::read_to_string(desktop.path("copies"))
                .ok()
                .filter(|copies| copies.matches("4 samples").count() > 2)
        });
        assert!(!desktop.log().contains("framebuffer object"), "{}", desktop.log());
    }

    let info = desktop()
        .glscape("info")
        .env_remove("DISPLAY")
        .output()
        .unwrap()
        .stdout;
    assert!(String::from_utf8_lossy(&info).contains("none, as there is no display"));
    let desktop = desktop();
    let info = desktop.glscape("info").output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&info).contains("from the back buffer, 4 samples"));
}

#[test]
fn a_lost_context_ends_with_a_message_and_saves_the_changes() {
    let mut desktop = desktop();
    let low_sun = desktop.render("hills.toml --set sun.elevation=9");
    open_strictly(&mut desktop, "hills.toml");
    desktop.click(at::LIGHT_TAB);
    desktop.enter(at::control(1), "9");
    desktop.shows("a low sun", &low_sun);

    desktop.write("reset", "");
    assert_eq!(desktop.ends().code(), Some(1));
    let said = desktop.log();
    assert!(
        said.lines().count() == 1 && said.contains("lost") && said.contains("glscape recovered.toml"),
        "{said}"
    );
    assert!(desktop.render("recovered.toml") == low_sun);
}

#[test]
fn the_window_looks_the_same_on_gl_3_1_and_es_3_0() {
    const PANEL: [u32; 4] = [10, 10, 330, 460];
    const MAGNIFIER: [u32; 4] = [434, 263, 189, 189];
    let no_newer = [("MESA_GL_VERSION_OVERRIDE", "3.1"), ("MESA_GLSL_VERSION_OVERRIDE", "140")];
    let only_es = [("MESA_GL_VERSION_OVERRIDE", "2.1"), ("MESA_GLES_VERSION_OVERRIDE", "3.0")];

    let mut newest: Option<RgbImage> = None;
    for (option, variables) in [("", &[][..]), ("--gl 3.1", &[]), ("--gl es3.0", &[]), ("", &no_newer), ("", &only_es)]
    {
        let mut desktop = desktop();
        let mut command = desktop.glscape(&format!("hills.toml {option}"));
        command.envs(variables.iter().copied());
        desktop.launch(command);
        desktop.act("key p key m");
        desktop.click(at::LIGHT_TAB);
        desktop.act("mousemove 400 230");

        // The second screenshot is taken after the frame of the first has been shown.
        desktop.screenshot();
        desktop.screenshot();

        let newest =
            newest.get_or_insert_with(|| desktop.sees("a settled window", |screen| *screen == desktop.screen()));
        let is_alike = |screen: &RgbImage, area: [u32; 4]| distance(&part(screen, area), &part(newest, area)) < 1.0;
        desktop.sees(&format!("the same with {option} {variables:?}"), |screen| {
            [PANEL, MAGNIFIER, CLEAR]
                .into_iter()
                .all(|area| is_alike(screen, area))
        });
        desktop.quit();
    }
}

#[test]
fn the_check_runs_in_a_hidden_window_as_it_must_on_windows() {
    let desktop = desktop();
    let output = desktop
        .glscape("info --check")
        .env("GLSCAPE_HEADLESS", "window")
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(
        String::from_utf8_lossy(&output.stdout)
            .matches("right: mean error")
            .count(),
        7
    );
}
