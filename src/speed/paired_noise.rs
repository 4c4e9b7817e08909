//! The snow reads its noise twice for each octave. With both readings in one texture, one fetch does.

use crate::format::texture::Volume;

/// Each texel with the one that its coordinates, shifted round by one, name: two unrelated noises for one fetch.
pub fn paired(volume: &Volume) -> Vec<[u8; 2]> {
    let [width, height, depth] = [volume.width, volume.height, volume.depth].map(|side| side as usize);
    let texel =
        |x: usize, y: usize, z: usize| -> u8 { volume.texels[(z % depth * height + y % height) * width + x % width] };
    let places = (0..volume.texels.len()).map(|index| (index % width, index / width % height, index / width / height));
    places.map(|(x, y, z)| [texel(x, y, z), texel(y, z, x)]).collect()
}
