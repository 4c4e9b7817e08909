//! Models, each with its own transform and textures, shaded like the ground so that snow falls on them too.

use super::asset_cache::{required, stamp};
use super::technique::{Recipe, Slot, Technique};
use super::view::{Pass, View};
use super::{bounds::Bounds, build_context::BuildContext, shader::Shader, standard_uniforms};
use crate::format::mesh::{self, Mesh, Part};
use crate::gl::{Geometry, Gpu, Sampling, Texture, state};
use crate::land::Land;
use crate::setting::{File, settings};
use anyhow::{Context, Result};
use glam::{EulerRot, Mat3, Mat4, Quat, Vec3, Vec3Swizzles};
use image::RgbaImage;
use std::rc::Rc;

/// It has no section: a scene's `[[model]]` tables ask for it.
pub const TECHNIQUE: Technique = Technique {
    passes: &[(Slot::Models, "models")],
    views: Pass::ALL,
    programs: &[Recipe("models", &["models/model.vert", "models/model.frag"], &[])],
    ..Technique::DEFAULT
};

settings! {
    /// One model. A scene file has a `[[model]]` table for each.
    pub struct Model {
        /// The file: OBJ, glTF, GLB, STL, PLY or DirectX.
        Setup file: File = None;
        /// How many of the file's meshes to draw, from its first; 0 for all.
        Setup meshes: u32 = 0, 0.0..=100_000.0;
        /// A texture to use in place of the file's materials.
        Setup texture: File = None;
        /// Multiplies the colour of its parts that have no texture.
        Setup plain_brightness: f32 = 1.0, 0.0..=4.0;
        /// Where it stands.
        Setup position: Vec3 = Vec3::ZERO, -1e6..=1e6;
        /// Measure its y from the ground under it.
        Setup on_ground: bool = false;
        /// Its scale along x, y and z.
        Setup scale: Vec3 = Vec3::ONE, 0.0001..=100_000.0;
        /// Its turns in degrees: about x, then y, then z.
        Setup rotation: Vec3 = Vec3::ZERO, -360.0..=360.0;
        /// Let snow settle on it. It shelters the ground either way.
        Setup takes_snow: bool = true;
        /// How far snow can push its vertices out, at `snow.pile` 1.
        Setup snow_depth: f32 = 0.0, 0.0..=10_000.0;
    }
}

impl Model {
    /// From model space to world space.
    pub fn transform(&self, land: &Land) -> Mat4 {
        let ground: f32 = if self.on_ground { land.height_at(self.position.xz()) } else { 0.0 };
        let turns = self.rotation.map(f32::to_radians);
        let rotation = Quat::from_euler(EulerRot::ZYX, turns.z, turns.y, turns.x);
        Mat4::from_scale_rotation_translation(self.scale, rotation, self.position + Vec3::Y * ground)
    }
}

/// A file's parts on the GPU, shared by all the models that use it.
struct Shape {
    parts: Vec<Geometry>,
    mesh: Mesh,
}

struct Material {
    texture: Rc<Texture>,
    colour: Vec3,
    /// The alpha below which nothing is drawn.
    cut_out: Option<f32>,
}

struct Placed {
    shape: Rc<Shape>,
    surface: Shader,
    /// One for each part.
    materials: Vec<Material>,
    transform: Mat4,
    snow_depth: f32,
    two_sided: bool,
}

pub struct Models {
    placed: Vec<Placed>,
    pub bounds: Vec<Bounds>,
}

impl Models {
    pub fn new(context: &mut BuildContext, models: &[Model], snowing: bool) -> Result<Self> {
        let place =
            |(model, number): (&Model, u32)| place(context, model, snowing).with_context(|| format!("model {number}"));
        let placed: Vec<Placed> = models.iter().zip(1..).map(place).collect::<Result<_>>()?;
        let bounds = |model: &Placed| -> Bounds {
            let points = model.shape.mesh.parts.iter().flat_map(|part| &part.positions);
            Bounds::around(points.map(|&point| model.transform.transform_point3(point)))
                .grown(Vec3::splat(model.snow_depth))
        };
        Ok(Self { bounds: placed.iter().map(bounds).collect(), placed })
    }

    pub fn draw(&self, view: &View, chosen: impl Iterator<Item = usize>) {
        let gl = view.gpu;
        for index in chosen {
            let model = &self.placed[index];
            let program = view.begin(&model.surface);
            standard_uniforms::apply(program, view, model.transform);
            program
                .set("model_matrix", model.transform)
                .set("snow_depth", model.snow_depth);
            // Under an uneven scale, normals need the inverse transpose to stay upright on the surface.
            program.set("normal_matrix", Mat3::from_mat4(model.transform).inverse().transpose());
            state::switch(gl, glow::CULL_FACE, !model.two_sided || view.pass == Pass::Snow);
            for (part, material) in model.shape.parts.iter().zip(&model.materials) {
                program
                    .texture("albedo_map", &material.texture)
                    .set("base_colour", material.colour);
                program.set("alpha_cutoff", material.cut_out.unwrap_or(0.0));
                part.bind();
                unsafe { gl.draw_elements(glow::TRIANGLES, part.count, glow::UNSIGNED_INT, 0) };
            }
        }
        unsafe { gl.enable(glow::CULL_FACE) };
    }
}

fn place(context: &mut BuildContext, model: &Model, snowing: bool) -> Result<Placed> {
    let file = required(&model.file, "file")?;
    let shape = context.loader.cached((stamp(file), model.meshes), |loader| {
        let mesh = mesh::read_first(file, if model.meshes == 0 { usize::MAX } else { model.meshes as usize })?;
        loader.note(file, &mesh.notes);
        let upload = |part: &Part| upload(loader.gpu, &file.to_string(), part);
        Ok(Shape { parts: mesh.parts.iter().map(upload).collect::<Result<_>>()?, mesh })
    })?;
    let mut material = |part: &Part| -> Result<Material> {
        let colour = match (&model.texture, &part.texture) {
            (Some(_), _) => Vec3::ONE,
            (None, Some(_)) => part.colour,
            (None, None) => part.colour * model.plain_brightness,
        };
        Ok(Material {
            texture: texture_or_white(context, model.texture.clone().or(part.texture.clone()))?,
            colour,
            cut_out: part.cut_out.filter(|_| model.texture.is_none()),
        })
    };
    let materials: Vec<Material> = shape.mesh.parts.iter().map(&mut material).collect::<Result<_>>()?;

    let has_holes = materials.iter().any(|material| material.cut_out.is_some());
    let has_colours = model.texture.is_none() && shape.mesh.parts.iter().any(|part| !part.colours.is_empty());
    let switches = [(!model.takes_snow, "NO_SNOW"), (has_holes, "ALPHA_TEST"), (has_colours, "VERTEX_COLOURS")];
    let defines: Vec<&str> = switches
        .into_iter()
        .filter_map(|(is_on, name)| is_on.then_some(name))
        .collect();
    Ok(Placed {
        shape,
        surface: context.surface(&["models/model.vert"], "models/model.frag", &defines)?,
        materials,
        transform: model.transform(context.land),
        snow_depth: model.snow_depth,
        // Piled snow turns thin parts inside out, and culling hides that. Otherwise either winding is welcome.
        two_sided: has_holes || !(snowing && model.takes_snow),
    })
}

pub fn texture_or_white(context: &mut BuildContext, file: File) -> Result<Rc<Texture>> {
    if file.is_some() {
        return context.texture("texture", &file, Sampling::TILED);
    }
    let white = RgbaImage::from_pixel(1, 1, [u8::MAX; 4].into());
    context
        .loader
        .cached("white", |loader| Texture::from_picture(loader.gpu, "white", &white, Sampling::TILED))
}

fn upload(gpu: &Gpu, label: &str, part: &Part) -> Result<Geometry> {
    let vertex = |index: usize| -> [f32; 11] {
        let [x, y, z] = part.positions[index].to_array();
        let (normal, uv, tint) = (part.normals[index], part.uvs[index], part.tint(index));
        [x, y, z, normal.x, normal.y, normal.z, uv.x, uv.y, tint.x, tint.y, tint.z]
    };
    let vertices: Vec<[f32; 11]> = (0..part.positions.len()).map(vertex).collect();
    Geometry::new(gpu, label, &[3, 3, 2, 3], &vertices, &part.indices)
}
