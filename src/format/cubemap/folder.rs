//! Skies kept as one picture for each face.

use super::cube::{self, CubeMap};
use super::geometry::{BACK, BOTTOM, FRONT, LEFT, NAMES, RIGHT, TOP};
use super::seams;
use crate::format::{contents, picture, source::Source, texture};
use anyhow::{Context, Result, bail};
use image::{DynamicImage, RgbaImage};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The words that name each face, in OpenGL's order.
const WORDS: [&[&str]; 6] = [
    &["right", "rt", "px", "posx", "pos_x", "positivex", "positive_x", "xpos", "x_pos", "xp", "+x", "east"],
    &[
        "left",
        "lf",
        "lt",
        "nx",
        "negx",
        "neg_x",
        "negativex",
        "negative_x",
        "xneg",
        "x_neg",
        "xn",
        "_x",
        "west",
    ],
    &["top", "up", "py", "posy", "pos_y", "positivey", "positive_y", "ypos", "y_pos", "yp", "+y"],
    &[
        "bottom",
        "down",
        "dn",
        "bot",
        "ny",
        "negy",
        "neg_y",
        "negativey",
        "negative_y",
        "yneg",
        "y_neg",
        "yn",
        "_y",
    ],
    &[
        "front",
        "ft",
        "fr",
        "pz",
        "posz",
        "pos_z",
        "positivez",
        "positive_z",
        "zpos",
        "z_pos",
        "zp",
        "+z",
        "north",
    ],
    &["back", "bk", "nz", "negz", "neg_z", "negativez", "negative_z", "zneg", "z_neg", "zn", "_z", "south"],
];
/// The faces in the order they are read: the one that may be missing is last.
const READING_ORDER: [usize; 6] = [RIGHT, LEFT, TOP, FRONT, BACK, BOTTOM];

/// The files of one sky.
type Set = [Option<Source>; 6];

pub fn read(folder: &Source) -> Result<CubeMap> {
    let (set, note) = choose(folder).with_context(|| folder.to_string())?;
    let files: Vec<&Source> = READING_ORDER.iter().filter_map(|&face| set[face].as_ref()).collect();
    let decoded: Vec<Result<DynamicImage>> = files
        .par_iter()
        .map(|file| picture::read(file).with_context(|| file.to_string()))
        .collect();
    let mut pictures: [RgbaImage; 6] = Default::default();
    for (face, picture) in READING_ORDER
        .into_iter()
        .zip(cube::for_display(decoded.into_iter().collect::<Result<_>>()?)?)
    {
        pictures[face] = picture;
    }
    let mut sky = seams::arrange(pictures);
    sky.notes.extend(note);
    Ok(sky)
}

/// How many of a sky's faces a folder has pictures for.
pub fn faces_in(folder: &Source) -> Result<usize> {
    let files = pictures_in(folder)?;
    let sets = sets_of(&files).into_values().chain(by_first_word(&files));
    Ok(sets.map(|set| set.iter().flatten().count()).max().unwrap_or(0))
}

fn pictures_in(folder: &Source) -> Result<Vec<Source>> {
    contents::nearest(folder, |file| texture::is_readable(file.path()))
}

/// The sets of files whose names differ only in the word for the face.
fn sets_of(files: &[Source]) -> BTreeMap<String, Set> {
    let mut sets: BTreeMap<String, Set> = BTreeMap::new();
    for file in files {
        for (face, pattern) in meanings(&file.stem()) {
            let key = file.parent().child(&pattern).to_string();
            sets.entry(key).or_default()[face].get_or_insert_with(|| file.clone());
        }
    }
    sets
}

/// The fullest set, and a note if there are more.
fn choose(folder: &Source) -> Result<(Set, Option<String>)> {
    let files = pictures_in(folder)?;
    let sets = sets_of(&files);
    let lacking = |set: &Set| -> Vec<&str> {
        (0..6)
            .filter(|&face| face != BOTTOM && set[face].is_none())
            .map(|face| NAMES[face])
            .collect()
    };
    let skies = sets.values().filter(|set| lacking(set).is_empty()).count();
    let last_resort = by_first_word(&files).filter(|_| skies == 0);
    match sets
        .into_values()
        .chain(last_resort)
        .min_by_key(|set| (lacking(set).len(), set[BOTTOM].is_none()))
    {
        Some(set) if lacking(&set).is_empty() => {
            let used = set[RIGHT].as_ref().filter(|_| skies > 1);
            let note = used.map(|file| format!("it holds {skies} skies: the one with {} was used", file.name()));
            Ok((set, note))
        }
        Some(set) if lacking(&set).len() < 4 => bail!("this sky has no picture for: {}", lacking(&set).join(", ")),
        _ => bail!(
            "no sky faces are in this folder, {}: expected names with right, left, top, …, or posx, px, _rt, …",
            contents::searched()
        ),
    }
}

/// Each face that a name could mean, with the rest of the name. `sunny_left` holds "ny" too, but only the true
/// meaning leaves a rest that the other five files share.
fn meanings(stem: &str) -> Vec<(usize, String)> {
    let name = stem.to_lowercase().replace(['-', ' '], "_");
    let mut found: Vec<(usize, String)> = Vec::new();
    for (face, words) in WORDS.iter().enumerate() {
        for (start, word) in words.iter().flat_map(|word| name.match_indices(word)) {
            let before = &name[..start];
            let after = &name[start + word.len()..];
            found.push((face, format!("{before}*{after}")));
        }
    }
    found
}

/// For names that differ in more than one place, as in `Dusk_0_Front+Z`. Nothing if two files claim one face.
fn by_first_word(files: &[Source]) -> Option<Set> {
    let mut set = Set::default();
    for file in files {
        let name = file.stem().to_lowercase();
        let mut words = name.split(|letter: char| !letter.is_alphabetic());
        if let Some(face) = words.find_map(|word| WORDS.iter().position(|known| known.contains(&word)))
            && set[face].replace(file.clone()).is_some()
        {
            return None;
        }
    }
    Some(set)
}
