//! The window on older and on stricter drivers.

use crate::{desktop::*, *};
use image::RgbImage;
use std::fs;

/// Opens a window on the driver of `strict_gl.c`.
fn open_strictly(desktop: &mut Desktop, arguments: &str) {
    desktop.write("strict_gl.c", include_str!("strict_gl.c"));
    let mut compiler = desktop.command("cc", "-shared -fPIC strict_gl.c -o libGL.so.1 -l:libGLX.so.0");
    assert!(compiler.status().unwrap().success());

    let mut command = desktop.glscape(arguments);
    command.env("LD_LIBRARY_PATH", desktop.path(""));
    desktop.launch(command);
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
