//! What a scene has loaded.
//!
//! Whatever a running scene holds is shared with the next one to be built, so setting a scene up again after one
//! change costs little, and a failure leaves the old one running.

use crate::format::{self, Source, heightmap};
use crate::gl::Gpu;
use crate::land::Grid;
use crate::setting::File;
use anyhow::{Context, Result};
use glam::UVec2;
use image::{RgbaImage, imageops};
use std::{any::Any, collections::HashMap, fmt::Debug, rc::Rc, time::SystemTime};

/// Everything that one scene has loaded or made, by a key that says how.
#[derive(Default)]
pub struct AssetCache {
    items: HashMap<String, Rc<dyn Any>>,
    /// What the user should know about how files were read.
    pub notices: Vec<String>,
}

/// Fills an [`AssetCache`], taking from the one before where it can.
pub struct Loader<'a> {
    pub gpu: &'a Gpu,
    pub cache: AssetCache,
    /// What the running scene holds.
    pub earlier: &'a AssetCache,
}

impl AssetCache {
    pub fn programs(&self) -> impl Iterator<Item = &crate::gl::program::Program> {
        self.items.values().filter_map(|item| item.downcast_ref())
    }
}

impl Loader<'_> {
    /// The thing that `key` describes, made only if neither cache has it.
    pub fn cached<T: 'static>(&mut self, key: impl Debug, make: impl FnOnce(&mut Self) -> Result<T>) -> Result<Rc<T>> {
        let key = format!("{} {key:?}", std::any::type_name::<T>());
        let known: Option<&Rc<dyn Any>> = self.cache.items.get(&key).or(self.earlier.items.get(&key));
        let item = match known.and_then(|item| item.clone().downcast().ok()) {
            Some(item) => item,
            None => Rc::new(make(self)?),
        };
        self.cache.items.insert(key, item.clone());
        Ok(item)
    }

    /// Passes on what a reader had to say about a file.
    pub fn note(&mut self, source: &Source, notes: &[String]) {
        self.cache
            .notices
            .extend(notes.iter().map(|note| format!("{source}: {note}")));
    }

    /// A decoded picture, reduced to the driver's limit.
    pub fn picture(&mut self, source: &Source) -> Result<Rc<format::texture::Texture>> {
        self.cached(stamp(source), |loader| {
            let mut read = format::texture::read(source)?;
            if let Some(reduced) = loader.reduced(source, &read.picture, loader.gpu.capabilities().texture_size) {
                (read.picture, read.blocks) = (reduced, None);
            }
            Ok(read)
        })
    }

    /// A smaller copy of a picture that is longer than `limit`, with a notice.
    pub fn reduced(&mut self, source: &Source, picture: &RgbaImage, limit: u32) -> Option<RgbaImage> {
        let size: UVec2 = picture.dimensions().into();
        (size.max_element() > limit).then(|| {
            let size = size.min(UVec2::splat(limit));
            self.note(source, &[format!("reduced to {}x{}, this driver's limit", size.x, size.y)]);
            imageops::thumbnail(picture, size.x, size.y)
        })
    }

    /// A grey picture as values in 0..1, top row first.
    pub fn mask(&mut self, source: &Source) -> Result<Rc<Grid>> {
        self.cached(stamp(source), |_| heightmap::read_mask(source, false))
    }
}

/// A file and when it was last written, so that a changed file is read again.
pub fn stamp(source: &Source) -> (String, Option<SystemTime>) {
    (source.to_string(), source.modified())
}

/// The file of a setting that cannot do without one.
pub fn required<'a>(file: &'a File, key: &str) -> Result<&'a Source> {
    file.as_ref().with_context(|| format!("{key} names no file"))
}
