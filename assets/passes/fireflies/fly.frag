#version 330 core
// A bright core in a soft halo. The pass's blend function adds it to the frame.

uniform vec3 colour; // = 0.85, 0.9, 0.2

in vec2 offset;
in float glow;
out vec4 frag_colour;

void main() {
    float radius = length(offset);
    float core = exp(-45.0 * radius * radius);
    float halo = 0.55 * pow(max(1.0 - radius, 0.0), 2.5);
    frag_colour = vec4(glow * (colour * (halo + core) + 0.6 * core), 1.0);
}
