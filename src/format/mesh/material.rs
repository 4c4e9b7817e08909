//! What we take from an MTL file: the diffuse colour and texture, and what is cut out.

use super::{builder::Look, skin};
use crate::format::{source::Source, text};
use anyhow::Result;
use glam::{Vec2, Vec3};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Default)]
pub struct Material {
    colour: Option<Vec3>,
    /// `map_Kd`.
    texture: Option<Map>,
    /// `map_d`.
    mask: Option<Map>,
}

#[derive(Clone)]
struct Map {
    library: Source,
    /// Options such as `-s 2 2 1`, and then the picture's name.
    statement: String,
}

impl Material {
    pub fn look(&self, alphas: &mut skin::Alphas, notes: &mut Vec<String>) -> Look {
        let texture = self.texture.as_ref().and_then(|map| map.find(notes));
        let mut look = Look { colour: self.colour, texture, cut_out: None };

        match self.mask.as_ref().and_then(|map| map.find(notes)) {
            Some(mask) => {
                let failure = skin::cut_by_mask(&mut look, &mask).err();
                notes.extend(failure.map(|error| format!("nothing is cut out: {error:#}")));
            }
            None => alphas.cut_if_outline(&mut look, notes),
        }
        look
    }

    /// The scale and the offset of its texture coordinates.
    pub fn tiling(&self) -> (Vec2, Vec2) {
        let Some(map) = self.texture.as_ref().or(self.mask.as_ref()) else {
            return (Vec2::ONE, Vec2::ZERO);
        };
        (map.option("-s", Vec2::ONE), map.option("-o", Vec2::ZERO))
    }
}

impl Map {
    /// The name may hold spaces, so each tail of the statement is tried.
    fn find(&self, notes: &mut Vec<String>) -> Option<Source> {
        let statement = &self.statement;
        let tails = statement
            .match_indices([' ', '\t'])
            .map(|(space, _)| statement[space..].trim_start());
        let mut names = [statement.as_str()]
            .into_iter()
            .chain(tails.filter(|_| statement.starts_with('-')));

        let found = names.find_map(|name| skin::find(&self.library, name));
        notes.extend(found.is_none().then(|| skin::missing(statement)));
        found
    }

    /// The first two numbers of an option. The second may be left out.
    fn option(&self, name: &str, mut value: Vec2) -> Vec2 {
        let words = self
            .statement
            .split_whitespace()
            .skip_while(|word| *word != name)
            .skip(1);
        let numbers = words.map_while(|word| word.parse().ok().filter(|number: &f32| number.is_finite()));
        value
            .as_mut()
            .iter_mut()
            .zip(numbers)
            .for_each(|(slot, number)| *slot = number);
        value
    }
}

/// The materials of every file that a model's `mtllib` statements name.
pub fn read_all(model: &Source, statements: &[String], notes: &mut Vec<String>) -> HashMap<String, Material> {
    let mut materials: HashMap<String, Material> = HashMap::new();

    // Some exporters name the same file before every object.
    let mut named: HashSet<&String> = HashSet::new();
    for statement in statements.iter().filter(|&statement| named.insert(statement)) {
        // Spaces may be part of one name, or lie between several.
        let files: Vec<Source> = match skin::find(model, statement) {
            Some(file) => vec![file],
            None => statement
                .split_whitespace()
                .filter_map(|name| skin::find(model, name))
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
        let map = || Some(Map { library: file.clone(), statement: rest.trim().to_owned() });
        match keyword.to_lowercase().as_str() {
            "map_kd" => material.texture = map(),
            "map_d" | "map_opacity" => material.mask = map(),
            "kd" => material.colour = colour(rest),
            _ => {}
        }
    }
    Ok(())
}

fn colour(words: &str) -> Option<Vec3> {
    let values: Vec<f32> = words.split_whitespace().map_while(|word| word.parse().ok()).collect();
    let colour = match values[..] {
        [grey] => Vec3::splat(grey),
        [red, green, blue, ..] => Vec3::new(red, green, blue),
        _ => return None,
    };
    colour.is_finite().then_some(colour)
}
