//! Writing files so that a failure leaves the old one whole and no half-written one behind, and so
//! that an output never destroys an input.

use super::host::{self, Temporary};
use anyhow::{Context, Result, anyhow, ensure};
use image::{ExtendedColorType, ImageEncoder, RgbaImage, codecs::png::PngEncoder};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{ffi::OsString, io::ErrorKind};
use tempfile::{Builder, TempPath};

/// A file in the making, under a temporary name. It is removed unless it is committed.
#[derive(Debug)]
pub struct Draft {
    /// The file, or a folder that holds only it.
    _temporary: Temporary,
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// An empty file with the extension of `path`, in the same folder: a rename is atomic only
    /// within one file system.
    pub fn beside(path: &Path) -> Result<Self> {
        // Renaming over a link would cut it, so go to where it points.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let start = || -> Result<Temporary> {
            check_target(&target)?;
            create_beside(&target, path)
        };
        let file = start().with_context(|| cannot_write(path))?;
        Ok(Self { path: file.path().into(), _temporary: file, target })
    }

    /// A name for another program to write to. It lies in a folder of its own, so that once we are interrupted, a
    /// program that outlives us cannot make the file again.
    pub fn for_program(path: &Path) -> Result<Self> {
        let Self { _temporary: file, path: folder, target } = Self::beside(path)?;
        drop(file);

        let temporary = Temporary::new(|| fs::create_dir(&folder).map(|()| folder.clone()));
        Ok(Self {
            _temporary: temporary.with_context(|| cannot_write(path))?,
            path: folder.join("draft"),
            target,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Gives it its name. If the file that it replaces was an input, that is kept beside it.
    pub fn commit(self) -> Result<()> {
        let replace = || -> Result<()> {
            File::options().write(true).open(self.path())?.sync_all()?;
            if let Ok(old) = fs::metadata(&self.target) {
                fs::set_permissions(self.path(), old.permissions())?;
                if host::is_input(&self.target) {
                    keep_copy(&self.target, "also an input")?;
                } else if old.permissions().readonly() {
                    keep_copy(&self.target, "read-only")?;
                }
            }
            Ok(fs::rename(self.path(), &self.target)?)
        };
        replace().with_context(|| cannot_write(&self.target))
    }
}

/// Writes a file, replacing any that is there.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let draft = Draft::beside(path)?;
    fs::write(draft.path(), bytes).with_context(|| cannot_write(path))?;
    draft.commit()
}

/// Writes under the first free name of `name.png`, `name-2.png`, …, and returns it.
pub fn write_new(path: &Path, bytes: &[u8]) -> Result<PathBuf> {
    let create = || -> Result<PathBuf> {
        let file = create_beside(path, path)?;
        fs::write(file.path(), bytes)?;
        rename_to_free_name(file, path)
    };
    create().with_context(|| cannot_write(path))
}

/// Refuses a path that [`write`] would fail on, so that no long job is done in vain.
pub fn check_writable(path: &Path) -> Result<()> {
    Draft::beside(path).map(drop)
}

/// A picture as an opaque RGB PNG.
pub fn png_bytes(picture: &RgbaImage) -> Result<Vec<u8>> {
    let colours: Vec<u8> = picture
        .pixels()
        .flat_map(|pixel| [pixel[0], pixel[1], pixel[2]])
        .collect();
    let (width, height) = picture.dimensions();

    let mut bytes: Vec<u8> = Vec::new();
    PngEncoder::new(&mut bytes).write_image(&colours, width, height, ExtendedColorType::Rgb8)?;
    Ok(bytes)
}

/// The start of every message about a file that could not be written.
pub(super) fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn check_target(path: &Path) -> Result<()> {
    let Ok(old) = fs::metadata(path) else { return Ok(()) };
    ensure!(!old.is_dir(), "it is a folder");
    ensure!(old.is_file(), "it is not an ordinary file");
    // An administrator may write any file, and then a copy is kept.
    ensure!(!old.permissions().readonly() || File::options().write(true).open(path).is_ok(), "it is read-only");
    Ok(())
}

/// Copies `land.png` to `land-old.png`, and says so and why.
fn keep_copy(old: &Path, reason: &str) -> Result<()> {
    let copy = || -> Result<PathBuf> {
        let file = create_beside(old, old)?;
        fs::copy(old, file.path())?;
        rename_to_free_name(file, &with_suffix(old, "-old"))
    };
    let copy = copy().with_context(|| format!("it is {reason}, and no copy could be kept"))?;

    let name = copy.file_name().unwrap_or_default().display();
    host::tell(&format!("{} was {reason}: the old file is kept beside it as {name}", old.display()));
    Ok(())
}

/// An empty hidden file in the folder of `target`, with the extension of `named`.
fn create_beside(target: &Path, named: &Path) -> Result<Temporary> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "there is no folder {}", folder.display());

    let mut ending = OsString::from(".");
    ending.push(named.extension().unwrap_or("part".as_ref()));
    let create = || {
        // Created like any other file: the default for temporary ones is private to their owner.
        let mut names = Builder::new();
        names.prefix(".glscape-").suffix(&ending).disable_cleanup(true);
        Ok(names
            .make_in(folder, |path| File::create_new(path))?
            .path()
            .to_owned())
    };
    Temporary::new(create).map_err(|error| anyhow!("{}", error.kind()))
}

fn rename_to_free_name(file: Temporary, path: &Path) -> Result<PathBuf> {
    File::open(file.path())?.sync_all().ok();
    let mut draft = TempPath::try_from_path(file.path())?;
    let mut candidate = path.to_owned();
    for number in 2_u64.. {
        match draft.persist_noclobber(&candidate) {
            Ok(()) => break,
            Err(failure) if failure.error.kind() == ErrorKind::AlreadyExists => draft = failure.path,
            Err(failure) => return Err(failure.error.into()),
        }
        candidate = with_suffix(path, &format!("-{number}"));
    }
    Ok(candidate)
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name)
        .with_added_extension(path.extension().unwrap_or_default())
}
