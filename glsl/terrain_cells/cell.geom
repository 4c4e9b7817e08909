// One point in, one quad of terrain out, from nothing but the height map.

#include "common/surface.glsl"
#include "common/terrain.glsl"
#include "hook/block_lod.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

uniform float cells_per_side;
uniform float fill;
uniform bool true_normals; // a quirk: the original does not divide by the cell's size

in vec2 cell[];

// Any stage can read a texture. Beyond the map, the edge stands in.
float grid_height(vec2 point) {
    vec2 map_uv = clamp(point / cells_per_side, 0.0, 1.0);
    return texture(height_map, texel_centred(map_uv)).r;
}

// The normal from the gradient, by central differences.
vec3 grid_normal(vec2 point) {
    float fall_x = grid_height(point - vec2(1.0, 0.0)) - grid_height(point + vec2(1.0, 0.0));
    float fall_z = grid_height(point - vec2(0.0, 1.0)) - grid_height(point + vec2(0.0, 1.0));
    vec2 fall = terrain_size.y * vec2(fall_x, fall_z);

    vec2 slope = fall * cells_per_side / (2.0 * terrain_size.xz);
    return true_normals ? normalize(vec3(slope.x, 1.0, slope.y)) : normal_from_xz(fall);
}

// `corner` is 0 or 1 along x and z.
void emit_corner(vec2 corner) {
    vec2 point = grid_point(cell[0], corner, cells_per_side); // at full LOD, cell + corner
    vec2 map_uv = (point - corner * (1.0 - fill)) / cells_per_side;
    float height = grid_height(point);
    vec3 position = terrain_origin + vec3(map_uv.x, height, map_uv.y) * terrain_size;

    pass_surface(position, grid_normal(point), map_uv, height);
    gl_Position = view_projection * vec4(position, 1.0);
    EmitVertex();
}

void main() {
    emit_corner(vec2(0.0, 0.0));
    emit_corner(vec2(0.0, 1.0));
    emit_corner(vec2(1.0, 0.0));
    emit_corner(vec2(1.0, 1.0));
}
