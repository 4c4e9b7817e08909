//! Unpacks the ZIPs that students and course platforms hand over, which may hold further ZIPs.

use anyhow::{Context, Result};
use std::{
    ffi::OsString,
    fs::{self, File},
    io::{self, BufReader, ErrorKind, Read},
    path::Path,
};
use zip::ZipArchive;

/// How much is taken out of one student's ZIP, and out of that of a whole class.
pub const STUDENT_BYTES: u64 = 128 << 20;
pub const CLASS_BYTES: u64 = 16 << 30;

/// A longer file is no answer. So much of it is taken that its reader will say so.
const TEXT_BYTES: u64 = (1 << 20) + 1;
const MOST_ENTRIES: usize = 200_000;

pub fn is_zip(path: &Path) -> bool {
    has_zip_ending(path) && path.is_file()
}

fn has_zip_ending(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("zip"))
}

/// The names in a folder, in order, without those that systems and tools leave there.
pub fn entries(folder: &Path) -> Result<Vec<OsString>> {
    let read = || -> io::Result<Vec<OsString>> { fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect() };
    let mut names = read().with_context(|| format!("cannot read {}", folder.display()))?;
    names.retain(|name| !name.as_encoded_bytes().starts_with(b".") && name != "__MACOSX");
    names.sort();
    Ok(names)
}

/// Takes at most `budget` bytes out of a ZIP. The inner error is what is wrong with the ZIP, and the outer one what is
/// wrong with this computer.
pub fn unpack(path: &Path, folder: &Path, mut budget: u64) -> Result<Result<(), String>> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;

    let mut zip = match ZipArchive::new(BufReader::new(file)) {
        Ok(zip) if zip.len() <= MOST_ENTRIES => zip,
        Ok(_) => return Ok(Err(format!("it has more than the limit of {MOST_ENTRIES} entries"))),
        Err(cause) => return Ok(Err(format!("it is damaged, or no ZIP: {cause}"))),
    };

    for number in 0..zip.len() {
        let member = match zip.by_index(number) {
            Ok(member) => member,
            Err(cause) => return Ok(Err(format!("it cannot be unpacked: {cause}"))),
        };

        // Old tools for Windows write backslashes. No name may lead out of the folder, and links are not made.
        let name = member.name().map(|name| name.replace('\\', "/")).unwrap_or_default();
        let parts = name.split('/').filter(|part| !["", ".", ".."].contains(part));
        let target = parts.fold(folder.to_owned(), |path, part| path.join(part.replace(':', "_")));
        if !member.is_file() || name.ends_with('/') {
            _ = fs::create_dir_all(if member.is_symlink() { target.parent().unwrap_or(folder) } else { &target });
            continue;
        }

        let mut bytes: Vec<u8> = Vec::new();
        let most = if has_zip_ending(&target) { STUDENT_BYTES + 1 } else { TEXT_BYTES };
        if let Err(cause) = member.take(most).read_to_end(&mut bytes) {
            return Ok(Err(format!("{name} is damaged: {cause}")));
        }
        let Some(rest) = budget.checked_sub(bytes.len() as u64) else {
            return Ok(Err("it unpacks to more than the limit; leave out what is not an answer".into()));
        };
        budget = rest;

        // A name that this system cannot have is not an answer's.
        let written = fs::create_dir_all(target.parent().unwrap_or(folder)).and_then(|()| fs::write(&target, bytes));
        let kinds = [ErrorKind::InvalidFilename, ErrorKind::InvalidInput, ErrorKind::NotADirectory];
        let is_name = |kind: ErrorKind| {
            kinds.contains(&kind) || [ErrorKind::IsADirectory, ErrorKind::AlreadyExists].contains(&kind)
        };
        if let Some(cause) = written.err().filter(|cause| !is_name(cause.kind())) {
            return Err(cause).with_context(|| format!("cannot write {}", target.display()));
        }
    }
    Ok(Ok(()))
}
