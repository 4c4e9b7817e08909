// Points, lines and triangles of one colour.

#ifdef VERTEX
uniform mat4 matrix;

in vec3 position;

void main() {
    gl_Position = matrix * vec4(position, 1.0);
    gl_Position.z = 0.0;
    gl_PointSize = 1.0;
}
#else
uniform vec4 colour;

out vec4 frag_colour;

void main() {
    frag_colour = colour;
}
#endif
