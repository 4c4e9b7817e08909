// Daylight's versions of the functions in hook/light.glsl. All sums are in linear light.

#include "stage/land.glsl"

uniform vec3 zenith;
uniform vec3 horizon;
uniform vec3 sunward_horizon;
uniform sampler2D light_map;
uniform bool with_shadows;
uniform bool with_occlusion;
uniform float haze_density;
uniform float haze_height;
uniform float haze_floor;
uniform float rim_fade;
uniform float far_distance;
uniform float exposure;
uniform bool tone_mapping;
uniform bool dither;

// A gamma of 2 is close to sRGB, and costs one multiplication.
vec3 reflectance(vec3 colour) {
    return colour * colour;
}

struct Shelter {
    float sunshine;
    float open_sky;
    float treetop_sunshine;
    float canopy; // 1 in the open
};

Shelter shelter_at(vec3 position) {
    vec2 place = place_of(position);
    vec4 texel = texture(light_map, map_coordinates(place));
#ifdef MIRRORED_LAND
    // The mirror images would have mirrored shadows, so they get none.
    vec2 outside = abs(place - 0.5) - 0.5;
    texel.xz = mix(texel.xz, vec2(0.5 * texel.w * texel.w + 0.4), ramp(0.0, 0.05, max(outside.x, outside.y)));
#endif

    // Where a shadow map draws the trees' shadows, the baked ones give way.
    vec2 sunshine = with_shadows ? vec2(mix(texel.x, texel.z, shadow_map_share(position)), texel.z) : vec2(1.0);
    sunshine *= between_clouds(position);
    return Shelter(sunshine.x, with_occlusion ? texel.y : 1.0, sunshine.y, texel.w);
}

float sunshine_at(vec3 position) {
    return shelter_at(position).treetop_sunshine;
}

// The sky's light on a surface, with a little that the sunlit ground throws back.
vec3 skylight_on(vec3 normal) {
    vec3 dome = 0.6 * zenith + 0.3 * horizon + 0.16 * sunward_horizon * (1.0 + 1.2 * dot(normal.xz, to_sun.xz));
    return dome * (0.7 + 0.3 * normal.y) + vec3(0.04, 0.04, 0.02) * sunlight * max(to_sun.y, 0.1) * (1.0 - normal.y);
}

vec3 light_in_shade(vec3 position, vec3 normal) {
    Shelter shelter = shelter_at(position);
    float open_sky = shelter.open_sky * sqrt(shelter.open_sky) * (0.35 + 0.65 * shelter.canopy);
    return skylight_on(normal) * (with_occlusion ? open_sky : 1.0);
}

vec3 light_on(vec3 position, vec3 normal) {
    float sunshine = shelter_at(position).sunshine * unshadowed(position, normal);
    return sunlight * sunshine * max(dot(normal, to_sun), 0.0) + light_in_shade(position, normal);
}

float canopy_at(vec3 position) {
    return shelter_at(position).canopy;
}

vec3 crown_exposure(vec3 root) {
    Shelter shelter = shelter_at(root);
    vec3 exposure = vec3(shelter.treetop_sunshine * vec2(0.3 + 0.7 * shelter.canopy, 1.0), shelter.open_sky);

    // The light map ends with the map, so trees beyond it get what is usual.
    vec2 outside = abs(place_of(root) - 0.5) - 0.5;
    vec3 usual = vec3(vec2(0.55, 1.0) * ramp(0.0, 0.4, to_sun.y) * between_clouds(root), 0.85);
    return mix(exposure, usual, ramp(0.0, 0.03, max(outside.x, outside.y)));
}

vec4 light_on_leaf(vec3 normal, float sunshine, float open_sky, float openness) {
    return openness * vec4(skylight_on(normal) * open_sky, sunshine);
}

// The colour of endless air in a direction: warmer and brighter towards the sun.
vec3 air_colour(vec3 ray) {
    float sunward = 0.5 + 0.5 * dot(ray, to_sun);
    float glow = sunward * sunward * sunward;
    float halo = glow * glow * glow * glow;
    return mix(horizon, sunward_horizon, glow) + 0.07 * sunlight * halo * halo * halo;
}

// The haze's colour, and how much of a point it hides.
vec4 haze_at(vec3 position) {
    float range = distance(position, eye);
    vec3 ray = (position - eye) / max(range, 1e-6);

    // The air thins exponentially with height, so the mean density along a ray has a closed form.
    float from = max(camera.y - haze_floor, 0.0) / haze_height, to = max(position.y - haze_floor, 0.0) / haze_height;
    float mean = abs(to - from) > 0.01 ? (exp(-from) - exp(-to)) / (to - from) : exp(-from);
    float hidden = 1.0 - exp(-haze_density * range * mean);

    // The world must be gone before it ends, at the far plane or at its rim.
    vec2 outside = abs(place_of(position) - 0.5) - 0.5;
#ifdef MIRRORED_LAND
    outside -= 1.0;
#endif
    float gone = max(smooth_ramp(0.6, 1.0, range / far_distance), past_the_outskirts(position));
    if (rim_fade > 0.0) gone = max(gone, smooth_ramp(-rim_fade, 0.0, max(outside.x, outside.y)));
    hidden = mix(hidden, 1.0, gone);

    // A little air scatters mostly blue; a lot of it scatters everything.
    return vec4(mix(0.9 * zenith + 0.3 * air_colour(ray), air_colour(ray), hidden), hidden);
}

vec3 displayed(vec3 colour, vec4 haze) {
    colour = exposure * mix(colour, haze.rgb, haze.a);
    // A film-like curve: a slight toe, and a shoulder that reaches white at about 4.
    if (tone_mapping) colour = colour * (1.55 * colour + 0.14) / (colour * (1.35 * colour + 0.84) + 0.2);
    return sqrt(max(colour, 0.0));
}

#ifdef FRAGMENT_STAGE
vec3 finish(vec3 colour, vec4 haze) {
    return displayed(colour, haze) + (dither ? (pixel_noise() - 0.5) / 255.0 : 0.0);
}
#endif
