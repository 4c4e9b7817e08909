//! Heightmaps, from pictures and from the formats of mapping agencies. Heights never pass through
//! eight bits.

mod ascii_grid;
mod commas;
mod encoding;
mod esri_binary;
mod gdal;
mod geotiff;
mod layout;
mod map;
mod mosaic;
mod pictures;
mod points;
mod raw;
mod raw_guess;
mod reader;
mod sidecars;
mod single;
mod table;
mod tile_names;
mod voids;
mod writer;

pub use encoding::Encoding;
pub(super) use encoding::likely_encoding;
pub use layout::RawLayout;
pub use map::{Heightmap, NoData, ReadOptions};
pub(super) use mosaic::is_tile;
pub use reader::{read, read_mask};
pub(super) use single::is_elevation_file;
pub use single::is_readable;
pub use writer::{check_writable, write};
