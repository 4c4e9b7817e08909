// A level floor under the lake, at the depth where its water hides everything.

#include "common/camera.glsl"

layout(location = 0) in vec3 corner;

uniform vec2 floor_min;
uniform vec2 floor_max;
uniform float floor_height;

out vec3 world_position;

void main() {
    vec2 point = mix(floor_min, floor_max, corner.xz);
    world_position = vec3(point.x, floor_height, point.y);
    gl_Position = view_projection * vec4(world_position, 1.0);
}
