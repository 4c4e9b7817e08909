// A tree from the side, filling the viewport.

layout(location = 0) in vec3 position;
layout(location = 2) in vec2 uv;
layout(location = 4) in float openness;

uniform float radius;

out vec2 leaf_uv;
out float leaf_openness;

void main() {
    leaf_uv = uv;
    leaf_openness = openness;
    gl_Position = vec4(position.x / radius, position.y * 2.0 - 1.0, -0.9 * position.z / radius, 1.0);
}
