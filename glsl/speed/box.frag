// Colour writes are off, but alpha-to-coverage may be on, so alpha must be 1.

out vec4 frag_colour;

void main() {
    frag_colour = vec4(1.0);
}
