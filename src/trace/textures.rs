//! Shows a texture of any kind, known only by its GL name.

use super::program;
use crate::gl::{Gpu, geometry::Geometry, target::Target};
use anyhow::Result;
use glow::HasContext;
use std::num::NonZeroU32;

/// This unit and the next are the last that every driver has, and no frame uses them.
pub const SPARE_UNIT: u32 = 30;

/// The texture with this GL name.
pub fn handle(number: u32) -> Option<glow::Texture> {
    NonZeroU32::new(number).map(glow::NativeTexture)
}

/// The texture that the bound framebuffer draws its colours into, or else its depths.
pub fn being_drawn_into(gl: &Gpu) -> Option<glow::Texture> {
    unsafe { gl.get_parameter_framebuffer(glow::DRAW_FRAMEBUFFER_BINDING) }?;
    let drawn = |attachment: u32| {
        let ask = |name: u32| unsafe {
            gl.get_framebuffer_attachment_parameter_i32(glow::DRAW_FRAMEBUFFER, attachment, name)
        };
        let is_texture = ask(glow::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) as u32 == glow::TEXTURE;
        is_texture.then(|| handle(ask(glow::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) as u32))?
    };

    // A pass that wants only depths may have a colour texture that it never fills.
    drawn(glow::COLOR_ATTACHMENT0).or_else(|| drawn(glow::DEPTH_ATTACHMENT))
}

/// Stretches a texture of this `kind` over `target`: a cube map as a panorama, and of a volume its middle slice.
pub fn paint(gl: &Gpu, kind: u32, texture: glow::Texture, target: Target) -> Result<()> {
    let define = match kind {
        glow::TEXTURE_3D => "#define VOLUME",
        glow::TEXTURE_CUBE_MAP => "#define CUBE",
        _ => "",
    };
    let _program = program::own(gl, include_str!("texture.glsl"), define)?;
    let _nothing = Geometry::empty(gl)?;
    target.bind(gl);

    unsafe {
        gl.uniform_1_i32(program::location_in_use(gl, "picture").as_ref(), SPARE_UNIT as i32);
        gl.bind_texture(kind, Some(texture));

        // Depths can be looked at only while they are not being compared, and on ES only unfiltered.
        let compares = gl.get_tex_parameter_i32(kind, glow::TEXTURE_COMPARE_MODE) != glow::NONE as i32;
        let plain = [
            (glow::TEXTURE_COMPARE_MODE, glow::NONE),
            (glow::TEXTURE_MIN_FILTER, glow::NEAREST),
            (glow::TEXTURE_MAG_FILTER, glow::NEAREST),
        ];
        let mut kept: Vec<(u32, i32)> = Vec::new();
        for (name, value) in plain.into_iter().filter(|_| compares) {
            kept.push((name, gl.get_tex_parameter_i32(kind, name)));
            gl.tex_parameter_i32(kind, name, value as i32);
        }

        gl.disable(glow::DEPTH_TEST);
        gl.draw_arrays(glow::TRIANGLES, 0, 3);
        for (name, value) in kept {
            gl.tex_parameter_i32(kind, name, value);
        }
    }
    Ok(())
}
