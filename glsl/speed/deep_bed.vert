// A level floor under the lake, at the depth where its water hides everything. It is lit at its vertices.

#include "water_mirror/water_fog.glsl"

layout(location = 0) in vec2 grid_uv;

uniform vec2 floor_min;
uniform vec2 floor_max;
uniform float floor_height;

out vec3 world_position;
out vec3 in_shade;
out vec3 in_sun;

void main() {
    vec2 point = mix(floor_min, floor_max, grid_uv);
    world_position = vec3(point.x, floor_height, point.y);
    gl_Position = view_projection * vec4(world_position, 1.0);

    // What `shade` makes of any ground in deep water.
    vec3 from_sky = ambient_light(world_position, UP);
    vec3 in_the_open = clamp_light(from_sky + sun_colour * max(to_sun.y, 0.0));
    vec4 fog = fog_at(world_position);
    in_shade = to_display(to_linear(water_colour) * from_sky, fog);
    in_sun = to_display(to_linear(water_colour) * in_the_open, fog);
}
