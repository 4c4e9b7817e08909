// A post-process: follows one ray through the water, to the bed or to the surface. Colours here are linear.

#include "common/depth.glsl"
#include "common/terrain.glsl"
#include "hook/lighting.glsl"

uniform sampler2D scene_colour; // the world without its water
uniform sampler2D scene_depth;
uniform sampler2D normal_map;
uniform sampler2D caustic_map;
uniform float surface_height;
uniform float visibility;
uniform vec3 water_tint;
uniform float refractive_index;
uniform float normal_strength;
uniform float ripple_size;
uniform vec2 ripple_scroll;
uniform float caustics;
uniform float sunbeams;

in vec3 ray;
in vec2 screen_uv;

out vec4 frag_colour;

// Red is absorbed first.
const vec3 ABSORPTION = vec3(4.4, 2.6, 2.5);

// The Beer-Lambert law: the fraction of the light that gets through a length of water.
vec3 transmittance(float path_length) {
    return exp(-ABSORPTION * path_length / visibility);
}

// The colour of endless water: brighter upwards and towards the sun, and darker for a deeper diver.
vec3 water_inscatter(vec3 direction) {
    vec4 light = leaf_light(UP, saturate(to_sun.y), 1.0, 1.0);
    vec3 lit = to_display(to_linear(water_tint) * (light.rgb + sun_colour * light.w), vec4(0.0));
    float upward = exp(1.1 * direction.y + 0.35 * dot(direction, to_sun));
    return lit * lit * upward * transmittance(0.2 * max(surface_height - view_position.y, 0.0));
}

vec3 scene_at(vec2 uv) {
    vec3 colour = texture(scene_colour, uv).rgb;
    return colour * colour;
}

// Snell's window: the sky shows only overhead. Beyond the critical angle there is total internal reflection.
vec3 surface_at(vec3 position, vec3 direction) {
    vec2 uv = position.xz / ripple_size;
    vec2 slopes = texture(normal_map, uv + ripple_scroll).xy
                + texture(normal_map, 0.27 * uv.yx - ripple_scroll).yx - 1.0;
    vec3 normal = -normalize(vec3(normal_strength * slopes.x, 1.0, normal_strength * slopes.y));

    vec3 refracted = refract(direction, normal, refractive_index);
    float window = smooth_ramp(0.0, 0.5 * (refractive_index - 1.0), -dot(refracted, normal));
    vec3 above = scene_at(screen_uv + 0.3 * (refractive_index - 1.0) * normal_strength * slopes);
    above += 2.0 * pow(saturate(dot(refracted, to_sun)), 60.0) * sun_visibility(position) * sun_colour;

    // Elsewhere it mirrors the deep. Ripples that face us lie nearer to the window, and let a little light leak in.
    float n_dot_v = saturate(-dot(direction, normal));
    float leak = smooth_ramp(-0.12, 0.16, n_dot_v - direction.y);
    vec3 reflected = water_inscatter(direction) * (0.6 + 0.9 * leak + 1.5 * n_dot_v * n_dot_v)
                   + 0.5 * leak * leak * n_dot_v * n_dot_v * above;
    return mix(reflected, above, window);
}

// Where the sunbeam that reaches a point came through the surface, which has refracted it steeper.
vec2 caustic_uv(vec3 position) {
    vec3 beam = refract(-to_sun, UP, 0.75);
    return (position.xz + beam.xz / beam.y * (surface_height - position.y)) / ripple_size;
}

// How much brighter ripples make a point, about 0. Two copies that slide over each other seem to dance.
float caustics_at(vec3 position) {
    vec2 uv = caustic_uv(position);
    float first = texture(caustic_map, uv + ripple_scroll).r;
    float second = texture(caustic_map, 0.77 * uv.yx - ripple_scroll).r;
    return 2.6 * (first + second) - 1.3;
}

// The sunlight has crossed water too, on its way down.
vec3 bed_at(vec3 position) {
    float depth = max(surface_height - position.y, 0.0);
    float sun = sun_visibility(position) * saturate(4.0 * to_sun.y) * ramp(0.0, 0.03 * ripple_size, depth);
    return scene_at(screen_uv) * max(1.15 + caustics * sun * caustics_at(position), 0.4) * transmittance(0.25 * depth);
}

// Light shafts are the caustics again, lighting the water itself along the first part of a ray.
float march_sunbeams(vec3 direction, float path_length) {
    const int STEPS = 10;
    float stride = min(path_length, 0.5 * visibility) / float(STEPS);

    float sum = 0.0;
    for (int number = 0; number < STEPS; ++number) {
        vec3 position = view_position + direction * stride * (float(number) + gradient_noise());
        float focus = 4.0 * textureLod(caustic_map, 0.25 * caustic_uv(position) + ripple_scroll, 2.5).r - 1.0;
        sum += focus * transmittance(0.7 * (surface_height - position.y)).g;
    }
    return 2.2 * sunbeams * sum * stride / visibility * saturate(4.0 * to_sun.y);
}

void main() {
    // A ray begins on the near plane. Where that is above the water, so is the pixel.
    float immersion = surface_height - view_position.y - depth_range.x * ray.y;
    float in_pixels = immersion / max(fwidth(immersion), 1e-9);

    // Which does it meet first? The bed's position is reconstructed from its depth.
    vec3 direction = normalize(ray);
    float depth = texture(scene_depth, screen_uv).r;
    float to_bed = depth < 1.0 ? linear_depth(depth) * length(ray) : 4.0 * visibility;
    float to_surface = direction.y > 0.0 ? (surface_height - view_position.y) / direction.y : 1e20;
    float path_length = clamp(min(to_bed, to_surface), 0.0, 4.0 * visibility);
    vec3 position = view_position + path_length * direction;
    vec3 bed = bed_at(position);
    vec3 surface = surface_at(position, direction);

    // The bed is lost in the water before the map ends.
    vec2 to_rim = (0.5 - abs(world_to_map(position) - 0.5)) * terrain_size.xz;
    float on_map = smooth_ramp(0.0, min(0.4 * visibility, 0.1 * terrain_size.x), min(to_rim.x, to_rim.y));

    // The more water lies between, the more of what is seen gives way to inscattered light.
    vec3 inscatter = water_inscatter(direction);
    vec3 seen = to_surface < to_bed ? surface : mix(inscatter, bed, on_map);
    vec3 colour = mix(inscatter, seen, transmittance(path_length));
    float beam_length = to_surface < to_bed ? path_length : mix(visibility, path_length, on_map);
    colour += inscatter * march_sunbeams(direction, beam_length);

    // The meniscus climbs a little up the lens, which draws a dark line along the waterline.
    if (in_pixels < 0.0) discard;
    colour *= mix(0.45, 1.0, ramp(0.0, 5.0, in_pixels));
    frag_colour = vec4(sqrt(max(colour, 0.0)) + (gradient_noise() - 0.5) / 255.0, 1.0);
}
