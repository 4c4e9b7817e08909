// The colour variation of a meadow. Ground and grass both use it, so that each fades into the other.

#include "common/terrain.glsl"

vec3 meadow_tint(TerrainSample terrain) {
    float lushness = saturate(1.5 * (terrain.noise - 0.5) + 0.5 + 0.5 * terrain.flow);
    return mix(vec3(1.04, 0.88, 0.88), vec3(0.7, 0.8, 0.92), lushness);
}
