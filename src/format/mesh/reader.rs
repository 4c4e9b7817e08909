//! Which reader a model goes to.

use super::{builder::Builder, directx, gltf, obj, part::Mesh, ply, stl, xml_shape};
use crate::format::{contents, host::Task, name, source::Source};
use anyhow::{Context, Result, bail};
use std::path::Path;

/// The extensions of models, those that can hold the most first.
const EXTENSIONS: &[&str] = &["glb", "gltf", "obj", "x", "ply", "stl"];

pub fn is_readable(path: &Path) -> bool {
    name::has_extension(path, EXTENSIONS)
}

/// Whether a file is a model. Of XML files only a few are, so those are looked into.
pub fn is_model(source: &Source) -> bool {
    is_readable(source.path()) || xml_shape::is_one(source)
}

/// Reads a model with its materials, or the one that a folder or an archive holds. A missing
/// material file or texture is only a note.
pub fn read(source: &Source) -> Result<Mesh> {
    read_first(source, usize::MAX)
}

/// Like [`read`], but leaves out all that follows the first so many meshes of the file.
pub fn read_first(source: &Source, meshes: usize) -> Result<Mesh> {
    let file = if source.is_folder() {
        model_in(source).with_context(|| source.to_string())?
    } else {
        source.clone()
    };

    let _task = Task::begin(&format!("reading {file}"));
    parse(&file, Builder::new(meshes)).with_context(|| file.to_string())
}

fn parse(source: &Source, builder: Builder) -> Result<Mesh> {
    match name::extension(source.path()).as_str() {
        "x" => directx::read(source, builder),
        "gltf" | "glb" => gltf::read(source, builder),
        "stl" => stl::read(source, builder),
        "ply" => ply::read(source, builder),
        "xml" => xml_shape::read(source, builder),
        _ => obj::read(source, builder),
    }
}

/// A download often has the one model in several formats.
fn model_in(folder: &Source) -> Result<Source> {
    let mut models = contents::nearest(folder, |file| is_readable(file.path()))?;
    models.sort_by_key(|file| {
        EXTENSIONS
            .iter()
            .position(|extension| name::has_extension(file.path(), &[extension]))
    });
    let best = models
        .first()
        .with_context(|| format!("it holds no model {}", contents::searched()))?;

    if let Some(other) = models.iter().find(|file| file.stem() != best.stem()) {
        let other = contents::name_below(other, folder);
        bail!("it holds several models, such as {other}; name one by its path, as in {best}");
    }
    Ok(best.clone())
}
