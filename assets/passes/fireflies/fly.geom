#version 330 core
// One point in, one billboard out: a square that faces the eye.

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

uniform mat4 view, projection;
uniform float size; // 0.02..1 = 0.3

in float brightness[];
out vec2 offset;
out float glow;

void main() {
    // A firefly that is dark makes no triangles at all.
    if (brightness[0] <= 0.0) return;

    // In view space, x and y lie across the screen. Far ones grow, so that they never fall between the pixels.
    vec4 centre = view * gl_in[0].gl_Position;
    float radius = max(size, -0.009 * centre.z);

    for (int corner = 0; corner < 4; ++corner) {
        vec2 direction = 2.0 * vec2(corner % 2, corner / 2) - 1.0;
        offset = direction;
        glow = brightness[0] * sqrt(size / radius);
        gl_Position = projection * (centre + vec4(radius * direction, 0.0, 0.0));
        EmitVertex();
    }
    EndPrimitive();
}
