// One horizontal quad, which passes on where on the screen it lands.

#include "common/camera.glsl"

layout(location = 0) in vec2 corner; // 0 or 1 along x and z

uniform vec2 area_min;
uniform vec2 area_max;
uniform float surface_height;
uniform float ripple_tiling;
uniform vec2 ripple_scroll;

out vec3 world_position;
out vec4 clip_position;
out vec2 ripple_uv;

void main() {
    vec2 point = mix(area_min, area_max, corner);
    world_position = vec3(point.x, surface_height, point.y);
    ripple_uv = corner.yx * ripple_tiling + ripple_scroll;

    // The perspective divide has to wait for the fragment shader: its result is not linear across the quad.
    clip_position = view_projection * vec4(world_position, 1.0);
    gl_Position = clip_position;

    write_clip_distance(world_position);
}
