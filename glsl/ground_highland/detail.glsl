// Detail mapping: what only near ground has. It all fades out with distance, and the DISTANT build fetches none of it.

#include "common/shading.glsl"

uniform sampler2D crag_map;
uniform float turf_size;

struct Detail {
    float nearness; // 1 at the camera, and 0 from the detail distance on
    vec4 relief;    // an offset for the normal, and in w a tone about 0
    vec3 rock;      // a factor about 1
    vec3 scree;     // the same
    vec3 litter;    // a colour
};

#ifdef GROUND_DETAIL
uniform vec3 turf_mean;
uniform vec3 stone_mean;
#else
const vec3 turf_mean = vec3(0.0);
const vec3 stone_mean = vec3(0.0);
#endif

#if defined(GROUND_DETAIL) && !defined(DISTANT)
uniform sampler2D rock_layer;
uniform sampler2D scree_layer;
uniform sampler2D litter_layer;
uniform vec3 rock_mean;
uniform vec3 scree_mean;
uniform float detail_distance;

// Ground at eye level is seen at a grazing angle, where the usual mip is too blurred.
const float SHARPER = -0.8;

// `ragged` is noise, which hides the lines where one projection gives way to another.
Detail near_detail(vec3 position, vec3 normal, float ragged) {
    float nearness = 1.0 - smooth_ramp(0.3, 1.0, distance(position, lod_origin) / detail_distance);
    vec3 point = position / turf_size;

    // Rock takes the one of three planes that meets it most squarely.
    vec3 facing = abs(normal) + vec3(0.15, -0.1, 0.0) * ragged - vec3(0.0, 0.1, 0.0);
    vec3 across = facing.x > facing.z ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0);
    vec3 up = facing.y > max(facing.x, facing.z) ? across.zyx : UP;
    vec2 uv = vec2(dot(point, across), dot(point, up));

    vec3 bumps = QUALITY > 0 ? texture(crag_map, 0.31 * uv).rgb * 2.0 - 1.0 : vec3(0.0);
    vec3 rock = texture(rock_layer, 0.8 * uv, SHARPER).rgb / rock_mean;
    vec3 scree = texture(scree_layer, 0.8 * point.xz, SHARPER).rgb / scree_mean;
    vec3 litter = QUALITY > 0 ? texture(litter_layer, 1.3 * point.xz, SHARPER).rgb : vec3(0.47, 0.42, 0.27) * scree;

    // Within a few steps, even those are magnified. Scree at a far smaller scale gives them all a grain.
    float grain = QUALITY > 1 ? texture(scree_layer, 4.7 * uv).g / scree_mean.g - 1.0 : 0.0;
    rock *= 1.0 + 0.4 * grain;
    scree *= 1.0 + 0.3 * grain;
    litter *= vec3(0.66, 0.68, 0.7);

    vec4 relief = nearness * vec4(bumps.x * across + bumps.y * up, bumps.z + 0.3 * grain);
    return Detail(nearness, relief, mix(vec3(1.0), rock, nearness), mix(vec3(1.0), scree, nearness), litter);
}

// A texture's colour, which is its mean by the time that the detail has faded out.
vec3 fade_to_mean(vec3 colour, vec3 mean, Detail detail) {
    return mix(mean, colour, ramp(0.0, 0.3, detail.nearness));
}

// Height blending: from near, a layer does not fade in, but shows its highest parts first. `height` is about 0.
float sharpen_border(float weight, float height, Detail detail) {
    float sharp = smooth_ramp(0.42, 0.58, weight + clamp(height, -0.4, 0.4));
    return mix(weight, sharp, detail.nearness);
}
#else
Detail near_detail(vec3 position, vec3 normal, float ragged) {
    return Detail(0.0, vec4(0.0), vec3(1.0), vec3(1.0), vec3(0.0));
}

vec3 fade_to_mean(vec3 colour, vec3 mean, Detail detail) {
#ifdef GROUND_DETAIL
    return mean;
#else
    return colour;
#endif
}

float sharpen_border(float weight, float height, Detail detail) {
    return weight;
}
#endif
