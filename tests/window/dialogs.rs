//! What opens over the picture: menus, the keys, the search, the file browser and the question about changes.

use crate::{desktop::*, *};
use x11rb::{
    CURRENT_TIME,
    connection::Connection,
    protocol::{Event, xproto::*},
};

/// The text on the clipboard, as another program gets it.
fn clipboard(desktop: &Desktop) -> String {
    let (server, screen) = x11rb::connect(Some(&desktop.display)).unwrap();
    let atom = |name: &str| {
        server
            .intern_atom(false, name.as_bytes())
            .unwrap()
            .reply()
            .unwrap()
            .atom
    };
    let (window, root) = (server.generate_id().unwrap(), server.setup().roots[screen].root);
    server
        .create_window(0, window, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &Default::default())
        .unwrap();

    let (selection, kind, property) = (atom("CLIPBOARD"), atom("UTF8_STRING"), atom("PASTED"));
    server
        .convert_selection(window, selection, kind, property, CURRENT_TIME)
        .unwrap()
        .check()
        .unwrap();
    desktop.until("the clipboard", || {
        matches!(server.poll_for_event().unwrap()?, Event::SelectionNotify(_)).then_some(())
    });

    let text = server
        .get_property(true, window, property, kind, 0, 1024)
        .unwrap()
        .reply()
        .unwrap();
    String::from_utf8(text.value).unwrap()
}

#[test]
fn esc_closes_a_menu_and_the_keys_before_it_quits() {
    let mut desktop = desktop();
    let bare = desktop.render("hills.toml");
    desktop.open("hills.toml");

    desktop.click(at::MENU);
    desktop.leaves("the menu", &bare);
    desktop.act("key Escape");
    desktop.shows("no menu", &bare);
    desktop.act("key F1");
    desktop.leaves("the keys", &bare);
    desktop.act("key Escape");
    desktop.shows("no keys", &bare);
    assert!(desktop.screenshot() == bare);

    // With nothing changed there is nothing to ask.
    desktop.act("key Escape");
    assert!(desktop.ends().success());
}

#[test]
fn the_pause_button_tells_the_state() {
    const BUTTON: [u32; 4] = [22, 42, 96, 14];
    let mut desktop = desktop();
    desktop.open("hills.toml");
    desktop.screenshot();
    desktop.screenshot();
    let paused = desktop.screen();

    desktop.click(at::PAUSE);
    desktop.act("mousemove 990 590");
    desktop.screenshot();
    desktop.sees("another label", |screen| part(screen, BUTTON) != part(&paused, BUTTON));
    desktop.act("key p");
    desktop.sees_in("the first label", BUTTON, &paused);
    desktop.quit();
}

#[test]
fn a_setting_is_found_by_search_and_its_change_is_not_lost_unasked() {
    let mut desktop = desktop();
    let low_sun = desktop.render("hills.toml --set sun.elevation=9");
    desktop.open("hills.toml");

    desktop.act("keydown ctrl key f keyup ctrl sleep 0.3 keydown ctrl key f keyup ctrl type elev");
    desktop.act("key Return");
    desktop.enter(at::control(0), "9");
    desktop.shows("a low sun", &low_sun);

    // The first Esc ends the search, the second asks, and the third takes that back.
    desktop.act("key Escape key Escape");
    desktop.leaves("the question", &low_sun);
    desktop.act("key Escape");
    desktop.shows("the scene again", &low_sun);
    desktop.act("key Escape key Return");
    assert!(desktop.ends().success());
    assert!(desktop.render("saved.toml") == low_sun);
}

#[test]
fn the_browser_goes_into_folders_and_opens_and_saves() {
    const FIRST_ENTRY: (u32, u32) = (300, 104);
    let mut desktop = desktop();
    std::fs::create_dir(desktop.path("a##%s")).unwrap();
    desktop.write("a##%s/low.toml", &HILLS.replace("height = 25", "height = 3"));
    let (start, low) = (desktop.render("hills.toml"), desktop.render("a##%s/low.toml"));
    desktop.open("hills.toml");

    // Ctrl is held until the browser shows: on a busy machine a shortcut typed in one go can be missed.
    let browse = |letter: char, before: &image::RgbImage| {
        desktop.screenshot();
        desktop.act(&format!("keydown ctrl key {letter}"));
        desktop.leaves("the browser", before);
        desktop.act("keyup ctrl");
    };

    browse('o', &start);
    desktop.click(FIRST_ENTRY);
    desktop.click((FIRST_ENTRY.0 + 50, FIRST_ENTRY.1));
    desktop.click((560, 434));
    desktop.shows("the chosen scene", &low);

    browse('s', &low);
    desktop.enter((300, 434), "copy");
    desktop.hears("saved ");
    assert!(desktop.render("a##%s/copy.toml") == low);
    desktop.quit();
}

#[test]
fn the_view_and_typed_text_go_to_the_systems_clipboard() {
    let mut desktop = desktop();
    desktop.open("hills.toml");
    desktop.act("keydown ctrl key c keyup ctrl");
    desktop.hears("copied");
    assert!(clipboard(&desktop).starts_with("--eye 0,45,70 --target 0,5,0 --fov 50 --time "));

    desktop.click(at::SAVE);
    desktop.act("type mine");
    desktop.act("keydown ctrl key a keyup ctrl keydown ctrl key c keyup ctrl key Right keydown ctrl key v keyup ctrl key Return");
    desktop.hears("saved minemine.toml");
    assert_eq!(clipboard(&desktop), "mine");
    desktop.quit();
}
