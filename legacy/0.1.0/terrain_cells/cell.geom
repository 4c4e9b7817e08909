// One point in, one quad of terrain out.

#include "common/land.glsl"
#include "common/surface.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

uniform float cells_per_side;
uniform bool true_normals;
uniform float fill;

in vec2 cell[];

// The level at a corner some cells away. Beyond the map, the edge stands in.
float level_by(int x, int z) {
    return level_at(clamp((cell[0] + vec2(x, z)) / cells_per_side, 0.0, 1.0));
}

void emit_corner(int x, int z) {
    // The gradient, from the neighbours on either side.
    vec2 fall = land_size.y * vec2(level_by(x - 1, z) - level_by(x + 1, z), level_by(x, z - 1) - level_by(x, z + 1));
    vec2 slope = fall * cells_per_side / (2.0 * land_size.xz);
    vec3 normal = true_normals ? normalize(vec3(slope.x, 1.0, slope.y)) : normal_from(fall);

    vec2 place = (cell[0] + vec2(x, z) * fill) / cells_per_side;
    float level = level_by(x, z);
    emit_surface(position_of(place, level), normal, place, level);
    EmitVertex();
}

void main() {
    emit_corner(0, 0);
    emit_corner(0, 1);
    emit_corner(1, 0);
    emit_corner(1, 1);
}
