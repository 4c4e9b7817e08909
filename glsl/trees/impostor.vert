// An orthographic view of a tree from the side, filling its square of the impostor atlas.

layout(location = 0) in vec3 position;
layout(location = 2) in vec2 uv;
layout(location = 4) in float ambient_occlusion;

uniform float radius;

out vec2 leaf_uv;
out float leaf_occlusion;

void main() {
    leaf_uv = uv;
    leaf_occlusion = ambient_occlusion;
    gl_Position = vec4(position.x / radius, position.y * 2.0 - 1.0, -0.9 * position.z / radius, 1.0);
}
