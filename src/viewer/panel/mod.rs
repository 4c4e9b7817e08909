//! The panel. Its controls come from the declarations of the settings, so a new setting needs nothing here.

mod calls;
mod controls;
mod exercise;
mod files;
mod frame;
mod header;
mod land;
mod lesson;
mod listing;
mod models;
mod original;
mod search;
mod tab;
mod uniforms;

use super::{
    action::Action,
    live_erosion::LiveErosion,
    picture::{self, Rect},
    session::Session,
    widgets::{self, CARD},
    window::theme::MARGIN,
};
use crate::setting::Tab;
use calls::CallsView;
use files::Files;
use glam::{UVec2, Vec2};
use imgui::{Condition, StyleColor, Ui};
use original::Original;
use search::Search;
use std::path::PathBuf;

const WIDTH: f32 = 340.0;
/// The most that a list of calls takes, and its share of a narrower window.
const CALLS_WIDTH: (f32, f32) = (560.0, 0.39);
/// In a window of fewer pixels across, the panel starts with no tab open.
const NARROW: f32 = 760.0;

/// Dim text, as bright as a projector needs it.
const PROJECTED_GREY: [f32; 4] = [0.72, 0.77, 0.82, 1.0];

/// The panel, and the choices made in it that are not settings of the scene.
pub struct Panel {
    pub visible: bool,
    pub magnifying: bool,
    /// Whether it is in projector mode.
    pub projecting: bool,
    /// The interface's scale, if not the one that suits the window.
    pub scale: Option<f64>,
    /// The erosion, which goes on while the panel is hidden.
    pub live_erosion: LiveErosion,
    pub original: Original,
    /// The open tab. With none, the panel is folded.
    tab: Option<Tab>,
    /// The height of the tab's contents in the last frame.
    tab_height: f32,
    /// The extra tabs of the last frame, and the count of arrivals then.
    seen: Option<(Vec<Tab>, u64)>,
    /// Whether the Frame tab lists the calls, in place of the passes.
    lists_calls: bool,
    calls: CallsView,
    files: Files,
    search: Search,
}

impl Panel {
    pub fn new(visible: bool, scale: Option<f64>) -> Self {
        Self {
            visible,
            magnifying: false,
            projecting: false,
            scale,
            live_erosion: LiveErosion::default(),
            original: Original::default(),
            tab: Some(Tab::Scene),
            tab_height: f32::MAX,
            seen: None,
            lists_calls: false,
            calls: CallsView::default(),
            files: Files::default(),
            search: Search::default(),
        }
    }

    /// Lays it out, and says what is left of the window.
    pub fn show(&mut self, ui: &Ui, session: &mut Session, actions: &mut Vec<Action>) -> Rect {
        let mut free = Rect::window(ui);
        let extras = Tab::extras(session);
        self.choose_tab(ui, &extras, session.arrivals);
        if !self.visible {
            return free;
        }

        let for_calls = (CALLS_WIDTH.1 * free.size().x).clamp(WIDTH, CALLS_WIDTH.0).round();
        let width = if self.shows_calls() { for_calls } else { WIDTH };
        let _bright = self
            .projecting
            .then(|| ui.push_style_color(StyleColor::TextDisabled, PROJECTED_GREY));

        // On a projector the diagram needs all the window, and the code all its width.
        let beside = Rect {
            min: Vec2::new((width + 2.0 * MARGIN).min(free.max.x - 1.0), 0.0),
            ..free
        };
        let mut foot = free.max.y;
        let room = if self.projecting { Rect { min: Vec2::ZERO, ..free } } else { beside };
        let has_diagram = self.tab == Some(Tab::Lesson) && lesson::show_large_diagram(ui, session, room);
        if has_diagram && self.projecting {
            return beside;
        }

        if self.tab == Some(Tab::Lesson) && !has_diagram {
            let room = if self.projecting { Rect { min: Vec2::X * MARGIN, ..free } } else { beside };
            free.max.y = lesson::show_code(ui, session, room, self.projecting);
            foot = if self.projecting { free.max.y + MARGIN } else { foot };
        }

        let window = ui
            .window("panel")
            .position([MARGIN; 2], Condition::Always)
            .size([width, 0.0], Condition::Always);
        window.flags(CARD).build(|| {
            if self.is_brief() {
                if header::show_briefly(ui, session, actions) {
                    self.tab = Some(Tab::Scene);
                }
                header::steps(ui, session, actions);
                ui.separator();
                return self.scrolled_page(ui, session, foot, actions);
            }

            header::show(ui, session, actions);
            self.search.show_box(ui, self.projecting, actions);
            header::steps(ui, session, actions);
            ui.separator();

            let chosen = self.tab.filter(|_| !self.search.is_on());
            if let Some(clicked) = tab::show(ui, &extras, chosen) {
                self.tab = Some(clicked).filter(|_| chosen != Some(clicked));
                self.search.end();
            }
            if self.tab.is_some() || self.search.is_on() {
                ui.separator();
                self.scrolled_page(ui, session, foot, actions);
            }
        });

        free.min = beside.min;
        if self.shows_calls() {
            free.max.y = self.calls.show_card(ui, session, free);
        }
        free
    }

    /// Lays out what belongs on `picture`, where a frame of this `size` shows, and takes a click on that.
    pub fn show_over_picture(&mut self, ui: &Ui, session: &mut Session, free: Rect, picture: Rect, size: UVec2) {
        calls::show_experiments(ui, session, free);
        if self.shows_calls() {
            self.calls.follow_picture(ui, session, picture, size);
        }
        let is_open = self.shows_calls();
        self.calls.inquire(session, is_open);
        session.tracer.inquiry.samples &= self.magnifying;
    }

    /// Opens the list of calls, or goes back to the passes.
    pub fn toggle_calls(&mut self) {
        self.lists_calls = !self.shows_calls();
        (self.visible, self.tab) = (true, Some(Tab::Frame));
        self.search.end();
    }

    /// Whether a lesson or an exercise has the panel to itself.
    fn is_brief(&self) -> bool {
        self.projecting && matches!(self.tab, Some(Tab::Lesson | Tab::Exercise)) && !self.search.is_on()
    }

    fn shows_calls(&self) -> bool {
        self.visible && self.tab == Some(Tab::Frame) && self.lists_calls && !self.search.is_on()
    }

    /// Whether a lesson's text or the list of calls shows, which is about the whole picture.
    pub fn is_teaching(&self) -> bool {
        (self.visible && self.tab == Some(Tab::Lesson)) || self.shows_calls()
    }

    /// Whether the list of passes shows. They are timed only then.
    pub fn shows_passes(&self) -> bool {
        self.visible && self.tab == Some(Tab::Frame) && !self.lists_calls
    }

    pub fn name_to_save(&self) -> PathBuf {
        self.files.name_to_save()
    }

    pub fn begin_search(&mut self) {
        if self.is_brief() {
            self.tab = Some(Tab::Scene);
        }
        self.visible = true;
        self.search.begin();
    }

    /// Empties the search box, and says whether its results were showing.
    pub fn end_search(&mut self) -> bool {
        self.search.end() && self.visible
    }

    /// Opens an extra tab when it first comes, and leaves one that has gone.
    fn choose_tab(&mut self, ui: &Ui, extras: &[Tab], arrivals: u64) {
        let seen = self.seen.replace((extras.to_vec(), arrivals));
        let pixels = ui.io().display_size[0] * picture::pixels_per_unit(ui);
        let usual = (pixels >= NARROW).then_some(Tab::Scene);
        if seen.is_none() || self.tab.is_some_and(|tab| tab.is_extra() && !extras.contains(&tab)) {
            self.tab = usual;
        }

        let is_known = |tab: &Tab| {
            seen.as_ref()
                .is_some_and(|(tabs, then)| *then == arrivals && tabs.contains(tab))
        };
        if let Some(&new) = extras.iter().find(|tab| !is_known(tab)) {
            self.tab = Some(new);
        }
    }

    /// Lays out the open tab, down to `foot` at most.
    fn scrolled_page(&mut self, ui: &Ui, session: &mut Session, foot: f32, actions: &mut Vec<Action>) {
        let room = foot - ui.cursor_screen_pos()[1] - 2.0 * MARGIN - 1.0;

        // Each page, and each step of a lesson, is scrolled by itself.
        let step = (self.tab == Some(Tab::Lesson)).then(|| (session.arrivals, session.step()));
        let page = ui.child_window(format!("{:?} {step:?} {}", self.tab, self.search.is_on()));

        page.size([0.0, self.tab_height.min(room).max(40.0)]).build(|| {
            let camera = session.scene.settings.camera.clone();
            match self.tab {
                Some(tab) if !self.search.is_on() => self.page(ui, tab, session, actions),
                _ => self.search.show_results(ui, session),
            }

            if let Err(error) = session.scene.settings.camera.check() {
                session.messages.fail(&error);
                session.scene.settings.camera = camera;
            }
            self.tab_height = ui.cursor_pos()[1];
        });
    }

    fn page(&mut self, ui: &Ui, tab: Tab, session: &mut Session, actions: &mut Vec<Action>) {
        match tab {
            Tab::Lesson => lesson::show(ui, session, self.projecting, actions),
            Tab::Exercise => exercise::show(ui, session),
            Tab::Original => self.original.show(ui, session, actions),
            Tab::Uniforms => uniforms::show(ui, session),
            Tab::Scene => self.files.show(ui, actions),
            Tab::Land => land::show(ui, session, &mut self.live_erosion),
            Tab::Models => models::show(ui, session),
            Tab::Frame => {
                frame::switches(ui, session, &mut self.lists_calls, &mut self.magnifying);
                match self.lists_calls {
                    true => self.calls.show_list(ui, session),
                    false => frame::show(ui, session),
                }
            }
            _ => {}
        }

        controls::sections(ui, session, |section| Tab::of(section) == tab);
        if tab == Tab::Scene {
            self.interface(ui, actions);
        }
    }

    fn interface(&mut self, ui: &Ui, actions: &mut Vec<Action>) {
        const SCALES: [Option<f64>; 7] = [None, Some(0.75), Some(1.0), Some(1.25), Some(1.5), Some(2.0), Some(3.0)];
        let name = |scale: Option<f64>| scale.map_or("automatic".into(), |scale| format!("{}%", scale * 100.0));

        widgets::heading(ui, "window", "The window itself. None of this is saved with a scene.");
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

        let buttons = [
            ("Full screen", "Fill the screen, or stop (F11)", Action::FullScreen),
            ("Record", "Begin or end a flight for render --path (R)", Action::Record),
            ("Copy view", "Put the camera and the time on the clipboard, as options (Ctrl+C)", Action::CopyView),
        ];
        header::buttons(ui, buttons, actions);
    }
}
