//! Where a glTF file's scene puts its meshes.

use super::document::Document;
use ::gltf::json::{Accessor, Index, Mesh, Node};
use anyhow::{Result, ensure};
use glam::{DMat4, DQuat, DVec3, Quat, Vec3};
use serde_json::Value;

/// One node's use of a mesh.
pub struct Placement {
    pub mesh: Index<Mesh>,
    transform: DMat4,
    /// The scales, rotations and translations of its instances, under `EXT_mesh_gpu_instancing`.
    instances: [Option<Index<Accessor>>; 3],
}

impl Placement {
    /// How often the mesh is drawn.
    pub fn count(&self, document: &Document) -> Result<u64> {
        let first = self.instances.iter().flatten().next();
        first.map_or(Ok(1), |&accessor| Ok(document.get(accessor)?.count.0))
    }

    /// A transform for each time.
    pub fn transforms(&self, document: &Document) -> Result<Vec<DMat4>> {
        let [scales, rotations, translations] = self
            .instances
            .map(|accessor| accessor.map_or(Ok(Vec::new()), |accessor| document.elements::<4>(accessor)));
        let (scales, rotations, translations) = (scales?, rotations?, translations?);

        let instance = |number: usize| {
            let scale = scales
                .get(number)
                .map_or(DVec3::ONE, |scale| DVec3::from_slice(scale));
            let rotation = rotations
                .get(number)
                .map_or(DQuat::IDENTITY, |&turn| DQuat::from_array(turn));
            let translation = translations
                .get(number)
                .map_or(DVec3::ZERO, |shift| DVec3::from_slice(shift));
            self.transform * DMat4::from_scale_rotation_translation(scale, rotation.normalize(), translation)
        };
        Ok((0..self.count(document)? as usize).map(instance).collect())
    }
}

/// Those of the default scene, in the order of the file.
pub fn placements(document: &Document) -> Result<Vec<Placement>> {
    let root = &document.root;
    let default = root.scene.map(|index| document.get(index)).transpose()?;
    let scene = default
        .into_iter()
        .chain(&root.scenes)
        .find(|scene| !scene.nodes.is_empty());
    let Some(scene) = scene else {
        let unplaced = |index: u32| Placement {
            mesh: Index::new(index),
            transform: DMat4::IDENTITY,
            instances: [None; 3],
        };
        return Ok((0..root.meshes.len() as u32).map(unplaced).collect());
    };

    let mut placements: Vec<Placement> = Vec::new();
    let mut waiting: Vec<(Index<Node>, DMat4)> = scene
        .nodes
        .iter()
        .rev()
        .map(|&node| (node, DMat4::IDENTITY))
        .collect();
    let mut visits: usize = 0;
    while let Some((index, parent)) = waiting.pop() {
        let node = document.get(index)?;
        // In a sound file each node has one parent, so a count beyond theirs means a loop.
        visits += 1 + node.children.as_ref().map_or(0, Vec::len);
        ensure!(visits <= 16 * root.nodes.len(), "it is damaged: its nodes contain each other");
        if extension(node, "KHR_node_visibility")["visible"] == false {
            continue;
        }

        let transform = parent * local_transform(node);
        let attributes = &extension(node, "EXT_mesh_gpu_instancing")["attributes"];
        let instances =
            ["SCALE", "ROTATION", "TRANSLATION"].map(|name| Some(Index::new(attributes[name].as_u64()? as u32)));
        placements.extend(node.mesh.map(|mesh| Placement { mesh, transform, instances }));
        waiting.extend(node.children.iter().flatten().rev().map(|&child| (child, transform)));
    }
    Ok(placements)
}

fn extension<'a>(node: &'a Node, name: &str) -> &'a Value {
    let found = node
        .extensions
        .as_ref()
        .and_then(|extensions| extensions.others.get(name));
    found.unwrap_or(&Value::Null)
}

fn local_transform(node: &Node) -> DMat4 {
    if let Some(matrix) = node.matrix {
        return DMat4::from_cols_array(&matrix.map(f64::from));
    }
    let rotation = node
        .rotation
        .map_or(Quat::IDENTITY, |rotation| Quat::from_array(rotation.0));
    let scale = node.scale.map_or(Vec3::ONE, Vec3::from);
    let translation = node.translation.map_or(Vec3::ZERO, Vec3::from);
    DMat4::from_scale_rotation_translation(scale.as_dvec3(), rotation.as_dquat().normalize(), translation.as_dvec3())
}
