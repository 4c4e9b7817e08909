//! Drawing the scene into its framebuffer, and handing its pictures to the window.

use super::state::{App, FrameKey};
use crate::{
    common::Channels,
    format::output,
    gl::target::Target,
    scene::build::fallbacks,
    viewer::{
        lesson_view::LARGEST_DIAGRAM,
        picture::Picture,
        projector::Lines,
        session::Session,
        tracer::Frame,
        window::{
            quad::{Paint, Quad, Style},
            screen::Screen,
        },
    },
};
use anyhow::Result;
use glam::UVec2;
use std::{path::Path, time::Duration};

/// A GPU reports each pass's time some frames late, so a paused scene is drawn this often to get them.
const TIMER_DELAY: u32 = 5;

impl App {
    /// Makes the scene what this frame will show, and only then saves it.
    pub fn settle(&mut self) {
        let session = &mut self.session;
        session.commit(self.busy);
        if let Err(error) = self.panel.live_erosion.advance(session) {
            session.messages.fail(&error);
        }

        if let (Some(mut fitting), Some(comparison)) = (self.fitting.take(), &mut self.comparison) {
            match fitting.advance(session, comparison) {
                Ok(false) => self.fitting = Some(fitting),
                Ok(true) => {}
                Err(error) => session.messages.fail(&error),
            }
        }
        if let Some(comparison) = &mut self.comparison {
            match comparison.upload_changes(&session.gpu) {
                Ok(has_changed) => session.revision += u64::from(has_changed),
                Err(error) => session.messages.fail(&error),
            }
            self.size = comparison.frame_size().unwrap_or(self.size);
        }

        let frame = &mut session.scene.settings.frame;
        (frame.width, frame.height) = self.size.into();
        if let Some(name) = self.wants_saving.take() {
            session.attempt(|session| session.save(&name).map(drop));
        }
    }

    /// Brings the frame up to date, and says whether that took drawing. While nothing changes, the panel need not wait
    /// for a slow scene. `step` is the time since the last frame.
    pub fn draw_scene(&mut self, screen: &Screen, step: Duration) -> Result<bool> {
        // Pixels that are measured, magnified or saved must be the frame's own.
        let is_exact = self.comparison.is_some() || self.magnified.is_some() || self.wants_screenshot;
        let may_shrink = self.session.adapts_resolution && !is_exact && !self.session.tracer.inquiry.listed;
        let has_moved = self
            .kept
            .as_ref()
            .is_some_and(|kept| kept.camera != self.session.scene.settings.camera);
        self.resolution.follow(step, has_moved && may_shrink);

        let lines = match self.panel.projecting && !is_exact {
            true => Lines::thick(&self.session.gpu, &self.session.scene.settings, screen.back_buffer().size),
            false => Lines::THIN,
        };
        let size = if may_shrink { self.resolution.size(self.size) } else { self.size };

        let key = FrameKey {
            revision: self.session.revision,
            camera: self.session.scene.settings.camera.clone(),
            time: self.session.scene.settings.frame.time,
            size: if self.session.tracer.inquiry.listed {
                size
            } else {
                size.min(lines.frame_size(self.size))
            },
            lines,
            timed: self.panel.shows_passes(),
            inquiry: self.session.tracer.inquiry.clone(),
        };

        let has_changed = self.kept.take().as_ref() != Some(&key);
        if has_changed && key.timed && !self.session.gpu.capabilities().software {
            self.repeats_owed = TIMER_DELAY;
        }

        let is_new = has_changed || self.repeats_owed > 0 || self.wants_screenshot;
        self.repeats_owed = self.repeats_owed.saturating_sub(1);
        if is_new {
            lines.apply(&self.session.gpu);
            let drawn = self.draw_ours(screen, &key);
            Lines::THIN.apply(&self.session.gpu);
            drawn?;

            self.draw_target(screen, &key)?;
            self.measure()?;
        }
        self.kept = Some(key);

        if std::mem::take(&mut self.wants_screenshot) {
            self.session.attempt(|session| {
                let Some(frame) = self.framebuffer.kept() else { return Ok(()) };
                let bytes = output::png_bytes(&frame.target.picture(&session.gpu)?)?;
                let written = output::write_new(Path::new("glscape.png"), &bytes)?;
                session.messages.notice(format!("wrote {}", written.display()));
                Ok(())
            });
        }
        Ok(is_new)
    }

    /// Puts the frame into the window's top right corner, or a comparison's panes where they belong.
    pub fn show_frame(&self, screen: &Screen, quad: &Quad) {
        let Some(frame) = self.framebuffer.kept() else { return };
        let Some(comparison) = &self.comparison else {
            let corner = screen.back_buffer().size.saturating_sub(self.size).as_ivec2();
            return quad.draw(Paint::of(&frame.texture, Style::Colour), corner, self.size.as_ivec2(), corner.x, 1.0);
        };

        for pane in &comparison.panes {
            if let Some(paint) = self.paint(pane.picture) {
                quad.draw(paint, pane.corner, pane.size, pane.from_x, pane.opacity);
            }
        }
    }

    /// The textures of a picture that the interface has named.
    pub fn paint(&self, picture: Picture) -> Option<Paint<'_>> {
        let ours = &self.framebuffer.kept()?.texture;
        let theirs = self.comparison.as_ref().and_then(|comparison| comparison.texture());
        let target = self.target_framebuffer.kept().map(|frame| &frame.texture);

        let diagram = || self.session.lesson_view.as_ref()?.diagram.as_ref();

        Some(match (picture, theirs) {
            (Picture::Ours, _) => Paint::of(ours, Style::Colour),
            (Picture::Magnified, _) => Paint { part: self.magnified?, ..Paint::of(ours, Style::Colour) },
            (Picture::Theirs, Some(theirs)) => Paint::of(theirs, Style::Masked),
            (Picture::Theirs, None) => Paint::of(target?, Style::Colour),
            (Picture::Difference, Some(theirs)) => {
                Paint { textures: [ours, theirs], ..Paint::of(ours, Style::MaskedDifference) }
            }
            (Picture::Difference, None) => Paint { textures: [ours, target?], ..Paint::of(ours, Style::Difference) },
            (Picture::Diagram, _) => Paint { largest: LARGEST_DIAGRAM, ..Paint::of(diagram()?, Style::Colour) },
            (Picture::SmallDiagram, _) => Paint::of(diagram()?, Style::Colour),
            (Picture::Bound(index), _) => {
                let bound = self
                    .session
                    .tracer
                    .findings
                    .as_ref()?
                    .state
                    .as_ref()?
                    .textures
                    .get(index)?;
                Paint::of(&bound.picture.as_ref()?.texture, Style::Colour)
            }
            (Picture::Inner(shown), _) => match self.session.renderer.texture(shown)? {
                (texture, Channels::Colour) => Paint::of(texture, Style::Colour),
                (texture, Channels::Grey) => Paint::of(texture, Style::Grey),
                (texture, Channels::Depth) => Paint::of(texture, Style::Depth),
            },
        })
    }

    /// The window's back buffer, if the scene asks for that and it can be had.
    fn window_target(&mut self, screen: &Screen, size: UVec2) -> Option<Target> {
        let all = &self.session.renderer.scene().settings;
        let target = all
            .draws_into_window()
            .then(|| self.back_buffer.target(screen, size, all.samples()))?;

        let refusal = target.as_ref().err().map(ToString::to_string);
        if let Some(why) = refusal.as_ref().filter(|_| refusal != self.back_buffer_refusal) {
            let notice = format!("the water is captured from a framebuffer object, not from the back buffer: {why}");
            self.session.messages.notice(notice);
        }
        self.back_buffer_refusal = refusal;
        target.ok()
    }

    fn draw_ours(&mut self, screen: &Screen, key: &FrameKey) -> Result<()> {
        if self.wants_screenshot {
            self.back_buffer.forget();
        }
        let window = self.window_target(screen, key.size);
        let Session {
            gpu,
            renderer,
            scene,
            user_uniforms,
            messages,
            tracer,
            revision,
            exercise_view,
            ..
        } = &mut self.session;

        let asked = scene.settings.samples();
        let target = window.map_or_else(|| self.framebuffer.target(gpu, key.size, asked), Ok)?;
        let samples = Some((asked, target.samples));
        if std::mem::replace(&mut self.samples, samples) != samples
            && let Some(notice) = fallbacks::sample_notice(asked, target.samples)
        {
            messages.notice(notice);
        }

        user_uniforms.send(renderer);
        renderer.passes.timed = key.timed;
        let calls = exercise_view.as_ref().and_then(|view| view.answer.calls.as_ref());
        let frame = Frame { gl: gpu, renderer, target, time: key.time, calls };
        self.statistics
            .measure(gpu, key.timed, || tracer.draw(frame, &mut scene.settings.camera, *revision))?;
        self.framebuffer.keep(gpu, target)?;
        gpu.check("drawing the frame")
    }

    /// Draws the same frame with the solution, during an exercise.
    fn draw_target(&mut self, screen: &Screen, key: &FrameKey) -> Result<()> {
        let window = self.window_target(screen, key.size);
        let Session { gpu, renderer, exercise_view: Some(exercise_view), .. } = &mut self.session else {
            return Ok(());
        };
        let frame = (renderer.scene(), &key.camera, key.time);
        exercise_view.draw_target(gpu, frame, key.size, window, &mut self.target_framebuffer)
    }

    fn measure(&mut self) -> Result<()> {
        let (Some(comparison), Some(ours)) = (&mut self.comparison, self.framebuffer.kept()) else {
            return Ok(());
        };
        let gpu = &self.session.gpu;

        let target = self.target_framebuffer.kept().filter(|_| comparison.is_with_target());
        let target = target.map(|frame| frame.target.picture(gpu)).transpose()?;
        comparison.measure(&ours.target.picture(gpu)?, target.as_ref());
        Ok(())
    }
}
