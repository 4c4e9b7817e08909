//! Triangles as lines on OpenGL ES, which has no `glPolygonMode`.
//!
//! The indices are read back and drawn again as the triangles' edges. That is slow, and good enough to look at.

use super::gpu::Gpu;
use std::num::NonZeroU32;

impl Gpu {
    /// `glDrawElements`.
    #[track_caller]
    pub unsafe fn draw_elements(&self, mode: u32, count: i32, kind: u32, offset: i32) {
        match self.edge_buffer().filter(|_| mode == glow::TRIANGLES) {
            Some(lines) => draw_edges(self, lines, count, offset, 1),
            None => unsafe { self.send_elements(mode, count, kind, offset) },
        }
    }

    /// `glDrawElementsInstanced`.
    #[track_caller]
    pub unsafe fn draw_elements_instanced(&self, mode: u32, count: i32, kind: u32, offset: i32, instances: i32) {
        match self.edge_buffer().filter(|_| mode == glow::TRIANGLES) {
            Some(lines) => draw_edges(self, lines, count, offset, instances),
            None => unsafe { self.send_elements_instanced(mode, count, kind, offset, instances) },
        }
    }

    /// A copy of some bytes of the buffer that is bound to `target`; none if it has no such bytes.
    pub fn read_buffer_range(&self, target: u32, offset: i32, length: i32) -> Vec<u8> {
        if length == 0 {
            return Vec::new();
        }
        let mapped = unsafe { self.map_buffer_range(target, offset, length, glow::MAP_READ_BIT) };
        if mapped.is_null() {
            return Vec::new();
        }

        let bytes = unsafe { std::slice::from_raw_parts(mapped, length as usize) }.to_vec();
        unsafe { self.unmap_buffer(target) };
        bytes
    }
}

/// Draws the edges of the triangles that `count` 32-bit indices from byte `offset` on describe.
fn draw_edges(gl: &Gpu, lines: glow::Buffer, count: i32, offset: i32, instances: i32) {
    let bytes = gl.read_buffer_range(glow::ELEMENT_ARRAY_BUFFER, offset, 4 * count);
    let corners: Vec<u32> = bytes.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect();
    let edges_of = |corners: &[u32]| [corners[0], corners[1], corners[1], corners[2], corners[2], corners[0]];
    let ends: Vec<u32> = corners.chunks_exact(3).flat_map(edges_of).collect();

    unsafe {
        let triangles = NonZeroU32::new(gl.get_parameter_i32(glow::ELEMENT_ARRAY_BUFFER_BINDING) as u32);
        gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(lines));
        gl.buffer_data_u8_slice(glow::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&ends), glow::STREAM_DRAW);
        gl.send_elements_instanced(glow::LINES, ends.len() as i32, glow::UNSIGNED_INT, 0, instances);
        gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, triangles.map(glow::NativeBuffer));
    }
}
