//! The window system and the driver: sizes, scales, and what is missing.

use crate::{desktop::*, *};
use std::process::Output;

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

#[test]
fn the_frame_follows_the_window_through_any_size_and_being_hidden() {
    let mut desktop = desktop();
    desktop.open("hills.toml");
    desktop.act("key m mousemove 0 0 windowsize WINDOW 1 1");
    desktop.until("a tiny frame", || (desktop.screenshot().dimensions() == (1, 1)).then_some(()));
    desktop.act(
        "key m windowunmap --sync WINDOW windowsize WINDOW 951 573 windowmap --sync WINDOW windowfocus --sync WINDOW",
    );
    desktop.sees_in("a larger frame", [356, 128, 595, 300], &desktop.render("hills.toml --size 951x573"));
    desktop.quit();
}

#[test]
fn the_panel_and_the_mouse_scale_together() {
    // A window as small as this one is for its screen gets four fifths of the screen's scale.
    for (variable, value) in [("WINIT_X11_SCALE_FACTOR", "1.875"), ("GLSCAPE_UI_SCALE", "1.5")] {
        let mut desktop = desktop();
        let mut command = desktop.glscape("hills.toml --size 800x480");
        command.env(variable, value);
        desktop.launch(command);
        desktop.act("key p");
        for (x, y) in [at::VISIBILITY_TAB, at::control(0)] {
            desktop.click((x * 3 / 2, y * 3 / 2));
        }
        desktop.sees_in("a wireframe", [530, 190, 270, 200], &desktop.render("hills.toml --set debug.wireframe=true"));
        desktop.quit();
    }
}

#[test]
fn the_window_has_no_alpha_for_grass_to_show_through() {
    let mut desktop = desktop();
    desktop.open(&format!("hills.toml {LIVELY}"));
    desktop.shows("the screenshot's own colours", &desktop.screenshot());
    assert!(desktop.window_facts().contains("Depth: 24"), "{}", desktop.window_facts());
    desktop.quit();
}

#[test]
fn auto_quality_is_low_on_a_software_renderer() {
    let mut desktop = desktop();
    desktop.open("hills.toml --set quality=auto --set frame.samples=4");
    desktop.hears("low quality");
    assert!(desktop.screenshot() == desktop.render("hills.toml --set quality=low"));
    desktop.quit();
}

#[test]
fn without_a_display_a_new_picture_is_written() {
    let desktop = desktop();
    desktop.write("glscape.png", "mine");
    let output = desktop.glscape("hills.toml").env_remove("DISPLAY").output().unwrap();
    assert!(output.status.success() && said(&output).contains("no display"), "{}", said(&output));
    assert!(said(&output).contains("glscape-2.png"));
    assert!(desktop.picture("glscape-2.png") == desktop.render_with("hills.toml", "device"));
    assert_eq!(std::fs::read(desktop.path("glscape.png")).unwrap(), b"mine");
}

#[test]
fn a_keyboard_library_that_cannot_load_is_named() {
    let desktop = desktop();
    for name in ["libxkbcommon-x11.so", "libxkbcommon-x11.so.0"] {
        desktop.write(name, "");
    }
    let output = desktop
        .glscape("hills.toml")
        .env("LD_LIBRARY_PATH", desktop.path(""))
        .output()
        .unwrap();
    assert!(output.status.success() && said(&output).contains("libxkbcommon-x11"), "{}", said(&output));
    assert_eq!(desktop.picture("glscape.png").dimensions(), SIZE);
}

#[test]
fn what_winit_would_panic_over_is_named() {
    for (options, scale, cause) in [("-extension RANDR", "1", "RANDR"), ("", "0", "WINIT_X11_SCALE_FACTOR")] {
        let desktop = Desktop::with_options(options);
        desktop.write("hills.toml", HILLS);
        let run = |line: &str| {
            desktop
                .glscape(line)
                .env("WINIT_X11_SCALE_FACTOR", scale)
                .output()
                .unwrap()
        };

        let output = run("hills.toml --size 64x48");
        assert!(output.status.success() && said(&output).contains(cause), "{}", said(&output));
        assert_eq!(desktop.picture("glscape.png").dimensions(), (64, 48));

        let output = run("info");
        assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains(cause));
    }
}

#[test]
fn a_window_opens_with_indirect_glx_and_beside_a_dead_wayland() {
    for variable in [("LIBGL_ALWAYS_INDIRECT", "1"), ("WAYLAND_DISPLAY", "wayland-9"), ("WAYLAND_SOCKET", "99")] {
        let mut desktop = Desktop::with_options("+iglx");
        desktop.write("hills.toml", HILLS);
        let expected = desktop.render("hills.toml");

        let mut command = desktop.glscape("hills.toml");
        command.envs([variable]).env("XDG_RUNTIME_DIR", desktop.path(""));
        desktop.launch(command);
        desktop.shows(variable.0, &expected);
        desktop.quit();
    }
}

#[test]
fn an_old_driver_gets_one_message_with_both_versions() {
    let output = desktop()
        .glscape("hills.toml")
        .env("MESA_GL_VERSION_OVERRIDE", "2.1")
        .env("MESA_GLES_VERSION_OVERRIDE", "2.0")
        .output()
        .unwrap();
    let message = said(&output);
    assert_eq!((output.status.code(), message.lines().count()), (Some(1), 1), "{message}");
    assert!(message.contains("found OpenGL 2.1") && message.contains("needs OpenGL 3.1"), "{message}");
}

#[test]
fn a_hidden_window_stands_in_for_an_egl_device() {
    let desktop = desktop();
    let expected = desktop.render_with(&format!("hills.toml {LIVELY}"), "device");
    // With no vendor's library to load, EGL has no devices.
    for (variable, value) in [("GLSCAPE_HEADLESS", "window"), ("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json")] {
        let run = |arguments: &str| -> Output { desktop.glscape(arguments).env(variable, value).output().unwrap() };
        let output = run(&format!("render hills.toml {LIVELY} -o hidden.png"));
        assert!(output.status.success(), "{}", said(&output));
        assert!(distance(&desktop.picture("hidden.png"), &expected) < 1.0);
        assert!(String::from_utf8_lossy(&run("info").stdout).contains("framebuffer object, 4 samples"));
    }
}

#[test]
fn a_small_window_starts_with_its_panel_folded() {
    let mut desktop = desktop();
    let bare = desktop.render("hills.toml --size 640x480");
    desktop.open("hills.toml --size 640x480");
    desktop.sees_in("all below the tabs", [0, 150, 640, 330], &bare);
    desktop.click((44, 79));
    desktop.sees("the Scene tab", |screen| {
        distance(&part(screen, [10, 200, 250, 200]), &part(&bare, [10, 200, 250, 200])) > 20.0
    });
    desktop.sees_in("more than half the picture", [284, 100, 356, 380], &bare);
    desktop.quit();
}

#[test]
fn the_snows_depth_map_shows_beside_the_panel() {
    let mut desktop = desktop();
    let scene = "hills.toml --set snow.enabled=true --set snow.show_map=true";
    desktop.open(scene);
    let beside = part(&desktop.render(&format!("{scene} --size 444x480")), [0, 100, 444, 380]);
    desktop.sees("the map", |screen| part(screen, [356, 100, 444, 380]) == beside);
    desktop.quit();
}
