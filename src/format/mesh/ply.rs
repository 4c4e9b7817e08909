//! PLY, binary or text, as scanners and mesh editors write it.

use super::builder::{Builder, Corner, Look, SMOOTH};
use super::{part::Mesh, skin};
use crate::format::{damage::damaged, limits, source::Source};
use anyhow::{Context, Result, ensure};
use glam::{DVec3, Vec2, Vec3};
use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{Header, Property, PropertyAccess, PropertyAccessResult};

/// The bytes in which a header is looked for before the rest is read.
const LONGEST_HEADER: u64 = 1 << 16;

#[derive(Default)]
struct Element {
    vertex: Corner,
    indices: Vec<u32>,
    /// A face's own u and v for each of its corners.
    uvs: Vec<f32>,
}

impl PropertyAccess for Element {
    fn new() -> Self {
        Self::default()
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        let Corner { position, normal, uv, colour } = &mut self.vertex;
        let number = property.to_f32_lossy().unwrap_or_default();
        let (precise, white): (f64, f32) = match property {
            Property::Double(value) => (value, 1.0),
            Property::Float(value) => (value.into(), 1.0),
            Property::Int(value) => (value.into(), 255.0),
            Property::UShort(value) => (value.into(), 65535.0),
            _ => (number.into(), 255.0),
        };

        match (name.trim_start_matches("diffuse_"), property) {
            ("x", _) => position.x = precise,
            ("y", _) => position.y = precise,
            ("z", _) => position.z = precise,
            ("nx", _) => normal.x = number,
            ("ny", _) => normal.y = number,
            ("nz", _) => normal.z = number,
            ("s" | "u" | "texture_u", _) => uv.x = number,
            ("t" | "v" | "texture_v", _) => uv.y = number,
            ("red" | "r", _) => colour.get_or_insert(Vec3::ONE).x = number / white,
            ("green" | "g", _) => colour.get_or_insert(Vec3::ONE).y = number / white,
            ("blue" | "b", _) => colour.get_or_insert(Vec3::ONE).z = number / white,
            // A negative index becomes one that no vertex has.
            ("vertex_indices" | "vertex_index", list) => self.indices = list.to_u32_list().unwrap_or(vec![u32::MAX]),
            ("texcoord", Property::ListFloat(uvs)) => self.uvs = uvs,
            _ => return PropertyAccessResult::Ignored,
        }
        PropertyAccessResult::Set
    }
}

pub fn read(source: &Source, mut builder: Builder) -> Result<Mesh> {
    let parser: Parser<Element> = Parser::new();
    if let Ok(header) = parser.read_header(&mut Reader::new(&source.head(LONGEST_HEADER)?[..])) {
        check_counts(&header)?;
    }

    let bytes = source.contents()?;
    let mut reader = Reader::new(&bytes[..]);
    let header = parser.read_header(&mut reader).map_err(damaged)?;

    let (mut vertices, mut faces): (Vec<Element>, Vec<Element>) = Default::default();
    for (name, definition) in &header.elements {
        // No property takes less than a byte.
        let fewest_bytes = definition.count.saturating_mul(definition.properties.len().max(1));
        ensure!(fewest_bytes <= bytes.len(), "the file is truncated");
        let elements = parser
            .read_payload_for_element(&mut reader, definition, &header)
            .map_err(damaged)?;
        match name.as_str() {
            "vertex" => vertices = elements,
            "face" => faces = elements,
            _ => {}
        }
    }
    ensure!(
        vertices.iter().any(|element| element.vertex.position != DVec3::ZERO),
        "its vertices have no x, y and z"
    );

    let look = look(source, &header, &mut builder.notes);
    let part = builder.add_part(look);
    for face in &faces {
        let corner = |(place, &index): (usize, &u32)| -> Result<Corner> {
            let missing = || format!("there is no vertex {index}: {} are defined", vertices.len());
            let vertex = vertices.get(index as usize).with_context(missing)?.vertex;
            let uv = face
                .uvs
                .get(2 * place..2 * place + 2)
                .map_or(vertex.uv, Vec2::from_slice);
            Ok(Corner { uv, colour: vertex.colour.or(face.vertex.colour), ..vertex })
        };
        let corners: Vec<Corner> = face.indices.iter().enumerate().map(corner).collect::<Result<_>>()?;
        builder.face(part, &corners, SMOOTH)?;
    }
    builder.finish()
}

fn check_counts(header: &Header) -> Result<()> {
    let count = |name: &str| header.elements.get(name).map_or(0, |element| element.count as u64);
    ensure!(
        count("face") > 0,
        "it is a cloud of points, with no faces; MeshLab or CloudCompare makes a surface of them"
    );
    limits::check_triangles(count("face").max(count("vertex") / 3))
}

/// MeshLab names the texture in a comment.
fn look(source: &Source, header: &Header, notes: &mut Vec<String>) -> Look {
    let mut names = header
        .comments
        .iter()
        .filter_map(|comment| comment.strip_prefix("TextureFile"))
        .map(str::trim);
    let Some(name) = names.next() else { return Look::default() };
    notes.extend(
        names
            .next()
            .map(|_| format!("it has several textures, and only {name} is used")),
    );

    let mut look = Look { texture: skin::find(source, name), ..Look::default() };
    notes.extend(look.texture.is_none().then(|| skin::missing(name)));
    skin::Alphas::default().cut_if_outline(&mut look, notes);
    look
}
