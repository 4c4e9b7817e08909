//! The panel. Its controls come from the declarations of the settings, so a new setting needs nothing here.

mod inside;
mod land;
mod models;
mod scenes;
pub mod statistics;
pub mod widgets;

use super::{gui::MARGIN, opening, present::Quad, session::Session, weathering::Weathering};
use crate::gl::Gpu;
use anyhow::Result;
use imgui::{Condition, Ui, WindowFlags};
use inside::Thumbnails;
use std::path::PathBuf;

/// A fixed window without a title, as large as what it holds.
pub const CARD: WindowFlags = WindowFlags::NO_DECORATION
    .union(WindowFlags::NO_MOVE)
    .union(WindowFlags::NO_NAV)
    .union(WindowFlags::NO_FOCUS_ON_APPEARING)
    .union(WindowFlags::ALWAYS_AUTO_RESIZE);

const WIDTH: f32 = 340.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tab {
    Scene,
    Light,
    Sky,
    Snow,
    Terrain,
    Land,
    Water,
    Models,
    Grass,
    Trees,
    Visibility,
    Frame,
}

impl Tab {
    const ROWS: [[Self; 4]; 3] = [
        [Self::Scene, Self::Light, Self::Sky, Self::Snow],
        [Self::Terrain, Self::Land, Self::Water, Self::Models],
        [Self::Grass, Self::Trees, Self::Visibility, Self::Frame],
    ];

    /// The tab that shows a section.
    fn of(section: &str) -> Self {
        match section.split('.').next().unwrap_or(section) {
            _ if section == "terrain.generate" => Self::Land,
            "sun" | "daylight" => Self::Light,
            "sky" => Self::Sky,
            "snow" => Self::Snow,
            "terrain" | "ground" => Self::Terrain,
            "water" => Self::Water,
            "grass" | "wind" => Self::Grass,
            "trees" => Self::Trees,
            "speed" | "debug" => Self::Visibility,
            _ => Self::Scene,
        }
    }
}

/// The panel, and the choices made in it that are not settings of the scene.
pub struct Panel {
    /// Whether it shows.
    pub visible: bool,
    /// Whether the magnifier shows.
    pub magnifying: bool,
    /// Whether the next frame is to be written to a file.
    pub wants_screenshot: bool,
    /// Whether its scene is.
    pub wants_saving: bool,
    /// The interface's scale, if not the screen's.
    pub scale: Option<f64>,
    /// The erosion, which goes on while the panel is hidden.
    pub weathering: Weathering,
    tab: Tab,
    /// The height of the tab's contents in the last frame.
    tab_height: f32,
    to_open: String,
    to_save: String,
    lessons: Vec<String>,
    thumbnails: Thumbnails,
}

impl Panel {
    /// Makes it, on its first tab.
    pub fn new(gpu: &Gpu, visible: bool, scale: Option<f64>) -> Result<Self> {
        Ok(Self {
            visible,
            magnifying: false,
            wants_screenshot: false,
            wants_saving: false,
            scale,
            weathering: Weathering::default(),
            tab: Tab::Scene,
            tab_height: f32::MAX,
            to_open: String::new(),
            to_save: "saved.toml".into(),
            lessons: scenes::lessons(),
            thumbnails: Thumbnails::new(gpu)?,
        })
    }

    /// Lays it out, and says where its right edge is.
    pub fn show(&mut self, ui: &Ui, session: &mut Session) -> f32 {
        if !self.visible {
            return 0.0;
        }
        let window = ui
            .window("panel")
            .position([MARGIN; 2], Condition::Always)
            .size([WIDTH, 0.0], Condition::Always);
        window.flags(CARD).build(|| {
            self.header(ui, session);
            self.tabs(ui);
            let room = ui.io().display_size[1] - ui.cursor_screen_pos()[1] - 2.0 * MARGIN - 1.0;
            let page = ui
                .child_window(format!("{:?}", self.tab))
                .size([0.0, self.tab_height.min(room).max(40.0)]);
            page.build(|| {
                self.page(ui, session);
                self.tab_height = ui.cursor_pos()[1];
            });
        });
        MARGIN + WIDTH
    }

    /// Whether the list of passes shows. Timing them slows the frame, so it is done only then.
    pub fn shows_passes(&self) -> bool {
        self.visible && self.tab == Tab::Frame
    }

    /// Brings the thumbnails up to date, if they show.
    pub fn draw_thumbnails(&self, session: &Session, quad: &Quad) {
        if self.shows_passes() {
            self.thumbnails.draw(session, quad);
        }
    }

    /// The name in the Save field.
    pub fn name_to_save(&self) -> PathBuf {
        opening::typed_path(
            Some(self.to_save.trim())
                .filter(|name| !name.is_empty())
                .unwrap_or("saved"),
        )
    }

    fn header(&mut self, ui: &Ui, session: &mut Session) {
        scenes::menu(ui, session, &self.lessons);
        let width = widgets::share_of_row(ui, 3);
        session.paused ^= widgets::choice_button(ui, "Pause", width, session.paused);
        widgets::tooltip(ui, "Stop time (P or Space)");
        ui.same_line();
        if widgets::button(ui, "Reset view", width, "Put the camera back where the scene had it (Home)") {
            session.reset_view();
        }
        ui.same_line();
        self.wants_screenshot |= widgets::button(ui, "Screenshot", width, "Write the frame to a new PNG (F8)");
        scenes::steps(ui, session);
        ui.separator();
    }

    fn tabs(&mut self, ui: &Ui) {
        let width = widgets::share_of_row(ui, Tab::ROWS[0].len());
        let _flat = ui.push_style_color(imgui::StyleColor::Button, [0.0; 4]);
        for (column, tab) in Tab::ROWS.into_iter().flat_map(|row| row.into_iter().enumerate()) {
            if column > 0 {
                ui.same_line();
            }
            if widgets::choice_button(ui, &format!("{tab:?}"), width, self.tab == tab) {
                self.tab = tab;
            }
        }
        ui.separator();
    }

    fn page(&mut self, ui: &Ui, session: &mut Session) {
        match self.tab {
            Tab::Scene => self.files(ui, session),
            Tab::Land => land::show(ui, session, &mut self.weathering),
            Tab::Models => models::show(ui, session),
            Tab::Frame => inside::show(ui, session, &self.thumbnails, &mut self.magnifying),
            _ => {}
        }
        let camera = session.scene.settings.camera.clone();
        let mut sections = session.scene.settings.sections();
        // What is wanted most often comes first.
        sections.sort_by_key(|&(key, ..)| ["frame", "wind", "speed"].contains(&key));
        for (key, _, section) in sections
            .into_iter()
            .filter(|&(key, in_use, _)| in_use && Tab::of(key) == self.tab)
        {
            session.edited |= widgets::section(ui, key, section, &mut session.messages);
        }
        if let Err(error) = session.scene.settings.camera.check() {
            session.messages.fail(&error);
            session.scene.settings.camera = camera;
        }
        if self.tab == Tab::Scene {
            self.interface(ui);
        }
    }

    fn files(&mut self, ui: &Ui, session: &mut Session) {
        let help = "A scene file, heightmap, sky or OBJ model. Dropping it on the window does the same.";
        if widgets::path_field(ui, "Open", &mut self.to_open, "scene, heightmap, sky or model", help) {
            session.attempt(|session| session.open(&opening::typed_path(&self.to_open)));
        }
        let help = "Write a scene file that draws this very frame (F2). A name that is taken gets a number.";
        self.wants_saving |= widgets::path_field(ui, "Save", &mut self.to_save, "saved.toml", help);
    }

    fn interface(&mut self, ui: &Ui) {
        const SCALES: [Option<f64>; 7] = [None, Some(0.75), Some(1.0), Some(1.25), Some(1.5), Some(2.0), Some(3.0)];
        const KEYS: [(&str, &str); 7] = [
            ("W A S D, arrows", "fly; with Shift, fast"),
            ("Q E", "sink and rise"),
            ("drag, Ctrl+arrows", "look round"),
            ("H", "hide this panel"),
            ("M", "magnifier"),
            ("Ctrl+click", "type into a slider"),
            ("Esc", "quit"),
        ];
        widgets::heading(ui, "window", "The window itself. None of this is saved with a scene.");
        let name = |scale: Option<f64>| scale.map_or("as the screen".into(), |scale| format!("{}%", scale * 100.0));
        widgets::label(ui, "panel scale", "GLSCAPE_UI_SCALE sets this from the start.");
        if let Some(_list) = ui.begin_combo("##scale", name(self.scale)) {
            for scale in SCALES {
                if ui
                    .selectable_config(name(scale))
                    .selected(scale == self.scale)
                    .build()
                {
                    self.scale = scale;
                }
            }
        }
        for (keys, effect) in KEYS {
            ui.text(keys);
            ui.same_line_with_pos(widgets::LABEL_WIDTH);
            ui.text_disabled(effect);
        }
    }
}
