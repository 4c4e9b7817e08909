// Volumetric ray marching. Each step adds the light that the cloud there scatters our way, and dims what lies behind.

#include "clouds/density.glsl"
#include "common/depth.glsl"
#include "hook/lighting.glsl"

uniform sampler2D ground_depth;
uniform bool stops_at_ground;
uniform float self_shadow;
uniform float silver_lining;
uniform float light_shafts;
uniform float cloud_floor; // the height of the lowest ground

in vec3 ray;
in vec2 screen_uv;

out vec4 frag_colour;

// The Henyey-Greenstein phase function ("Diffuse Radiation in the Galaxy", 1941), without its 1 / 4 pi. With a
// positive anisotropy g, droplets scatter most light forwards.
float henyey_greenstein(float cos_theta, float g) {
    float denominator = 1.0 + g * g - 2.0 * g * cos_theta;
    return (1.0 - g * g) / (denominator * sqrt(denominator));
}

// The optical depth between a point and the sun, from three ever longer steps. Only the first sees the noise.
float optical_depth_to_sun(vec3 point) {
    vec3 towards = texel_along(to_sun);
    vec3 near = point + 0.7 * towards;
    float depth = 1.4 * extinction_at(0.5 * (cloud_distance(near) + coarse_noise(near)) - 0.1);
    depth += 2.0 * extinction_at(0.4 * cloud_distance(point + 2.6 * towards));
    depth += 3.5 * extinction_at(0.4 * cloud_distance(point + 7.0 * towards));
    return self_shadow * depth;
}

// The light that a point of a cloud scatters along a ray.
vec3 scattered_light(vec3 point, vec3 direction) {
    float depth = optical_depth_to_sun(point);
    float cos_theta = dot(direction, to_sun);

    // Single scattering fades quickly, and shines against the sun. Multiple scattering gets deeper.
    float single = exp(-depth) * (0.75 + 0.2 * silver_lining * henyey_greenstein(cos_theta, 0.75));
    float multiple = 0.17 * exp(-0.3 * depth);

    // Ambient occlusion: the base sees little of the sky, and so does a crease under a bulge.
    vec3 above = point + vec3(0.0, 1.0 / TEXELS.y, 0.0);
    float overhang = ramp(-1.5, 0.8, cloud_distance(above) + coarse_noise(above));
    float sky = mix(1.0, mix(0.45, 0.85, ramp(0.0, 0.35, point.y)) + 0.35 * overhang, saturate(self_shadow));
    return sun_colour * (single + multiple * sky) + 0.85 * sky * sky_light(UP);
}

float draw_distance() {
    return 1.6 * cloud_period;
}

// A cloud's display colour, from behind the fog. It fades out towards the draw distance.
vec4 through_fog(vec3 light, vec3 direction, float range) {
    vec3 colour = to_display(light, vec4(inscattered_light(direction), 1.0 - exp(-1.0 * range / draw_distance())));
    return vec4(min(colour, 1.0), 1.0) * (1.0 - smooth_ramp(0.55, 1.0, range / draw_distance()));
}

// The cloud between two distances along a ray, with premultiplied alpha. This is the volume rendering integral,
// summed front to back (Max, "Optical Models for Direct Volume Rendering", 1995).
vec4 march(vec3 direction, float from, float to) {
    // From here on, lengths are in texels of the distance field.
    vec3 along = texel_along(direction);
    float texel = length(along * vec3(cloud_period, cloud_thickness, cloud_period));
    vec3 start = world_to_layer(view_position);
    float travelled = from / texel;
    float end = to / texel;

    vec3 light = vec3(0.0);
    float transmittance = 1.0;
    float mean_distance = 0.0;
    for (int number = 0; number < 40 && travelled < end && transmittance > 0.02; ++number) {
        // Sphere tracing (Hart, 1996) skips empty space: nothing can be nearer than the nearest cloud.
        float gap = 0.0;
        for (int leap = 0; leap < 100 && travelled < end; ++leap) {
            gap = cloud_distance(start + travelled * along);
            if (gap < BULGE * noise_strength + 0.2) break;
            travelled += gap - BULGE * noise_strength + 0.1;
        }

        vec3 point = start + travelled * along;
        float detail = fine_noise(point);
        gap += coarse_noise(point) + detail;
        float stride = max(0.5 * gap, 0.22 + 0.002 * travelled + 0.015 * float(number));

        // The Beer-Lambert law gives the step's opacity.
        float opacity = travelled < end ? 1.0 - exp(-extinction_at(gap) * min(stride, end - travelled)) : 0.0;
        light += transmittance * opacity * scattered_light(point, direction) * (1.0 - 0.55 * detail);
        mean_distance += transmittance * opacity * travelled * texel;
        transmittance *= 1.0 - opacity;
        travelled += stride;
    }

    float alpha = 1.0 - transmittance;
    return through_fog(light / max(alpha, 1e-4), direction, mean_distance / max(alpha, 1e-4)) * min(alpha / 0.98, 1.0);
}

// Crepuscular rays: air in a cloud's shadow is darker than the fog has made it, and sunlit air shines against the sun.
vec4 march_shafts(vec3 direction, float end) {
    const int STEPS = 12;
    float rise = abs(direction.y) > 1e-5 ? direction.y : 1e-5;
    vec2 planes = (vec2(cloud_floor, cloud_base) - view_position.y) / rise;
    float from = max(min(planes.x, planes.y), 0.0);
    float span = clamp(min(max(planes.x, planes.y), end) - from, 0.0, 0.5 * cloud_period);

    // Jittering the steps turns banding into fine noise.
    float lit = 0.0;
    for (int number = 0; number < STEPS; ++number) {
        float travelled = from + span * (float(number) + gradient_noise()) / float(STEPS);
        lit += sun_transmittance(view_position + direction * travelled);
    }
    lit /= float(STEPS);

    float phase = henyey_greenstein(dot(direction, to_sun), 0.5) / 6.0;
    float air = saturate(light_shafts * (1.0 - exp(-3.0 * span / cloud_period)) * (0.15 + 1.5 * phase));
    float shaded = 0.7 * air * (1.0 - lit);
    float shining = 0.3 * air * phase * lit;
    vec3 colour = shaded * to_display(0.6 * sky_light(UP), vec4(0.0))
                + shining * to_display(0.5 * sun_colour, vec4(0.0));
    return vec4(colour, shaded + shining);
}

// The nearest of nine depths, so many texels apart.
float nearest_depth(float spacing) {
    vec2 texel = spacing / vec2(textureSize(ground_depth, 0));
    float nearest = 1.0;
    for (int tap = 0; tap < 9; ++tap) {
        nearest = min(nearest, textureLod(ground_depth, screen_uv + vec2(tap % 3 - 1, tap / 3 - 1) * texel, 0.0).r);
    }
    return nearest;
}

// The depths are coarse, and may lack the very top of a peak. A ray that misses the ground takes that round about.
float distance_to_ground() {
    float depth = nearest_depth(1.0);
    if (depth == 1.0) depth = nearest_depth(4.0);
    return depth < 1.0 ? linear_depth(depth) * length(ray) : 0.0;
}

void main() {
    vec3 direction = normalize(ray);
    float end = stops_at_ground ? distance_to_ground() : draw_distance();

    // Where the ray enters and leaves the layer.
    float rise = abs(direction.y) > 1e-5 ? direction.y : 1e-5;
    vec2 planes = (cloud_base + vec2(0.0, cloud_thickness) - view_position.y) / rise;
    float from = max(min(planes.x, planes.y), 0.0);
    float to = min(max(planes.x, planes.y), end);
    vec4 cloud = march(direction, from, to);

    // The shafts are in the air under the layer: over the clouds from below, and behind them from above.
    vec4 air = march_shafts(direction, end);
    frag_colour = view_position.y < cloud_base ? air + (1.0 - air.a) * cloud : cloud + (1.0 - cloud.a) * air;
}
