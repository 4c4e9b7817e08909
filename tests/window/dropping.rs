//! Dropping a file on the window, as a file manager does it: by the XDND protocol.

use crate::{desktop::*, *};
use image::GrayImage;
use x11rb::{
    CURRENT_TIME,
    connection::Connection,
    protocol::{Event, xproto::*},
    wrapper::ConnectionExt as _,
};

/// Drops a file of the desktop's folder, whose name is given as a URI has it.
fn drop_file(desktop: &Desktop, name: &str) {
    let (server, screen) = x11rb::connect(Some(&desktop.display)).unwrap();
    let atom = |name: &str| -> Atom {
        server
            .intern_atom(false, name.as_bytes())
            .unwrap()
            .reply()
            .unwrap()
            .atom
    };
    let source = server.generate_id().unwrap();
    let target: Window = desktop.window.parse().unwrap();
    let root = server.setup().roots[screen].root;
    server
        .create_window(0, source, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &Default::default())
        .unwrap();
    server
        .set_selection_owner(source, atom("XdndSelection"), CURRENT_TIME)
        .unwrap();
    let send = |kind: &str, words: [u32; 5]| {
        let message = ClientMessageEvent::new(32, target, atom(kind), words);
        server
            .send_event(false, target, EventMask::NO_EVENT, message)
            .unwrap()
            .check()
            .unwrap();
    };
    let next_event = |what: &str, wanted: &dyn Fn(&Event) -> bool| -> Event {
        desktop.until(what, || std::iter::from_fn(|| server.poll_for_event().unwrap()).find(wanted))
    };

    send("XdndEnter", [source, 5 << 24, atom("text/uri-list"), 0, 0]);
    send("XdndPosition", [source, 0, 500 << 16 | 300, CURRENT_TIME, atom("XdndActionCopy")]);
    let Event::SelectionRequest(SelectionRequestEvent { requestor, selection, target: kind, property, time, .. }) =
        next_event("a request for the file's name", &|event| matches!(event, Event::SelectionRequest(_)))
    else {
        unreachable!()
    };
    let uri = format!("file://{}\r\n", desktop.path(name).display());
    server
        .change_property8(PropMode::REPLACE, requestor, property, kind, uri.as_bytes())
        .unwrap();
    let response_type = SELECTION_NOTIFY_EVENT;
    let sequence: u16 = 0;
    let answer = SelectionNotifyEvent {
        response_type,
        sequence,
        time,
        requestor,
        selection,
        target: kind,
        property,
    };
    server
        .send_event(false, requestor, EventMask::NO_EVENT, answer)
        .unwrap();
    send("XdndDrop", [source, 0, CURRENT_TIME, 0, 0]);
    let finished = atom("XdndFinished");
    next_event(
        "the end of the drop",
        &|event| matches!(event, Event::ClientMessage(said) if said.type_ == finished),
    );
}

#[test]
fn a_dropped_heightmap_becomes_the_terrain_and_a_broken_one_leaves_the_scene() {
    let mut desktop = desktop();
    let cone = GrayImage::from_fn(40, 40, |x, y| [255 - 6 * (x.abs_diff(20) + y.abs_diff(20)) as u8].into());
    cone.save(desktop.path("cone.png")).unwrap();
    cone.save(desktop.path("Mont Cénis.png")).unwrap();
    desktop.write("broken.png", "no picture");
    desktop.open("hills.toml");
    drop_file(&desktop, "Mont%20C%C3%A9nis.png");
    let expected = desktop.render("hills.toml --heightmap cone.png");
    desktop.shows("the dropped terrain", &expected);
    drop_file(&desktop, "broken.png");
    desktop.hears("broken.png");
    assert!(desktop.screenshot() == expected);
    desktop.quit();
}

#[test]
fn a_dropped_download_runs_its_sample_with_its_own_data() {
    let mut desktop = desktop();
    std::fs::create_dir_all(desktop.path("download/skies")).unwrap();
    for name in ["sky_right2", "sky_left2", "sky_up2", "sky_bottom2", "sky_front2", "sky_back2"] {
        let face = image::RgbImage::from_pixel(4, 4, image::Rgb([250, 120, 0]));
        face.save(desktop.path(&format!("download/skies/{name}.png")))
            .unwrap();
    }

    desktop.open("hills.toml");
    drop_file(&desktop, "download");
    desktop.sees("its sky", |screen| screen[(500, 10)] == image::Rgb([250, 120, 0]));
    assert!(desktop.window_facts().contains("island - glscape"));
    desktop.quit();
}
