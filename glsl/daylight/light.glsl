// Daylight's versions of the functions in hook/lighting.glsl. All sums are in linear light.

#include "common/terrain.glsl"

uniform vec3 zenith;
uniform vec3 horizon;
uniform vec3 sunward_horizon;
uniform sampler2D light_map;
uniform bool with_shadows;
uniform bool with_occlusion;
uniform float fog_density;
uniform float fog_scale_height;
uniform float fog_floor;
uniform float rim_fade;
uniform float far_distance;
uniform float exposure;
uniform bool tone_mapping;
uniform bool dither;

// A gamma of 2 is close to sRGB, and costs one multiplication.
vec3 to_linear(vec3 colour) {
    return colour * colour;
}

// What the light map holds. Each is 1 where nothing is in the way.
struct Visibility {
    float sun;
    float sky; // ambient occlusion
    float treetop_sun;
    float canopy;
};

Visibility baked_visibility(vec3 position) {
    vec2 map_uv = world_to_map(position);
    vec4 texel = texture(light_map, texel_centred(map_uv));
#ifdef MIRRORED_TERRAIN
    // The mirror images would have mirrored shadows, so they get none.
    vec2 outside = abs(map_uv - 0.5) - 0.5;
    texel.xz = mix(texel.xz, vec2(0.5 * texel.w * texel.w + 0.4), ramp(0.0, 0.05, max(outside.x, outside.y)));
#endif

    // Where a shadow map draws the trees' shadows, the baked ones give way.
    vec2 sun = with_shadows ? vec2(mix(texel.x, texel.z, shadow_fade(position)), texel.z) : vec2(1.0);
    sun *= cloud_shadow(position);
    return Visibility(sun.x, with_occlusion ? texel.y : 1.0, sun.y, texel.w);
}

float sun_visibility(vec3 position) {
    return baked_visibility(position).treetop_sun;
}

// Hemisphere lighting: the sky from above, and a little bounce from the sunlit ground.
vec3 sky_light(vec3 normal) {
    vec3 dome = 0.6 * zenith + 0.3 * horizon + 0.16 * sunward_horizon * (1.0 + 1.2 * dot(normal.xz, to_sun.xz));
    vec3 bounce = vec3(0.04, 0.04, 0.02) * sun_colour * max(to_sun.y, 0.1) * (1.0 - normal.y);
    return dome * (0.7 + 0.3 * normal.y) + bounce;
}

vec3 ambient_light(vec3 position, vec3 normal) {
    Visibility baked = baked_visibility(position);
    float sky = baked.sky * sqrt(baked.sky) * (0.35 + 0.65 * baked.canopy);
    return sky_light(normal) * (with_occlusion ? sky : 1.0);
}

// Lambert's cosine law (Photometria, 1760) for the sun, plus the sky.
vec3 diffuse_light(vec3 position, vec3 normal) {
    float sun = baked_visibility(position).sun * shadow_pcf(position, normal);
    return sun_colour * sun * max(dot(normal, to_sun), 0.0) + ambient_light(position, normal);
}

float canopy_at(vec3 position) {
    return baked_visibility(position).canopy;
}

vec3 crown_visibility(vec3 root) {
    Visibility baked = baked_visibility(root);
    vec3 on_map = vec3(baked.treetop_sun * vec2(0.3 + 0.7 * baked.canopy, 1.0), baked.sky);

    // The light map ends with the map, so trees beyond it get what is usual.
    vec2 outside = abs(world_to_map(root) - 0.5) - 0.5;
    vec3 usual = vec3(vec2(0.55, 1.0) * ramp(0.0, 0.4, to_sun.y) * cloud_shadow(root), 0.85);
    return mix(on_map, usual, ramp(0.0, 0.03, max(outside.x, outside.y)));
}

vec4 leaf_light(vec3 normal, float sun, float sky, float ambient_occlusion) {
    return ambient_occlusion * vec4(sky_light(normal) * sky, sun);
}

// The colour of endless air in a direction: warmer and brighter towards the sun.
vec3 inscattered_light(vec3 ray) {
    float sunward = 0.5 + 0.5 * dot(ray, to_sun);
    float glow = sunward * sunward * sunward;
    float halo = glow * glow * glow * glow;
    return mix(horizon, sunward_horizon, glow) + 0.07 * sun_colour * halo * halo * halo;
}

// Aerial perspective: the fog's colour, and in alpha how much of a point it hides.
vec4 fog_at(vec3 position) {
    float range = distance(position, view_position);
    vec3 ray = (position - view_position) / max(range, 1e-6);

    // Exponential height fog (Wenzel, "Real-time Atmospheric Effects in Games", 2006): the mean density along a ray
    // has a closed form, and the Beer-Lambert law turns it into opacity.
    float from = max(lod_origin.y - fog_floor, 0.0) / fog_scale_height;
    float to = max(position.y - fog_floor, 0.0) / fog_scale_height;
    float mean = abs(to - from) > 0.01 ? (exp(-from) - exp(-to)) / (to - from) : exp(-from);
    float opacity = 1.0 - exp(-fog_density * range * mean);

    // The world must be gone before it ends, at the far plane or at its rim.
    vec2 outside = abs(world_to_map(position) - 0.5) - 0.5;
#ifdef MIRRORED_TERRAIN
    outside -= 1.0;
#endif
    float gone = max(smooth_ramp(0.6, 1.0, range / far_distance), outskirts_fade(position));
    if (rim_fade > 0.0) gone = max(gone, smooth_ramp(-rim_fade, 0.0, max(outside.x, outside.y)));
    opacity = mix(opacity, 1.0, gone);

    // A little air scatters mostly blue; a lot of it scatters everything.
    return vec4(mix(0.9 * zenith + 0.3 * inscattered_light(ray), inscattered_light(ray), opacity), opacity);
}

vec3 to_display(vec3 colour, vec4 fog) {
    colour = exposure * mix(colour, fog.rgb, fog.a);

    // Filmic tone mapping, in the form of Narkowicz's "ACES Filmic Tone Mapping Curve" (2016): a slight toe, and a
    // shoulder that reaches white at about 4. The square root is the gamma.
    if (tone_mapping) colour = colour * (1.55 * colour + 0.14) / (colour * (1.35 * colour + 0.84) + 0.2);
    return sqrt(max(colour, 0.0));
}

#ifdef FRAGMENT_STAGE
// Dithering by one level hides banding.
vec3 to_framebuffer(vec3 colour, vec4 fog) {
    return to_display(colour, fog) + (dither ? (gradient_noise() - 0.5) / 255.0 : 0.0);
}
#endif
