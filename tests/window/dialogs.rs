//! What opens over the picture: menus, the keys, the search, the file browser and the question about changes.

use crate::{desk::*, *};
use x11rb::{
    CURRENT_TIME,
    connection::Connection,
    protocol::{Event, xproto::*},
};

/// The text on the clipboard, as another program gets it.
fn clipboard(desk: &Desk) -> String {
    let (server, screen) = x11rb::connect(Some(&desk.display)).unwrap();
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
    desk.until("the clipboard", || {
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
    let mut desk = desk();
    let bare = desk.render("hills.toml");
    desk.open("hills.toml");

    desk.click(at::MENU);
    desk.leaves("the menu", &bare);
    desk.act("key Escape");
    desk.shows("no menu", &bare);
    desk.act("key F1");
    desk.leaves("the keys", &bare);
    desk.act("key Escape");
    desk.shows("no keys", &bare);
    assert!(desk.screenshot() == bare);

    // With nothing changed there is nothing to ask.
    desk.act("key Escape");
    assert!(desk.ends().success());
}

#[test]
fn the_pause_button_tells_the_state() {
    const BUTTON: [u32; 4] = [22, 42, 96, 14];
    let mut desk = desk();
    desk.open("hills.toml");
    desk.screenshot();
    desk.screenshot();
    let paused = desk.screen();

    desk.click(at::PAUSE);
    desk.act("mousemove 990 590");
    desk.screenshot();
    desk.sees("another label", |screen| part(screen, BUTTON) != part(&paused, BUTTON));
    desk.act("key p");
    desk.sees_in("the first label", BUTTON, &paused);
    desk.quit();
}

#[test]
fn a_setting_is_found_by_search_and_its_change_is_not_lost_unasked() {
    let mut desk = desk();
    let low_sun = desk.render("hills.toml --set sun.elevation=9");
    desk.open("hills.toml");

    desk.act("key ctrl+f sleep 0.3 key ctrl+f type elev");
    desk.act("key Return");
    desk.enter(at::control(0), "9");
    desk.shows("a low sun", &low_sun);

    // The first Esc ends the search, the second asks, and the third takes that back.
    desk.act("key Escape key Escape");
    desk.leaves("the question", &low_sun);
    desk.act("key Escape");
    desk.shows("the scene again", &low_sun);
    desk.act("key Escape key Return");
    assert!(desk.ends().success());
    assert!(desk.render("saved.toml") == low_sun);
}

#[test]
fn the_browser_goes_into_folders_and_opens_and_saves() {
    const FIRST_ENTRY: (u32, u32) = (300, 104);
    let mut desk = desk();
    std::fs::create_dir(desk.path("a##%s")).unwrap();
    desk.write("a##%s/low.toml", &HILLS.replace("height = 25", "height = 3"));
    let (start, low) = (desk.render("hills.toml"), desk.render("a##%s/low.toml"));
    desk.open("hills.toml");

    desk.act("key ctrl+o");
    desk.leaves("the browser", &start);
    desk.click(FIRST_ENTRY);
    desk.click((FIRST_ENTRY.0 + 50, FIRST_ENTRY.1));
    desk.click((560, 434));
    desk.shows("the chosen scene", &low);

    desk.act("key ctrl+s");
    desk.leaves("the browser", &low);
    desk.enter((300, 434), "copy");
    desk.hears("saved ");
    assert!(desk.render("a##%s/copy.toml") == low);
    desk.quit();
}

#[test]
fn the_view_and_typed_text_go_to_the_systems_clipboard() {
    let mut desk = desk();
    desk.open("hills.toml");
    desk.act("key ctrl+c");
    desk.hears("copied");
    assert!(clipboard(&desk).starts_with("--eye 0,45,70 --target 0,5,0 --fov 50 --time "));

    desk.click(at::SAVE);
    desk.act("type mine");
    desk.act("key ctrl+a key ctrl+c key Right key ctrl+v key Return");
    desk.hears("saved minemine.toml");
    assert_eq!(clipboard(&desk), "mine");
    desk.quit();
}
