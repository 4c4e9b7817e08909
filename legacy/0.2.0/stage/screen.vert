// One triangle that covers the screen at the far plane, with the direction that each corner looks in.

#include "hook/clip.glsl"

uniform mat4 clip_to_direction;

out vec3 ray;
out vec2 screen_uv;

void main() {
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    ray = (clip_to_direction * vec4(corner, 1.0, 1.0)).xyz;
    screen_uv = 0.5 * corner + 0.5;
    gl_Position = vec4(corner, 1.0, 1.0);
    never_clip_vertex();
}
