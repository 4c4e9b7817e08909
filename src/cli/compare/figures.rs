//! What `compare` prints.

use crate::compare::{fit::Fit, screenshot::Layout, sheet::Difference};
use serde_json::{Map, Value, json};
use std::path::Path;

/// The figures of one picture.
pub fn of_picture(difference: &Difference, layout: &Layout, fit: Option<&Fit>) -> Value {
    let mut figures = fit.map_or(json!({}), of_fit);
    figures["mean_error"] = json!(difference.mean_error);
    figures["flip"] = json!(difference.flip);
    add_layout(&mut figures, layout);
    if let Some(fit) = fit {
        figures["options"] = json!(fit.options());
    }
    figures
}

/// What was fitted to a picture or to a video's frame.
pub fn of_fit(fit: &Fit) -> Value {
    // A value is a number or a switch, a list of numbers, or a name.
    let typed = |text: &str| {
        serde_json::from_str(text)
            .or_else(|_| serde_json::from_str(&format!("[{text}]")))
            .unwrap_or(json!(text))
    };
    let settings: Map<String, Value> = fit
        .settings
        .iter()
        .map(|(key, value)| (key.clone(), typed(value)))
        .collect();
    json!({
        "eye": fit.camera.eye.to_array(),
        "target": fit.camera.target.to_array(),
        "time": fit.time,
        "settings": settings,
        "mean_error": fit.mean_error,
        "found": fit.doubt.is_none(),
    })
}

/// Adds where the view lies.
pub fn add_layout(figures: &mut Value, Layout { crop, masks, .. }: &Layout) {
    figures["width"] = json!(crop.width);
    figures["height"] = json!(crop.height);
    figures["crop"] = json!(crop.to_array());
    figures["masks"] = masks.iter().map(|mask| json!(mask.to_array())).collect();
}

/// A file's name without its folders.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}
