// For a pass of your own: the ground. The map lies between terrain_origin and terrain_origin + terrain_size.

#include "common/terrain.glsl"

uniform float water_surface; // the y of water.level

// The y of the ground at a world x and z.
float terrain_height(vec2 xz) {
    return ground_y_under(vec3(xz.x, 0.0, xz.y));
}

vec3 terrain_normal(vec2 xz) {
    return sample_terrain(world_to_map(vec3(xz.x, 0.0, xz.y))).normal;
}
