//! The handle that every GL object keeps: the context, what it can do, and what has been spent on it.

use super::{bindings::ExtraBindings, capabilities::Capabilities, version::Version, wireframe};
use anyhow::{Result, bail};
use glow::HasContext;
use std::{
    cell::{Cell, RefCell},
    fmt,
    ops::Deref,
    rc::Rc,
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

struct Shared {
    gl: Rc<glow::Context>,
    capabilities: Capabilities,
    bindings: ExtraBindings,
    /// Whether triangles are to be drawn as lines, on a driver without polygon modes.
    outlined: Cell<bool>,
    reporter: RefCell<Option<Reporter>>,
    draw_stats: Cell<DrawStats>,
    memory: Cell<usize>,
}

/// A current GL context. It dereferences to [`glow::Context`], so GL calls read as they do anywhere else.
#[derive(Clone)]
pub struct Gpu(Rc<Shared>);

impl Gpu {
    /// Wraps a context that is current on this thread, using nothing above `ceiling`.
    pub fn new(gl: Rc<glow::Context>, bindings: ExtraBindings, ceiling: Option<Version>) -> Result<Self> {
        let capabilities = Capabilities::query(&gl, ceiling)?;
        Ok(Self(Rc::new(Shared {
            gl,
            capabilities,
            bindings,
            outlined: Cell::new(false),
            reporter: RefCell::new(None),
            draw_stats: Cell::default(),
            memory: Cell::new(0),
        })))
    }

    /// The context itself.
    pub fn context(&self) -> &Rc<glow::Context> {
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
    pub fn set_wireframe(&self, on: bool) {
        if self.capabilities().desktop() {
            unsafe { self.polygon_mode(glow::FRONT_AND_BACK, if on { glow::LINE } else { glow::FILL }) };
        } else {
            self.0.outlined.set(on);
        }
    }

    /// Records triangles that a geometry or tessellation shader makes, which no draw call shows.
    pub fn count_triangles(&self, triangles: usize) {
        let mut draw_stats = self.draw_stats();
        draw_stats.triangles += triangles as u64;
        self.0.draw_stats.set(draw_stats);
    }

    fn count_draw(&self, mode: u32, vertices: i32, instances: i32) {
        let triangles = match mode {
            glow::TRIANGLES => vertices / 3,
            glow::TRIANGLE_STRIP => (vertices - 2).max(0),
            _ => 0,
        };
        self.0
            .draw_stats
            .set(DrawStats { draws: self.draw_stats().draws + 1, ..self.draw_stats() });
        self.count_triangles(triangles as usize * instances as usize);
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

/// glow's draw calls under their own names, counted for the statistics. They are as unsafe as glow's.
impl Gpu {
    /// `glDrawArrays`.
    pub unsafe fn draw_arrays(&self, mode: u32, first: i32, count: i32) {
        self.count_draw(mode, count, 1);
        unsafe { self.0.gl.draw_arrays(mode, first, count) };
    }

    /// `glDrawArraysInstanced`.
    pub unsafe fn draw_arrays_instanced(&self, mode: u32, first: i32, count: i32, instances: i32) {
        self.count_draw(mode, count, instances);
        unsafe { self.0.gl.draw_arrays_instanced(mode, first, count, instances) };
    }

    /// `glDrawElements`.
    pub unsafe fn draw_elements(&self, mode: u32, count: i32, kind: u32, offset: i32) {
        self.count_draw(mode, count, 1);
        match self.0.outlined.get() && mode == glow::TRIANGLES {
            true => wireframe::draw_edges(self, count, offset, 1),
            false => unsafe { self.0.gl.draw_elements(mode, count, kind, offset) },
        }
    }

    /// `glDrawElementsInstanced`.
    pub unsafe fn draw_elements_instanced(&self, mode: u32, count: i32, kind: u32, offset: i32, instances: i32) {
        self.count_draw(mode, count, instances);
        match self.0.outlined.get() && mode == glow::TRIANGLES {
            true => wireframe::draw_edges(self, count, offset, instances),
            false => unsafe {
                self.0
                    .gl
                    .draw_elements_instanced(mode, count, kind, offset, instances)
            },
        }
    }
}

impl Deref for Gpu {
    type Target = glow::Context;

    fn deref(&self) -> &glow::Context {
        &self.0.gl
    }
}
