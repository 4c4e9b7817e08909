//! ZIP and gzip files, read in place. A path may run through one, as in `tiles.zip/north/a.tif`.
//! A gzip file holds one member, so `a.asc.gz` is read as `a.asc.gz/a.asc`.

use super::limits::{MAX_ARCHIVE_BYTES, MAX_FILES, MAX_MEMBER_BYTES};
use super::{damage::damaged, host, name};
use anyhow::{Context, Result, ensure};
use flate2::bufread::MultiGzDecoder;
use parking_lot::Mutex;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::{Component, Path, PathBuf};
use std::{fs::File, sync::Arc, time::SystemTime};
use zip::{CompressionMethod, ZipArchive};

/// Whether a path is that of an archive on the disk.
pub fn is_archive(path: &Path) -> bool {
    name::has_extension(path, &["zip", "gz"]) && path.is_file()
}

/// A place inside an archive. It need not exist.
pub struct Inside {
    /// The archive on the disk.
    pub archive: PathBuf,
    /// The path below it, with forward slashes; empty for its top.
    name: String,
}

/// An archive's table of contents.
struct Listing {
    /// Each file's number and unpacked length, by its path.
    files: BTreeMap<String, (usize, u64)>,
    /// None for gzip.
    zip: Option<Mutex<ZipArchive<BufReader<File>>>>,
}

impl Inside {
    /// Where a path lies, if it is an archive or runs through one.
    pub fn of(path: &Path) -> Option<Self> {
        let archive = path.ancestors().find(|ancestor| is_archive(ancestor))?;
        let parts = path.strip_prefix(archive).ok()?.components().map(|part| match part {
            Component::ParentDir => "..".into(),
            other => other.as_os_str().to_string_lossy(),
        });
        Some(Self {
            archive: archive.to_owned(),
            name: tidied(&parts.collect::<Vec<_>>().join("/")),
        })
    }

    pub fn is_top(&self) -> bool {
        self.name.is_empty()
    }

    pub fn is_file(&self) -> bool {
        listing(&self.archive).is_ok_and(|listing| listing.files.contains_key(&self.name))
    }

    pub fn has_children(&self) -> bool {
        let prefix = format!("{}/", self.name);
        let is_first_below = |listing: Arc<Listing>| {
            let next = listing.files.range(prefix.clone()..).next();
            next.is_some_and(|(path, _)| path.starts_with(&prefix))
        };
        listing(&self.archive).is_ok_and(is_first_below)
    }

    /// The names of the files and folders directly in it.
    pub fn children(&self) -> Result<BTreeSet<String>> {
        let listing = listing(&self.archive)?;
        let prefix = if self.is_top() { String::new() } else { format!("{}/", self.name) };
        let below = listing
            .files
            .range(prefix.clone()..)
            .map_while(|(path, _)| path.strip_prefix(&prefix));
        Ok(below
            .filter_map(|rest| rest.split('/').next())
            .map(String::from)
            .collect())
    }

    pub fn length(&self) -> Result<u64> {
        Ok(self.find(&*listing(&self.archive)?)?.1)
    }

    pub fn unpack(&self, most: u64) -> Result<Vec<u8>> {
        let listing = listing(&self.archive)?;
        let (number, length) = self.find(&listing)?;
        host::record_input(&self.archive);

        let mut bytes: Vec<u8> = Vec::new();
        if let Some(zip) = &listing.zip {
            let mut zip = zip.lock();
            check_method(&zip, number)?;
            let member = zip.by_index(number).map_err(damaged)?;
            member
                .take(most.min(length + 1))
                .read_to_end(&mut bytes)
                .map_err(damaged)?;
            ensure!(bytes.len() as u64 <= length, "it unpacks to more than the {length} bytes that it declares");
        } else {
            // The length in a gzip file covers only the last of its streams, and wraps at 4 GiB.
            let member = MultiGzDecoder::new(BufReader::new(File::open(&self.archive)?));
            member
                .take(most.min(MAX_MEMBER_BYTES + 1))
                .read_to_end(&mut bytes)
                .map_err(damaged)?;
            check_member(bytes.len() as u64)?;
        }
        Ok(bytes)
    }

    fn find(&self, listing: &Listing) -> Result<(usize, u64)> {
        let &(number, length) = listing
            .files
            .get(&self.name)
            .context("the archive has no such file")?;
        check_member(length)?;
        Ok((number, length))
    }
}

fn check_member(length: u64) -> Result<()> {
    ensure!(
        length <= MAX_MEMBER_BYTES,
        "it is truncated or too large: it claims to unpack to {} MiB, and the limit is {} MiB",
        length >> 20,
        MAX_MEMBER_BYTES >> 20
    );
    Ok(())
}

fn check_method(zip: &ZipArchive<BufReader<File>>, number: usize) -> Result<()> {
    let entry = zip.by_index_data(number).map_err(damaged)?;
    ensure!(!entry.encrypted(), "it is protected by a password; unpack the archive first");
    ensure!(
        matches!(entry.compression(), CompressionMethod::Stored | CompressionMethod::Deflated),
        "only Deflate is read from a ZIP, and this is packed another way; unpack the archive first"
    );
    Ok(())
}

/// A path without dots and doubled or backward slashes.
fn tidied(path: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// An archive's contents. The last one is remembered, as a search asks about it many times over.
fn listing(path: &Path) -> Result<Arc<Listing>> {
    type Version = (PathBuf, u64, Option<SystemTime>);
    static LAST: Mutex<Option<(Version, Arc<Listing>)>> = Mutex::new(None);

    let about = path.metadata()?;
    ensure!(about.len() > 0, "the file is empty");
    let version: Version = (path.to_owned(), about.len(), about.modified().ok());

    let mut last = LAST.lock();
    if let Some((_, listing)) = last.as_ref().filter(|(known, _)| *known == version) {
        return Ok(listing.clone());
    }
    let listing = Arc::new(if name::has_extension(path, &["gz"]) {
        list_gzip(path)?
    } else {
        list_zip(path)?
    });
    *last = Some((version, listing.clone()));
    Ok(listing)
}

fn list_gzip(path: &Path) -> Result<Listing> {
    let mut file = File::open(path)?;
    let mut word = [0_u8; 4];
    file.read_exact(&mut word).map_err(damaged)?;
    ensure!(word.starts_with(&[0x1F, 0x8B]), "its contents are not those of a .gz file");

    file.seek(SeekFrom::End(-4))?;
    file.read_exact(&mut word)?;
    let member = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    ensure!(!name::has_extension(member.as_ref(), &["tar"]), "tar archives are not read; unpack it first");

    // An empty last stream, as bgzip writes, does not make an empty file.
    let length = u64::from(u32::from_le_bytes(word)).max(1);
    Ok(Listing { files: [(member, (0, length))].into(), zip: None })
}

fn list_zip(path: &Path) -> Result<Listing> {
    let zip = ZipArchive::new(BufReader::new(File::open(path)?)).map_err(damaged)?;
    ensure!(zip.len() <= MAX_FILES, "it holds {} entries, and the limit is {MAX_FILES}", zip.len());

    let mut files: BTreeMap<String, (usize, u64)> = BTreeMap::new();
    let mut total: u64 = 0;
    for number in 0..zip.len() {
        let entry = zip.by_index_data(number).map_err(damaged)?;
        total = total.saturating_add(entry.size());
        if entry.is_file() {
            files.insert(tidied(&entry.name().map_err(damaged)?), (number, entry.size()));
        }
    }
    files.remove("");
    ensure!(
        total <= MAX_ARCHIVE_BYTES,
        "it is too large: it unpacks to {} GiB, and the limit is {} GiB",
        total >> 30,
        MAX_ARCHIVE_BYTES >> 30
    );
    Ok(Listing { files, zip: Some(Mutex::new(zip)) })
}
