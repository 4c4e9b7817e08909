// The dome has no texture coordinates. Its bounding box gives them.

#include "stage/maths.glsl"
#include "hook/clip.glsl"

layout(location = 0) in vec3 position;

uniform mat4 dome_to_clip;
uniform bool own_depth;
uniform vec2 box_shift;
uniform vec3 box_extent;
uniform float cloudiness;
uniform vec2 low_scroll;
uniform vec2 high_scroll;
uniform float divisor;

out vec2 low_uv;
out vec2 high_uv;
out float altitude;
out float intensity;
out float intensity_squared;

void main() {
    // The cloud picture's top row is at 0, so v is turned over.
    vec2 uv = cloudiness * (position.xz + box_shift) / box_extent.xz;
    low_uv = (2.0 * uv + low_scroll) * vec2(1.0, -1.0);
    high_uv = (3.0 * uv + high_scroll) * vec2(1.0, -1.0);

    altitude = saturate(position.y / box_extent.y);
    intensity = exp(altitude) / divisor;
    intensity_squared = intensity * intensity;

    gl_Position = dome_to_clip * vec4(position, 1.0);
    if (!own_depth) gl_Position.z = gl_Position.w;
    never_clip_vertex();
}
