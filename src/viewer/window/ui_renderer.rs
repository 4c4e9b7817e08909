//! ImGui's renderer, and the small pictures in its windows.

use super::quad::{Paint, Quad};
use super::screen::Screen;
use crate::gl::{Format, Gpu, RenderTexture, Sampling};
use anyhow::{Result, anyhow};
use glam::UVec2;
use imgui::{BackendFlags, Context, DrawCmd, DrawData, TextureId};
use imgui_glow_renderer::{Renderer, TextureMap, versions::GlVersion};
use std::collections::{HashMap, hash_map::Entry};

const FONT: TextureId = TextureId::new(0);

/// The font and the pictures. The renderer takes every texture to be sRGB, so each picture is copied into one that is.
#[derive(Default)]
struct Textures {
    font: Option<glow::Texture>,
    pictures: HashMap<usize, RenderTexture>,
}

impl TextureMap for Textures {
    fn register(&mut self, font: glow::Texture) -> Option<TextureId> {
        self.font = Some(font);
        Some(FONT)
    }

    fn gl_texture(&self, id: TextureId) -> Option<glow::Texture> {
        if id == FONT {
            self.font
        } else {
            self.pictures
                .get(&id.id())
                .map(|render_texture| render_texture.texture.handle())
        }
    }
}

pub struct UiRenderer {
    functions: glow::Context,
    renderer: Option<Renderer>,
    textures: Textures,
}

impl UiRenderer {
    /// Makes it. It needs a font before it can draw.
    pub fn new(screen: &Screen) -> Self {
        Self {
            functions: screen.functions_for_imgui(),
            renderer: None,
            textures: Textures::default(),
        }
    }

    pub fn take_fonts(&mut self, context: &mut Context) -> Result<()> {
        self.release();

        // GL_FRAMEBUFFER_SRGB stays off, so the renderer must encode its colours itself.
        let mut renderer = Renderer::new(&self.functions, context, &mut self.textures, true)
            .map_err(|cause| anyhow!("cannot set the panel up: {cause}"))?;

        // The oldest version serves everywhere, and the renderer would use sampler objects before they exist.
        if !renderer.gl_version.is_gles {
            renderer.gl_version = GlVersion::gl(3, 1);
        }
        renderer.has_clip_origin_support = false;
        context
            .io_mut()
            .backend_flags
            .remove(BackendFlags::RENDERER_HAS_VTX_OFFSET);

        self.renderer = Some(renderer);
        Ok(())
    }

    /// Draws a frame of the interface into the back buffer. `find` looks up the pictures that it names.
    pub fn draw<'a>(
        &mut self,
        screen: &Screen,
        data: &DrawData,
        quad: &Quad,
        find: impl Fn(TextureId) -> Option<Paint<'a>>,
    ) -> Result<()> {
        // imgui 0.12 makes a slice from a null pointer when there is nothing to draw.
        if data.draw_lists_count() == 0 {
            return Ok(());
        }

        for command in data.draw_lists().flat_map(|list| list.commands()) {
            if let DrawCmd::Elements { cmd_params, .. } = command
                && let Some(paint) = find(cmd_params.texture_id)
            {
                quad.fill(self.canvas_for(&screen.gpu, cmd_params.texture_id, paint)?, paint);
            }
        }

        screen.back_buffer().bind(&screen.gpu);
        let Some(renderer) = &mut self.renderer else { return Ok(()) };
        renderer
            .render(&self.functions, &self.textures, data)
            .map_err(|cause| anyhow!("cannot draw the panel: {cause}"))
    }

    fn canvas_for(&mut self, gpu: &Gpu, id: TextureId, paint: Paint) -> Result<&RenderTexture> {
        let texels = paint.textures[0].size.as_vec2() * glam::Vec2::new(paint.part.z, paint.part.w);
        let shrink = (paint.largest as f32 / texels.max_element()).min(1.0);
        let size = (texels * shrink).round().as_uvec2().max(UVec2::ONE);
        self.textures
            .pictures
            .retain(|&kept, render_texture| kept != id.id() || render_texture.target.size == size);

        // A picture of few texels is there to show them.
        let filter = if size.max_element() <= 64 { glow::NEAREST } else { glow::LINEAR };
        let sampling = Sampling::new(filter, glow::CLAMP_TO_EDGE);
        Ok(match self.textures.pictures.entry(id.id()) {
            Entry::Occupied(kept) => kept.into_mut(),
            Entry::Vacant(slot) => slot.insert(RenderTexture::new(gpu, "thumbnail", size, Format::SRGBA8, sampling)?),
        })
    }

    fn release(&mut self) {
        if let Some(mut renderer) = self.renderer.take() {
            renderer.destroy(&self.functions);
        }
    }
}

impl Drop for UiRenderer {
    fn drop(&mut self) {
        self.release();
    }
}
