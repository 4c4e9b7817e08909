//! The vertices that a draw reads: which they are, and what the bound vertex array holds for them.

use super::call::Call;
use crate::gl::Gpu;
use anyhow::{Context, Result, ensure};
use glow::HasContext;
use std::{ffi::c_void, num::NonZeroU32, ptr};

/// Every driver has so many attributes, and no frame uses more.
const ATTRIBUTES: u32 = 16;

/// A draw call's arguments.
#[derive(Clone, Copy, Debug)]
pub struct Draw {
    /// `GL_TRIANGLES` and so on.
    pub mode: u32,
    /// The first vertex, or the byte at which the indices begin.
    pub start: i64,
    /// How many vertices or indices.
    pub count: i64,
    /// The type of the indices, if it has any.
    pub index_type: Option<u32>,
    /// How many instances.
    pub instances: i64,
}

/// An attribute of the bound vertex array that comes from a buffer.
pub struct Attribute {
    /// Its location.
    pub location: u32,
    /// How many numbers it has.
    pub size: usize,
    /// It advances after so many instances, or with each vertex if this is 0.
    pub divisor: i64,
    is_float: bool,
    buffer: Option<glow::Buffer>,
    offset: i64,
    stride: i64,
    bytes: i64,
}

impl Draw {
    /// The arguments of a call, if it is a draw.
    pub fn of(call: &Call) -> Option<Self> {
        Some(Self {
            mode: call.int("mode")? as u32,
            start: call.int("first").or(call.int("indices"))?,
            count: call.int("count")?,
            index_type: call.int("r#type").map(|kind| kind as u32),
            instances: call.int("instancecount").unwrap_or(1),
        })
    }

    /// The bytes of an index; 1 without indices, as `start` then counts vertices.
    pub fn index_size(self) -> i64 {
        self.index_type.map_or(1, size_of_type)
    }

    /// The number of each vertex that it reads, in order.
    pub fn vertices(self, gl: &Gpu) -> Result<Vec<u32>> {
        if self.index_type.is_none() {
            return Ok((self.start..self.start + self.count)
                .map(|vertex| vertex as u32)
                .collect());
        }

        let buffer = unsafe { gl.get_parameter_buffer(glow::ELEMENT_ARRAY_BUFFER_BINDING) };
        let size = self.index_size();
        ensure!(self.start % size == 0, "its indices do not begin at a multiple of their size");
        let bytes = read(gl, buffer, self.start, self.count * size).context("it reads past the end of its indices")?;
        let index = |bytes: &[u8]| {
            bytes
                .iter()
                .rev()
                .fold(0, |index, &byte| index << 8 | u32::from(byte))
        };
        Ok(bytes.chunks(size as usize).map(index).collect())
    }

    /// Makes the draw.
    ///
    /// # Safety
    /// It must stay within its buffers.
    pub unsafe fn send(self, gl: &Gpu) {
        let [start, count, instances] = [self.start, self.count, self.instances].map(|number| number as i32);
        match self.index_type {
            Some(kind) => unsafe { gl.send_elements_instanced(self.mode, count, kind, start, instances) },
            None => unsafe { gl.draw_arrays_instanced(self.mode, start, count, instances) },
        }
    }
}

impl Attribute {
    /// Those of the bound vertex array.
    pub fn all(gl: &Gpu) -> Result<Vec<Self>> {
        let functions = gl.bindings().get_attribute.zip(gl.bindings().get_attribute_pointer);
        let (get, get_pointer) = functions.context("the driver cannot describe a vertex array")?;
        let ask = |location: u32, name: u32| {
            let mut answer = 0;
            unsafe { get(location, name, &mut answer) };
            i64::from(answer)
        };

        let describe = |location: u32| {
            let mut offset: *mut c_void = ptr::null_mut();
            unsafe { get_pointer(location, glow::VERTEX_ATTRIB_ARRAY_POINTER, &mut offset) };
            let size = ask(location, glow::VERTEX_ATTRIB_ARRAY_SIZE);
            let kind = ask(location, glow::VERTEX_ATTRIB_ARRAY_TYPE) as u32;
            let bytes = size * size_of_type(kind);
            let stride = ask(location, glow::VERTEX_ATTRIB_ARRAY_STRIDE);
            let buffer = NonZeroU32::new(ask(location, glow::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING) as u32);
            let has_divisors = gl.capabilities().instanced_attributes();
            Self {
                location,
                size: size as usize,
                divisor: if has_divisors { ask(location, glow::VERTEX_ATTRIB_ARRAY_DIVISOR) } else { 0 },
                is_float: kind == glow::FLOAT,
                buffer: buffer.map(glow::NativeBuffer),
                offset: offset.addr() as i64,
                stride: if stride == 0 { bytes } else { stride },
                bytes,
            }
        };
        let enabled = (0..ATTRIBUTES).filter(|&location| ask(location, glow::VERTEX_ATTRIB_ARRAY_ENABLED) != 0);
        Ok(enabled.map(describe).collect())
    }

    /// Which of its elements a vertex of an instance gets.
    pub fn element(&self, vertex: i64, instance: i64) -> i64 {
        if self.divisor == 0 { vertex } else { instance / self.divisor }
    }

    /// How many elements its buffer holds.
    pub fn length(&self, gl: &Gpu) -> i64 {
        (length_of(gl, self.buffer) - self.offset - self.bytes + self.stride).max(0) / self.stride
    }

    /// The numbers of all its elements, if they are floats.
    pub fn floats(&self, gl: &Gpu) -> Option<Vec<f32>> {
        let bytes = read(gl, self.buffer, self.offset, length_of(gl, self.buffer) - self.offset)?;
        let elements = bytes.chunks(self.stride as usize);
        let floats = elements.flat_map(|element| element.chunks_exact(4).take(self.size));
        self.is_float
            .then(|| floats.map(bytemuck::pod_read_unaligned).collect())
    }
}

fn size_of_type(kind: u32) -> i64 {
    match kind {
        glow::BYTE | glow::UNSIGNED_BYTE => 1,
        glow::SHORT | glow::UNSIGNED_SHORT | glow::HALF_FLOAT => 2,
        _ => 4,
    }
}

/// A buffer's bytes. It is left bound to `GL_COPY_READ_BUFFER`, which no frame uses.
fn length_of(gl: &Gpu, buffer: Option<glow::Buffer>) -> i64 {
    unsafe { gl.bind_buffer(glow::COPY_READ_BUFFER, buffer) };
    buffer.map_or(0, |_| unsafe { gl.get_buffer_parameter_i32(glow::COPY_READ_BUFFER, glow::BUFFER_SIZE) }.into())
}

/// Some bytes of a buffer, if it has them.
pub fn read(gl: &Gpu, buffer: Option<glow::Buffer>, offset: i64, length: i64) -> Option<Vec<u8>> {
    let fits = offset >= 0 && length >= 0 && offset + length <= length_of(gl, buffer) && buffer.is_some();
    fits.then(|| gl.read_buffer_range(glow::COPY_READ_BUFFER, offset as i32, length as i32))
}
