//! The table of the GL functions that a frame may call. The comment on each is what the trace says of it.

use super::{
    enums::*,
    function::{Argument, Function, Kind, Kind::*, Role, first, functions, send},
    gpu::Gpu,
    recording::Value,
};
use glow::{Buffer, Framebuffer, HasContext, Program, Query, Texture, VertexArray};

type Location<'a> = Option<&'a glow::UniformLocation>;

functions! {
    State {
        /// Switches a fixed step of the pipeline on, for all later draws.
        glEnable = enable(cap: u32 as Enum(CAPABILITIES));
        /// Switches a fixed step of the pipeline off, for all later draws.
        glDisable = disable(cap: u32 as Enum(CAPABILITIES));
        /// Says how a fragment's depth must compare with the stored one for the fragment to be kept.
        glDepthFunc = depth_func(func: u32 as Enum(COMPARISONS));
        /// Says whether draws and clears may write depths. They are tested either way.
        glDepthMask = depth_mask(flag: bool);
        /// Says which channels draws and clears may write.
        glColorMask = color_mask(red: bool, green: bool, blue: bool, alpha: bool);
        /// Says which way round a triangle's corners run on the screen when it shows its front.
        glFrontFace = front_face(mode: u32 as Enum(WINDINGS));
        /// Says which side of a triangle is thrown away while GL_CULL_FACE is on.
        glCullFace = cull_face(mode: u32 as Enum(FACES));
        /// Gives the weights of the new colour and of the stored one, while GL_BLEND is on.
        glBlendFunc = blend_func(sfactor: u32 as Enum(BLEND_FACTORS), dfactor: u32 as Enum(BLEND_FACTORS));
        /// Gives those weights for red, green and blue, and others for alpha.
        glBlendFuncSeparate = blend_func_separate(
            src_rgb: u32 as Enum(BLEND_FACTORS), dst_rgb: u32 as Enum(BLEND_FACTORS),
            src_alpha: u32 as Enum(BLEND_FACTORS), dst_alpha: u32 as Enum(BLEND_FACTORS)
        );
        /// Says how the two weighted colours of a blend are put together.
        glBlendEquation = blend_equation(mode: u32 as Enum(BLEND_EQUATIONS));
        /// Says that for red, green and blue, and another way for alpha.
        glBlendEquationSeparate = blend_equation_separate(
            mode_rgb: u32 as Enum(BLEND_EQUATIONS), mode_alpha: u32 as Enum(BLEND_EQUATIONS)
        );
        /// Gives the colour of the weights GL_CONSTANT_COLOR and GL_CONSTANT_ALPHA.
        glBlendColor = blend_color(red: f32, green: f32, blue: f32, alpha: f32);
        /// Draws triangles filled, as their edges or as their corners.
        glPolygonMode = polygon_mode(face: u32 as Enum(BOTH_FACES), mode: u32 as Enum(POLYGON_MODES)) where is_desktop;
        /// Pushes depths back, by `factor` times a triangle's slope plus `units` of the depth buffer's smallest step.
        glPolygonOffset = polygon_offset(factor: f32, units: f32);
        /// Gives the side of points, in pixels, while GL_PROGRAM_POINT_SIZE is off.
        glPointSize = point_size(size: f32) where sizes_points => size_points;
        /// Gives the width of lines, in pixels. Many core contexts draw none wider than 1.
        glLineWidth = line_width(width: f32);
        /// Gives the rectangle of pixels that -1 to 1 in x and y is stretched over.
        glViewport = viewport(x: i32, y: i32, width: i32, height: i32);
        /// Gives the rectangle outside which nothing is written while GL_SCISSOR_TEST is on.
        glScissor = scissor(x: i32, y: i32, width: i32, height: i32);
        /// Gives the colour that glClear fills with.
        glClearColor = clear_color(red: f32, green: f32, blue: f32, alpha: f32);
        /// Says how many vertices make one patch.
        glPatchParameteri = patch_parameter_i32(pname: u32 as Enum(PATCH_PARAMETERS), value: i32) where tessellates;
        /// Says whether alpha-to-coverage may vary its choice of samples from pixel to pixel.
        glAlphaToCoverageDitherControlNV = alpha_to_coverage_dither_control(mode: u32 as Enum(DITHER_MODES))
            where controls_dither => dither_control;
        /// Chooses where to draw, where to read from, or both. 0 is the window's own back buffer.
        glBindFramebuffer = bind_framebuffer(target: u32 as Enum(FRAMEBUFFER_TARGETS), framebuffer: Option<Framebuffer>);
        /// Changes how the bound texture is read. The setting stays with the texture.
        glTexParameteri = tex_parameter_i32(
            target: u32 as Enum(TEXTURE_TARGETS), pname: u32 as Enum(TEXTURE_PARAMETERS),
            param: i32 as Enum(TEXTURE_VALUES)
        );
    }
    Bind {
        /// Chooses the shaders for later draws.
        glUseProgram = use_program(program: Option<Program>);
        /// Chooses the vertex array object (VAO), which says where attributes and indices come from.
        glBindVertexArray = bind_vertex_array(array: Option<VertexArray>);
        /// Chooses the texture unit that glBindTexture fills.
        glActiveTexture = active_texture(texture: u32 as Enum(UNITS));
        /// Puts a texture into the active unit, for shaders to read or for later calls to change.
        glBindTexture = bind_texture(target: u32 as Enum(TEXTURE_TARGETS), texture: Option<Texture>);
    }
    Uniform {
        /// Sets an int or a bool of the program in use, or the unit that a sampler reads.
        glUniform1i = uniform_1_i32(location: Location, v0: i32);
        /// Sets an ivec2 of the program in use.
        glUniform2i = uniform_2_i32(location: Location, v0: i32, v1: i32);
        /// Sets an ivec3 of the program in use.
        glUniform3i = uniform_3_i32(location: Location, v0: i32, v1: i32, v2: i32);
        /// Sets an ivec4 of the program in use.
        glUniform4i = uniform_4_i32(location: Location, v0: i32, v1: i32, v2: i32, v3: i32);
        /// Sets a uint of the program in use.
        glUniform1ui = uniform_1_u32(location: Location, v0: u32);
        /// Sets a float of the program in use.
        glUniform1f = uniform_1_f32(location: Location, v0: f32);
        /// Sets a vec2 of the program in use.
        glUniform2f = uniform_2_f32(location: Location, v0: f32, v1: f32);
        /// Sets a vec3 of the program in use.
        glUniform3f = uniform_3_f32(location: Location, v0: f32, v1: f32, v2: f32);
        /// Sets `count` floats of the program in use.
        glUniform1fv = uniform_1_f32_slice(location: Location, [count = value.len()] value: &[f32] as Floats(1));
        /// Sets `count` vec2s of the program in use.
        glUniform2fv = uniform_2_f32_slice(location: Location, [count = value.len() / 2] value: &[f32] as Floats(2));
        /// Sets `count` vec3s of the program in use.
        glUniform3fv = uniform_3_f32_slice(location: Location, [count = value.len() / 3] value: &[f32] as Floats(3));
        /// Sets `count` vec4s of the program in use.
        glUniform4fv = uniform_4_f32_slice(location: Location, [count = value.len() / 4] value: &[f32] as Floats(4));
        /// Sets a mat2 of the program in use, column by column.
        glUniformMatrix2fv = uniform_matrix_2_f32_slice(
            location: Location, [count = value.len() / 4] transpose: bool, value: &[f32] as Floats(4)
        );
        /// Sets a mat3 of the program in use, column by column.
        glUniformMatrix3fv = uniform_matrix_3_f32_slice(
            location: Location, [count = value.len() / 9] transpose: bool, value: &[f32] as Floats(9)
        );
        /// Sets a mat4 of the program in use, column by column.
        glUniformMatrix4fv = uniform_matrix_4_f32_slice(
            location: Location, [count = value.len() / 16] transpose: bool, value: &[f32] as Floats(16)
        );
    }
    Draw {
        /// Sends `count` vertices through the pipeline, in the order in which they are stored.
        glDrawArrays = draw_arrays(mode: u32 as Enum(PRIMITIVES), first: i32 as Count, count: i32 as Count) => arrays;
        /// Sends the same vertices through the pipeline again and again, each time with the next gl_InstanceID.
        glDrawArraysInstanced = draw_arrays_instanced(
            mode: u32 as Enum(PRIMITIVES), first: i32 as Count, count: i32 as Count, instancecount: i32 as Count
        ) => instanced_arrays;
        /// Sends the vertices that `count` indices name through the pipeline. `indices` is a byte of their buffer.
        glDrawElements = send_elements(
            mode: u32 as Enum(PRIMITIVES), count: i32 as Count, r#type: u32 as Enum(INDEX_TYPES), indices: i32 as Count
        ) => elements;
        /// Sends the same indexed vertices through the pipeline again and again, each time with the next gl_InstanceID.
        glDrawElementsInstanced = send_elements_instanced(
            mode: u32 as Enum(PRIMITIVES), count: i32 as Count, r#type: u32 as Enum(INDEX_TYPES), indices: i32 as Count,
            instancecount: i32 as Count
        ) => instanced_elements;
    }
    Pixels {
        /// Fills the framebuffer with the clear colour, or with the farthest depth, or both.
        glClear = clear(mask: u32 as Bits(BUFFER_BITS));
        /// Fills one buffer of the framebuffer with this value.
        glClearBufferfv = clear_buffer_f32_slice(buffer: u32 as Enum(BUFFERS), drawbuffer: u32 as Int, value: &[f32]);
        /// Copies a rectangle of the framebuffer that is bound for reading into the bound texture. From a back buffer,
        /// it resolves the samples as it goes.
        glCopyTexSubImage2D = copy_tex_sub_image_2d(
            target: u32 as Enum(TEXTURE_TARGETS), level: i32, xoffset: i32, yoffset: i32,
            x: i32, y: i32, width: i32, height: i32
        );
        /// Copies a rectangle from the framebuffer that is bound for reading into the one for drawing, and resolves
        /// the samples.
        glBlitFramebuffer = blit_framebuffer(
            src_x0: i32, src_y0: i32, src_x1: i32, src_y1: i32, dst_x0: i32, dst_y0: i32, dst_x1: i32, dst_y1: i32,
            mask: u32 as Bits(BUFFER_BITS), filter: u32 as Enum(FILTERS)
        );
    }
    Control {
        /// Starts to count the samples that pass the depth test.
        glBeginQuery = begin_query(target: u32 as Enum(QUERY_TARGETS), id: Query);
        /// Stops counting samples.
        glEndQuery = end_query(target: u32 as Enum(QUERY_TARGETS));
        /// Has the GPU drop the draws that follow if the query counted no sample. The CPU does not wait.
        glBeginConditionalRender = begin_conditional_render(id: Query, mode: u32 as Enum(CONDITIONS))
            where has_conditions => begin_condition;
        /// Makes draws unconditional again.
        glEndConditionalRender = end_conditional_render() where has_conditions => end_condition;
        /// Lets the driver start on what it has been sent, without waiting for it.
        glFlush = flush();
        /// Waits until all that has been sent is drawn.
        glFinish = finish();
    }
    Upload {
        /// Chooses the buffer that later calls fill or read. A buffer of indices goes to the bound vertex array.
        glBindBuffer = bind_buffer(target: u32 as Enum(BUFFER_TARGETS), buffer: Option<Buffer>);
        /// Gives the bound buffer fresh storage, and fills it.
        glBufferData = buffer_data_u8_slice(
            target: u32 as Enum(BUFFER_TARGETS), [size = data.len()] data: &[u8], usage: u32 as Enum(USAGES)
        );
        /// Has an attribute of the bound vertex array come from a buffer.
        glEnableVertexAttribArray = enable_vertex_attrib_array(index: u32);
        /// Says where in the bound buffer an attribute lies, and of which type it is.
        glVertexAttribPointer = vertex_attrib_pointer_f32(
            index: u32, size: i32, r#type: u32 as Enum(TYPES), normalized: bool, stride: i32, pointer: i32
        );
        /// Has an attribute advance with the instances, not with the vertices.
        glVertexAttribDivisor = vertex_attrib_divisor(index: u32, divisor: u32);
        /// Says how the rows of a picture lie in the program's memory.
        glPixelStorei = pixel_store_i32(pname: u32 as Enum(PIXEL_STORES), param: i32);
        /// Gives one level of the bound texture fresh storage, and fills it.
        glTexImage2D = tex_image_2d(
            target: u32 as Enum(TEXTURE_TARGETS), level: i32, internalformat: i32 as Enum(FORMATS),
            width: i32, height: i32, border: i32, format: u32 as Enum(FORMATS), r#type: u32 as Enum(TYPES),
            data: Option<&[u8]>
        );
        /// Makes the smaller levels of the bound texture from the largest.
        glGenerateMipmap = generate_mipmap(target: u32 as Enum(TEXTURE_TARGETS));
    }
    Bookkeeping {
        /// Asks for a query's result, or whether that is there yet.
        glGetQueryObjectuiv = get_query_parameter_u32(id: Query, pname: u32 as Enum(QUESTIONS)) -> u32, "&params";
        /// Asks for a piece of the state.
        glGetIntegerv = get_parameter_i32(pname: u32 as Enum(QUESTIONS)) -> i32, "&data";
        /// Asks about the format of one of a framebuffer's buffers.
        glGetFramebufferAttachmentParameteriv = get_framebuffer_attachment_parameter_i32(
            target: u32 as Enum(FRAMEBUFFER_TARGETS), attachment: u32 as Enum(QUESTIONS), pname: u32 as Enum(QUESTIONS)
        ) -> i32, "&params";
        /// Lets the program read or write a part of the bound buffer.
        glMapBufferRange = map_buffer_range(
            target: u32 as Enum(BUFFER_TARGETS), offset: i32, length: i32, access: u32 as Bits(ACCESS_BITS)
        ) -> *mut u8;
        /// Hands a mapped buffer back to the driver.
        glUnmapBuffer = unmap_buffer(target: u32 as Enum(BUFFER_TARGETS));
        /// Opens a named folder of calls, for a debugger.
        glPushDebugGroup = push_debug_group(
            source: u32 as Enum(DEBUG_SOURCES), id: u32, [length = message.len()] message: &str
        );
        /// Closes the folder.
        glPopDebugGroup = pop_debug_group();
    }
}

/// The function with this name in the specification.
pub fn named(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.name == name)
}

fn is_desktop(gpu: &Gpu) -> bool {
    gpu.capabilities().desktop()
}

fn tessellates(gpu: &Gpu) -> bool {
    gpu.capabilities().tessellation()
}

fn sizes_points(gpu: &Gpu) -> bool {
    gpu.bindings().point_size.is_some()
}

fn controls_dither(gpu: &Gpu) -> bool {
    gpu.bindings().dither_control.is_some()
}

fn has_conditions(gpu: &Gpu) -> bool {
    gpu.bindings().conditional.is_some()
}

// glow lacks these four. Where the driver does too, they do nothing.

unsafe fn size_points(gpu: &Gpu, size: f32) {
    if let Some(function) = gpu.bindings().point_size {
        unsafe { function(size) };
    }
}

unsafe fn dither_control(gpu: &Gpu, mode: u32) {
    if let Some(function) = gpu.bindings().dither_control {
        unsafe { function(mode) };
    }
}

unsafe fn begin_condition(gpu: &Gpu, query: Query, mode: u32) {
    if let Some(conditional) = gpu.bindings().conditional {
        unsafe { (conditional.begin)(query.0.get(), mode) };
    }
}

unsafe fn end_condition(gpu: &Gpu) {
    if let Some(conditional) = gpu.bindings().conditional {
        unsafe { (conditional.end)() };
    }
}

// Draws are counted for the statistics.

unsafe fn arrays(gpu: &Gpu, mode: u32, first: i32, count: i32) {
    gpu.count_draw(mode, count, 1);
    unsafe { gpu.context().draw_arrays(mode, first, count) };
}

unsafe fn instanced_arrays(gpu: &Gpu, mode: u32, first: i32, count: i32, instances: i32) {
    gpu.count_draw(mode, count, instances);
    unsafe { gpu.context().draw_arrays_instanced(mode, first, count, instances) };
}

unsafe fn elements(gpu: &Gpu, mode: u32, count: i32, kind: u32, offset: i32) {
    gpu.count_draw(mode, count, 1);
    unsafe { gpu.context().draw_elements(mode, count, kind, offset) };
}

unsafe fn instanced_elements(gpu: &Gpu, mode: u32, count: i32, kind: u32, offset: i32, instances: i32) {
    gpu.count_draw(mode, count, instances);
    unsafe {
        gpu.context()
            .draw_elements_instanced(mode, count, kind, offset, instances)
    };
}
