//! What the `debug` settings draw over a frame: lines, and intermediate textures.

use super::{renderer::Renderer, world::World};
use crate::{
    gl::texture::Texture,
    land::field::Land,
    overlay::{lines::Lines, preview::Channels},
    scene::{
        build::roles::Water,
        file::{
            camera::Camera,
            settings::{Settings, Shown},
        },
    },
    stage::bounds::Bounds,
    technique::terrain_mesh,
};
use glam::{Mat4, UVec2, Vec3, Vec3Swizzles};

impl Renderer {
    /// An intermediate texture and how to show it, if the scene has it.
    pub fn texture(&self, which: Shown) -> Option<(&Texture, Channels)> {
        let colour = |texture| Some((texture, Channels::Colour));
        match (which, &self.water) {
            (Shown::Capture, Some(Water::Capture(water))) => colour(&water.capture.as_ref()?.texture),
            (Shown::Reflection, Some(Water::Mirror(water))) => colour(&water.reflection.as_ref()?.texture),
            (Shown::Refraction, Some(Water::Mirror(water))) => colour(&water.refraction.as_ref()?.texture),
            (Shown::SnowDepth, _) if self.scene().settings.snow.taps > 0 => {
                Some((&self.shared.snow.as_ref()?.map.texture, Channels::Depth))
            }
            (Shown::Heights, _) => Some((&self.shared.maps.levels, Channels::Grey)),
            (Shown::Normals, _) => colour(&self.shared.maps.relief),
            (Shown::Shadows, _) => colour(&self.shared.daylight.as_ref()?.light_map),
            (Shown::FarTrees, _) => colour(&self.world.trees.as_ref()?.portraits.texture),
            _ => None,
        }
    }

    /// Draws the textures that the settings ask to see.
    pub(super) fn show_textures(&self, frame: UVec2) {
        let all = &self.scene().settings;
        if let Some((texture, channels)) = self.texture(all.debug.show) {
            self.preview.draw(&self.gpu, texture, channels, frame);
        }
        if let Some((texture, channels)) = self.texture(Shown::SnowDepth).filter(|_| all.snow.show_map) {
            self.preview
                .draw(&self.gpu, texture, channels, UVec2::splat(frame.min_element().min(256)));
        }
    }
}

/// Adds the boxes, tangent frames and frozen frustum that the settings ask to see.
pub fn add_lines(
    lines: &mut Lines,
    all: &Settings,
    land: &Land,
    world: &World,
    camera: &Camera,
    frozen: Option<(Mat4, Vec3)>,
) {
    if all.debug.boxes {
        let boxes = world
            .terrain
            .iter()
            .flat_map(|terrain| terrain.bounds())
            .chain(world.models.iter().flat_map(|models| &models.bounds));
        boxes.for_each(|bounds| lines.add_box(bounds.corners(), Vec3::new(1.0, 0.85, 0.1)));
    }
    if all.debug.tangent_frames {
        terrain_mesh::add_tangent_frames(lines, land, camera.eye.xz());
    }
    if let Some((view_projection, _)) = frozen {
        let corners = Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE }.corners();
        lines.add_box(corners.map(|corner| view_projection.inverse().project_point3(corner)), Vec3::new(1.0, 0.2, 0.8));
    }
}
