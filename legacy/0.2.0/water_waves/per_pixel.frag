// A refinement of water.frag: the true slope in each pixel, with ripples, shallows and a Fresnel term.

#include "water_waves/colours.glsl"

uniform sampler2D ripples;
uniform float ripple_tiling;
uniform vec2 ripple_scroll;
uniform vec3 shallows;

out vec4 pixel;

// The derivative of the sum of sines, in world units.
vec2 wave_slope(vec2 place) {
    vec3 rise = AMPLITUDES * cos(wave_angles(place));
    return swell_at(place) * wave_frequency * vec2(rise.x + 1.5 * rise.z, rise.x + 2.0 * rise.y) * land_size.y / land_size.xz;
}

void main() {
    vec2 uv = square(sea.place) * ripple_tiling;
    vec2 chop = texture(ripples, uv + ripple_scroll).xy + texture(ripples, 0.31 * uv.yx - ripple_scroll).yx - 1.0;
    vec2 tilt = 0.3 * chop - wave_slope(sea.place);
    vec3 normal = normalize(vec3(tilt.x, 1.0, tilt.y));
    vec3 position = position_of(sea.place, sea.level);
    vec3 from_eye = normalize(position - eye);

    vec2 outside = abs(sea.place - 0.5) - 0.5;
    float depth = sea.level - level_at(sea.place) + 2.0 * max(max(outside.x, outside.y), 0.0);
    vec3 body = mix(shallows, water_colour, 1.0 - exp(-depth / max(0.16 * water_level, 1e-4)));
    // Ripples break the foam up, but never carry it beyond the cutoff.
    float foam = foam_over(depth);
    foam = saturate(foam * (1.1 + 5.0 * chop.x * (1.0 - foam)));
    vec3 lit = finish(reflectance(mix(body, vec3(1.0), foam)) * light_on(position, normal), haze_at(position));

    float fresnel = mix(0.25 * reflectivity, min(2.2 * reflectivity, 1.0), pow(saturate(1.0 + dot(from_eye, normal)), 5.0));
    float glint = pow(saturate(dot(normal, normalize(to_sun - from_eye))), 500.0);
    vec3 mirrored = behind_haze(sky_in(from_eye, normal) + 6.0 * glint * sunlight, position);
    pixel = vec4(mix(lit, mirrored, fresnel * (1.0 - foam)), 1.0);
}
