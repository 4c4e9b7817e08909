//! Vertex array objects (VAOs), and the vertex buffer objects (VBOs) that they read.

use super::{gpu::Gpu, object::Owned};
use anyhow::Result;
use bytemuck::Pod;

pub struct Buffer {
    object: Owned<glow::Buffer>,
    target: u32,
}

impl Buffer {
    /// A buffer that holds `items`. It is left bound as `GL_ARRAY_BUFFER`.
    pub fn new<T: Pod>(gpu: &Gpu, items: &[T]) -> Result<Self> {
        let buffer = Self { object: Owned::new(gpu)?, target: glow::ARRAY_BUFFER };
        buffer.store(bytemuck::cast_slice(items), glow::STATIC_DRAW);
        Ok(buffer)
    }

    /// An empty buffer of indices. Filling it gives it to the vertex array that is bound then.
    pub fn for_indices(gpu: &Gpu) -> Result<Self> {
        Ok(Self { object: Owned::new(gpu)?, target: glow::ELEMENT_ARRAY_BUFFER })
    }

    /// Replaces the contents. GL hands out fresh storage, so draws still in flight do not stall this.
    #[track_caller]
    pub fn stream<T: Pod>(&self, items: &[T]) {
        self.store(bytemuck::cast_slice(items), glow::STREAM_DRAW);
    }

    /// Binds it. A buffer of indices thereby goes to the vertex array that is bound.
    #[track_caller]
    pub fn bind(&self) {
        unsafe { self.object.gpu.bind_buffer(self.target, Some(self.handle())) };
    }

    pub fn handle(&self) -> glow::Buffer {
        self.object.handle
    }

    #[track_caller]
    fn store(&self, bytes: &[u8], usage: u32) {
        self.bind();
        unsafe { self.object.gpu.buffer_data_u8_slice(self.target, bytes, usage) };
        self.object.holds(bytes.len());
    }
}

/// Says which buffers the attributes and the indices come from.
pub struct VertexArray(Owned<glow::VertexArray>);

impl VertexArray {
    pub fn new(gpu: &Gpu, label: &str) -> Result<Self> {
        let array = Self(Owned::new(gpu)?);
        array.bind();
        array.0.label(label);
        Ok(array)
    }

    #[track_caller]
    pub fn bind(&self) {
        unsafe { self.0.gpu.bind_vertex_array(Some(self.0.handle)) };
    }
}

/// A vertex array of interleaved float attributes, with optional 32-bit indices.
pub struct Geometry {
    array: VertexArray,
    pub vertices: Buffer,
    pub indices: Buffer,
    /// How many indices it has, or how many vertices if it has no indices.
    pub count: i32,
}

impl Geometry {
    /// Uploads vertices whose attributes, from location 0 on, have `layout` floats each. It is left bound.
    pub fn new<V: Pod>(gpu: &Gpu, label: &str, layout: &[i32], vertices: &[V], indices: &[u32]) -> Result<Self> {
        debug_assert_eq!(layout.iter().sum::<i32>() as usize * size_of::<f32>(), size_of::<V>());
        let count = if indices.is_empty() { vertices.len() } else { indices.len() } as i32;
        let array = VertexArray::new(gpu, label)?;

        let index_buffer = Buffer::for_indices(gpu)?;
        index_buffer.store(bytemuck::cast_slice(indices), glow::STATIC_DRAW);

        let vertices = Buffer::new(gpu, vertices)?;
        let mut offset = 0;
        for (location, &floats) in (0..).zip(layout) {
            unsafe {
                gpu.enable_vertex_attrib_array(location);
                gpu.vertex_attrib_pointer_f32(location, floats, glow::FLOAT, false, size_of::<V>() as i32, offset);
            }
            offset += floats * size_of::<f32>() as i32;
        }
        Ok(Self { array, vertices, indices: index_buffer, count })
    }

    /// For shaders that make their own triangle or quad. Core GL wants a vertex array bound even so, and a
    /// compatibility context may draw nothing unless attribute 0 is an array.
    pub fn empty(gpu: &Gpu) -> Result<Self> {
        Self::new(gpu, "no vertices", &[1], &[0.0_f32; 4], &[])
    }

    #[track_caller]
    pub fn bind(&self) {
        self.array.bind();
    }
}
