//! STL, binary or text: bare triangles, which are shaded flat.

use super::builder::{Builder, Corner, FLAT, Look};
use super::part::Mesh;
use crate::format::{damage::damaged, source::Source, text};
use anyhow::{Result, ensure};
use glam::Vec3;
use std::io::Cursor;

/// A binary file has a title, a count, and then its triangles.
const TITLE_BYTES: usize = 80;
const TRIANGLE_BYTES: u64 = 50;

pub fn read(source: &Source, mut builder: Builder) -> Result<Mesh> {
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

/// The file in the one form of each kind that `stl_io` reads.
fn made_regular(bytes: &[u8]) -> Result<Vec<u8>> {
    let count = bytes
        .get(TITLE_BYTES..)
        .and_then(<[u8]>::first_chunk)
        .map(|count| u32::from_le_bytes(*count));
    let needed = TITLE_BYTES as u64 + 4 + TRIANGLE_BYTES * u64::from(count.unwrap_or(0));

    // A binary file's title may begin with "solid" too. In a text, the count would be huge.
    if needed <= bytes.len() as u64 && count != Some(0) {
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
