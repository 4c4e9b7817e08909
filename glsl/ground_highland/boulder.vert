// Every boulder is the same shape: rotated at random and then flattened, so that no two look alike.

#include "common/surface.glsl"

layout(location = 0) in vec3 local_position;
layout(location = 1) in vec3 normal;

// For each instance its centre and radius, and then its rotation as a quaternion.
uniform vec4 boulders[128];

vec3 rotate(vec4 quaternion, vec3 point) {
    return point + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, point) + quaternion.w * point);
}

void main() {
    vec4 ball = boulders[2 * gl_InstanceID];
    vec4 rotation = boulders[2 * gl_InstanceID + 1];
    vec2 chance = fract(37.0 * rotation.xy);
    vec3 stretch = vec3(1.0 + 0.4 * chance.x, 0.65 + 0.35 * chance.y, 1.4 - 0.4 * chance.x);

    vec3 offset = stretch * rotate(rotation, local_position);
    vec3 position = ball.xyz + ball.w * offset;

    // It has no use for a map uv, which carries its random numbers instead.
    pass_surface(position, normalize(rotate(rotation, normal) / stretch), chance, offset.y);
    gl_Position = view_projection * vec4(position, 1.0);
}
