// One normal map would show its repeats. Three copies, turned, scaled and moved differently, do not.

#include "hook/gusts.glsl"

uniform sampler2D ripples;
uniform vec3 ripple_copies[3]; // each copy's u axis in the world, and its scroll along that
uniform float ripple_tilt;

// How far the surface's normal leans along x and z.
vec2 rippled_tilt(vec2 point) {
    vec2 tilt = vec2(0.0);
    for (int copy = 0; copy < RIPPLE_COPIES; ++copy) {
        vec2 u_axis = ripple_copies[copy].xy;
        vec2 v_axis = vec2(-u_axis.y, u_axis.x);
        vec2 uv = vec2(dot(point, u_axis) + ripple_copies[copy].z, dot(point, v_axis));

        vec2 slope = texture(ripples, uv).xy * 2.0 - 1.0;
        tilt += (slope.x * u_axis + slope.y * v_axis) / length(u_axis);
    }
    return tilt * ripple_tilt * min(wind_force, 1.5) * with_gusts(1.0, point, 0.3, 1.5);
}
