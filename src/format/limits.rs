//! The largest sizes we read. Readers check a header against them before they allocate.

use anyhow::{Result, ensure};

/// A 32-bit program may have only 2 GiB of addresses, for the file, what is made of it, and the driver's copy of that.
const IS_32_BIT: bool = usize::BITS == 32;

/// The side of the largest square. Terrain tools favour a power of two plus one; SRTM's 5-degree tiles are 6001 wide.
pub const SQUARE_SIDE: u64 = if IS_32_BIT { 6001 } else { 16_385 };
pub const MAX_SIDE: u64 = 65_536;
pub const MAX_SAMPLES: u64 = SQUARE_SIDE * SQUARE_SIDE;
/// The most bytes that a decoder may produce: every sample as four 16-bit channels.
pub const MAX_DECODED_BYTES: u64 = MAX_SAMPLES * 8;
pub const MAX_FILE_BYTES: u64 = if IS_32_BIT { 256 << 20 } else { 4 << 30 };

pub const MAX_MEMBER_BYTES: u64 = if IS_32_BIT { 256 << 20 } else { 2 << 30 };
/// The most that all the files in an archive may unpack to.
pub const MAX_ARCHIVE_BYTES: u64 = 16 << 30;
/// The most entries in an archive, or in a folder that is searched for tiles.
pub const MAX_FILES: usize = 50_000;
pub const MAX_DEPTH: usize = 8;
pub const MAX_TILES: usize = 4096;
pub const MAX_TRIANGLES: u64 = if IS_32_BIT { 2_000_000 } else { 20_000_000 };
/// The most samples along a side of the land that is drawn, which has several maps and a mesh.
pub const MAX_LAND_SIDE: u64 = if IS_32_BIT { 2049 } else { MAX_SIDE };
/// The most pixels in a frame. A software renderer keeps 8 bytes for each of a pixel's samples.
pub const MAX_FRAME_PIXELS: u64 = if IS_32_BIT { 4096 * 2304 } else { MAX_SIDE * MAX_SIDE };

pub fn check_triangles(count: u64) -> Result<()> {
    ensure!(count <= MAX_TRIANGLES, "it is too large: the limit is {MAX_TRIANGLES} triangles");
    Ok(())
}

pub fn check(width: u64, height: u64) -> Result<()> {
    ensure!(width > 0 && height > 0, "its size is {width}x{height}, so it holds nothing");
    ensure!(
        width.max(height) <= MAX_SIDE && width * height <= MAX_SAMPLES,
        "{width}x{height} is too large: the limit is {SQUARE_SIDE}x{SQUARE_SIDE} samples in all, and {MAX_SIDE} on a side"
    );
    Ok(())
}

/// Refuses a picture whose pixels would take too much memory.
pub fn check_bytes(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_DECODED_BYTES,
        "it is too large: its pixels take {} MiB and the limit is {} MiB",
        bytes >> 20,
        MAX_DECODED_BYTES >> 20
    );
    Ok(())
}
