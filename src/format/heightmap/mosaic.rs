//! The tiles in a folder or an archive, joined into one map.

use super::map::{Heightmap, NoData, ReadOptions};
use super::{sidecars, single, tile_names};
use crate::format::{contents, host::Task, limits, name, source::Source};
use crate::land::Grid;
use anyhow::{Context, Result, ensure};
use glam::{DAffine2, DVec2, I64Vec2};

/// How agencies end the names of the rasters that come with a map but hold no heights.
const COMPANIONS: &[&str] = &["num", "msk", "stk", "edm", "flm", "hem", "wbm", "mask", "hillshade", "hs", "thumb"];

struct Tile {
    file: Source,
    name: String,
    header: Heightmap,
    /// The column and row of its first sample.
    corner: I64Vec2,
}

impl Tile {
    fn size(&self) -> I64Vec2 {
        self.header.size().as_i64vec2()
    }
}

/// Whether a file could be one tile of a map, rather than a preview or a texture.
pub fn is_tile(file: &Source) -> bool {
    let path = file.path();
    let stem = file.stem().to_lowercase();
    let is_companion = stem
        .rsplit_once('_')
        .is_some_and(|(_, ending)| COMPANIONS.contains(&ending));
    // An ArcInfo grid is a folder of files, of which any one stands for all.
    let is_spare = name::has_extension(path, &["vrt"]) || name::has_extension(path, &["adf"]) && stem != "hdr";
    let is_placed = || {
        tile_names::column_and_row(file).is_some()
            || tile_names::web_tile(file, 1).is_some()
            || sidecars::world_file(file).is_some()
    };

    let holds_heights = single::has_elevation_extension(path)
        || name::has_extension(path, &["tif", "tiff"])
        || single::is_text_grid(file)
        || single::is_readable(path) && is_placed();
    holds_heights && !is_companion && !is_spare
}

/// Reads the one map that a folder or an archive holds, or joins its tiles. Gaps are left as NaN.
pub fn read(folder: &Source, options: &ReadOptions) -> Result<Heightmap> {
    let files = files_in(folder, options)?;
    if let [only] = &files[..] {
        return single::read(only, options).with_context(|| contents::name_below(only, folder));
    }
    ensure!(
        files.len() <= limits::MAX_TILES,
        "it holds {} tiles, and the limit is {}",
        files.len(),
        limits::MAX_TILES
    );

    // Headers come first, so that too large a mosaic is refused before any samples are read.
    let mut tiles: Vec<Tile> = Vec::new();
    let mut samples: f64 = 0.0;
    for file in files {
        let name = contents::name_below(&file, folder);
        let header = single::header(&file, options).with_context(|| name.clone())?;
        samples += header.size().element_product();
        ensure!(
            samples <= 2.0 * limits::MAX_SAMPLES as f64,
            "its tiles are too large: the limit is {} samples in all",
            limits::MAX_SAMPLES
        );
        tiles.push(Tile { file, name, header, corner: I64Vec2::ZERO });
    }

    let mut notes: Vec<String> = Vec::new();
    if tiles.iter().all(|tile| tile.header.placement.is_some()) {
        place_by_coordinates(&mut tiles)?;
    } else {
        place_by_names(&mut tiles, options, &mut notes)?;
    }
    join(&tiles, options, notes)
}

fn files_in(folder: &Source, options: &ReadOptions) -> Result<Vec<Source>> {
    let mut files = contents::nearest(folder, is_tile)?;
    // A picture that comes with true elevation files is a preview of them.
    let is_picture = |file: &Source| name::has_extension(file.path(), &["png", "jpg", "jpeg"]);
    if !files.iter().all(is_picture) {
        files.retain(|file| !is_picture(file));
    }
    if files.is_empty() {
        files = contents::nearest(folder, |file| single::is_readable(file.path()))?;
    }
    if files.is_empty() && options.raw.is_some() {
        files = contents::nearest(folder, |_| true)?;
    }
    ensure!(
        !files.is_empty(),
        "it holds no heightmap {} (an archive inside another must be unpacked first)",
        contents::searched()
    );
    Ok(files)
}

fn place_by_coordinates(tiles: &mut [Tile]) -> Result<()> {
    let first_name = tiles[0].name.clone();
    let first = tiles[0].header.placement.clone().context("it has no place")?;
    let to_samples = first.transform.inverse();

    for tile in tiles {
        let placement = tile.header.placement.as_ref().context("it has no place")?;
        let systems = first.system.as_ref().zip(placement.system.as_ref());
        let advice = "join them with `gdalwarp`, or name one";
        let name = &tile.name;
        ensure!(
            systems.is_none_or(|(a, b)| a.agrees_with(b)),
            "{first_name} and {name} are in different coordinate systems; {advice}"
        );

        let relative = to_samples * placement.transform;
        let drift = relative.transform_vector2(tile.header.size()) - tile.header.size();
        ensure!(drift.abs().max_element() < 0.2, "{first_name} and {name} have cells of different sizes; {advice}");
        let corner = relative.translation.round();
        ensure!(
            (relative.translation - corner).abs().max_element() < 0.2,
            "{first_name} and {name} are not on one grid; {advice}"
        );
        tile.corner = corner.clamp(DVec2::splat(-1e9), DVec2::splat(1e9)).as_i64vec2();
    }
    Ok(())
}

fn place_by_names(tiles: &mut [Tile], options: &ReadOptions, notes: &mut Vec<String>) -> Result<()> {
    let (first_name, size) = (tiles[0].name.clone(), tiles[0].size());
    let count = tiles.len();
    for tile in tiles.iter_mut() {
        let name = &tile.name;
        tile.corner = tile_names::column_and_row(&tile.file).with_context(|| {
            format!(
                "it holds {count} maps, but {name} has neither coordinates nor a name with _x0_y0 \
                 (web tiles need --encoding); name one file by its path, which may run through an archive"
            )
        })?;
        ensure!(tile.size() == size, "{first_name} and {name} differ in size");
        tile.header.placement = None;
    }

    // Editors differ on which way y runs, and on whether neighbours repeat the samples between them.
    let pair = |step: I64Vec2| -> Result<Option<(Grid, Grid)>> {
        let neighbour = |tile: &Tile| tiles.iter().find(|other| other.corner == tile.corner + step);
        let Some((a, b)) = tiles.iter().find_map(|tile| Some((tile, neighbour(tile)?))) else {
            return Ok(None);
        };
        let grid = |tile: &Tile| {
            single::read(&tile.file, options)
                .map(|map| map.grid)
                .with_context(|| tile.name.clone())
        };
        Ok(Some((grid(a)?, grid(b)?)))
    };
    let (last_column, last_row) = (size.x as usize - 1, size.y as usize - 1);
    let across = pair(I64Vec2::X)?.map(|(a, b)| {
        (0..a.rows)
            .map(|row| (a.at(last_column, row) - b.at(0, row)).abs())
            .sum::<f32>()
    });
    let rows_apart = |a: &Grid, b: &Grid| {
        (0..a.columns)
            .map(|column| (a.at(column, last_row) - b.at(column, 0)).abs())
            .sum::<f32>()
    };
    let down = pair(I64Vec2::Y)?.map(|(a, b)| (rows_apart(&a, &b), rows_apart(&b, &a)));

    let y_runs_up = down.is_some_and(|(as_down, as_up)| as_up < 0.5 * as_down);
    let jumps = across
        .into_iter()
        .chain(down.map(|(as_down, as_up)| if y_runs_up { as_up } else { as_down }));
    // A flat edge proves nothing, but tiles that share one are 2^n + 1 or some other odd size.
    let shares_edges = jumps.sum::<f32>() == 0.0 && (size.x % 2 == 1 || !has_flat_edge(&tiles[0], options)?);

    let stride = (size - i64::from(shares_edges)) * I64Vec2::new(1, if y_runs_up { -1 } else { 1 });
    tiles.iter_mut().for_each(|tile| tile.corner *= stride);
    notes.extend(y_runs_up.then(|| "its tiles fit best with y counting northwards".to_owned()));
    notes.extend(shares_edges.then(|| "neighbouring tiles share the samples along their edge".to_owned()));
    Ok(())
}

fn has_flat_edge(tile: &Tile, options: &ReadOptions) -> Result<bool> {
    let grid = single::read(&tile.file, options)?.grid;
    Ok((0..grid.rows).all(|row| grid.at(grid.columns - 1, row) == grid.at(grid.columns - 1, 0)))
}

fn join(tiles: &[Tile], options: &ReadOptions, mut notes: Vec<String>) -> Result<Heightmap> {
    let low = tiles.iter().map(|tile| tile.corner).fold(I64Vec2::MAX, I64Vec2::min);
    let size = tiles
        .iter()
        .map(|tile| tile.corner + tile.size())
        .fold(I64Vec2::MIN, I64Vec2::max)
        - low;
    limits::check(size.x as u64, size.y as u64).with_context(|| format!("its {} tiles side by side", tiles.len()))?;
    for (index, tile) in tiles.iter().enumerate() {
        let twin = tiles[..index]
            .iter()
            .find(|other| other.corner == tile.corner && other.size() == tile.size());
        ensure!(
            twin.is_none(),
            "{} and {} cover the same ground; name one by its path, which may run through an archive",
            twin.unwrap_or(tile).name,
            tile.name
        );
    }

    let mut map = Heightmap::empty(size.x as usize, size.y as usize);
    map.grid.values = vec![f32::NAN; map.grid.columns * map.grid.rows];
    for (index, tile) in tiles.iter().enumerate() {
        let _task = Task::begin(&format!("reading tile {} of {}", index + 1, tiles.len()));
        let part = single::read(&tile.file, options).with_context(|| tile.name.clone())?;
        ensure!(part.size() == tile.header.size(), "{} changed while it was read", tile.name);
        if index == 0 {
            (map.full_scale, map.measure, map.no_data) = (part.full_scale, part.measure, part.no_data);
        }
        let alike = (part.full_scale, part.measure.scale, part.measure.offset)
            == (map.full_scale, map.measure.scale, map.measure.offset);
        let units = part.measure.unit.zip(map.measure.unit);
        ensure!(
            alike && units.is_none_or(|(a, b)| a.is(b)),
            "{} and {} store heights in different units",
            tiles[0].name,
            tile.name
        );

        paste(&part, tile.corner - low, options, &mut map.grid);
        notes.extend(
            part.notes
                .into_iter()
                .filter(|note| !notes.contains(note))
                .collect::<Vec<String>>(),
        );
    }

    map.placement = tiles[0].header.placement.clone();
    if let Some(placement) = &mut map.placement {
        placement.transform *= DAffine2::from_translation((low - tiles[0].corner).as_dvec2());
    }
    map.notes = [vec![format!("{} tiles were joined", tiles.len())], notes].concat();
    Ok(map)
}

/// Copies a tile's heights. Its voids leave what an overlapping tile has put there.
fn paste(part: &Heightmap, corner: I64Vec2, options: &ReadOptions, whole: &mut Grid) {
    let void = match options.no_data {
        Some(NoData::Value(value)) => Some(value),
        Some(NoData::Nothing) => None,
        None => part.no_data,
    };
    let rows = whole.values.chunks_mut(whole.columns).skip(corner.y as usize);
    for (row, stored) in rows.zip(part.grid.values.chunks(part.grid.columns)) {
        for (sample, &value) in row[corner.x as usize..].iter_mut().zip(stored) {
            if !value.is_nan() && Some(value) != void {
                *sample = value;
            }
        }
    }
}
