// One ray through the clouds. Each step adds the light that the cloud there sends our way, and dims what lies behind.

#include "stage/depth.glsl"
#include "clouds/light.glsl"

uniform sampler2D ground_depth;
uniform bool stops_at_ground;

in vec3 ray;
in vec2 screen_uv;
out vec4 pixel;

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
    return depth < 1.0 ? distance_along_view(depth) * length(ray) : 0.0;
}

// The cloud's light, and how much it hides, from one distance along a ray to another.
vec4 march(vec3 direction, float from, float to) {
    // From here on, lengths are in texels of the heaps.
    vec3 way = texel_along(direction);
    float texel = length(way * vec3(cloud_period, cloud_thickness, cloud_period));
    vec3 start = in_layer(eye);
    float travelled = from / texel;
    float end = to / texel;

    vec3 light = vec3(0.0);
    float clearness = 1.0;
    float mean_distance = 0.0;
    for (int number = 0; number < 40 && travelled < end && clearness > 0.02; ++number) {
        // Leap through clear air: nothing can be nearer than the nearest heap.
        float gap = 0.0;
        for (int leap = 0; leap < 100 && travelled < end; ++leap) {
            gap = heap_distance(start + travelled * way);
            if (gap < BULGE * billowing + 0.2) break;
            travelled += gap - BULGE * billowing + 0.1;
        }

        vec3 point = start + travelled * way;
        float fray = fraying(point);
        gap += carving(point) + fray;
        float stride = max(0.5 * gap, 0.22 + 0.002 * travelled + 0.015 * float(number));

        float swallowed = travelled < end ? 1.0 - exp(-density_at(gap) * min(stride, end - travelled)) : 0.0;
        light += clearness * swallowed * cloud_light(point, direction) * (1.0 - 0.55 * fray);
        mean_distance += clearness * swallowed * travelled * texel;
        clearness *= 1.0 - swallowed;
        travelled += stride;
    }

    float hidden = 1.0 - clearness;
    return as_seen(light / max(hidden, 1e-4), direction, mean_distance / max(hidden, 1e-4)) * min(hidden / 0.98, 1.0);
}

void main() {
    vec3 direction = normalize(ray);
    float end = stops_at_ground ? distance_to_ground() : sight();

    // Where the ray enters and leaves the layer.
    float rise = abs(direction.y) > 1e-5 ? direction.y : 1e-5;
    vec2 planes = (cloud_base + vec2(0.0, cloud_thickness) - eye.y) / rise;
    float from = max(min(planes.x, planes.y), 0.0);
    float to = min(max(planes.x, planes.y), end);
    vec4 cloud = march(direction, from, to);

    // The shafts are in the air under the layer: before the clouds from below, and behind them from above.
    vec4 air = shafts_along(direction, end);
    pixel = eye.y < cloud_base ? air + (1.0 - air.a) * cloud : cloud + (1.0 - cloud.a) * air;
}
