//! The handle that every GL object keeps: the context, what it can do, and what has been spent on it.

use super::{
    bindings::ExtraBindings,
    capabilities::Capabilities,
    recording::{Record, Recording, Value},
    version::Version,
};
use anyhow::{Result, bail};
use glow::HasContext;
use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    fmt,
    ops::Deref,
    panic::Location,
    rc::Rc,
    sync::Arc,
};

/// The error after which a context can do nothing more.
#[derive(Debug)]
pub struct ContextLost;

impl fmt::Display for ContextLost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the graphics driver was reset, and the OpenGL context is lost")
    }
}

impl std::error::Error for ContextLost {}

/// Is told what is being loaded.
pub type Reporter = Box<dyn Fn(&str)>;

/// Work sent to the driver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DrawStats {
    /// Draw calls.
    pub draws: u64,
    /// Triangles in them, counting those that geometry and tessellation shaders make.
    pub triangles: u64,
}

/// A context, shared in the way that its maker shares it.
pub enum SharedContext {
    Rc(Rc<glow::Context>),
    Arc(Arc<glow::Context>),
}

impl Deref for SharedContext {
    type Target = glow::Context;

    fn deref(&self) -> &glow::Context {
        match self {
            Self::Rc(gl) => gl,
            Self::Arc(gl) => gl,
        }
    }
}

impl From<Rc<glow::Context>> for SharedContext {
    fn from(gl: Rc<glow::Context>) -> Self {
        Self::Rc(gl)
    }
}

struct Shared {
    gl: SharedContext,
    capabilities: Capabilities,
    bindings: ExtraBindings,
    /// Whether triangles are to be drawn as lines, on a driver without polygon modes.
    outlined: Cell<bool>,
    /// The buffer for the ends of those lines.
    edges: Cell<Option<glow::Buffer>>,
    reporter: RefCell<Option<Reporter>>,
    draw_stats: Cell<DrawStats>,
    memory: Cell<usize>,
    /// The labels of objects, by namespace and GL name.
    labels: RefCell<HashMap<(u32, u32), String>>,
    recording: RefCell<Option<Recording>>,
}

/// A current GL context. GL calls read as they do anywhere else: it has those of a frame under glow's own names
/// (`functions.rs`), and dereferences to [`glow::Context`] for the rest.
#[derive(Clone)]
pub struct Gpu(Rc<Shared>);

impl Gpu {
    /// Wraps a context that is current on this thread, using nothing above `ceiling`.
    pub fn new(gl: impl Into<SharedContext>, bindings: ExtraBindings, ceiling: Option<Version>) -> Result<Self> {
        let gl = gl.into();
        let capabilities = Capabilities::query(&gl, ceiling)?;
        Ok(Self(Rc::new(Shared {
            gl,
            capabilities,
            bindings,
            outlined: Cell::new(false),
            edges: Cell::new(None),
            reporter: RefCell::new(None),
            draw_stats: Cell::default(),
            memory: Cell::new(0),
            labels: RefCell::default(),
            recording: RefCell::new(None),
        })))
    }

    /// The context itself.
    pub fn context(&self) -> &SharedContext {
        &self.0.gl
    }

    /// What the driver can do.
    pub fn capabilities(&self) -> &Capabilities {
        &self.0.capabilities
    }

    /// The functions that glow lacks.
    pub fn bindings(&self) -> &ExtraBindings {
        &self.0.bindings
    }

    /// Has `reporter` told of each file and program while a scene is set up.
    pub fn set_reporter(&self, reporter: Option<Reporter>) {
        self.0.reporter.replace(reporter);
    }

    /// Tells the reporter what is loaded next. It may draw, so nothing that is bound now can be relied on afterwards.
    pub fn report(&self, what: &str) {
        if let Some(reporter) = &*self.0.reporter.borrow() {
            reporter(what);
        }
    }

    /// Draws triangles as lines, or filled again.
    #[track_caller]
    pub fn set_wireframe(&self, on: bool) {
        if self.capabilities().desktop() {
            unsafe { self.polygon_mode(glow::FRONT_AND_BACK, if on { glow::LINE } else { glow::FILL }) };
        } else {
            self.0.outlined.set(on);
        }
    }

    /// The buffer to draw triangles' edges from, while they are to be lines and the driver has no polygon modes.
    pub(super) fn edge_buffer(&self) -> Option<glow::Buffer> {
        if self.0.outlined.get() && self.0.edges.get().is_none() {
            self.note_new_object();
            self.0.edges.set(unsafe { self.create_buffer() }.ok());
        }
        self.0.edges.get().filter(|_| self.0.outlined.get())
    }

    /// Records triangles that a geometry or tessellation shader makes, which no draw call shows.
    pub fn count_triangles(&self, triangles: usize) {
        let mut draw_stats = self.draw_stats();
        draw_stats.triangles += triangles as u64;
        self.0.draw_stats.set(draw_stats);
    }

    pub(super) fn count_draw(&self, mode: u32, vertices: i32, instances: i32) {
        let triangles = match mode {
            glow::TRIANGLES => vertices / 3,
            glow::TRIANGLE_STRIP => vertices.saturating_sub(2),
            _ => 0,
        };
        self.0
            .draw_stats
            .set(DrawStats { draws: self.draw_stats().draws + 1, ..self.draw_stats() });
        self.count_triangles((triangles.max(0) as usize).saturating_mul(instances.max(0) as usize));
    }

    /// Runs `work`, and leaves its draws out of the statistics.
    pub fn uncounted<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.draw_stats();
        let outcome = work();
        self.0.draw_stats.set(before);
        outcome
    }

    /// All work recorded so far.
    pub fn draw_stats(&self) -> DrawStats {
        self.0.draw_stats.get()
    }

    /// Bytes held in live buffers, textures and render targets.
    pub fn memory(&self) -> usize {
        self.0.memory.get()
    }

    pub(super) fn exchange_memory(&self, freed: usize, taken: usize) {
        self.0.memory.set(self.memory() - freed + taken);
    }

    /// Fails if any GL call has failed since the last check.
    pub fn check(&self, during: &str) -> Result<()> {
        match unsafe { self.get_error() } {
            glow::NO_ERROR => Ok(()),
            glow::CONTEXT_LOST => bail!(ContextLost),
            glow::OUT_OF_MEMORY => bail!("the GL driver ran out of memory while {during}"),
            code => bail!("GL error {code:#06x} while {during}"),
        }
    }
}

/// What a trace needs. Techniques know nothing of it.
impl Gpu {
    /// Runs `work`, and keeps its calls.
    pub fn recorded(&self, work: impl FnOnce() -> Result<()>) -> Result<Recording> {
        self.0.recording.replace(Some(Recording::default()));
        let outcome = work();
        let recording = self.0.recording.take().unwrap_or_default();
        outcome.map(|()| recording)
    }

    /// Whether calls are being kept.
    #[inline]
    pub fn is_recording(&self) -> bool {
        self.0.recording.borrow().is_some()
    }

    /// Keeps a call, with the line that made it.
    #[track_caller]
    pub(super) fn record(&self, function: &'static str, values: Vec<Value>) {
        let location = Location::caller();
        self.if_recording(|Recording { records, passes, .. }| {
            records.push(Record { function, values, location, passes: passes.clone(), redundant: false });
        });
    }

    /// Gives the `glUniform` that was kept last its uniform's name. glow has not made the call if it had no location.
    #[inline]
    pub(super) fn name_uniform(&self, name: &str) {
        self.if_recording(|recording| {
            if let Some(record) = recording.records.last_mut() {
                record.redundant = record.values[0] == Value::Location(None);
                record.values[0] = Value::Text(name.into());
            }
        });
    }

    /// Has the call that was kept last count as made by the caller, and not by the table of functions.
    #[track_caller]
    pub fn claim_last_call(&self) {
        let location = Location::caller();
        self.if_recording(|recording| {
            if let Some(record) = recording.records.last_mut() {
                record.location = location;
            }
        });
    }

    /// Runs `work` as a named pass, which a trace and a debugger show as a folder.
    #[track_caller]
    pub fn in_pass<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        self.if_recording(|recording| recording.passes.push(name.into()));
        if self.capabilities().debug_labels {
            unsafe { self.push_debug_group(glow::DEBUG_SOURCE_APPLICATION, 0, name) };
        }

        let outcome = work();

        if self.capabilities().debug_labels {
            unsafe { self.pop_debug_group() };
        }
        self.if_recording(|recording| _ = recording.passes.pop());
        outcome
    }

    /// The label of an object.
    pub fn label_of(&self, namespace: u32, number: u32) -> Option<String> {
        self.0.labels.borrow().get(&(namespace, number)).cloned()
    }

    pub(super) fn set_label(&self, namespace: u32, number: u32, label: Option<&str>) {
        let mut labels = self.0.labels.borrow_mut();
        match label {
            Some(label) => labels.insert((namespace, number), label.into()),
            None => labels.remove(&(namespace, number)),
        };
    }

    pub(super) fn note_new_object(&self) {
        self.if_recording(|recording| recording.made_objects = true);
    }

    #[inline]
    fn if_recording(&self, change: impl FnOnce(&mut Recording)) {
        if let Some(recording) = &mut *self.0.recording.borrow_mut() {
            change(recording);
        }
    }
}

impl Deref for Gpu {
    type Target = glow::Context;

    fn deref(&self) -> &glow::Context {
        &self.0.gl
    }
}
