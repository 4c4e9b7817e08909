//! TIFF. The `tiff` crate reads the tags, and the samples are unpacked here: its own decoder refuses
//! masks, and takes some sound LZW tiles for truncated ones.

mod chunk;
mod file;

pub use file::TiffFile;
