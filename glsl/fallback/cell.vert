// terrain_cells/cell.geom without a geometry shader. Each cell of a block is a quad.

#include "common/surface.glsl"
#include "common/terrain.glsl"
#include "fallback/quads.glsl"
#include "hook/block_lod.glsl"

uniform vec2 first_cell;
uniform int block_rows;
uniform float cells_per_side;
uniform float fill;
uniform bool true_normals;

float grid_height(vec2 point) {
    return height_at(clamp(point / cells_per_side, 0.0, 1.0));
}

vec3 grid_normal(vec2 point) {
    float fall_x = grid_height(point - vec2(1.0, 0.0)) - grid_height(point + vec2(1.0, 0.0));
    float fall_z = grid_height(point - vec2(0.0, 1.0)) - grid_height(point + vec2(0.0, 1.0));
    vec2 fall = terrain_size.y * vec2(fall_x, fall_z);

    vec2 slope = fall * cells_per_side / (2.0 * terrain_size.xz);
    return true_normals ? normalize(vec3(slope.x, 1.0, slope.y)) : normal_from_xz(fall);
}

void main() {
    vec2 cell = first_cell + vec2(quad_number() / block_rows, quad_number() % block_rows);
    vec2 corner = vec2(corner_number() >> 1, corner_number() & 1);

    vec2 point = grid_point(cell, corner, cells_per_side);
    vec2 map_uv = (point - corner * (1.0 - fill)) / cells_per_side;
    float height = grid_height(point);
    vec3 position = map_to_world(map_uv, height);

    pass_surface(position, grid_normal(point), map_uv, height);
    gl_Position = view_projection * vec4(position, 1.0);
}
