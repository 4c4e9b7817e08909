//! The handle that every GL object keeps: the context, what it can do, and what has been spent on it.

use super::{
    capabilities::{Capabilities, Version},
    conditional::ConditionalRender,
};
use anyhow::{Result, bail};
use glow::HasContext;
use std::{cell::Cell, ops::Deref, rc::Rc};

/// Work sent to the driver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Draw calls.
    pub draws: u64,
    /// Triangles in them, counting those that geometry and tessellation shaders make.
    pub triangles: u64,
}

struct Shared {
    gl: Rc<glow::Context>,
    capabilities: Capabilities,
    conditional: Option<ConditionalRender>,
    tally: Cell<Tally>,
    memory: Cell<usize>,
}

/// A current GL context. It dereferences to [`glow::Context`], so GL calls read as they do anywhere else.
#[derive(Clone)]
pub struct Gpu(Rc<Shared>);

impl Gpu {
    /// Wraps a context that is current on this thread, using nothing above `ceiling`.
    pub fn new(
        gl: Rc<glow::Context>,
        conditional: Option<ConditionalRender>,
        ceiling: Option<Version>,
    ) -> Result<Self> {
        let capabilities = Capabilities::query(&gl, ceiling)?;
        Ok(Self(Rc::new(Shared {
            gl,
            capabilities,
            conditional,
            tally: Cell::default(),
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

    /// Conditional rendering, which a context made by someone else does not offer.
    pub fn conditional(&self) -> Option<ConditionalRender> {
        self.0.conditional
    }

    /// Records one draw call for the statistics.
    pub fn count_draw(&self, triangles: usize) {
        let tally = self.tally();
        self.0
            .tally
            .set(Tally { draws: tally.draws + 1, triangles: tally.triangles + triangles as u64 });
    }

    /// All work recorded so far.
    pub fn tally(&self) -> Tally {
        self.0.tally.get()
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
            glow::OUT_OF_MEMORY => bail!("the GL driver ran out of memory while {during}"),
            code => bail!("GL error {code:#06x} while {during}"),
        }
    }
}

impl Deref for Gpu {
    type Target = glow::Context;

    fn deref(&self) -> &glow::Context {
        &self.0.gl
    }
}
