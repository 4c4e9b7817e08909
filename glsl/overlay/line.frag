// A coloured line.

in vec3 line_colour;

out vec4 frag_colour;

void main() {
    frag_colour = vec4(line_colour, 1.0);
}
