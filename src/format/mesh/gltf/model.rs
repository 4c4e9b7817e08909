//! From a glTF file's nodes, meshes and materials to a model.

use super::{document::Document, nodes, nodes::Placement};
use crate::format::mesh::{
    builder::{Builder, Corner, FLAT, Look},
    part::{self, Mesh},
    skin,
};
use crate::format::{limits, picture, source::Source};
use ::gltf::json::{
    Index, Material,
    material::AlphaMode,
    mesh::{Mode, Primitive, Semantic},
    texture,
    validation::Checked,
};
use anyhow::{Context, Result};
use glam::{Affine2, DMat3, DMat4, DVec2, DVec3, Vec2, Vec3};
use std::collections::HashMap;

/// How the names of the extensions begin that are read, or that only refine the lighting.
const FOLLOWED: [&str; 7] = [
    "EXT_mesh_gpu_instancing",
    "EXT_texture_webp",
    "KHR_lights_",
    "KHR_materials_",
    "KHR_mesh_quantization",
    "KHR_node_visibility",
    "KHR_texture_transform",
];

/// Where a material's faces go, and how they find their texels.
#[derive(Clone, Copy)]
struct Slot {
    part: usize,
    uv_set: u32,
    uv_transform: Affine2,
}

/// Reads the default scene in its resting pose.
pub fn read(source: &Source, mut builder: Builder) -> Result<Mesh> {
    let mut document = Document::read(source)?;
    let mut placements = nodes::placements(&document)?;
    placements.truncate(builder.most_meshes());
    limits::check_triangles(count_triangles(&document, &placements)?)?;
    document.read_buffers()?;

    let mut slots: HashMap<Option<usize>, Slot> = HashMap::new();
    let mut alphas = skin::Alphas::default();
    for placement in placements {
        let transforms = placement.transforms(&document)?;
        for primitive in &document.get(placement.mesh)?.primitives {
            let key = primitive.material.map(|index| index.value());
            let slot = match slots.get(&key) {
                Some(&known) => known,
                None => add_material(&document, primitive.material, &mut alphas, &mut builder)?,
            };
            slots.insert(key, slot);
            add_primitive(&document, primitive, &transforms, slot, &mut builder)?;
        }
    }

    let is_followed = |name: &&String| FOLLOWED.iter().any(|start| name.starts_with(start));
    let passed_over = document
        .root
        .extensions_required
        .iter()
        .filter(|name| !is_followed(name));
    builder
        .notes
        .extend(passed_over.map(|name| format!("it needs {}, which was passed over", name.escape_debug())));

    let mut mesh = builder.finish()?;
    mesh.parts.iter_mut().for_each(|part| part.colours_are_linear = true);
    Ok(mesh)
}

/// From the accessors' counts alone. An instance without triangles counts as one, since it too takes some work.
fn count_triangles(document: &Document, placements: &[Placement]) -> Result<u64> {
    let mut total: u64 = 0;
    for placement in placements {
        let mut in_mesh: u64 = 0;
        for primitive in &document.get(placement.mesh)?.primitives {
            let positions = primitive
                .attributes
                .get(&Checked::Valid(Semantic::Positions))
                .copied();
            let corners = primitive
                .indices
                .or(positions)
                .map_or(Ok(0), |index| document.get(index).map(|list| list.count.0))?;
            in_mesh = in_mesh.saturating_add(match primitive.mode {
                Checked::Valid(Mode::Triangles) => corners / 3,
                Checked::Valid(Mode::TriangleFan | Mode::TriangleStrip) => corners.saturating_sub(2),
                _ => 0,
            });
        }
        total = total.saturating_add(in_mesh.max(1).saturating_mul(placement.count(document)?));
    }
    Ok(total)
}

fn add_material(
    document: &Document,
    index: Option<Index<Material>>,
    alphas: &mut skin::Alphas,
    builder: &mut Builder,
) -> Result<Slot> {
    let mut slot = Slot { part: 0, uv_set: 0, uv_transform: Affine2::IDENTITY };
    let Some(index) = index else {
        return Ok(Slot { part: builder.add_part(Look::default()), ..slot });
    };
    let material = document.get(index)?;

    // Older exports keep the colour in an extension.
    let usual = &material.pbr_metallic_roughness;
    let (colour, info): ([f32; 4], Option<&texture::Info>) = match material
        .extensions
        .as_ref()
        .and_then(|more| more.pbr_specular_glossiness.as_ref())
    {
        Some(older) => (older.diffuse_factor.0, older.diffuse_texture.as_ref()),
        None => (usual.base_color_factor.0, usual.base_color_texture.as_ref()),
    };
    let mut look = Look {
        colour: Some(part::displayed(Vec3::from_slice(&colour))),
        ..Look::default()
    };

    if let Some(info) = info {
        look.texture = texture_of(document, info, &mut builder.notes)?;
        slot.uv_set = info.tex_coord;
        if let Some(change) = info
            .extensions
            .as_ref()
            .and_then(|more| more.texture_transform.as_ref())
        {
            slot.uv_set = change.tex_coord.unwrap_or(slot.uv_set);
            slot.uv_transform = Affine2::from_scale_angle_translation(
                change.scale.0.into(),
                -change.rotation.0,
                change.offset.0.into(),
            );
        }
    }

    // Blending would need the faces sorted. Leaves, its commonest use here, do as well cut out.
    match material.alpha_mode {
        Checked::Valid(AlphaMode::Mask) => {
            alphas.cut(&mut look, material.alpha_cutoff.map_or(skin::USUAL_CUT, |cut| cut.0))
        }
        Checked::Valid(AlphaMode::Blend) => alphas.cut(&mut look, skin::USUAL_CUT),
        _ => {}
    }
    Ok(Slot { part: builder.add_part(look), ..slot })
}

fn texture_of(document: &Document, info: &texture::Info, notes: &mut Vec<String>) -> Result<Option<Source>> {
    let texture = document.get(info.index)?;
    // A WebP picture is named by an extension instead.
    let in_extension = texture
        .extensions
        .iter()
        .flat_map(|more| more.others.values())
        .find_map(|more| more["source"].as_u64());
    let image = Some(texture.source).filter(|&image| document.get(image).is_ok());
    let Some(image) = image.or(in_extension.map(|index| Index::new(index as u32))) else {
        return Ok(None);
    };

    let found = document.picture(image, notes)?;
    if let Some(Err(error)) = found.as_ref().map(picture::size) {
        notes.push(format!("its image {image} was not used: {error:#}"));
        return Ok(None);
    }
    Ok(found)
}

fn add_primitive(
    document: &Document,
    primitive: &Primitive,
    transforms: &[DMat4],
    slot: Slot,
    builder: &mut Builder,
) -> Result<()> {
    let accessor = |semantic: Semantic| primitive.attributes.get(&Checked::Valid(semantic)).copied();
    let triples = |semantic: Semantic| accessor(semantic).map_or(Ok(Vec::new()), |index| document.elements::<3>(index));
    let (positions, normals, colours) =
        (triples(Semantic::Positions)?, triples(Semantic::Normals)?, triples(Semantic::Colors(0))?);
    let uvs =
        accessor(Semantic::TexCoords(slot.uv_set)).map_or(Ok(Vec::new()), |index| document.elements::<2>(index))?;
    let indices: Vec<usize> = match primitive.indices {
        Some(index) => document
            .elements::<1>(index)?
            .into_iter()
            .map(|[index]| index as usize)
            .collect(),
        None => (0..positions.len()).collect(),
    };

    let corner = |index: usize, transform: DMat4, turn_normal: DMat3| -> Result<Corner> {
        let missing = || format!("there is no vertex {index}: {} are defined", positions.len());
        let normal = normals
            .get(index)
            .map_or(DVec3::ZERO, |&normal| turn_normal * DVec3::from(normal));
        let uv = uvs
            .get(index)
            .map(|&uv| slot.uv_transform.transform_point2(DVec2::from(uv).as_vec2()));
        Ok(Corner {
            position: transform.transform_point3((*positions.get(index).with_context(missing)?).into()),
            normal: normal.normalize_or_zero().as_vec3(),
            // Here v = 0 is the top of the picture.
            uv: uv.map_or(Vec2::ZERO, |uv| Vec2::new(uv.x, 1.0 - uv.y)),
            colour: colours.get(index).map(|&colour| DVec3::from(colour).as_vec3()),
        })
    };

    let triangles = triangles(primitive.mode, &indices);
    for &transform in transforms {
        let turn_normal = DMat3::from_mat4(transform).inverse().transpose();
        let corner = |index: usize| corner(index, transform, turn_normal);

        let is_mirrored = transform.determinant() < 0.0;
        for &[a, b, c] in &triangles {
            let (b, c) = if is_mirrored { (c, b) } else { (b, c) };
            builder.face(slot.part, &[corner(a)?, corner(b)?, corner(c)?], FLAT)?;
        }
    }
    Ok(())
}

/// Points and lines make none.
fn triangles(mode: Checked<Mode>, indices: &[usize]) -> Vec<[usize; 3]> {
    let threes = indices.windows(3);
    match mode {
        Checked::Valid(Mode::Triangles) => indices.as_chunks().0.to_vec(),
        Checked::Valid(Mode::TriangleFan) => threes.map(|three| [indices[0], three[1], three[2]]).collect(),
        Checked::Valid(Mode::TriangleStrip) => threes
            .enumerate()
            .map(|(number, three)| [three[0], three[1 + number % 2], three[2 - number % 2]])
            .collect(),
        _ => Vec::new(),
    }
}
