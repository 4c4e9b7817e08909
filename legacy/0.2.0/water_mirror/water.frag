// colour = mirror * reflection + (1 - mirror) * refraction, lit through a moving normal map.

#include "hook/haze.glsl"
#include "stage/land.glsl"
#include "water_mirror/murk.glsl"
#include "water_mirror/ripples.glsl"

uniform sampler2D reflection;
uniform sampler2D refraction;
uniform vec2 frame_size;
uniform float distortion;
uniform bool with_reflection;
uniform bool with_refraction;
uniform vec3 reflection_tint;
uniform bool by_angle;
uniform float angle_power;
uniform float diffuse;
uniform float glints;
uniform bool boundless;

in vec3 position;
in float below;

out vec4 pixel;

// 0 from straight above, 1 at a grazing angle.
float mirror_share(float cosine) {
    if (!with_reflection || !with_refraction) return float(with_reflection);
    return by_angle ? pow(saturate(1.0 - cosine), angle_power) : 0.5;
}

// Above the far shore the reflection is cut away, so ripples only ever move the lookup down from it.
vec3 reflected(vec2 screen_uv, vec2 shift) {
    shift.y = min(shift.y, 0.0) - 0.75 / float(textureSize(reflection, 0).y);
    return texture(reflection, screen_uv + shift).rgb * reflection_tint;
}

vec3 glint(vec3 normal, vec3 to_eye) {
    float sparkle = pow(saturate(dot(normal, normalize(to_eye + to_sun))), 700.0);
    return glints * sparkle * sunshine_at(position) * sunlight / max(sunlight.r, 1.0);
}

// Over a sea, a flat ray may leave the map before it has sunk to the bed, and there is only sky to see.
float past_the_bed(vec3 to_eye, float depth) {
    vec3 reached = position - to_eye * min(4.0 * depth, water_height - land_corner.y) / max(to_eye.y, 0.01);
    vec2 outside = abs(place_of(reached) - 0.5) - 0.5;
    return boundless && depth_fade ? ramp(-0.03, 0.0, max(outside.x, outside.y)) : 0.0;
}

// From underneath, the world above shows through a window overhead, and murk hides the rest.
vec3 seen_by_a_diver(vec3 deep, vec3 through, float cosine) {
    float window = below > 0.0 ? 0.0 : smooth_ramp(0.03, 0.5, -cosine) * (1.0 - murk_at(position));
    return mix(deep, through, window);
}

void main() {
    vec2 tilt = rippled_tilt(position.xz);
    vec3 normal = normalize(vec3(tilt.x, 1.0, tilt.y));
    vec3 to_eye = normalize(eye - position);
    vec2 screen_uv = gl_FragCoord.xy / frame_size;

    // Everything that the water adds dies away at the shore, which leaves neither gap nor halo.
    bool on_map = is_on_map(place_of(position));
    float depth = max(water_height - ground_under(position), on_map ? 0.0 : clarity);
    float wet = ramp(0.0, 0.05 * clarity, depth);
    float sunlit = wet * clearness_at(position);

    // The refraction. The bed has faded already, so the deep only has to cover the place where the map ends.
    vec3 deep = finish(reflectance(water_colour) * light_on(position, UP), haze_at(position));
    vec3 through = texture(refraction, screen_uv).rgb;
    float hidden = depth_fade ? ramp(0.6, 1.0, depth / clarity) : float(!on_map);
    vec3 refracted = with_refraction ? mix(through, deep, max(hidden, past_the_bed(to_eye, depth))) : deep;
    refracted *= 1.0 + diffuse * sunlit * (dot(normal, to_sun) - to_sun.y);

    // The reflection.
    vec3 mirrored = reflected(screen_uv, distortion * wet * tilt * ramp(-0.03, 0.2, to_eye.y));
    mirrored = behind_haze(mirrored, position);

    float cosine = dot(normal, to_eye);
    vec3 colour = mix(refracted, mirrored, wet * mirror_share(cosine)) + sunlit * glint(normal, to_eye);
    pixel = vec4(eye.y < water_height ? seen_by_a_diver(deep, through, cosine) : behind_clouds(colour, position), 1.0);
}
