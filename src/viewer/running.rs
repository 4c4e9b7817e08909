//! The open window: its events, when it draws, and the order of work in each of its frames.

use super::{
    app::App,
    launch::Launch,
    picture::Picture,
    projector,
    window::{gui::Gui, loading_screen::LoadingScreen, quad::Quad, screen::Screen, theme},
};
use crate::gl::{ContextLost, state};
use anyhow::Result;
use std::{
    path::Path,
    rc::Rc,
    time::{Duration, Instant},
};
use winit::event::WindowEvent;

/// The most that a frame moves the interface on, so that two slow frames' clicks can still be a double click.
const LONGEST_UI_STEP: Duration = Duration::from_millis(250);
/// The shortest time between frames, for drivers that do not wait for the screen.
const SHORTEST_STEP: Duration = Duration::from_millis(4);
const POLL: Duration = Duration::from_millis(150);
/// How many frames the interface takes to settle after a change.
const SETTLING: u32 = 3;

pub struct Viewer {
    gui: Gui,
    quad: Rc<Quad>,
    app: App,
    title: String,
    last_frame: Instant,
    last_poll: Instant,
    /// Frames to draw even if nothing moves. With none owed, a paused window draws nothing.
    frames_owed: u32,
    /// Whether it has been drawing nothing, so that the time since the last frame does not count.
    rested: bool,
    covered: bool,
    off_screen: bool,
}

impl Viewer {
    pub fn new(screen: &Rc<Screen>, launch: Launch) -> Result<Self> {
        state::reset(&screen.gpu);
        let quad = Rc::new(Quad::new(&screen.gpu)?);
        Ok(Self {
            app: App::new(&screen.gpu, launch, LoadingScreen::new(screen, &quad))?,
            gui: Gui::new(screen),
            quad,
            title: String::new(),
            last_frame: Instant::now(),
            last_poll: Instant::now(),
            frames_owed: SETTLING,
            rested: true,
            covered: false,
            off_screen: false,
        })
    }

    pub fn is_finished(&self) -> bool {
        self.app.session.finished
    }

    /// Saves any unsaved changes, for a window that cannot go on, and says what became of them.
    pub fn rescue(&mut self) -> Option<String> {
        let session = &self.app.session;
        if !session.has_unsaved_changes() {
            return None;
        }

        let name = Path::new("recovered.toml");
        let saved = session
            .scene
            .save(name)
            .or_else(|_| session.scene.save(&std::env::temp_dir().join(name)));
        Some(match saved {
            Ok(file) => format!("your changes are in {0}, and `glscape {0}` opens them", file.display()),
            Err(error) => format!("your changes could not be saved: {error:#}"),
        })
    }

    pub fn handle(&mut self, screen: &Screen, event: WindowEvent) {
        self.frames_owed = self.frames_owed.max(SETTLING);
        match &event {
            WindowEvent::CloseRequested => self.app.quit(),
            WindowEvent::DroppedFile(path) => self.app.open(path),
            WindowEvent::Occluded(covered) => self.covered = *covered,
            WindowEvent::Moved(_) | WindowEvent::Focused(_) => self.app.back_buffer.forget(),
            // ImGui takes presses and releases one frame at a time, so that it misses none.
            WindowEvent::KeyboardInput { event, .. } if !event.repeat => self.frames_owed += 2,
            WindowEvent::MouseInput { .. } => self.frames_owed += 1,
            _ => {}
        }

        self.gui.handle(screen, event);
    }

    /// Looks at the files, asks for a frame if one is due, and says when to look again.
    pub fn plan(&mut self, screen: &Screen, is_off_screen: impl FnOnce() -> bool) -> Instant {
        if self.last_poll.elapsed() >= POLL {
            if self.app.session.follow_files() | self.app.session.messages.expire() {
                self.frames_owed = self.frames_owed.max(SETTLING);
            }
            self.off_screen = is_off_screen();
            self.last_poll = Instant::now();
        }

        // Work that goes on between frames must not stop when the window cannot be seen.
        let is_unseen = self.covered || self.off_screen;
        let hidden = (is_unseen && !self.app.is_working()) || screen.is_empty();
        if hidden || (!self.app.is_moving() && self.frames_owed == 0) {
            self.rested = true;
        } else if self.last_frame.elapsed() < SHORTEST_STEP {
            return self.last_frame + SHORTEST_STEP;
        } else {
            screen.window.request_redraw();
        }
        self.last_poll + POLL
    }

    /// Follows the user's input, then draws and shows a frame. An error ends the window.
    pub fn frame(&mut self, screen: &Screen) -> Result<()> {
        if screen.is_empty() {
            return Ok(());
        }

        let step = if self.rested {
            Duration::from_secs(1) / 60
        } else {
            self.last_frame.elapsed()
        };
        let step = step.max(Duration::from_micros(1));
        self.last_frame = Instant::now();
        self.rested = false;

        state::reset(&screen.gpu);
        let app = &mut self.app;
        let scale = app
            .panel
            .projecting
            .then(|| projector::scale(screen.back_buffer().size));
        self.gui
            .lay_out(screen, scale.or(app.panel.scale), step.min(LONGEST_UI_STEP), |ui| {
                app.interact(ui, screen, step)
            })?;
        if let Some(notice) = self.gui.fonts.notice() {
            app.session.messages.notice(notice);
        }
        app.settle();
        let drawn = app.draw_scene(screen, step);

        state::reset(&screen.gpu);
        screen.clear();
        app.show_frame(screen, &self.quad);
        self.gui
            .draw(screen, &self.quad, |id| app.paint(Picture::from_id(id)?))?;

        // Most errors leave the window able to show them.
        let painted = screen.gpu.check("drawing the window");
        let is_new = matches!(drawn, Ok(true));
        for error in [drawn.err(), painted.err()].into_iter().flatten() {
            if error.is::<ContextLost>() {
                return Err(error);
            }
            app.session.messages.fail(&error);
        }
        screen.swap()?;

        // The figures were laid out before the frame that they describe, and typing may still be in ImGui's queue.
        self.frames_owed = self.frames_owed.saturating_sub(1);
        if is_new || app.busy {
            self.frames_owed = self.frames_owed.max(SETTLING);
        }

        if self.title != app.session.scene.name {
            self.title.clone_from(&app.session.scene.name);
            screen
                .window
                .set_title(&format!("{} - glscape", theme::printable(&self.title)));
        }
        Ok(())
    }
}
