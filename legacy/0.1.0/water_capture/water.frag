// The capture was drawn with this camera, so a point's reflection lies at the point's own place on the screen.

#include "common/land.glsl"
#include "common/view.glsl"

uniform sampler2D reflection;
uniform sampler2D ripples;
uniform sampler2D deepness_map; // 1 on land, 0 in the deep
uniform float distortion;
uniform float calm_distance;
uniform vec3 water_tint;
uniform bool use_deepness;
uniform float soft_shore;

in vec3 position;
in vec4 projected;
in vec2 ripple_uv;

out vec4 pixel;

void main() {
    vec3 to_eye = eye - position;
    vec2 screen = projected.xy / projected.w * 0.5 + 0.5;
    vec3 ripple = normalize(texture(ripples, ripple_uv).rgb * 2.0 - 1.0);
    float shift = distortion * (calm_distance > 0.0 ? min(calm_distance / length(to_eye), 1.0) : 1.0);

    // The bed shows through where the water is shallow and seen from above.
    vec2 place = place_of(position);
    float steepness = saturate(normalize(to_eye).y);
    float shallowness = use_deepness ? texture(deepness_map, place).r : 1.0;
    float opacity = saturate(2.0 - steepness * steepness - shallowness);
    if (soft_shore > 0.0) {
        float wet = ramp(0.0, soft_shore, position.y - position_of(place, level_at(place)).y);
        opacity *= wet;
        shift *= wet;
    }
    pixel = vec4(texture(reflection, screen + shift * ripple.xy).rgb * water_tint, opacity);
}
