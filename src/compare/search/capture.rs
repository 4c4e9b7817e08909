//! Making the proxy from a few real frames, so that it needs no knowledge of any technique.

use super::proxy::{Proxy, VOID};
use crate::{
    compare::{
        float_image::{FloatImage, Map},
        frames::Frames,
        pose::{Lens, Pose},
    },
    scene::file::camera::Camera,
};
use anyhow::Result;
use glam::{Mat3, UVec2, Vec2, Vec3, Vec3A, Vec3Swizzles, Vec4};
use std::f32::consts::TAU;

/// The cells along a side of the map.
const CELLS: u32 = 160;
/// The views from the side that colour it.
const SIDE_VIEWS: u32 = 10;

/// Points of the scene's surfaces, with their colours.
type PointCloud = Vec<(Vec3, Vec3A)>;

/// Builds the proxy, or finds that the scene has no ground.
pub fn capture(frames: &mut Frames, drifting: bool) -> Result<Option<Proxy>> {
    let problem = frames.problem;
    let (mut low, mut high) = (problem.land.origin, problem.land.origin + problem.land.size);
    if !problem.has_terrain {
        let reach = Vec3::new(1.0, 0.0, 1.0)
            * problem
                .extent()
                .max(problem.camera.eye.distance(problem.camera.target));
        let Some(bounds) = bounds(&from_above(frames, low - reach, high + reach)?) else {
            return Ok(None);
        };
        (low, high) = bounds;
    }

    let mut top = from_above(frames, low, high)?;
    top.retain(|(point, _)| point.xz().cmpge(low.xz()).all() && point.xz().cmplt(high.xz()).all());
    let Some((lowest, highest)) = bounds(&top) else { return Ok(None) };
    let mut proxy = Proxy {
        low: low.with_y(lowest.y),
        high: high.with_y(highest.y),
        heights: Map::from_fn(UVec2::splat(CELLS), |_, _| VOID),
        colours: Map::from_fn(UVec2::ONE, |_, _| Vec3A::ZERO),
        sky: sky(frames, drifting)?,
        sky_lens: Lens::new(problem.sky_fov.unwrap_or(90.0), 1.0),
        sky_cube: problem.sky_cube,
    };

    // Each cell takes its lowest point, so that branches do not become pillars.
    for &(point, _) in &top {
        if let Some(cell) = cell_of(&proxy, point) {
            let height = &mut proxy.heights.values[cell];
            *height = if *height == VOID { point.y } else { height.min(point.y) };
        }
    }
    proxy.colours = colours(frames, &proxy, &top)?;
    Ok(Some(proxy))
}

/// Grass and water look different from the side, which is how they are mostly seen. The view from above fills the gaps.
fn colours(frames: &mut Frames, proxy: &Proxy, top: &PointCloud) -> Result<FloatImage> {
    let mut sums = Map::from_fn(UVec2::splat(CELLS), |_, _| Vec4::ZERO);
    let mut add = |cloud: &PointCloud, weight: f32| {
        for &(point, colour) in cloud {
            if let Some(cell) = cell_of(proxy, point) {
                let on_ground = point.y - proxy.heights.values[cell] < 4.0 * proxy.cell();
                sums.values[cell] += colour.extend(1.0) * weight * if on_ground { 1.0 } else { 0.01 };
            }
        }
    };
    add(top, 0.2);

    let (middle, extent) = ((proxy.low + proxy.high) / 2.0, proxy.extent());
    let camera = Camera {
        fov: 70.0,
        near: 0.01 * extent,
        far: 3.0 * extent,
        ..frames.problem.camera.clone()
    };
    for number in 0..SIDE_VIEWS {
        let outward = Vec2::from_angle(TAU * number as f32 / SIDE_VIEWS as f32);
        let outward = Vec3::new(outward.x, 0.0, outward.y);
        let eye = (middle + 0.55 * extent * outward).with_y(proxy.high.y + 0.15 * extent);
        let pose = Pose::looking(eye, (middle + 0.15 * extent * outward) - eye, frames.problem.time);
        add(&cloud(frames, &pose, &camera, UVec2::new(320, 240))?, 1.0);
    }

    // Blurring the sums and the weights alike keeps the void from darkening its edge.
    let weights = FloatImage::from_fn(sums.size(), |x, y| Vec3A::splat(sums.at(x, y).w.min(1.0))).blurred();
    let mean = |sum: Vec4| Vec3A::from_vec4(sum) / sum.w.max(1.0);
    let colours = FloatImage::from_fn(sums.size(), |x, y| mean(sums.at(x, y))).blurred();
    Ok(FloatImage::from_fn(sums.size(), |x, y| colours.at(x, y) / (weights.at(x, y) + 1e-6)))
}

/// Six views of the sky from the origin. Clouds that drift are averaged away.
fn sky(frames: &mut Frames, drifting: bool) -> Result<Vec<(Mat3, FloatImage)>> {
    let camera = Camera { fov: 90.0, ..frames.problem.camera.clone() };
    let moments = if drifting { 12 } else { 1 };
    let mut faces = Vec::new();
    for forward in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let mut face = FloatImage::from_fn(UVec2::splat(48), |_, _| Vec3A::ZERO);
        for moment in 0..moments {
            let pose = Pose::looking(Vec3::ZERO, forward, 37.0 * f64::from(moment));
            let drawn = frames.sky(&pose, &camera, 4 * face.size())?.resized(face.size());
            face.values
                .iter_mut()
                .zip(drawn.values)
                .for_each(|(sum, colour)| *sum += colour / moments as f32);
        }
        faces.push((Pose::looking(Vec3::ZERO, forward, 0.0).basis().transpose(), face));
    }
    Ok(faces)
}

/// What is seen of a box from high above it.
fn from_above(frames: &mut Frames, low: Vec3, high: Vec3) -> Result<PointCloud> {
    let extent = (high - low).xz().max_element();
    let eye = ((low + high) / 2.0).with_y(high.y + 2.0 * extent);
    let far = 4.0 * extent + high.y - low.y;
    let camera = Camera { fov: 29.0, near: 0.5 * extent, far, ..frames.problem.camera.clone() };
    cloud(frames, &Pose::looking(eye, Vec3::NEG_Y, frames.problem.time), &camera, UVec2::splat(3 * CELLS))
}

fn cloud(frames: &mut Frames, pose: &Pose, camera: &Camera, size: UVec2) -> Result<PointCloud> {
    let view = frames.view(pose, camera, size)?;
    let (lens, basis) = (Lens::new(camera.fov, size.x as f32 / size.y as f32), pose.basis());
    let solid = view
        .inverse_depth
        .pixels()
        .zip(view.image.values)
        .filter(|((_, inverse_depth), _)| *inverse_depth > 0.0);
    Ok(solid
        .map(|((uv, inverse_depth), colour)| (pose.eye + basis * lens.ray(uv) / inverse_depth, colour))
        .collect())
}

fn bounds(cloud: &PointCloud) -> Option<(Vec3, Vec3)> {
    let points = cloud.iter().map(|&(point, _)| (point, point));
    let bounds = points.reduce(|(low, high), (point, _)| (low.min(point), high.max(point)));
    bounds.filter(|(low, high)| low.x < high.x && low.z < high.z)
}

fn cell_of(proxy: &Proxy, point: Vec3) -> Option<usize> {
    let cell = proxy.place(point) * CELLS as f32;
    let inside = cell.min_element() >= 0.0 && cell.max_element() < CELLS as f32;
    inside.then(|| (cell.y as u32 * CELLS + cell.x as u32) as usize)
}
