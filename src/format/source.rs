//! Where data comes from: the disk, or the assets inside the binary.

use std::borrow::Cow;
use std::fmt;
use std::fs::{self, File};
use std::hash::{Hash, Hasher};
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use include_dir::Dir;

use super::limits;

/// A file or a folder.
#[derive(Clone)]
pub enum Source {
    /// On the disk.
    File(PathBuf),
    /// Inside the binary.
    Embedded {
        /// The path below `root`, with forward slashes.
        name: String,
        /// The embedded tree.
        root: &'static Dir<'static>,
    },
}

/// What decoders read from.
pub(super) trait Stream: BufRead + Seek {}
impl<T: BufRead + Seek> Stream for T {}

impl Source {
    /// The whole file.
    pub fn bytes(&self) -> Result<Cow<'static, [u8]>> {
        self.contents().with_context(|| self.to_string())
    }

    /// What a path written in this file refers to.
    pub fn sibling(&self, path: &str) -> Source {
        self.parent().child(path)
    }

    /// What a path below this folder refers to.
    pub fn child(&self, path: &str) -> Source {
        match self {
            Self::File(folder) => Self::File(folder.join(path)),
            Self::Embedded { name, root } => {
                // No file system is there to resolve dots for us.
                let mut parts: Vec<&str> = Vec::new();
                for part in name.split('/').chain(path.split('/')) {
                    match part {
                        "" | "." => {}
                        ".." if parts.last().is_some_and(|&last| last != "..") => drop(parts.pop()),
                        _ => parts.push(part),
                    }
                }
                Self::Embedded { name: parts.join("/"), root }
            }
        }
    }

    /// The path on the disk, or below the embedded root.
    pub fn path(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Embedded { name, .. } => Path::new(name),
        }
    }

    /// Whether this names a file that exists.
    pub fn is_file(&self) -> bool {
        match self {
            Self::File(path) => path.is_file(),
            Self::Embedded { name, root } => root.get_file(name).is_some(),
        }
    }

    /// Whether this names a folder that exists.
    pub fn is_folder(&self) -> bool {
        match self {
            Self::File(path) => path.is_dir(),
            Self::Embedded { name, root } => name.is_empty() || root.get_dir(name).is_some(),
        }
    }

    /// The file that a path written on another system means: in any case, with either kind of slash.
    pub(super) fn find_sibling(&self, path: &str) -> Option<Source> {
        let path = path.replace('\\', "/");
        let exact = self.sibling(&path);
        if exact.is_file() {
            return Some(exact);
        }
        let step = |folder: Source, part: &str| -> Option<Source> {
            let exact = folder.child(part);
            if exact.is_file() || exact.is_folder() {
                return Some(exact);
            }
            folder
                .children()
                .ok()?
                .into_iter()
                .find(|entry| entry.name().to_lowercase() == part.to_lowercase())
        };
        path.split('/')
            .filter(|part| !part.is_empty())
            .try_fold(self.parent(), step)
            .filter(Source::is_file)
    }

    /// The last part of the path.
    pub(super) fn name(&self) -> Cow<'_, str> {
        self.path().file_name().unwrap_or_default().to_string_lossy()
    }

    /// The last part of the path, without its extension.
    pub(super) fn stem(&self) -> Cow<'_, str> {
        self.path().file_stem().unwrap_or_default().to_string_lossy()
    }

    /// What a folder holds, in order of name.
    pub(super) fn children(&self) -> Result<Vec<Source>> {
        let mut children: Vec<Source> = match self {
            Self::File(path) => fs::read_dir(if path.as_os_str().is_empty() { Path::new(".") } else { path })?
                .map(|entry| Ok(Self::File(path.join(entry?.file_name()))))
                .collect::<Result<_>>()?,
            Self::Embedded { name, root } => {
                let folder = if name.is_empty() { root } else { root.get_dir(name).context(NOT_BUILT_IN)? };
                let names = folder
                    .entries()
                    .iter()
                    .filter_map(|entry| entry.path().file_name()?.to_str());
                names.map(|name| self.child(name)).collect()
            }
        };
        children.sort_by(|a, b| a.path().cmp(b.path()));
        Ok(children)
    }

    /// The file's length in bytes.
    pub(super) fn length(&self) -> Result<u64> {
        match self {
            Self::File(path) => {
                let metadata = fs::metadata(path)?;
                ensure!(!metadata.is_dir(), "this is a folder, not a file");
                ensure!(metadata.is_file(), "this is not an ordinary file");
                Ok(metadata.len())
            }
            Self::Embedded { .. } => Ok(self.contents()?.len() as u64),
        }
    }

    /// The file as a stream, so that a header can be judged before the rest is read.
    pub(super) fn open(&self) -> Result<Box<dyn Stream>> {
        ensure!(self.length()? > 0, "the file is empty");
        Ok(match self {
            Self::File(path) => Box::new(BufReader::new(File::open(path)?)),
            Self::Embedded { .. } => Box::new(Cursor::new(self.contents()?)),
        })
    }

    /// Up to `count` bytes from the file's start.
    pub(super) fn head(&self, count: u64) -> Result<Vec<u8>> {
        let mut head: Vec<u8> = Vec::new();
        self.open()?.take(count).read_to_end(&mut head)?;
        Ok(head)
    }

    /// Like [`Self::bytes`], for readers that name the file themselves.
    pub(super) fn contents(&self) -> Result<Cow<'static, [u8]>> {
        match self {
            Self::File(path) => {
                let limit = limits::MAX_FILE_BYTES;
                ensure!(self.length()? <= limit, "the file is too large: the limit is {} GiB", limit >> 30);
                Ok(Cow::Owned(fs::read(path)?))
            }
            Self::Embedded { name, root } => Ok(Cow::Borrowed(root.get_file(name).context(NOT_BUILT_IN)?.contents())),
        }
    }

    fn parent(&self) -> Source {
        match self {
            Self::File(path) => Self::File(path.parent().unwrap_or(path).to_owned()),
            Self::Embedded { .. } => self.child(".."),
        }
    }

    fn identity(&self) -> (bool, &Path) {
        (matches!(self, Self::File(_)), self.path())
    }
}

const NOT_BUILT_IN: &str = "nothing of that name is built in";

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Source {}

impl Hash for Source {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(formatter),
            Self::Embedded { name, .. } => write!(formatter, "builtin:{name}"),
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Source({self})")
    }
}
