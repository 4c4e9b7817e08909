// One point in, three crossed quads out: 12 vertices.

#include "grass_geometry/tuft.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 12) out;

in vec3 root[];

void emit_quad(Tuft tuft, Quad quad) {
    place_corner(tuft, quad, vec2(0.0, 1.0)); // top left
    EmitVertex();
    place_corner(tuft, quad, vec2(0.0, 0.0)); // bottom left
    EmitVertex();
    place_corner(tuft, quad, vec2(1.0, 1.0)); // top right
    EmitVertex();
    place_corner(tuft, quad, vec2(1.0, 0.0)); // bottom right
    EmitVertex();

    // Without this, the strip would run on into the next quad.
    EndPrimitive();
}

void main() {
    Tuft tuft = tuft_at(root[0]);

    emit_quad(tuft, quad_of(tuft, 0));
    emit_quad(tuft, quad_of(tuft, 1));
    emit_quad(tuft, quad_of(tuft, 2));
}
