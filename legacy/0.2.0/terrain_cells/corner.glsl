// One corner of one cell, from nothing but the height texture.

#include "hook/lattice.glsl"
#include "stage/land.glsl"
#include "stage/surface.glsl"

uniform float cells_per_side;
uniform float fill;
uniform bool true_normals; // the original does not divide by the cell's size

// Beyond the map, the edge stands in.
float level_of(vec2 point) {
    return level_at(clamp(point / cells_per_side, 0.0, 1.0));
}

// The gradient, from the neighbours on either side.
vec3 normal_of(vec2 point) {
    float fall_x = level_of(point - vec2(1.0, 0.0)) - level_of(point + vec2(1.0, 0.0));
    float fall_z = level_of(point - vec2(0.0, 1.0)) - level_of(point + vec2(0.0, 1.0));
    vec2 fall = land_size.y * vec2(fall_x, fall_z);

    vec2 slope = fall * cells_per_side / (2.0 * land_size.xz);
    return true_normals ? normalize(vec3(slope.x, 1.0, slope.y)) : normal_from(fall);
}

// `corner` is 0 or 1 along x and z.
void place_corner(vec2 cell, vec2 corner) {
    vec2 point = lattice_point(cell, corner, cells_per_side);
    vec2 place = (point - corner * (1.0 - fill)) / cells_per_side;
    float level = level_of(point);
    emit_surface(position_of(place, level), normal_of(point), place, level);
}
