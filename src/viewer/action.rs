//! What a key or a button can ask of the window, and the list of keys.

use imgui::{Key, Ui};
use std::path::PathBuf;

/// Every key in its group. The F1 card and `--help` print this, and a test holds the manual to it.
pub const KEYS: [(&str, &[(&str, &str)]); 4] = [
    (
        "Moving",
        &[
            ("W A S D, arrows", "fly; with Shift, fast"),
            ("Q E, Page Down, Page Up", "sink, rise"),
            ("drag", "look round"),
            ("Ctrl+arrows, keypad 4 6 8 2", "look round"),
            ("right or middle drag", "orbit"),
            ("wheel", "zoom"),
            ("Home", "reset the view"),
            ("P, Space, Pause", "stop or start time"),
        ],
    ),
    (
        "Files",
        &[
            ("Ctrl+O", "open a file"),
            ("Ctrl+S", "save the scene as"),
            ("F2", "save the scene"),
            ("F8", "screenshot"),
            ("R", "record a flight"),
            ("Ctrl+C", "copy the view as options"),
        ],
    ),
    (
        "Window",
        &[
            ("F1", "show the keys"),
            ("H", "hide the panel"),
            ("Ctrl+F", "search the settings"),
            ("Ctrl+click", "type into a slider"),
            ("M, Shift+M", "magnify pixels, or samples"),
            ("T", "the frame's GL calls"),
            ("F11, Alt+Enter", "full screen"),
            ("Esc", "close what is open, or quit"),
        ],
    ),
    (
        "Lessons and comparing",
        &[
            ("[ ]", "previous, next step"),
            ("B", "before or after the step"),
            ("F5", "projector mode"),
            ("Page Up, Down", "the steps, on a projector"),
            ("1 2", "wipe, two panes"),
            ("3, F", "flip"),
            ("4 5", "difference, overlay"),
            ("6", "all three"),
            ("7", "drag the crop and the masks"),
            ("keypad + -", "Waving Grass's sun"),
        ],
    ),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Pause,
    ResetView,
    /// Go this many steps on.
    Step(isize),
    /// The same for a clicker, which shows the diagram on its way.
    Slide(isize),
    Before,
    Projector,
    Screenshot,
    Save,
    SaveAs(PathBuf),
    Open(PathBuf),
    BrowseToOpen,
    BrowseToSave,
    Record,
    CopyView,
    Keys,
    Panel,
    Search,
    Magnifier,
    /// The same, for the magnifier of samples.
    Samples,
    /// Show or hide the list of GL calls.
    Calls,
    FullScreen,
    /// Close whatever is open; with nothing open, quit.
    Back,
    /// Find the camera and the time of the picture being compared, or cancel that.
    Fit,
    EndComparison,
}

/// What the keys of this frame ask for. While the user is `typing`, only those that type nothing count.
pub fn from_keys(ui: &Ui, typing: bool, projecting: bool) -> Vec<Action> {
    let command = ui.io().key_ctrl || ui.io().key_super;
    let (plain, with_command) = (!typing && !command, !typing && command);
    let bindings = [
        (Key::F1, true, Action::Keys),
        (Key::F2, true, Action::Save),
        (Key::F5, true, Action::Projector),
        (Key::PageUp, projecting, Action::Slide(-1)),
        (Key::PageDown, projecting, Action::Slide(1)),
        (Key::F8, true, Action::Screenshot),
        (Key::F11, true, Action::FullScreen),
        (Key::Enter, ui.io().key_alt, Action::FullScreen),
        (Key::Escape, !typing, Action::Back),
        (Key::O, with_command, Action::BrowseToOpen),
        (Key::S, with_command, Action::BrowseToSave),
        (Key::C, with_command, Action::CopyView),
        (Key::F, with_command, Action::Search),
        (Key::P, plain, Action::Pause),
        (Key::Space, plain, Action::Pause),
        (Key::Pause, plain, Action::Pause),
        (Key::Home, plain, Action::ResetView),
        (Key::H, plain, Action::Panel),
        (Key::M, plain, if ui.io().key_shift { Action::Samples } else { Action::Magnifier }),
        (Key::T, plain, Action::Calls),
        (Key::R, plain, Action::Record),
        (Key::B, plain, Action::Before),
        (Key::LeftBracket, !typing, Action::Step(-1)),
        (Key::RightBracket, !typing, Action::Step(1)),
    ];

    let pressed = bindings
        .into_iter()
        .filter(|&(key, counts, _)| counts && ui.is_key_pressed_no_repeat(key));
    pressed.map(|(.., action)| action).collect()
}
