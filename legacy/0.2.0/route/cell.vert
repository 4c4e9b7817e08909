// terrain_cells/cell.geom without a geometry shader. Each cell of a block is a quad.

#include "route/quads.glsl"
#include "terrain_cells/corner.glsl"

uniform vec2 first_cell;
uniform int block_rows;

void main() {
    vec2 cell = first_cell + vec2(quad_number() / block_rows, quad_number() % block_rows);
    place_corner(cell, vec2(corner_number() >> 1, corner_number() & 1));
}
