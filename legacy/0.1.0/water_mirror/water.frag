// colour = mirror * reflection + (1 - mirror) * refraction, lit through a moving normal map.

#include "common/land.glsl"
#include "common/wind.glsl"
#include "water_mirror/murk.glsl"

uniform sampler2D reflection;
uniform sampler2D refraction;
uniform sampler2D ripples;
uniform vec4 ripple_copies[3]; // each copy's u axis in the world, its scroll along that, and its weight
uniform float ripple_tilt;
uniform vec2 frame_size;
uniform float distortion;
uniform bool with_reflection;
uniform bool with_refraction;
uniform vec3 reflection_tint;
uniform bool by_angle;
uniform float angle_power;
uniform float diffuse;
uniform float glints;

in vec3 position;
in float below;

out vec4 pixel;

// One normal map would show its repeats. Three copies, turned, scaled and moved differently, do not.
vec2 rippled_tilt() {
    vec2 tilt = vec2(0.0);
    for (int copy = 0; copy < 3; ++copy) {
        vec2 u = ripple_copies[copy].xy, v = vec2(-u.y, u.x);
        vec2 slope = texture(ripples, vec2(dot(position.xz, u) + ripple_copies[copy].z, dot(position.xz, v))).xy * 2.0 - 1.0;
        tilt += ripple_copies[copy].w * (slope.x * u + slope.y * v) / length(u);
    }
    float roughness = min(wind_force, 1.5);
#ifdef GUSTS
    roughness *= mix(1.0, 0.3 + 1.2 * gust_at(position.xz), gust_share);
#endif
    return tilt * ripple_tilt * roughness;
}

// 0 from straight above, 1 at a grazing angle.
float mirror_share(float cosine) {
    if (!with_reflection || !with_refraction) return float(with_reflection);
    return by_angle ? pow(saturate(1.0 - cosine), angle_power) : 0.5;
}

void main() {
    vec2 tilt = rippled_tilt();
    vec3 normal = normalize(vec3(tilt.x, 1.0, tilt.y));
    vec3 to_eye = normalize(eye - position);
    vec2 screen = gl_FragCoord.xy / frame_size;
    vec2 place = place_of(position);
    bool on_map = place == clamp(place, 0.0, 1.0);
    float depth = max(water_height - position_of(place, level_at(place)).y, on_map ? 0.0 : clarity);
    // Everything that the water adds dies away at the shore, which leaves neither gap nor halo.
    float wet = ramp(0.0, 0.05 * clarity, depth);

    // The bed has faded already. Here the deep only has to cover the place where the map ends.
    vec3 light = light_on(position, UP);
    vec3 deep = finish(reflectance(water_colour) * light, haze_at(position));
    vec3 through = texture(refraction, screen).rgb;
    vec3 seen = with_refraction ? mix(through, deep, depth_fade ? ramp(0.6, 1.0, depth / clarity) : float(!on_map)) : deep;
    seen *= 1.0 + diffuse * wet * (dot(normal, to_sun) - to_sun.y);

    // Above the far shore the reflection is cut away, so ripples only ever move the lookup down from it.
    vec2 shift = distortion * wet * tilt * ramp(-0.03, 0.2, to_eye.y);
    shift.y = min(shift.y, 0.0) - 0.75 / float(textureSize(reflection, 0).y);
    vec3 mirrored = texture(reflection, screen + shift).rgb * reflection_tint;
    vec3 colour = mix(seen, mirrored, wet * mirror_share(dot(normal, to_eye)));

    float glint = pow(saturate(dot(normal, normalize(to_eye + to_sun))), 700.0);
    colour += glints * wet * glint * sunshine_at(position) * sunlight / max(sunlight.r, 1.0);

    // From underneath, the world above shows through a window overhead, and murk hides the rest.
    float window = below > 0.0 ? 0.0 : smooth_ramp(0.03, 0.5, -dot(normal, to_eye)) * (1.0 - murk_at(position));
    pixel = vec4(eye.y < water_height ? mix(deep, through, window) : colour, 1.0);
}
