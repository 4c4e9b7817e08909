//! Where data comes from: the disk, an archive on it, the assets inside the binary, or memory.

use super::{archive::Inside, host, limits};
use anyhow::{Context, Result, ensure};
use include_dir::Dir;
use std::fs::{self, File};
use std::hash::{Hash, Hasher};
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::mem::{self, Discriminant};
use std::path::{Path, PathBuf};
use std::{borrow::Cow, fmt, sync::Arc, time::SystemTime};

const NOT_BUILT_IN: &str = "nothing of that name is built in";

#[derive(Clone)]
pub enum Source {
    /// On the disk. An archive counts as a folder, so the path may run through one.
    File(PathBuf),
    Embedded {
        /// The path below `root`, with forward slashes.
        name: String,
        root: &'static Dir<'static>,
    },
    /// Taken out of another file, as a model's texture may be.
    Memory {
        /// That file's path, and then a name that tells this from its other parts.
        name: PathBuf,
        modified: Option<SystemTime>,
        bytes: Arc<[u8]>,
    },
}

pub(super) trait Stream: BufRead + Seek {}
impl<T: BufRead + Seek> Stream for T {}

impl Source {
    pub fn bytes(&self) -> Result<Cow<'static, [u8]>> {
        self.contents().with_context(|| self.to_string())
    }

    /// What a path written in this file refers to.
    pub fn sibling(&self, path: &str) -> Source {
        self.parent().child(path)
    }

    pub fn child(&self, path: &str) -> Source {
        let Self::Embedded { name, root } = self else {
            return Self::File(self.path().join(path));
        };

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

    /// The path on the disk, or below the embedded root.
    pub fn path(&self) -> &Path {
        match self {
            Self::File(path) | Self::Memory { name: path, .. } => path,
            Self::Embedded { name, .. } => Path::new(name),
        }
    }

    /// Whether this names a file that exists, other than an archive.
    pub fn is_file(&self) -> bool {
        match self {
            Self::File(path) => self
                .inside()
                .map_or_else(|| path.is_file(), |inside| inside.is_file()),
            Self::Embedded { name, root } => root.get_file(name).is_some(),
            Self::Memory { .. } => true,
        }
    }

    /// Whether this names a folder or an archive that exists.
    pub fn is_folder(&self) -> bool {
        let has_children = |inside: Inside| inside.is_top() || inside.has_children();
        match self {
            Self::File(path) => self.inside().map_or_else(|| path.is_dir(), has_children),
            Self::Embedded { name, root } => name.is_empty() || root.get_dir(name).is_some(),
            Self::Memory { .. } => false,
        }
    }

    /// When it, or the archive that holds it, was last written.
    pub fn modified(&self) -> Option<SystemTime> {
        match self {
            Self::File(path) => {
                let file = self.inside().map_or(path.clone(), |inside| inside.archive);
                file.metadata().and_then(|about| about.modified()).ok()
            }
            Self::Embedded { .. } => None,
            Self::Memory { modified, .. } => *modified,
        }
    }

    /// Some bytes that were found in this file, as a file of their own.
    pub(super) fn part(&self, name: &str, bytes: Vec<u8>) -> Source {
        let name = PathBuf::from(format!("{self}#{name}"));
        Self::Memory { name, modified: self.modified(), bytes: bytes.into() }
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
            let part = part.to_lowercase();
            folder
                .children()
                .ok()?
                .into_iter()
                .find(|entry| entry.name().to_lowercase() == part)
        };
        let mut parts = path.split('/').filter(|part| !part.is_empty());
        parts.try_fold(self.parent(), step).filter(Source::is_file)
    }

    /// The file beside this one that has its stem and then `.ending`, in lower or upper case.
    pub(super) fn sidecar(&self, ending: &str) -> Option<Source> {
        let mut folders = vec![self.parent()];
        // That of a gzipped file lies beside the archive.
        if self
            .inside()
            .is_some_and(|inside| inside.archive.file_stem() == self.path().file_name())
        {
            folders.push(self.parent().parent());
        }

        let endings = [ending.to_owned(), ending.to_lowercase(), ending.to_uppercase()];
        let stem = Path::new(self.path().file_stem()?);
        let names = endings.map(|ending| stem.with_added_extension(ending));

        // A name on the disk need not be UTF-8.
        let within = |folder: &Source, name: &Path| match folder {
            Self::File(path) => Self::File(path.join(name)),
            _ => folder.child(&name.to_string_lossy()),
        };
        let mut candidates = folders
            .iter()
            .flat_map(|folder| names.iter().map(|name| within(folder, name)));
        candidates.find(Source::is_file)
    }

    pub(super) fn name(&self) -> Cow<'_, str> {
        self.path().file_name().unwrap_or_default().to_string_lossy()
    }

    pub(super) fn stem(&self) -> Cow<'_, str> {
        self.path().file_stem().unwrap_or_default().to_string_lossy()
    }

    /// What a folder holds, in order of name.
    pub fn children(&self) -> Result<Vec<Source>> {
        let mut children: Vec<Source> = Vec::new();
        if let Self::Embedded { name, root } = self {
            let folder = if name.is_empty() { root } else { root.get_dir(name).context(NOT_BUILT_IN)? };
            let names = folder
                .entries()
                .iter()
                .filter_map(|entry| entry.path().file_name()?.to_str());
            children.extend(names.map(|name| self.child(name)));
        } else if let Some(inside) = self.inside() {
            children.extend(inside.children()?.iter().map(|name| self.child(name)));
        } else {
            let path = self.path();
            for entry in fs::read_dir(if path.as_os_str().is_empty() { Path::new(".") } else { path })? {
                children.push(Self::File(path.join(entry?.file_name())));
            }
        }

        children.sort_by_cached_key(|child| child.path().to_owned());
        Ok(children)
    }

    pub(super) fn length(&self) -> Result<u64> {
        ensure!(!self.is_folder(), "this is a folder or an archive, not a single file");
        match (self, self.inside()) {
            (_, Some(inside)) => inside.length(),
            (Self::File(path), None) => {
                let about = fs::metadata(path)?;
                ensure!(about.is_file(), "this is not an ordinary file");
                Ok(about.len())
            }
            (Self::Memory { bytes, .. }, None) => Ok(bytes.len() as u64),
            (Self::Embedded { .. }, None) => Ok(self.contents()?.len() as u64),
        }
    }

    /// The file as a stream, so that a header can be judged before the rest is read.
    pub(super) fn open(&self) -> Result<Box<dyn Stream>> {
        ensure!(self.length()? > 0, "the file is empty");
        Ok(match self {
            Self::File(path) if self.inside().is_none() => {
                host::record_input(path);
                Box::new(BufReader::new(File::open(path)?))
            }
            Self::Memory { bytes, .. } => Box::new(Cursor::new(bytes.clone())),
            _ => Box::new(Cursor::new(self.contents()?)),
        })
    }

    /// Up to `count` bytes from the file's start.
    pub(super) fn head(&self, count: u64) -> Result<Vec<u8>> {
        if let Some(inside) = self.inside().filter(Inside::is_file) {
            ensure!(inside.length()? > 0, "the file is empty");
            return inside.unpack(count);
        }
        let mut head: Vec<u8> = Vec::new();
        self.open()?.take(count).read_to_end(&mut head)?;
        Ok(head)
    }

    /// Like [`Self::bytes`], for readers that name the file themselves.
    pub(super) fn contents(&self) -> Result<Cow<'static, [u8]>> {
        match self {
            Self::File(path) => {
                let limit = limits::MAX_FILE_BYTES;
                ensure!(self.length()? <= limit, "the file is too large: the limit is {} MiB", limit >> 20);
                if let Some(inside) = self.inside() {
                    return Ok(inside.unpack(limit)?.into());
                }
                host::record_input(path);
                Ok(fs::read(path)?.into())
            }
            Self::Embedded { name, root } => Ok(root.get_file(name).context(NOT_BUILT_IN)?.contents().into()),
            Self::Memory { bytes, .. } => Ok(bytes.to_vec().into()),
        }
    }

    pub(super) fn parent(&self) -> Source {
        match self {
            Self::Embedded { .. } => self.child(".."),
            _ => Self::File(self.path().parent().unwrap_or(self.path()).to_owned()),
        }
    }

    /// Its place in an archive, if it has one.
    pub(super) fn inside(&self) -> Option<Inside> {
        if let Self::File(path) = self { Inside::of(path) } else { None }
    }

    fn identity(&self) -> (Discriminant<Self>, &Path) {
        (mem::discriminant(self), self.path())
    }
}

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
            Self::Embedded { name, .. } => write!(formatter, "builtin:{name}"),
            _ => self.path().display().fmt(formatter),
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Source({self})")
    }
}
