// water_waves/water.tese without a tessellator.

#include "fallback/patch_grid.glsl"
#include "water_waves/waves.glsl"

float sum_of_sines(vec2 map_uv) {
    return water_level + swell_at(map_uv) * dot(AMPLITUDES, sin(wave_angles(map_uv)));
}

void main() {
    vec2 map_uv = bilinear(corner_of_patch(0), corner_of_patch(1), corner_of_patch(2), corner_of_patch(3), grid_uv());
    float height = sum_of_sines(map_uv);
    vec3 position = map_to_world(map_uv, height);

    gl_Position = view_projection * vec4(position, 1.0);
    pass_sea(position, map_uv, height);
}
