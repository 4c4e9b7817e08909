//! Laying the interface out, and following the user's input.

use super::state::App;
use crate::{
    format::Source,
    gl::{Program, standard::Standard},
    viewer::{
        action::{self, Action},
        comparison::Comparison,
        fitting::Fitting,
        flight::{self, Steering},
        magnifier,
        picture::Rect,
        pointer,
        session::Session,
        widgets,
        window::{
            screen::Screen,
            theme::{MARGIN, WARNING},
        },
    },
};
use glam::{Vec2, Vec3};
use imgui::{MouseButton, Ui};
use std::time::Duration;

impl App {
    /// Lays the interface out, and moves the scene on by `step`.
    pub fn interact(&mut self, ui: &Ui, screen: &Screen, step: Duration) {
        let was_busy = self.busy;
        let in_dialog = self.dialogs.is_open(&self.session);
        for action in action::from_keys(ui, was_busy, self.panel.projecting) {
            if !in_dialog || matches!(action, Action::Back | Action::Keys | Action::Screenshot | Action::FullScreen) {
                self.act(ui, screen, action);
            }
        }

        if !self.session.paused {
            self.advance_clocks(step.as_secs_f64());
        }

        let mut actions: Vec<Action> = Vec::new();
        self.lay_out(ui, !was_busy && !in_dialog, &mut actions);
        self.dialogs
            .show(ui, &mut self.session, &self.panel.name_to_save(), &mut actions);
        for action in actions {
            self.act(ui, screen, action);
        }

        self.busy = ui.is_any_item_active();
        self.steer(ui, !was_busy && !self.busy && !in_dialog, step.as_secs_f32());
        if let Some(recording) = &mut self.recording {
            recording.follow(&self.session.scene.settings.camera, step.as_secs_f64());
        }
    }

    fn advance_clocks(&mut self, seconds: f64) {
        let Session { scene, renderer, .. } = &mut self.session;
        let all = &mut scene.settings;
        all.frame.time = (all.frame.time + seconds).min(1e12);

        // The original steps its clouds each time it draws them, and with no lake in view that is half as often.
        if all.camera.steps_with_capture && !renderer.has_capture_in_frustum() {
            all.dome.time_offset = (all.dome.time_offset - seconds / 2.0).max(-1e12);
            self.session.edited = true;
        }
    }

    fn lay_out(&mut self, ui: &Ui, has_keys: bool, actions: &mut Vec<Action>) {
        if self.session.exercise_view.is_none() {
            self.comparison.take_if(|comparison| comparison.is_with_target());
        } else if !self.comparison.as_ref().is_some_and(Comparison::is_with_target) {
            (self.comparison, self.fitting) = (Some(Comparison::with_target()), None);
        }

        // The picture lies under the panel, unless that would hide what the user has come to see.
        let mut free = self.panel.show(ui, &mut self.session, actions);
        let snow = &self.session.scene.settings.snow;
        let beside = self.comparison.is_some() || self.panel.is_teaching() || (snow.enabled && snow.show_map);
        let mut picture = if beside { free } else { Rect::window(ui) }.snapped(ui);
        self.size = picture.pixels(ui);

        self.statistics
            .update(self.session.paused, self.session.renderer.passes.milliseconds());
        if let Some(comparison) = &mut self.comparison {
            if let Some(exercise_view) = &self.session.exercise_view {
                comparison.target_shape = exercise_view.exercise.views[exercise_view.view].size;
            }
            if has_keys {
                comparison.follow_keys(ui);
            }
            free.max.y = comparison.show_bar(ui, free, self.fitting.as_ref().map(Fitting::progress), actions);
            (picture, self.size) = comparison.show_panes(ui, picture);
        } else {
            self.statistics.show(ui, &self.session, self.panel.visible, beside);
        }

        if let Some(recording) = &self.recording {
            let text = format!("recording {:.0} s; R ends it", recording.seconds());
            widgets::badge(ui, "recording", Vec2::new(free.centre().x, MARGIN), [0.5, 0.0], WARNING, &text);
        }
        self.show_position(ui, picture, free);
        self.tell_shaders_of_mouse(ui, picture);
        self.panel
            .show_over_picture(ui, &mut self.session, free, picture, self.size);
        self.session.messages.show(ui, free);
        let Session { gpu, tracer, .. } = &self.session;
        self.magnified = self
            .panel
            .magnifying
            .then(|| magnifier::show(ui, gpu, picture, self.size, tracer.samples.as_ref()))
            .flatten();
    }

    fn tell_shaders_of_mouse(&mut self, ui: &Ui, picture: Rect) {
        let Session { renderer, revision, .. } = &mut self.session;
        let mut mouse = renderer.mouse;
        mouse.is_down &= ui.is_mouse_down(MouseButton::Left);

        if let Some(place) = picture.pointed_at(ui) {
            mouse.position = Vec2::new(place.x, 1.0 - place.y);
            if ui.is_mouse_clicked(MouseButton::Left) {
                (mouse.pressed_at, mouse.is_down) = (mouse.position, true);
            }
        }
        if mouse.is_down {
            mouse.dragged_to = mouse.position;
        }

        let is_wanted = renderer
            .programs()
            .flat_map(Program::standards)
            .any(|standard| standard == Standard::Mouse);
        *revision += u64::from(is_wanted && mouse != renderer.mouse);
        renderer.mouse = mouse;
    }

    /// Says where on the real land the mouse points, on a heightmap of the user's.
    fn show_position(&self, ui: &Ui, picture: Rect, free: Rect) {
        let (Some(place), Some(land)) = (picture.pointed_at(ui), self.session.land()) else {
            return;
        };
        if !matches!(self.session.scene.settings.terrain.heightmap, Some(Source::File(_))) {
            return;
        }

        let camera = &self.session.scene.settings.camera;
        let direction = pointer::direction_through(camera, place, self.size.x as f32 / self.size.y as f32);

        let ground = pointer::ground_along(land, camera.eye, direction);
        if let Some(text) = ground.and_then(|ground| self.session.scene.locate(ground)) {
            let corner = Vec2::new(free.min.x + MARGIN, MARGIN);
            widgets::badge(ui, "position", corner, [0.0, 0.0], [1.0; 4], &text);
        }
    }

    /// A camera that is left alone stays exactly as the scene gave it, so the window shows what `render` draws.
    fn steer(&mut self, ui: &Ui, has_keys: bool, seconds: f32) {
        let Self { session, panel, .. } = self;
        let keys = self
            .flight
            .follow(ui, panel.original.has_fast_diagonals(session), panel.projecting);
        let keys = if has_keys { keys } else { Steering::default() };
        panel.original.follow_keys(ui, session, has_keys, seconds);

        let on_wipe = self
            .comparison
            .as_ref()
            .is_some_and(|comparison| comparison.has_the_mouse());
        let is_free = !ui.io().want_capture_mouse && !on_wipe;
        let always_looks = panel.original.always_looks(session);
        let land = session
            .scene
            .settings
            .terrain
            .enabled
            .then(|| session.renderer.land());
        let camera = &mut session.scene.settings.camera;
        let seconds = seconds.min(camera.longest_step);
        let steps: f32 = if camera.steps_with_capture && session.renderer.has_capture_in_frustum() {
            2.0
        } else {
            1.0
        };

        let has_moved = self.pointer.steer(ui, camera, land, is_free, always_looks);
        if keys.turn != Vec2::ZERO {
            flight::turn(camera, keys.turn * seconds);
        }
        if keys.travel != Vec3::ZERO {
            flight::travel(camera, keys.travel * camera.speed * seconds * steps);
        }
        if has_moved || keys.travel != Vec3::ZERO {
            session.keep_camera_clear();
        }
    }
}
