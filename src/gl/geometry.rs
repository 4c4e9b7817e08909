//! Vertex arrays with the buffers they read.

use super::{Gpu, object::Owned};
use anyhow::Result;
use bytemuck::Pod;
use glow::HasContext;

/// A buffer object.
pub struct Buffer(Owned<glow::Buffer>);

impl Buffer {
    /// A buffer that holds `items` for good.
    pub fn new<T: Pod>(gpu: &Gpu, items: &[T]) -> Result<Self> {
        let buffer = Self(Owned::new(gpu)?);
        buffer.store(bytemuck::cast_slice(items), glow::STATIC_DRAW);
        Ok(buffer)
    }

    /// Replaces the contents. GL hands out fresh storage, so draws still in flight do not stall this.
    pub fn stream<T: Pod>(&self, items: &[T]) {
        self.store(bytemuck::cast_slice(items), glow::STREAM_DRAW);
    }

    /// What GL calls take.
    pub fn handle(&self) -> glow::Buffer {
        self.0.handle
    }

    fn store(&self, bytes: &[u8], usage: u32) {
        unsafe {
            self.0.gpu.bind_buffer(glow::ARRAY_BUFFER, Some(self.handle()));
            self.0.gpu.buffer_data_u8_slice(glow::ARRAY_BUFFER, bytes, usage);
        }
        self.0.holds(bytes.len());
    }
}

/// A vertex array of interleaved float attributes, with optional 32-bit indices.
pub struct Geometry {
    array: Owned<glow::VertexArray>,
    attributes: u32,
    /// The vertices.
    pub vertices: Buffer,
    _indices: Buffer,
    /// How many indices it has, or how many vertices if it has no indices.
    pub count: i32,
}

impl Geometry {
    /// Uploads vertices whose attributes, from location 0 on, have `layout` floats each.
    pub fn new<V: Pod>(gpu: &Gpu, label: &str, layout: &[i32], vertices: &[V], indices: &[u32]) -> Result<Self> {
        debug_assert_eq!(layout.iter().sum::<i32>() as usize * size_of::<f32>(), size_of::<V>());
        let geometry = Self {
            array: Owned::new(gpu)?,
            attributes: layout.len() as u32,
            vertices: Buffer::new(gpu, vertices)?,
            _indices: Buffer::new(gpu, indices)?,
            count: if indices.is_empty() { vertices.len() } else { indices.len() } as i32,
        };
        geometry.bind();
        geometry.array.label(label);
        geometry.point(&geometry.vertices, 0, layout, 0, 0);
        unsafe { gpu.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(geometry._indices.handle())) };
        Ok(geometry)
    }

    /// No vertices, for shaders that make their own: core GL wants a vertex array bound even so.
    pub fn empty(gpu: &Gpu) -> Result<Self> {
        Self::new::<()>(gpu, "no vertices", &[], &[], &[])
    }

    /// Binds the vertex array.
    pub fn bind(&self) {
        unsafe { self.array.gpu.bind_vertex_array(Some(self.array.handle)) };
    }

    /// Binds the vertex array with per-instance attributes after its own, starting at instance `first` of `buffer`.
    /// Moving the pointers stands in for the base instance of GL 4.2.
    pub fn bind_with_instances(&self, buffer: &Buffer, layout: &[i32], first: usize) {
        self.bind();
        self.point(buffer, self.attributes, layout, first, 1);
    }

    fn point(&self, buffer: &Buffer, first_location: u32, layout: &[i32], first_item: usize, divisor: u32) {
        let gl = &self.array.gpu;
        let stride = 4 * layout.iter().sum::<i32>();
        let mut offset = first_item as i32 * stride;
        unsafe { gl.bind_buffer(glow::ARRAY_BUFFER, Some(buffer.handle())) };
        for (location, &floats) in (first_location..).zip(layout) {
            unsafe {
                gl.enable_vertex_attrib_array(location);
                gl.vertex_attrib_pointer_f32(location, floats, glow::FLOAT, false, stride, offset);
                gl.vertex_attrib_divisor(location, divisor);
            }
            offset += 4 * floats;
        }
    }
}
