// The capture was drawn with this camera, so a point's reflection lies at the point's own place on the screen.

#include "hook/haze.glsl"
#include "stage/land.glsl"
#include "water_capture/refinements.glsl"

uniform sampler2D reflection;
uniform sampler2D ripples;
uniform sampler2D deepness_map; // 1 on land, 0 in the deep
uniform float distortion;
uniform vec3 water_tint;
uniform bool use_deepness;

in vec3 position;
in vec4 projected;
in vec2 ripple_uv;

out vec4 pixel;

void main() {
    vec2 screen_uv = projected.xy / projected.w * 0.5 + 0.5;

    // A scrolling normal map shifts the lookup, and that is all the ripples are.
    vec3 ripple = normalize(texture(ripples, ripple_uv).rgb * 2.0 - 1.0);
    vec2 shift = distortion * ripple.xy * liveliness_at(position);
    vec3 mirrored = texture(reflection, screen_uv + shift).rgb;

    // The bed shows through where the water is shallow and seen from above.
    float steepness = saturate(normalize(eye - position).y);
    float shallowness = use_deepness ? texture(deepness_map, place_of(position)).r : 1.0;
    float opacity = saturate(2.0 - steepness * steepness - shallowness);

    pixel = vec4(behind_haze(mirrored * water_tint, position), opacity * wetness_at(position));
}
