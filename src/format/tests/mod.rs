//! Every format, read from files that the tests build themselves.

mod damage;
mod directx;
mod downloads;
mod elevation;
mod files;
mod fixtures;
mod geotiff;
mod models;
mod more_models;
mod packed;
mod pictures;
mod places;
mod skies;
mod textures;
mod writing;

use super::Source;
use super::heightmap::{self, Heightmap, ReadOptions};
use anyhow::Result;
use proptest::test_runner::{Config, RngSeed};
use std::{fmt::Debug, fs, path::PathBuf};
use tempfile::TempDir;

struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn source(&self, name: &str) -> Source {
        Source::File(self.path(name))
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) -> Source {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self.source(name)
    }
}

fn heights(name: &str, bytes: impl AsRef<[u8]>) -> Result<Heightmap> {
    heightmap::read(&Scratch::new().put(name, bytes), &ReadOptions::default())
}

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T>, phrases: &[&str]) {
    let message = format!("{:#}", result.expect_err("it should have been refused"));
    assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message:?} lacks one of {phrases:?}");
}

#[track_caller]
fn assert_noted(notes: &[String], phrase: &str) {
    assert!(notes.iter().any(|note| note.contains(phrase)), "{notes:?} lacks {phrase:?}");
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Config::default()
    }
}
