//! Which of ffmpeg's screen captures takes a window with a given title, and how it is told of that.

use anyhow::Result;

/// ffmpeg's options for the input.
#[cfg(windows)]
pub fn options(title: &str) -> Result<Vec<String>> {
    Ok(["-f", "gdigrab", "-draw_mouse", "0", "-i", &format!("title={title}")]
        .map(String::from)
        .into())
}

/// ffmpeg's options for the input.
#[cfg(target_vendor = "apple")]
pub fn options(_: &str) -> Result<Vec<String>> {
    anyhow::bail!("a window can be captured only on X11 and Windows; record it, and give the file to --with")
}

/// ffmpeg's options for the input. On X11 it takes only a window's number, so this looks that up.
#[cfg(not(any(windows, target_vendor = "apple")))]
pub fn options(title: &str) -> Result<Vec<String>> {
    use anyhow::{Context, bail};
    use x11rb::{
        connection::Connection,
        protocol::xproto::{AtomEnum, ConnectionExt, MapState},
    };

    let no_x11 = "a window can be captured only on X11, Xwayland included, and there is no X display";
    let display = std::env::var("DISPLAY").context(no_x11)?;
    let (server, screen) = x11rb::connect(None).context(no_x11)?;
    let names = [server.intern_atom(false, b"_NET_WM_NAME")?.reply()?.atom, AtomEnum::WM_NAME.into()];

    // A window may close at any moment, and is then passed over.
    let title_of = |window: u32| -> Option<String> {
        let attributes = server.get_window_attributes(window).ok()?.reply().ok()?;
        let name = |atom: u32| {
            Some(
                server
                    .get_property(false, window, atom, AtomEnum::ANY, 0, 256)
                    .ok()?
                    .reply()
                    .ok()?
                    .value,
            )
        };
        let name = names.into_iter().filter_map(name).find(|name| !name.is_empty())?;
        (attributes.map_state == MapState::VIEWABLE).then(|| String::from_utf8_lossy(&name).into())
    };
    let mut titled: Vec<(u32, String)> = Vec::new();
    let mut waiting = vec![server.setup().roots[screen].root];
    while let Some(window) = waiting.pop() {
        titled.extend(title_of(window).map(|title| (window, title)));
        waiting.extend(
            server
                .query_tree(window)?
                .reply()
                .map(|tree| tree.children)
                .unwrap_or_default(),
        );
    }

    // A window manager's frame may have the title too, and comes before the window in it.
    let exact = titled.iter().rfind(|(_, found)| found == title);
    let is_alike = |(_, found): &&(u32, String)| found.to_lowercase().contains(&title.to_lowercase());
    let alike: Vec<&(u32, String)> = titled.iter().filter(is_alike).collect();
    let window = match (exact, &alike[..]) {
        (Some((window, _)), _) | (None, [(window, _)]) => window,
        _ => {
            let titles: Vec<String> = titled.iter().map(|(_, title)| format!("{title:?}")).collect();
            bail!("{} windows have such a title; those that are open are [{}]", alike.len(), titles.join(", "));
        }
    };
    Ok(["-f", "x11grab", "-draw_mouse", "0", "-window_id", &window.to_string(), "-i", &display]
        .map(String::from)
        .into())
}
