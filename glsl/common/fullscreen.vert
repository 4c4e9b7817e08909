// A full-screen triangle at the far plane, with the view ray of each corner.

#include "hook/clip.glsl"

uniform mat4 clip_to_direction;

out vec3 ray; // it ends at a distance of 1 along the view axis
out vec2 screen_uv;

void main() {
    vec2 ndc = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    ray = (clip_to_direction * vec4(ndc, 1.0, 1.0)).xyz;
    screen_uv = 0.5 * ndc + 0.5;
    gl_Position = vec4(ndc, 1.0, 1.0);
    never_clip();
}
