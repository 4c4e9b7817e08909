// Sways a tuft's corner in the tuft's own frame, then stands it on the slope.

#include "common/grass.glsl"
#include "common/wind.glsl"

layout(location = 0) in vec3 uv_stiffness;
layout(location = 1) in vec3 binormal;
layout(location = 2) in vec3 tangent;
layout(location = 3) in vec3 normal;
layout(location = 4) in vec3 offset;
layout(location = 5) in vec3 position;

uniform float sway;

void main() {
    // Without gusts, every tuft swings in step.
    float swing = cos(wind_phases.x);
#ifdef GUSTS
    float flutter = sin(wind_phases.z + 40.0 * uv_stiffness.z + gust_frequency * 9.0 * offset.x);
    swing = mix(swing, gust_at(offset.xz) * (1.4 + 0.4 * flutter), gust_share);
#endif

    // v is 0 at the root, so only the top moves.
    vec3 local = position;
    local.xz += wind_heading * wind_force * sway * uv_stiffness.z * swing * uv_stiffness.y;

    vec3 world = offset + mat3(tangent, normal, binormal) * local * growth(offset);
    emit_blade(world, offset, uv_stiffness.xy);
}
