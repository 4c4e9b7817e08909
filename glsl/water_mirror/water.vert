// The water is quite flat. Its only other point is the tip of the pyramid that surrounds a diver.

#include "common/camera.glsl"

layout(location = 0) in vec3 corner;

uniform vec2 area_min;
uniform vec2 area_max;
uniform float water_height;

out vec3 world_position;
out float below;

void main() {
    vec2 point = mix(area_min, area_max, corner.xz);
    world_position = vec3(point.x, water_height + 0.5 * corner.y * (area_max.x - area_min.x), point.y);
    below = -corner.y;

    gl_Position = view_projection * vec4(world_position, 1.0);
    write_clip_distance(world_position);
}
