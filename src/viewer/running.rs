//! The open window: its events, when it draws, and the order of work in each of its frames.

use super::{
    Launch,
    comparison::Comparison,
    flight::{self, Flight, Steering},
    gui::{self, Gui},
    magnifier::Magnifier,
    panel::{Panel, statistics::Statistics},
    present::{Area, Backstage, Quad},
    screen::{self, Screen},
    session::Session,
};
use crate::{
    format::output,
    gl::{state, target::Target},
    overlay::preview::Channels,
    scene::file::camera::Camera,
};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};
use imgui::{Key, MouseButton, Ui};
use std::{
    path::Path,
    time::{Duration, Instant},
};
use winit::event::WindowEvent;

/// The most that a frame moves time and the camera on, however long it was in coming.
const LONGEST_STEP: Duration = Duration::from_millis(250);
/// The shortest time between frames, for drivers that do not wait for the screen.
const SHORTEST_STEP: Duration = Duration::from_millis(4);
/// How often files are looked at.
const POLL: Duration = Duration::from_millis(150);
/// How many frames the interface takes to settle after a change.
const SETTLING: u32 = 3;

/// What a drag that began on the picture does.
#[derive(Clone, Copy)]
enum Drag {
    /// It turns the camera; this is where the mouse was last.
    Look(Vec2),
    Wipe,
}

/// All that a frame of the scene depends on.
#[derive(PartialEq)]
struct Subject {
    revision: u64,
    camera: Camera,
    time: f64,
    target: Target,
    timed: bool,
}

/// A scene in a window.
pub struct Viewer {
    gui: Gui,
    desk: Desk,
    title: String,
    last_frame: Instant,
    last_poll: Instant,
    /// Frames to draw even if nothing moves. With none owed, a paused window draws nothing.
    frames_owed: u32,
    /// Whether it has been drawing nothing, so that the time since the last frame does not count.
    rested: bool,
    covered: bool,
}

/// All that a frame of the interface can read and change.
struct Desk {
    session: Session,
    panel: Panel,
    statistics: Statistics,
    comparison: Option<Comparison>,
    magnifier: Magnifier,
    backstage: Backstage,
    /// What the frame that is kept backstage shows.
    kept: Option<Subject>,
    quad: Quad,
    flight: Flight,
    drag: Option<Drag>,
    /// Whether a control is being dragged or typed into.
    busy: bool,
    finished: bool,
}

impl Viewer {
    /// Sets the scene and the interface up.
    pub fn new(screen: &Screen, launch: Launch) -> Result<Self> {
        let gpu = &screen.gpu;
        state::reset(gpu);
        let comparison = launch
            .reference
            .as_ref()
            .map(|picture| Comparison::new(gpu, picture))
            .transpose()?;
        let desk = Desk {
            panel: Panel::new(gpu, comparison.is_none(), gui::scale_from_environment()?)?,
            session: Session::new(gpu, launch)?,
            statistics: Statistics::default(),
            comparison,
            magnifier: Magnifier::new(gpu)?,
            backstage: Backstage::default(),
            kept: None,
            quad: Quad::new(gpu)?,
            flight: Flight::default(),
            drag: None,
            busy: false,
            finished: false,
        };
        let now = Instant::now();
        Ok(Self {
            gui: Gui::new(gpu),
            desk,
            title: String::new(),
            last_frame: now,
            last_poll: now,
            frames_owed: SETTLING,
            rested: true,
            covered: false,
        })
    }

    /// Whether the user has asked to quit.
    pub fn is_finished(&self) -> bool {
        self.desk.finished
    }

    /// Takes an event.
    pub fn handle(&mut self, screen: &Screen, event: WindowEvent) {
        self.frames_owed = self.frames_owed.max(SETTLING);
        match &event {
            WindowEvent::DroppedFile(path) => self.desk.session.attempt(|session| session.open(path)),
            WindowEvent::Occluded(covered) => self.covered = *covered,
            // ImGui takes presses and releases one frame at a time, so that it misses none.
            WindowEvent::KeyboardInput { event, .. } if !event.repeat => self.frames_owed += 1,
            WindowEvent::MouseInput { .. } => self.frames_owed += 1,
            _ => {}
        }
        self.desk.flight.handle(&event);
        self.gui.handle(screen, event);
    }

    /// Looks at the files, asks for a frame if one is due, and says when to look again.
    pub fn plan(&mut self, screen: &Screen) -> Instant {
        let Desk { session, flight, panel, .. } = &mut self.desk;
        if self.last_poll.elapsed() >= POLL {
            if session.follow_files() | session.messages.expire() {
                self.frames_owed = self.frames_owed.max(SETTLING);
            }
            self.last_poll = Instant::now();
        }
        let moving = !session.paused || flight.is_steering() || panel.weathering.progress().is_some();
        if (!moving && self.frames_owed == 0) || self.covered || screen.is_empty() {
            self.rested = true;
        } else if self.last_frame.elapsed() < SHORTEST_STEP {
            return self.last_frame + SHORTEST_STEP;
        } else {
            screen.window.request_redraw();
        }
        self.last_poll + POLL
    }

    /// Follows the user's input, then draws and shows a frame.
    pub fn frame(&mut self, screen: &Screen) -> Result<()> {
        if screen.is_empty() {
            return Ok(());
        }
        let start = Instant::now();
        let step = if self.rested { Duration::from_secs(1) / 60 } else { start - self.last_frame };
        let step = step.clamp(Duration::from_micros(1), LONGEST_STEP);
        (self.last_frame, self.rested) = (start, false);

        let window = screen.back_buffer();
        let desk = &mut self.desk;
        state::reset(&screen.gpu);
        self.gui
            .lay_out(screen, desk.panel.scale, step, |ui| desk.interact(ui, window.size, step))?;
        desk.settle(window.size);
        let drawing = Instant::now();
        let is_new = desk
            .draw(window)
            .inspect_err(|error| desk.session.messages.fail(error))
            .unwrap_or(false);
        window.bind(&screen.gpu);
        self.gui.draw()?;
        screen.swap()?;
        if is_new {
            desk.statistics.record_time(drawing.elapsed(), desk.session.paused);
        }
        // The figures were laid out before the frame that they describe, and typing may still be in ImGui's queue.
        self.frames_owed = self
            .frames_owed
            .saturating_sub(1)
            .max(if is_new || desk.busy { SETTLING } else { 0 });

        if self.title != desk.session.scene.name {
            self.title.clone_from(&desk.session.scene.name);
            screen
                .window
                .set_title(&format!("{} - glscape", gui::printable(&self.title)));
        }
        Ok(())
    }
}

impl Desk {
    /// Lays the interface out, and moves the scene on by `step`.
    fn interact(&mut self, ui: &Ui, window: UVec2, step: Duration) {
        // These two type nothing, so they work in a text field too.
        self.panel.wants_screenshot |= ui.is_key_pressed_no_repeat(Key::F8);
        self.panel.wants_saving |= ui.is_key_pressed_no_repeat(Key::F2);
        let was_busy = self.busy;
        if !was_busy {
            self.shortcuts(ui);
        }
        if !self.session.paused {
            let frame = &mut self.session.scene.settings.frame;
            frame.time = (frame.time + step.as_secs_f64()).min(1e12);
        }

        let left = self.panel.show(ui, &mut self.session);
        self.statistics.show(ui, &self.session, self.panel.visible);
        let floor = self
            .comparison
            .as_mut()
            .map_or(ui.io().display_size[1], |with| with.show(ui, window));
        self.session.messages.show(ui, left, floor);
        if self.panel.magnifying {
            self.magnifier.show(ui, window);
        }
        self.busy = ui.is_any_item_active();

        let keys = Some(self.flight.take())
            .filter(|_| !was_busy && !self.busy)
            .unwrap_or_default();
        let dragged = self.follow_drag(ui, window);
        self.steer(keys, dragged, step.as_secs_f32());
    }

    fn shortcuts(&mut self, ui: &Ui) {
        let pressed = |key: Key| -> bool { ui.is_key_pressed_no_repeat(key) };
        self.finished |= pressed(Key::Escape);
        self.panel.visible ^= pressed(Key::H);
        self.panel.magnifying ^= pressed(Key::M);

        self.session.paused ^= [Key::Pause, Key::P, Key::Space].into_iter().any(pressed);
        if pressed(Key::Home) {
            self.session.reset_view();
        }

        self.session
            .step_by(isize::from(pressed(Key::RightBracket)) - isize::from(pressed(Key::LeftBracket)));
        if let Some(comparison) = &mut self.comparison {
            comparison.shortcuts(ui);
        }
    }

    /// How far the view has been dragged. This goes by the cursor's positions, with no grab: raw motion is wild in
    /// virtual machines, and no kind of grab works everywhere.
    fn follow_drag(&mut self, ui: &Ui, window: UVec2) -> Vec2 {
        const BUTTONS: [MouseButton; 2] = [MouseButton::Left, MouseButton::Right];
        let mouse: Vec2 = ui.io().mouse_pos.into();
        let mut dragged = Vec2::ZERO;
        match (&mut self.drag, &mut self.comparison) {
            _ if !ui.is_current_mouse_pos_valid() => self.drag = None,
            (Some(Drag::Look(last)), _) => dragged = mouse - std::mem::replace(last, mouse),
            (Some(Drag::Wipe), Some(comparison)) => comparison.drag_wipe(ui, window),
            (None, comparison)
                if !ui.io().want_capture_mouse && BUTTONS.into_iter().any(|button| ui.is_mouse_clicked(button)) =>
            {
                let at_wipe = comparison.as_ref().is_some_and(|with| with.is_at_wipe(ui, window));
                self.drag = Some(if at_wipe { Drag::Wipe } else { Drag::Look(mouse) });
            }
            _ => {}
        }
        self.drag
            .take_if(|_| !BUTTONS.into_iter().any(|button| ui.is_mouse_down(button)));
        dragged
    }

    /// A camera that is left alone stays exactly as the scene gave it, so the window shows what `render` draws.
    fn steer(&mut self, keys: Steering, dragged: Vec2, seconds: f32) {
        let camera = &mut self.session.scene.settings.camera;
        let degrees = keys.turn * seconds + dragged * Vec2::new(1.0, -1.0) * camera.turn_rate;
        if degrees != Vec2::ZERO {
            flight::turn(camera, degrees);
        }
        if keys.travel != Vec3::ZERO {
            flight::travel(camera, keys.travel * camera.speed * seconds);
            self.session.keep_camera_clear();
        }
    }

    /// Makes the scene what this frame will show, and only then saves it.
    fn settle(&mut self, window: UVec2) {
        let Self { session, panel, .. } = self;
        session.commit(self.busy);
        if let Err(error) = panel.weathering.advance(session) {
            session.messages.fail(&error);
        }
        let frame = &mut session.scene.settings.frame;
        (frame.width, frame.height) = self.comparison.as_ref().map_or(window, Comparison::size).into();
        if std::mem::take(&mut panel.wants_saving) {
            session.attempt(|session| session.save(&panel.name_to_save()));
        }
    }

    /// Draws all that lies under the interface, and says whether that took a new frame of the scene.
    fn draw(&mut self, window: Target) -> Result<bool> {
        let gpu = &self.session.gpu.clone();
        let own_size = self.comparison.as_ref().map(Comparison::size);
        let target = self.backstage.target(&mut self.session, window, own_size)?;
        let Session { revision, scene, paused, .. } = &self.session;
        let camera = scene.settings.camera.clone();
        let time = scene.settings.frame.time;
        let subject = Subject {
            revision: *revision,
            camera,
            time,
            target,
            timed: self.panel.shows_passes(),
        };
        // While nothing changes, the panel need not wait for a slow scene.
        let is_new = self.kept.take().as_ref() != Some(&subject) || self.panel.wants_screenshot;
        let keeps = *paused || target != window;
        if is_new {
            self.draw_scene(&subject)?;
        }
        if is_new && keeps {
            self.backstage.keep(gpu, target)?;
        }
        self.kept = keeps.then_some(subject);

        if let Some(frame) = self.backstage.kept().filter(|_| !is_new || target != window) {
            screen::blank(gpu, window);
            match &mut self.comparison {
                Some(comparison) => comparison.draw(gpu, &self.quad, frame, window.size)?,
                None => self.quad.draw(frame, Channels::Colour, Area::whole(window.size)),
            }
        }
        window.bind(gpu);
        self.magnifier.capture(gpu);
        gpu.check("drawing the frame").map(|()| is_new)
    }

    fn draw_scene(&mut self, subject: &Subject) -> Result<()> {
        let Self { session, panel, .. } = self;
        let wants_screenshot = std::mem::take(&mut panel.wants_screenshot);
        let before = session.gpu.tally();
        // The water's capture draws over only a part of the back buffer, and would find the last panel in the rest.
        screen::blank(&session.gpu, subject.target);
        session.renderer.passes.timed = subject.timed;
        session.renderer.draw(subject.target, &subject.camera, subject.time)?;
        self.statistics.record_work(before, session.gpu.tally());
        if wants_screenshot {
            session.attempt(|session| screenshot(session, subject.target));
        }
        panel.draw_thumbnails(session, &self.quad);
        Ok(())
    }
}

fn screenshot(session: &mut Session, target: Target) -> Result<()> {
    let bytes = output::png_bytes(&target.picture(&session.gpu)?)?;
    let written = output::write_new(Path::new("glscape.png"), &bytes)?;
    session.messages.notice(format!("wrote {}", written.display()));
    Ok(())
}
