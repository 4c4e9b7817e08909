//! GL objects that free themselves.

use super::gpu::Gpu;
use anyhow::{Result, anyhow};
use glow::HasContext;
use std::cell::Cell;

pub trait Handle: Copy {
    /// Its namespace for `glObjectLabel`.
    const NAMESPACE: u32;
    fn create(gl: &glow::Context) -> Result<Self, String>;
    fn delete(self, gl: &glow::Context);
    /// Its GL name.
    fn number(self) -> u32;
}

macro_rules! handles {
    ($($kind:ident: $namespace:ident, $create:ident, $delete:ident;)*) => {$(
        impl Handle for glow::$kind {
            const NAMESPACE: u32 = glow::$namespace;
            fn create(gl: &glow::Context) -> Result<Self, String> {
                unsafe { gl.$create() }
            }
            fn delete(self, gl: &glow::Context) {
                unsafe { gl.$delete(self) }
            }
            fn number(self) -> u32 {
                self.0.get()
            }
        }
    )*};
}

handles! {
    NativeBuffer: BUFFER, create_buffer, delete_buffer;
    NativeFramebuffer: FRAMEBUFFER, create_framebuffer, delete_framebuffer;
    NativeProgram: PROGRAM, create_program, delete_program;
    NativeQuery: QUERY, create_query, delete_query;
    NativeRenderbuffer: RENDERBUFFER, create_renderbuffer, delete_renderbuffer;
    NativeTexture: TEXTURE, create_texture, delete_texture;
    NativeVertexArray: VERTEX_ARRAY, create_vertex_array, delete_vertex_array;
}

/// One GL object, deleted on drop.
pub struct Owned<H: Handle> {
    pub gpu: Gpu,
    pub handle: H,
    bytes: Cell<usize>,
}

impl<H: Handle> Owned<H> {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let handle = H::create(gpu).map_err(|cause| anyhow!("cannot create a GL object: {cause}"))?;
        gpu.note_new_object();
        Ok(Self { gpu: gpu.clone(), handle, bytes: Cell::new(0) })
    }

    /// Names the object for a trace and for debuggers. It must have been bound once.
    pub fn label(&self, label: &str) {
        self.gpu.set_label(H::NAMESPACE, self.handle.number(), Some(label));
        if self.gpu.capabilities().debug_labels {
            // GL guarantees room for 256 bytes; the end of a path says the most.
            let tail = &label[label.ceil_char_boundary(label.len().saturating_sub(200))..];
            unsafe { self.gpu.object_label(H::NAMESPACE, self.handle.number(), Some(tail)) };
        }
    }

    /// Records the size of the object's storage for the statistics.
    pub fn holds(&self, bytes: usize) {
        self.gpu.exchange_memory(self.bytes.replace(bytes), bytes);
    }
}

impl<H: Handle> Drop for Owned<H> {
    fn drop(&mut self) {
        self.holds(0);
        self.gpu.set_label(H::NAMESPACE, self.handle.number(), None);
        self.handle.delete(&self.gpu);
    }
}
