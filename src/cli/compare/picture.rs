//! Comparing with one picture, in a window or on a sheet.

use super::{arguments::Compare, figures, fitter::Fitter};
use crate::{
    cli::{console, view},
    compare::{
        fit::Fit,
        region::{Region, same_shape},
        screenshot::Layout,
        sheet::{self, Difference},
    },
    format::{Source, output, texture},
    scene::{Request, file::usage::WrongUsage},
    viewer::{Desktop, Reference},
};
use anyhow::{Context, Result, bail};
use image::RgbaImage;
use std::path::Path;

/// Fits if asked to, and then opens the window or measures.
pub fn run(mut compare: Compare, with: &Path) -> Result<()> {
    compare.check_output("sheet", &["png"])?;
    let picture = texture::read(&Source::File(with.into()))?.picture;
    compare.check_regions(&with.display().to_string(), &picture)?;

    let fit = compare
        .fit
        .then(|| find_camera(&compare, with, &picture))
        .transpose()?;
    let layout = match &fit {
        Some(fit) => fit.layout.clone(),
        None => given_layout(&compare, with, &picture)?,
    };
    let poor_fit = fit.as_ref().and_then(|fit| fit.doubt.as_ref()).map(|doubt| {
        let advice =
            "check --faithful, --assets and the original's switches, or give --eye, --target, --time or --crop";
        format!("{}: poor fit, since {doubt}; {advice}", with.display())
    });

    let own_size = compare.request()?.load()?.settings.size();
    compare.options.size = Some(layout.size);
    let mut request = compare.request()?;
    request.changes.extend(fit.iter().flat_map(Fit::changes));

    let no_window = match compare.wants_window().then(Desktop::connect) {
        Some(Ok(desktop)) => {
            poor_fit.inspect(|poor_fit| console::tell(poor_fit));
            let (crop, masks) = (compare.crop, compare.masks());
            let reference = Reference {
                picture,
                layout,
                crop,
                masks,
                own_size,
                asked: compare.request()?,
                video: None,
            };
            return desktop.show(view::launch(request, &compare.options, Some(reference))?);
        }
        tried => tried.and_then(Result::err),
    };

    let theirs = layout.crop.cut(&picture);
    let ours = match &fit {
        Some(fit) => fit.ours.clone(),
        None => sheet::stretched(&draw(&compare, &request)?, layout.crop.size()),
    };
    let difference = Difference::between(&ours, &theirs, &layout.masks_in_crop())?;
    let our_label = format!("ours: {}", figures::name(&request.scene_name()));
    let their_label = format!("theirs: {}", figures::name(with));
    let sheet = || difference.sheet((&our_label, &ours), (&their_label, &theirs));
    match (&compare.output, no_window) {
        (Some(path), _) => output::write(path, &output::png_bytes(&sheet())?)?,
        (None, Some(reason)) => view::write_instead(&reason, "glscape-compare.png", &sheet())?,
        (None, None) => {}
    }

    console::print(&format!("{:#}", figures::of_picture(&difference, &layout, fit.as_ref())))?;
    poor_fit.map_or(Ok(()), |poor_fit| bail!(poor_fit))
}

/// Runs the fit, and tells what it found.
fn find_camera(compare: &Compare, with: &Path, picture: &RgbaImage) -> Result<Fit> {
    let fit = Fitter::new(compare)?
        .fit(picture, "")
        .with_context(|| with.display().to_string())?;
    let outcome = if fit.doubt.is_none() { "found the camera" } else { "the nearest miss" };
    console::tell(&format!("{outcome}, with a mean error of {:.2}: {}", fit.mean_error, fit.options()));
    Ok(fit)
}

/// The view as the options give it.
fn given_layout(compare: &Compare, with: &Path, picture: &RgbaImage) -> Result<Layout> {
    let crop = compare.crop.unwrap_or(Region::whole(picture));
    let size = compare.options.size.unwrap_or(crop.size());
    if size != crop.size() && !(compare.crop.is_some() && same_shape(crop.size(), size)) {
        let (what, rule) = match compare.crop {
            Some(_) => ("the crop".into(), "has the crop's shape"),
            None => (with.display().to_string(), "takes the picture's size"),
        };
        bail!(WrongUsage(format!("--size: the frame {rule}, and {what} is {}x{}", crop.width, crop.height)));
    }
    Ok(Layout { crop, size, masks: compare.masks().unwrap_or_default() })
}

fn draw(compare: &Compare, request: &Request) -> Result<RgbaImage> {
    let scene = request.load()?;
    compare
        .options
        .set_up(&scene)?
        .picture(&scene.settings.camera, scene.settings.frame.time)
}
