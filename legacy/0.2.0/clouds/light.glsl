// The light in the clouds, and in the air under them.

#include "hook/light.glsl"
#include "clouds/shape.glsl"

uniform float self_shadow;
uniform float silver;
uniform float shafts;
uniform float cloud_floor; // the height of the lowest ground

// How far clouds are seen.
float sight() {
    return 1.6 * cloud_period;
}

// Henyey and Greenstein's curve: droplets send most light on nearly the way that it came.
float forward_scattering(float cosine, float bias) {
    float spread = 1.0 + bias * bias - 2.0 * bias * cosine;
    return (1.0 - bias * bias) / (spread * sqrt(spread));
}

// How much cloud lies between a point and the sun, from three ever longer steps. Only the first sees the billows.
float depth_to_sun(vec3 point) {
    vec3 way = texel_along(to_sun);
    vec3 near = point + 0.7 * way;
    float depth = 1.4 * density_at(0.5 * (heap_distance(near) + carving(near)) - 0.1);
    depth += 2.0 * density_at(0.4 * heap_distance(point + 2.6 * way));
    depth += 3.5 * density_at(0.4 * heap_distance(point + 7.0 * way));
    return self_shadow * depth;
}

// The light that a point of a cloud sends along a ray.
vec3 cloud_light(vec3 point, vec3 direction) {
    float depth = depth_to_sun(point);
    float cosine = dot(direction, to_sun);

    // Light that has bounced once fades quickly, and shines against the sun. What has bounced often gets deeper.
    float once = exp(-depth) * (0.75 + 0.2 * silver * forward_scattering(cosine, 0.75));
    float often = 0.17 * exp(-0.3 * depth);

    // The base sees little of the sky, and so does a crease under a bulge.
    vec3 above = point + vec3(0.0, 1.0 / TEXELS.y, 0.0);
    float overhang = ramp(-1.5, 0.8, heap_distance(above) + carving(above));
    float open_sky = mix(1.0, mix(0.45, 0.85, ramp(0.0, 0.35, point.y)) + 0.35 * overhang, saturate(self_shadow));
    return sunlight * (once + often * open_sky) + 0.85 * open_sky * skylight_on(UP);
}

// A cloud's colour on the screen, from behind the haze. In alpha, it fades out with distance.
vec4 as_seen(vec3 light, vec3 direction, float range) {
    vec3 colour = displayed(light, vec4(air_colour(direction), 1.0 - exp(-1.0 * range / sight())));
    return vec4(min(colour, 1.0), 1.0) * (1.0 - smooth_ramp(0.55, 1.0, range / sight()));
}

// Air that lies in a cloud's shadow is darker than the haze has made it, and sunlit air shines against the sun.
vec4 shafts_along(vec3 direction, float end) {
    const int STEPS = 12;
    float rise = abs(direction.y) > 1e-5 ? direction.y : 1e-5;
    vec2 planes = (vec2(cloud_floor, cloud_base) - eye.y) / rise;
    float from = max(min(planes.x, planes.y), 0.0);
    float span = clamp(min(max(planes.x, planes.y), end) - from, 0.0, 0.5 * cloud_period);

    float lit = 0.0;
    for (int number = 0; number < STEPS; ++number) {
        lit += sunbeam_at(eye + direction * (from + span * (float(number) + pixel_noise()) / float(STEPS)));
    }
    lit /= float(STEPS);

    float sunward = forward_scattering(dot(direction, to_sun), 0.5) / 6.0;
    float air = saturate(shafts * (1.0 - exp(-3.0 * span / cloud_period)) * (0.15 + 1.5 * sunward));
    float shaded = 0.7 * air * (1.0 - lit);
    float shining = 0.3 * air * sunward * lit;
    vec3 colour = shaded * displayed(0.6 * skylight_on(UP), vec4(0.0)) + shining * displayed(0.5 * sunlight, vec4(0.0));
    return vec4(colour, shaded + shining);
}
