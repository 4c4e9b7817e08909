//! From a `.x` file's frames and meshes to a model in OpenGL's conventions.

use super::blocks::Block;
use crate::format::mesh::{
    builder::{Builder, Corner, Look, SMOOTH},
    part::Mesh,
    skin,
};
use crate::format::source::Source;
use anyhow::{Context, Result, ensure};
use glam::{DMat3, DMat4, DVec3, Vec2, Vec3};
use std::collections::{HashMap, HashSet};

/// A file, and the model that is being made of it.
struct Reading<'a> {
    source: &'a Source,
    /// The blocks that others can refer to.
    named: HashMap<&'a str, &'a Block>,
    builder: Builder,
    alphas: skin::Alphas,
}

/// Reads a model in its resting pose.
pub fn read(source: &Source, builder: Builder) -> Result<Mesh> {
    let root = Block::parse(&source.contents()?)?;
    let mut reading = Reading {
        source,
        named: HashMap::new(),
        builder,
        alphas: skin::Alphas::default(),
    };
    root.gather_named(&mut reading.named);

    let mut referred_to: HashSet<&str> = HashSet::new();
    gather_references(&root, &mut referred_to);

    // Direct3D's z points away from the viewer, and OpenGL's towards them.
    let mirror = DMat4::from_scale(DVec3::new(1.0, 1.0, -1.0));
    let is_used_by_a_frame = |mesh: &Block| !mesh.name.is_empty() && referred_to.contains(mesh.name.as_str());
    for block in &root.children {
        match block.kind.as_str() {
            "frame" => reading.frame(block, mirror)?,
            "mesh" if !is_used_by_a_frame(block) => reading.mesh(block, mirror)?,
            _ => {}
        }
    }
    reading.builder.finish()
}

fn gather_references<'a>(frame: &'a Block, names: &mut HashSet<&'a str>) {
    for child in &frame.children {
        match child.kind.as_str() {
            "" => _ = names.insert(&child.name),
            "frame" => gather_references(child, names),
            _ => {}
        }
    }
}

impl<'a> Reading<'a> {
    /// The block itself, or the one that it refers to.
    fn resolved(&self, block: &'a Block) -> &'a Block {
        if block.kind.is_empty() {
            self.named.get(block.name.as_str()).copied().unwrap_or(block)
        } else {
            block
        }
    }

    fn frame(&mut self, frame: &'a Block, mut transform: DMat4) -> Result<()> {
        if let Some(matrix) = frame.child("frametransformmatrix") {
            // Rows for row vectors are the same numbers as columns for column vectors.
            transform *= DMat4::from_cols_array(&matrix.numbers().take()?);
        }
        for child in &frame.children {
            if child.kind == "frame" {
                self.frame(child, transform)?;
            } else if self.resolved(child).kind == "mesh" {
                self.mesh(self.resolved(child), transform)?;
            }
        }
        Ok(())
    }

    fn mesh(&mut self, mesh: &'a Block, transform: DMat4) -> Result<()> {
        self.builder.begin_mesh();
        let mut numbers = mesh.numbers();
        let (positions, faces) = (numbers.list::<3>()?, numbers.faces()?);
        let uvs = mesh
            .child("meshtexturecoords")
            .map_or(Ok(&[][..]), |block| block.numbers().list::<2>())?;
        let colours = vertex_colours(mesh, positions.len())?;
        let parts = self.parts_of_faces(mesh, faces.len())?;

        // Normals have faces of their own.
        let mut normal_numbers = mesh.child("meshnormals").map(Block::numbers);
        let normals = normal_numbers
            .as_mut()
            .map_or(Ok(&[][..]), |numbers| numbers.list::<3>())?;
        let normal_faces = normal_numbers
            .as_mut()
            .map_or(Ok(Vec::new()), |numbers| numbers.faces())?;
        // Under an uneven scale, normals need the inverse transpose to stay upright on the surface.
        let turn_normal = DMat3::from_mat4(transform).inverse().transpose();

        for (number, face) in faces.iter().enumerate() {
            let corner = |(place, &index): (usize, &f64)| -> Result<Corner> {
                let missing = || format!("there is no vertex {index}: {} are defined", positions.len());
                let position = item(positions, index).with_context(missing)?;
                let normal = normal_faces
                    .get(number)
                    .and_then(|face| item(normals, *face.get(place)?));
                Ok(Corner {
                    position: transform.transform_point3(position.into()),
                    normal: normal
                        .map_or(Vec3::ZERO, |normal| (turn_normal * DVec3::from(normal)).normalize_or_zero().as_vec3()),
                    // Here v = 0 is the top of the picture.
                    uv: item(uvs, index).map_or(Vec2::ZERO, |[u, v]| Vec2::new(u as f32, (1.0 - v) as f32)),
                    colour: item(&colours, index),
                })
            };
            let mut corners: Vec<Corner> = face.iter().enumerate().map(corner).collect::<Result<_>>()?;

            // Here the front of a face is clockwise.
            corners.get_mut(1..).unwrap_or_default().reverse();
            self.builder.face(parts[number], &corners, SMOOTH)?;
        }
        Ok(())
    }

    /// The part that each of a mesh's faces goes to.
    fn parts_of_faces(&mut self, mesh: &'a Block, faces: usize) -> Result<Vec<usize>> {
        let list = mesh
            .child("meshmateriallist")
            .filter(|list| !list.children.is_empty());
        let Some(list) = list else {
            return Ok(vec![self.builder.part_like(&Look::default()); faces]);
        };

        let mut parts: Vec<usize> = Vec::new();
        for child in &list.children {
            let look = self.look(self.resolved(child))?;
            parts.push(self.builder.part_like(&look));
        }

        let mut numbers = list.numbers();
        numbers.count()?;
        let chosen = numbers.list::<1>()?.as_flattened();
        // A list that is too short goes on with its last material.
        let part_of = |face: usize| -> Result<usize> {
            let material = chosen.get(face).or(chosen.last()).copied().unwrap_or(0.0);
            item(&parts, material)
                .with_context(|| format!("there is no material {material}: {} are defined", parts.len()))
        };
        (0..faces).map(part_of).collect()
    }

    fn look(&mut self, material: &Block) -> Result<Look> {
        if material.kind != "material" {
            self.builder
                .notes
                .push(format!("the material {} is not defined, so it is grey", material.name.escape_debug()));
            return Ok(Look::default());
        }
        let colour = DVec3::from(material.numbers().take()?).as_vec3();
        ensure!(colour.is_finite(), "one of its colours is not finite");

        let name = material
            .child("texturefilename")
            .and_then(|block| block.text.as_deref())
            .filter(|name| !name.is_empty());
        let texture = name.and_then(|name| skin::find(self.source, name));
        if let (Some(name), None) = (name, &texture) {
            self.builder.notes.push(skin::missing(name));
        }

        // Exporters leave the colour black where a texture stands in for it.
        let is_left_black = colour == Vec3::ZERO && name.is_some();
        let mut look = Look { colour: (!is_left_black).then_some(colour), texture, cut_out: None };
        self.alphas.cut_if_outline(&mut look, &mut self.builder.notes);
        Ok(look)
    }
}

/// A colour for each vertex, or none at all.
fn vertex_colours(mesh: &Block, vertices: usize) -> Result<Vec<Vec3>> {
    let Some(block) = mesh.child("meshvertexcolors") else { return Ok(Vec::new()) };
    let mut colours = vec![Vec3::ONE; vertices];
    for &[index, red, green, blue, _] in block.numbers().list()? {
        if let Some(colour) = colours.get_mut(index as usize) {
            *colour = DVec3::new(red, green, blue).as_vec3();
        }
    }
    Ok(colours)
}

/// An item by an index that was read as any other number.
fn item<T: Copy>(list: &[T], index: f64) -> Option<T> {
    list.get(index as usize)
        .copied()
        .filter(|_| index >= 0.0 && index.fract() == 0.0)
}
