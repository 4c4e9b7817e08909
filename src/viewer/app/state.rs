//! The parts of the window.

use crate::{
    gl::Gpu,
    scene::Camera,
    viewer::{
        comparison::Comparison,
        dialog::Dialogs,
        dynamic_resolution::DynamicResolution,
        fitting::Fitting,
        flight::Flight,
        launch::Launch,
        panel::Panel,
        pointer::Pointer,
        projector::Lines,
        recording::Recording,
        scene_framebuffer::SceneFramebuffer,
        session::Session,
        statistics::Statistics,
        tracer::Inquiry,
        window::{back_buffer::BackBuffer, loading_screen::LoadingScreen, theme},
    },
};
use anyhow::Result;
use glam::{UVec2, Vec4};
use std::{path::PathBuf, rc::Rc};

/// All that a frame of the scene depends on.
#[derive(PartialEq)]
pub(super) struct FrameKey {
    pub revision: u64,
    pub camera: Camera,
    pub time: f64,
    pub size: UVec2,
    pub lines: Lines,
    pub timed: bool,
    pub inquiry: Inquiry,
}

pub struct App {
    pub session: Session,
    pub panel: Panel,
    /// Whether a control is being dragged or typed into.
    pub busy: bool,
    /// Whether the scene can be drawn straight into the window.
    pub back_buffer: BackBuffer,
    /// Why it last could not be.
    pub(super) back_buffer_refusal: Option<String>,
    pub(super) flight: Flight,
    pub(super) pointer: Pointer,
    pub(super) dialogs: Dialogs,
    pub(super) statistics: Statistics,
    pub(super) comparison: Option<Comparison>,
    pub(super) fitting: Option<Fitting>,
    pub(super) recording: Option<Recording>,
    pub(super) resolution: DynamicResolution,
    pub(super) framebuffer: SceneFramebuffer,
    pub(super) target_framebuffer: SceneFramebuffer,
    /// What the kept frame shows.
    pub(super) kept: Option<FrameKey>,
    /// How often that frame is still to be drawn again, for the times of its passes.
    pub(super) repeats_owed: u32,
    pub(super) size: UVec2,
    /// The part of the frame that is under the magnifier.
    pub(super) magnified: Option<Vec4>,
    pub(super) samples: Option<(u32, u32)>,
    /// Whether this frame is to be written to a file.
    pub(super) wants_screenshot: bool,
    pub(super) wants_saving: Option<PathBuf>,
}

impl App {
    pub fn new(gpu: &Gpu, mut launch: Launch, loading_screen: Rc<LoadingScreen>) -> Result<Self> {
        let reference = launch.reference.take();
        let mut panel = Panel::new(reference.is_none(), theme::scale_from_environment()?);
        panel.projecting = launch.projector;
        let mut comparison: Option<Comparison> = None;
        let mut session = Session::new(gpu, launch, loading_screen)?;

        let mut fitting: Option<Fitting> = None;
        if let Some(mut reference) = reference {
            session.paused = true;
            fitting = reference
                .video
                .is_some()
                .then(|| Fitting::begin(&session, &mut reference))
                .transpose()?;
            comparison = Some(Comparison::with_picture(gpu, reference, fitting.is_some())?);
        }

        Ok(Self {
            panel,
            session,
            flight: Flight::default(),
            busy: false,
            back_buffer: BackBuffer::default(),
            back_buffer_refusal: None,
            pointer: Pointer::default(),
            dialogs: Dialogs::default(),
            statistics: Statistics::new(gpu),
            comparison,
            fitting,
            recording: None,
            resolution: DynamicResolution::default(),
            framebuffer: SceneFramebuffer::default(),
            target_framebuffer: SceneFramebuffer::default(),
            kept: None,
            repeats_owed: 0,
            size: UVec2::ONE,
            magnified: None,
            samples: None,
            wants_screenshot: false,
            wants_saving: None,
        })
    }

    /// Whether there is work that goes on a little in each frame.
    pub fn is_working(&self) -> bool {
        self.panel.live_erosion.progress().is_some() || self.fitting.is_some()
    }

    /// Whether the next frame will differ from this one, with no further input.
    pub fn is_moving(&self) -> bool {
        let steering = self.flight.is_steering() || self.panel.original.is_turning_sun;
        !self.session.paused
            || steering
            || self.recording.is_some()
            || self.is_working()
            || self.resolution.is_reduced()
    }
}
