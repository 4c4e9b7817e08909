//! STL, binary or text: bare triangles, which are shaded flat.

use super::builder::{Builder, Corner, FLAT, Look};
use super::part::Mesh;
use crate::format::{damage::damaged, limits, source::Source, text};
use anyhow::{Result, ensure};
use glam::Vec3;
use std::io::Cursor;

/// A binary file has a title, a count, and then its triangles.
const TITLE_BYTES: usize = 80;
const TRIANGLE_BYTES: u64 = 50;

pub fn read(source: &Source, mut builder: Builder) -> Result<Mesh> {
    if let Some(count) = binary_count(&source.head(TITLE_BYTES as u64 + 4)?, source.length()?) {
        limits::check_triangles(count)?;
    }

    let mut stream = Cursor::new(made_regular(&source.contents()?)?);
    let part = builder.add_part(Look::default());
    for triangle in stl_io::create_stl_reader(&mut stream).map_err(damaged)? {
        // The file's normals are often zero or wrong, and the corners tell them anyway.
        let positions = triangle
            .map_err(damaged)?
            .vertices
            .map(|vertex| Vec3::from(vertex.0).as_dvec3());
        builder.face(part, &positions.map(|position| Corner { position, ..Corner::default() }), FLAT)?;
    }
    builder.finish()
}

/// How many triangles a file of this length has, if it is binary.
fn binary_count(head: &[u8], length: u64) -> Option<u64> {
    let count: u64 = u32::from_le_bytes(*head.get(TITLE_BYTES..)?.first_chunk()?).into();

    // A binary file's title may begin with "solid" too. In a text, the count would be huge.
    (count > 0 && TITLE_BYTES as u64 + 4 + TRIANGLE_BYTES * count <= length).then_some(count)
}

/// The file in the one form of each kind that `stl_io` reads.
fn made_regular(bytes: &[u8]) -> Result<Vec<u8>> {
    if binary_count(bytes, bytes.len() as u64).is_some() {
        return Ok([&[0; TITLE_BYTES], &bytes[TITLE_BYTES..]].concat());
    }
    let text = text::decode_leniently(bytes).unwrap_or_default().to_lowercase();
    ensure!(
        text.trim_start().starts_with("solid") && text.contains("endsolid"),
        "the file is truncated, or is not STL"
    );

    // Several solids become one.
    let is_facet = |line: &&str| !line.is_empty() && !line.starts_with("solid") && !line.starts_with("endsolid");
    let facets: Vec<&str> = text.lines().map(str::trim).filter(is_facet).collect();
    Ok(format!("solid all\n{}\nendsolid all\n", facets.join("\n")).into())
}
