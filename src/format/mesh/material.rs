//! The two things we take from an MTL file: diffuse colour and texture.
//! `tobj` is not used here because it gives up on the whole file, or panics, over one odd line.

use std::collections::HashMap;

use anyhow::Result;
use glam::Vec3;

use crate::format::{Source, text};

const LIGHT_GREY: Vec3 = Vec3::splat(0.8);

/// A material as its file gives it.
#[derive(Clone, Default)]
pub struct Material {
    colour: Option<Vec3>,
    /// The material file, and what follows `map_Kd` in it.
    texture: Option<(Source, String)>,
}

impl Material {
    /// The colour and texture to draw with.
    pub fn resolve(self, notes: &mut Vec<String>) -> (Vec3, Option<Source>) {
        let texture = self.texture.and_then(|(library, statement)| {
            let found = find_texture(&library, &statement);
            notes.extend(
                found
                    .is_none()
                    .then(|| format!("the texture {statement} was not found")),
            );
            found
        });
        (
            self.colour
                .unwrap_or(if texture.is_some() { Vec3::ONE } else { LIGHT_GREY }),
            texture,
        )
    }
}

/// The materials of every file that a model's `mtllib` statements name.
pub fn read_all(model: &Source, statements: &[String], notes: &mut Vec<String>) -> HashMap<String, Material> {
    let mut materials: HashMap<String, Material> = HashMap::new();
    for statement in statements {
        // Spaces may be part of one name, or lie between several.
        let files: Vec<Source> = match find(model, statement) {
            Some(file) => vec![file],
            None => statement
                .split_whitespace()
                .filter_map(|name| find(model, name))
                .collect(),
        };
        if files.is_empty() {
            notes.push(format!("the material file {statement} was not found, so the model is grey"));
        }
        for file in files {
            if let Err(error) = read(&file, &mut materials) {
                notes.push(format!("the material file {file} was not used: {error}"));
            }
        }
    }
    materials
}

fn read(file: &Source, materials: &mut HashMap<String, Material>) -> Result<()> {
    let mut name = String::new();
    for line in text::decode_leniently(&file.contents()?)?.lines() {
        let Some((keyword, rest)) = line.trim().split_once(char::is_whitespace) else { continue };
        if keyword == "newmtl" {
            name = rest.trim().to_owned();
        }
        let material = materials.entry(name.clone()).or_default();
        if keyword.eq_ignore_ascii_case("map_Kd") {
            material.texture = Some((file.clone(), rest.trim().to_owned()));
        } else if keyword.eq_ignore_ascii_case("Kd") {
            let values = rest.split_whitespace().map_while(|word| word.parse::<f32>().ok());
            material.colour = match values.collect::<Vec<f32>>()[..] {
                [grey] => Some(Vec3::splat(grey)),
                [red, green, blue, ..] => Some(Vec3::new(red, green, blue)),
                _ => None,
            }
            .filter(|colour| colour.is_finite());
        }
    }
    Ok(())
}

/// Options such as `-s 2 2 1` may come first and the name may hold spaces, so try each tail of the statement.
fn find_texture(library: &Source, statement: &str) -> Option<Source> {
    let tails = statement
        .match_indices([' ', '\t'])
        .map(|(space, _)| statement[space..].trim_start());
    find(library, statement).or_else(|| {
        tails
            .filter(|_| statement.starts_with('-'))
            .find_map(|tail| find(library, tail))
    })
}

/// A path from the author's own disk often means a file that now lies beside the model.
fn find(beside: &Source, path: &str) -> Option<Source> {
    let path = path.trim_matches('"');
    let name = path.rsplit(['/', '\\']).next()?;
    [path, name, &format!("textures/{name}")]
        .into_iter()
        .find_map(|path| beside.find_sibling(path))
}
