// grass_geometry/tuft.geom, with each quad cut down to the outline of its tile.

#include "grass_geometry/tuft.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = VERTICES) out;

const int CORNERS = VERTICES / 3;

uniform vec2 outlines[32]; // the corners of each tile, in strip order

in vec3 root[];

void emit_outline(Tuft tuft, Quad quad) {
    for (int number = 0; number < CORNERS; ++number) {
        vec2 corner = outlines[CORNERS * int(quad.tile) + number];

        // With its top edge turned, the whole quad is two flat triangles that meet along u = v.
        vec3 fold = (min(corner.x, corner.y) - 0.5 * corner.y) * (quad.top_edge - quad.bottom_edge);
        vec3 offset = (corner.x - 0.5) * quad.bottom_edge + corner.y * quad.rise + fold;
        emit_blade(tuft.root + tuft.size * offset, vec2((quad.tile + corner.x) / 4.0, corner.y), tuft.light);
        EmitVertex();
    }
    EndPrimitive();
}

void main() {
    Tuft tuft = tuft_at(root[0]);

    emit_outline(tuft, quad_of(tuft, 0));
    emit_outline(tuft, quad_of(tuft, 1));
    emit_outline(tuft, quad_of(tuft, 2));
}
