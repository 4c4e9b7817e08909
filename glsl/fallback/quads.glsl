// Stands in for a geometry shader that makes quads: the vertex shader runs once for each corner of each quad.

layout(location = 0) in vec2 quad_and_corner;

uniform int first_quad;

int quad_number() {
    return first_quad + int(quad_and_corner.x);
}

// 0 to 3, in the order of a triangle strip.
int corner_number() {
    return int(quad_and_corner.y);
}
