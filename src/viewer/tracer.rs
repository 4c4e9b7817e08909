//! Draws the window's frames while their calls are listed, changed or looked into.

use crate::{
    course::exercise::calls::Calls,
    gl::{Gpu, Target, function::Role},
    scene::{Camera, Renderer},
    trace::{
        close_up::{self, CloseUp},
        experiment::{Change, Experiment, Plan},
        feedback::{self, Choice},
        history::History,
        listing::{Listing, Selector, Site},
        mesh::Mesh,
        replay::{self, Problems},
        samples::Samples,
        state::State,
    },
};
use anyhow::Result;
use glam::UVec2;

/// What the user wants of a frame, besides its picture.
#[derive(Clone, Default, PartialEq)]
pub struct Inquiry {
    /// Whether its calls are on show.
    pub listed: bool,
    pub experiments: Vec<Experiment>,
    /// The call that is being looked at.
    pub selected: Option<Site>,
    /// Whether the state at that call is wanted.
    pub state: bool,
    /// What to catch of that call's geometry, and the camera of the frame that it is caught in.
    pub geometry: Option<(Choice, Camera)>,
    /// The pixel whose history is wanted.
    pub pixel: Option<UVec2>,
    /// Whether the magnifier wants the frame's samples.
    pub samples: bool,
}

/// What has been found out about a frame.
pub struct Findings {
    pub listing: Listing,
    pub plan: Plan,
    pub problems: Problems,
    /// The problems in words, after any experiments that do not fit this frame.
    pub warnings: Vec<String>,
    /// The index of the selected call.
    pub selected: Option<usize>,
    pub state: Option<State>,
    pub history: Option<History>,
    /// The selected call's geometry, or why there is none.
    pub geometry: Option<Result<Geometry>>,
}

/// A draw's geometry, ready to show.
pub struct Geometry {
    pub mesh: Mesh,
    /// The lines of the tables of what went in and of what came out.
    pub tables: [Vec<String>; 2],
    close_up: CloseUp,
}

/// What a frame is drawn with, but for its camera.
pub struct Frame<'a> {
    pub gl: &'a Gpu,
    pub renderer: &'a mut Renderer,
    pub target: Target,
    pub time: f64,
    /// A student's, in an exercise on GL calls.
    pub calls: Option<&'a Calls>,
}

/// The user's inquiry, and the answers from the last frame.
#[derive(Default)]
pub struct Tracer {
    pub inquiry: Inquiry,
    pub findings: Option<Findings>,
    /// A copy of the frame's samples.
    pub samples: Option<Samples>,
    /// The scene's revision in the last frame.
    revision: Option<u64>,
    /// The inquiry and the time that the geometry was caught for.
    caught_for: Option<(Inquiry, f64)>,
}

impl Tracer {
    pub fn new(experiments: Vec<Experiment>) -> Self {
        Self {
            inquiry: Inquiry { experiments, ..Inquiry::default() },
            ..Self::default()
        }
    }

    /// Whether frames are anything but drawn.
    pub fn is_active(&self) -> bool {
        self.inquiry.listed || !self.inquiry.experiments.is_empty()
    }

    /// Draws a frame. On catching other geometry, it moves `camera` close to that.
    pub fn draw(&mut self, mut frame: Frame, camera: &mut Camera, revision: u64) -> Result<()> {
        // What is drawn only once after a change, such as the snow's depth map, must not meet an experiment.
        let has_changed = self.revision.replace(revision) != Some(revision);
        let is_active = self.is_active() || frame.calls.is_some();
        if has_changed || !is_active {
            frame.draw(camera)?;
            self.findings = None;
        }

        match self.inquiry.geometry.clone() {
            _ if !is_active => {}
            None => self.findings = Some(self.examine(&mut frame, camera)?),
            Some((_, seen_from)) => {
                let before = self.caught_for.replace((self.inquiry.clone(), frame.time));
                if before != self.caught_for || self.findings.is_none() {
                    self.findings = Some(self.examine(&mut frame, &seen_from)?);
                }
                let is_other = before.is_none_or(|(before, _)| subject(&before) != subject(&self.inquiry));
                self.draw_close_up(&mut frame, camera, is_other.then_some(&seen_from))?;
            }
        }
        self.keep_samples(frame.gl, frame.target)
    }

    /// The geometry that is on show.
    pub fn geometry(&self) -> Option<&Geometry> {
        self.inquiry.geometry.as_ref()?;
        self.findings.as_ref()?.geometry.as_ref()?.as_ref().ok()
    }

    /// Stops showing geometry, and puts the camera back where it was.
    pub fn end_close_up(&mut self, camera: &mut Camera) {
        if let Some((_, seen_from)) = self.inquiry.geometry.take() {
            (camera.eye, camera.target) = (seen_from.eye, seen_from.target);
        }
        self.caught_for = None;
    }

    /// Takes away what has been done to the call with this index, and does `change` to `calls` instead.
    pub fn change(&mut self, index: usize, calls: Selector, change: Option<Change>) {
        let Some(Findings { listing, .. }) = &self.findings else { return };
        let is_replaced = |old: &Experiment| {
            old.change != Change::Until && (old.calls == calls || listing.matching(&old.calls).contains(&index))
        };
        self.inquiry.experiments.retain(|old| !is_replaced(old));
        self.inquiry
            .experiments
            .extend(change.map(|change| Experiment { calls, change }));
    }

    /// Ends the frame after a call, or lets it run to its end.
    pub fn stop_after(&mut self, site: Option<Site>) {
        let experiments = &mut self.inquiry.experiments;
        experiments.retain(|old| old.change != Change::Until);
        experiments.extend(site.map(|site| Experiment { calls: Selector::Site(site), change: Change::Until }));
    }

    /// Lists a frame, and replays it if there is any need.
    fn examine(&mut self, frame: &mut Frame, camera: &Camera) -> Result<Findings> {
        let Frame { gl, target, .. } = *frame;
        let listing = Listing::record(gl, target, || frame.draw(camera))?;
        let (mut plan, failures) = Plan::new(gl, &listing, &mut self.inquiry.experiments);

        // Experiments overrule a student's calls. From some places, the frame has no hole for those.
        if let Some(mut answered) = frame.calls.and_then(|calls| calls.plan(gl, &listing).ok()) {
            answered.changes.append(&mut plan.changes);
            plan.changes = answered.changes;
        }

        let Inquiry { selected, state: wants_state, geometry: wanted_geometry, pixel, .. } = &self.inquiry;
        let selected = listing
            .entries
            .iter()
            .position(|entry| Some(&entry.site) == selected.as_ref());

        let pixel = pixel.filter(|pixel| pixel.cmplt(target.size).all());
        let mut history = pixel.map(|pixel| History::new(gl, target, pixel)).transpose()?;
        let (mut state, mut geometry) = (None, None);
        let mut problems = Problems::new();
        if !plan.is_empty() || history.is_some() || (selected.is_some() && (*wants_state || wanted_geometry.is_some()))
        {
            problems = replay::replay(gl, &listing, &plan, &mut |step| {
                if Some(step.index) == selected {
                    let is_draw = listing.entries[step.index].call.role() == Role::Draw;
                    state = wants_state
                        .then(|| State::at(gl, step, is_draw, &listing.names))
                        .transpose()?;
                    geometry = wanted_geometry.as_ref().map(|(choice, _)| {
                        let to_clip = close_up::view_projection(camera.view(), camera.fov, target.size.as_vec2());
                        let shaders = feedback::shaders_of(frame.renderer.programs());
                        Geometry::new(gl, feedback::catch(gl, step, &shaders, *choice, to_clip)?)
                    });
                }
                history.as_mut().map_or(Ok(()), |history| history.follow(gl, step))
            })?;
        }

        let mut warnings: Vec<String> = failures.iter().map(|error| format!("{error:#}")).collect();
        warnings.extend(replay::in_words(&listing, &plan, &problems));
        Ok(Findings { listing, plan, problems, warnings, selected, state, history, geometry })
    }

    /// The scene with the geometry over it. With `approach_from`, the camera first goes close to that.
    fn draw_close_up(&self, frame: &mut Frame, camera: &mut Camera, approach_from: Option<&Camera>) -> Result<()> {
        let Some(Geometry { mesh, close_up, .. }) = self.geometry() else {
            return frame.draw(camera);
        };
        if let Some(viewpoint) =
            approach_from.and_then(|from| close_up::viewpoint(&mesh.positions, from.eye, camera.fov))
        {
            (camera.eye, camera.target) = viewpoint;
        }
        frame.draw(camera)?;
        close_up.draw(frame.gl, frame.target, camera.view(), camera.fov)
    }

    fn keep_samples(&mut self, gl: &Gpu, target: Target) -> Result<()> {
        let kept = self.samples.take().filter(|kept| kept.source == target);
        if self.inquiry.samples {
            self.samples = Some(replay::aside(gl, || {
                let samples = kept.map_or_else(|| Samples::new(gl, target), Ok)?;
                samples.copy(UVec2::ZERO, target.size);
                Ok(samples)
            })?);
        }
        Ok(())
    }
}

/// Which geometry an inquiry is about, however it is tessellated.
fn subject(inquiry: &Inquiry) -> (Option<&Site>, Option<usize>) {
    (inquiry.selected.as_ref(), inquiry.geometry.as_ref().and_then(|(choice, _)| choice.primitive))
}

impl Frame<'_> {
    fn draw(&mut self, camera: &Camera) -> Result<()> {
        self.renderer.draw(self.target, camera, self.time)
    }
}

impl Geometry {
    fn new(gl: &Gpu, mesh: Mesh) -> Result<Self> {
        /// Enough for a patch at the highest level.
        const MOST_ROWS: usize = 65 * 65;
        let tables = [&mesh.inputs, &mesh.outputs].map(|table| table.lines(MOST_ROWS));
        Ok(Self { close_up: CloseUp::new(gl, &mesh)?, tables, mesh })
    }
}
