// Displaces each vertex that the tessellator makes by the waves.

#include "common/lerp.glsl"
#include "water_waves/waves.glsl"

layout(quads, equal_spacing, ccw) in;

in vec4 corner[]; // map_uv in x and z

// Finch, "Effective Water Simulation from Physical Models", GPU Gems (2004), chapter 1.
float sum_of_sines(vec2 map_uv) {
    return water_level + swell_at(map_uv) * dot(AMPLITUDES, sin(wave_angles(map_uv)));
}

void main() {
    // Bilinear interpolation of the patch's corners, as for the terrain.
    vec2 bottom = lerp(corner[0].xz, corner[1].xz, gl_TessCoord.x);
    vec2 top = lerp(corner[3].xz, corner[2].xz, gl_TessCoord.x);
    vec2 map_uv = lerp(bottom, top, gl_TessCoord.y);

    float height = sum_of_sines(map_uv);
    vec3 position = map_to_world(map_uv, height);

    gl_Position = view_projection * vec4(position, 1.0);
    pass_sea(position, map_uv, height);
}
