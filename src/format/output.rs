//! Writing files so that a failure leaves the old one whole and no half-written one behind.

use std::fs::{self, Metadata};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder, RgbaImage};
use tempfile::{Builder, NamedTempFile};

/// Writes a file, replacing any that is there.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let replace = || -> Result<()> {
        // Renaming over a link would cut it, so go to where it points.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        check_target(&target)?;
        let draft = draft(&target, bytes)?;
        if let Ok(old) = fs::metadata(&target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.persist(&target).map_err(|failure| failure.error)?;
        Ok(())
    };
    replace().with_context(|| cannot_write(path))
}

/// Writes under the first free name of `name.png`, `name-2.png`, …, and returns it.
pub fn write_new(path: &Path, bytes: &[u8]) -> Result<PathBuf> {
    let create = || -> Result<PathBuf> {
        let mut draft = draft(path, bytes)?;
        let mut number: u64 = 1;
        loop {
            let candidate = numbered(path, number);
            match draft.persist_noclobber(&candidate) {
                Ok(_) => return Ok(candidate),
                Err(failure) if failure.error.kind() == ErrorKind::AlreadyExists => draft = failure.file,
                Err(failure) => return Err(failure.error.into()),
            }
            number += 1;
        }
    };
    create().with_context(|| cannot_write(path))
}

/// Refuses a path that [`write`] would fail on, so that no long job is done in vain.
pub fn check_writable(path: &Path) -> Result<()> {
    check_target(path)
        .and_then(|()| draft(path, &[]).map(drop))
        .with_context(|| cannot_write(path))
}

/// A picture as an opaque RGB PNG.
pub fn png_bytes(picture: &RgbaImage) -> Result<Vec<u8>> {
    let colours: Vec<u8> = picture
        .pixels()
        .flat_map(|pixel| [pixel[0], pixel[1], pixel[2]])
        .collect();
    let mut bytes: Vec<u8> = Vec::new();
    PngEncoder::new(&mut bytes).write_image(&colours, picture.width(), picture.height(), ExtendedColorType::Rgb8)?;
    Ok(bytes)
}

/// The start of every message about a file that could not be written.
pub(super) fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn check_target(path: &Path) -> Result<()> {
    let Ok::<Metadata, _>(old) = fs::metadata(path) else { return Ok(()) };
    ensure!(!old.is_dir(), "it is a folder");
    ensure!(old.is_file(), "it is not an ordinary file");
    ensure!(!old.permissions().readonly(), "it is read-only");
    Ok(())
}

/// The bytes in a temporary file beside `path`: a rename is atomic only within one file system.
fn draft(path: &Path, bytes: &[u8]) -> Result<NamedTempFile> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "there is no folder {}", folder.display());
    // Created like any other file: the default for temporary ones is private to their owner.
    let mut file = Builder::new()
        .prefix(".glscape-")
        .make_in(folder, |path| fs::File::create_new(path))
        .map_err(|error| anyhow!("{}", error.kind()))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file)
}

fn numbered(path: &Path, number: u64) -> PathBuf {
    if number == 1 {
        return path.to_owned();
    }
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    path.with_file_name(name)
        .with_added_extension(path.extension().unwrap_or_default())
}
