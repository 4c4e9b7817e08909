// One point in, one quad of terrain out.

#include "terrain_cells/corner.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

in vec2 cell[];

void main() {
    place_corner(cell[0], vec2(0.0, 0.0));
    EmitVertex();
    place_corner(cell[0], vec2(0.0, 1.0));
    EmitVertex();
    place_corner(cell[0], vec2(1.0, 0.0));
    EmitVertex();
    place_corner(cell[0], vec2(1.0, 1.0));
    EmitVertex();
}
