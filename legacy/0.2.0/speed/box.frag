// Colour writes are off, but alpha-to-coverage may be on, so alpha must be 1.

out vec4 pixel;

void main() {
    pixel = vec4(1.0);
}
