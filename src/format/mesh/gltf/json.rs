//! A glTF file's JSON, made fit for the `gltf` crate, which is stricter than the specification.

use crate::format::damage::damaged;
use ::gltf::json::Root;
use anyhow::Result;
use serde_json::{Value, json};

/// All that a model at rest is made of. Whatever else the file has cannot stop it from being read.
const PARTS: [&str; 12] = [
    "accessors",
    "asset",
    "buffers",
    "bufferViews",
    "extensionsRequired",
    "images",
    "materials",
    "meshes",
    "nodes",
    "scene",
    "scenes",
    "textures",
];

pub fn parse(text: &[u8]) -> Result<Root> {
    // A GLB's chunk may be padded with zeros.
    let padding = text.iter().rev().take_while(|&&byte| byte == 0).count();
    let mut root: Value = serde_json::from_slice(&text[..text.len() - padding]).map_err(damaged)?;

    if let Some(parts) = root.as_object_mut() {
        parts.retain(|name, _| PARTS.contains(&name.as_str()));
    }

    let scenes = root.get_mut("scenes").and_then(Value::as_array_mut);
    for scene in scenes.into_iter().flatten().filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(json!([]));
    }

    make_integers(&mut root);
    serde_json::from_value(root).map_err(damaged)
}

/// An index or a count may be written as `3.0`.
fn make_integers(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(make_integers),
        Value::Object(members) => members.values_mut().for_each(make_integers),
        _ => {
            let is_whole = |number: &f64| number.fract() == 0.0 && (0.0..1e15).contains(number);
            if let Some(number) = value.as_f64().filter(is_whole) {
                *value = json!(number as u64);
            }
        }
    }
}
