//! Triangles as lines on OpenGL ES, which has no `glPolygonMode`.
//!
//! The indices are read back and drawn again as the triangles' edges. That is slow, and good enough to look at.

use glow::HasContext;

/// Draws the edges of the triangles that `count` 32-bit indices from byte `offset` on describe.
pub fn draw_edges(gl: &glow::Context, count: i32, offset: i32, instances: i32) {
    let corners = read_indices(gl, count, offset);
    let edges_of = |corners: &[u32]| [corners[0], corners[1], corners[1], corners[2], corners[2], corners[0]];
    let ends: Vec<u32> = corners.chunks_exact(3).flat_map(edges_of).collect();

    let Ok(lines) = (unsafe { gl.create_buffer() }) else { return };
    unsafe {
        let triangles = gl.get_parameter_buffer(glow::ELEMENT_ARRAY_BUFFER_BINDING);
        gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(lines));
        gl.buffer_data_u8_slice(glow::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&ends), glow::STREAM_DRAW);
        gl.draw_elements_instanced(glow::LINES, ends.len() as i32, glow::UNSIGNED_INT, 0, instances);
        gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, triangles);
        gl.delete_buffer(lines);
    }
}

fn read_indices(gl: &glow::Context, count: i32, offset: i32) -> Vec<u32> {
    if count == 0 {
        return Vec::new();
    }
    let length = count * size_of::<u32>() as i32;
    let mapped = unsafe { gl.map_buffer_range(glow::ELEMENT_ARRAY_BUFFER, offset, length, glow::MAP_READ_BIT) };
    if mapped.is_null() {
        return Vec::new();
    }

    let bytes = unsafe { std::slice::from_raw_parts(mapped, length as usize) };
    let indices = bytes.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect();
    unsafe { gl.unmap_buffer(glow::ELEMENT_ARRAY_BUFFER) };
    indices
}
