//! Makes the textures, skies and models in `assets/` from fixed seeds.
//!
//! `cargo run --release --example make-assets [NAME...]` makes those whose path contains a NAME, or all of them.

#[allow(dead_code, unused_imports)]
#[path = "../../src/land/mod.rs"]
mod land;

mod atlas;
mod bare_tree;
mod canvas;
#[cfg(test)]
mod checks;
mod cumulus;
mod dome;
mod foliage;
mod ground;
mod heightmaps;
mod mesh;
mod noise;
mod output;
mod props;
mod ranges;
mod rock;
mod shelter;
mod sky;
mod tufts;
mod weather;
mod wood;

use anyhow::{Result, bail};
use output::{jpeg, png, write};

/// A path below `assets/`, and the function that makes what belongs there.
type Recipe = (&'static str, fn(&str) -> Result<()>);

const RECIPES: &[Recipe] = &[
    ("textures/lawn.jpg", |path| jpeg(path, ground::lawn(), 78)),
    ("textures/scrub.jpg", |path| jpeg(path, ground::scrub(), 76)),
    ("textures/dirt.jpg", |path| jpeg(path, ground::dirt(), 80)),
    ("textures/lakebed.jpg", |path| jpeg(path, ground::lakebed(), 76)),
    ("textures/scree.jpg", |path| jpeg(path, ground::scree(), 76)),
    ("textures/litter.jpg", |path| jpeg(path, ground::litter(), 74)),
    ("textures/sand.jpg", |path| jpeg(path, ground::sand(), 84)),
    ("textures/snow.jpg", |path| jpeg(path, ground::snow(), 88)),
    ("textures/rock.jpg", |path| jpeg(path, rock::cliff(), 84)),
    ("textures/bark.jpg", |path| jpeg(path, wood::bark(), 86)),
    ("textures/planks.jpg", |path| jpeg(path, wood::planks(), 88)),
    ("textures/tufts.png", |path| png(path, tufts::atlas())),
    ("textures/foliage.png", |path| png(path, foliage::atlas())),
    ("textures/rock_relief.png", |path| png(path, rock::relief())),
    ("textures/clouds.png", |path| png(path, weather::clouds())),
    ("textures/ripples.png", |path| png(path, weather::ripples())),
    ("heightmaps/lake_hills.png", |path| png(path, heightmaps::heights(heightmaps::lake().0))),
    ("heightmaps/lake_mask.png", |path| png(path, heightmaps::mask(heightmaps::lake().1))),
    ("heightmaps/meadow.png", |path| png(path, heightmaps::heights(heightmaps::meadow().0))),
    ("heightmaps/meadow_path.png", |path| png(path, heightmaps::mask(heightmaps::meadow().1))),
    ("heightmaps/island.png", |path| png(path, heightmaps::heights(heightmaps::island()))),
    ("heightmaps/hilltop.png", |path| png(path, heightmaps::heights(heightmaps::hilltop()))),
    ("heightmaps/valley.png", |path| png(path, heightmaps::heights(heightmaps::valley()))),
    ("models/dome.obj", |path| write(path, dome::obj())),
    ("models/bare_tree.obj", |path| bare_tree::grow(&bare_tree::OAK).save(path)),
    ("models/bare_sapling.obj", |path| bare_tree::grow(&bare_tree::SAPLING).save(path)),
    ("models/rock.obj", |path| props::boulder().save(path)),
    ("models/snowman.obj", |path| props::snowman().save(path)),
    ("models/shelter.obj", |path| shelter::shelter().save(path)),
    ("skies/summer", sky::summer),
    ("skies/winter", sky::winter),
];

fn main() -> Result<()> {
    let names: Vec<String> = std::env::args().skip(1).collect();
    let paths: Vec<&str> = RECIPES.iter().map(|recipe| recipe.0).collect();
    if let Some(unknown) = names
        .iter()
        .find(|&name| !paths.iter().any(|path| path.contains(name)))
    {
        bail!("no asset's path contains `{unknown}`; the assets are:\n  {}", paths.join("\n  "));
    }
    RECIPES
        .iter()
        .filter(|(path, _)| names.is_empty() || names.iter().any(|name| path.contains(name)))
        .try_for_each(|(path, make)| make(path))
}
