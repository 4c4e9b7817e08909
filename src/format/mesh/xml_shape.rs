//! The shapes of Nature Scene's engine, such as its sky dome.
//!
//! They look like XML, but each `RawData` element holds raw bytes, some of which are `<`. No XML
//! parser takes that, so the tags are picked out here, and the bytes are counted off.

use super::builder::{Builder, Corner, Look, SMOOTH};
use super::part::Mesh;
use crate::format::{name, source::Source, text};
use anyhow::{Context, Result, ensure};
use glam::{Vec2, Vec3};

const TRUNCATED: &str = "the file is truncated";

/// Whether a file is one. The engine keeps its shaders and its panels in XML files too.
pub fn is_one(source: &Source) -> bool {
    let has = |head: &[u8], tag: &[u8]| head.windows(tag.len()).any(|window| window == tag);
    name::has_extension(source.path(), &["xml"])
        && source
            .head(8192)
            .is_ok_and(|head| has(&head, b"<Geometry") && has(&head, b"<RawData"))
}

/// The raw blocks that are used, as little-endian words.
#[derive(Default)]
struct Blocks<'a> {
    vertices: &'a [[u8; 4]],
    normals: &'a [[u8; 4]],
    uvs: &'a [[u8; 4]],
    indices: &'a [[u8; 4]],
}

pub fn read(source: &Source, mut builder: Builder) -> Result<Mesh> {
    let bytes = source.contents()?;
    let Blocks { vertices, normals, uvs, indices } = blocks(&bytes)?;
    ensure!(indices.len().is_multiple_of(3), "its indices are not whole triangles");

    let corner = |index: [u8; 4]| -> Result<Corner> {
        let index = u32::from_le_bytes(index) as usize;
        let missing = || format!("there is no vertex {index}: {} are defined", vertices.len() / 3);
        Ok(Corner {
            position: Vec3::from(floats(vertices, index).with_context(missing)?).as_dvec3(),
            normal: floats(normals, index).map_or(Vec3::ZERO, Vec3::from),
            uv: floats(uvs, index).map_or(Vec2::ZERO, Vec2::from),
            colour: None,
        })
    };
    let part = builder.add_part(Look::default());
    for &[a, b, c] in indices.as_chunks().0 {
        builder.face(part, &[corner(a)?, corner(b)?, corner(c)?], SMOOTH)?;
    }
    builder.finish()
}

fn floats<const N: usize>(words: &[[u8; 4]], index: usize) -> Option<[f32; N]> {
    Some(words.as_chunks::<N>().0.get(index)?.map(f32::from_le_bytes))
}

/// The parent of each block says what it is. Their lengths do not: vertices and normals have the same.
fn blocks(mut rest: &[u8]) -> Result<Blocks<'_>> {
    let mut blocks = Blocks::default();
    let mut parent = String::new();
    loop {
        let tag = next_tag(&mut rest).context(TRUNCATED)?;
        match element(&tag) {
            "/Geometry" => return Ok(blocks),
            "Geometry" => {
                let kind = attribute(&tag, "type").unwrap_or("TRIANGLES");
                ensure!(kind == "TRIANGLES", "its geometry is {}, and only TRIANGLES are read", text::quoted(kind));
            }
            "RawData" => {
                let length: Option<usize> = attribute(&tag, "length").and_then(|length| length.parse().ok());
                let data = rest
                    .split_off(..length.context("a RawData element has no length")?)
                    .context(TRUNCATED)?;
                ensure!(
                    rest.trim_ascii_start().starts_with(b"</RawData"),
                    "it is truncated, or a RawData element is not as long as it says"
                );

                let words = data.as_chunks().0;
                match element(&parent) {
                    "Vertices" => blocks.vertices = words,
                    "Normals" => blocks.normals = words,
                    "Indices" => blocks.indices = words,
                    "TexCoords" if attribute(&parent, "size") == Some("2") && blocks.uvs.is_empty() => {
                        blocks.uvs = words
                    }
                    _ => {}
                }
            }
            _ => parent = tag,
        }
    }
}

/// What stands between the next `<` and `>`.
fn next_tag(rest: &mut &[u8]) -> Option<String> {
    rest.split_off(..=rest.iter().position(|&byte| byte == b'<')?)?;
    let tag = rest.split_off(..=rest.iter().position(|&byte| byte == b'>')?)?;
    Some(String::from_utf8_lossy(&tag[..tag.len() - 1]).into_owned())
}

fn element(tag: &str) -> &str {
    tag.split_whitespace().next().unwrap_or_default()
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let pieces: Vec<&str> = tag.split('"').collect();
    let is_named = |before: &str| {
        before
            .split(|letter: char| !letter.is_alphanumeric())
            .rfind(|word| !word.is_empty())
            == Some(name)
    };
    pieces
        .chunks_exact(2)
        .find(|pair| is_named(pair[0]))
        .map(|pair| pair[1].trim())
}
