// Detail mapping: what only the highland's near ground has, in a scene that sets `ground.highland.detail_distance`.
// It all fades out with distance, and so do the finest layers. The DISTANT build then fetches none of them.

#include "common/shading.glsl"
#include "ground_highland/layers.glsl"

uniform vec3 turf_mean;
uniform vec3 stone_mean;

#if defined(GROUND_DETAIL) && !defined(DISTANT)
uniform sampler2D rock_layer;
uniform sampler2D scree_layer;
uniform sampler2D litter_layer;
uniform vec3 rock_mean;
uniform vec3 scree_mean;
uniform float detail_distance;

// Ground at eye level is seen at a grazing angle, where the usual mip is too blurred.
const float SHARPER = -0.8;

// 1 at the camera, and 0 from the detail distance on.
float nearness() {
    return 1.0 - smooth_ramp(0.3, 1.0, distance(surface.position, lod_origin) / detail_distance);
}

vec3 fade_to_mean(vec3 colour, vec3 mean) {
    return mix(mean, colour, ramp(0.0, 0.3, nearness()));
}

// Height blending: from near, a layer does not fade in, but shows its highest parts first. `height` is about 0.
float sharpen_border(float weight, float height) {
    return mix(weight, smooth_ramp(0.42, 0.58, weight + clamp(height, -0.4, 0.4)), nearness());
}

struct Detail {
    vec4 relief; // an offset for the normal, and in w a tone about 0
    vec3 rock;   // a factor about 1
    vec3 scree;  // the same
    vec3 litter; // a colour
};

// `ragged` is noise, which hides the lines where one projection gives way to another.
Detail fetch_detail(vec3 normal, float ragged) {
    vec3 point = surface.position / turf_size;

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

    vec4 relief = nearness() * vec4(bumps.x * across + bumps.y * up, bumps.z + 0.3 * grain);
    return Detail(relief, mix(vec3(1.0), rock, nearness()), mix(vec3(1.0), scree, nearness()), litter);
}

// Gives rock its cracks, scree its stones and woods their litter. Returns an offset for the normal, and in w how
// much more readily snow lies here.
vec4 add_detail(inout Layers layers, vec3 normal, vec4 crag, float grit, float thinning) {
    Detail detail = fetch_detail(normal, crag.w);
    float tone = detail.relief.w;
    float sloping = ramp(0.02, 0.2, 1.0 - normal.y);

    float canopy = canopy_at(surface.position);
    float blades = layers.turf.g / mix(0.56, 1.0, canopy);
    float littered = sharpen_border(1.3 * (1.0 - canopy), 2.0 * (detail.litter.r - blades) + tone);
    layers.turf *= 1.0 + vec3(0.45, 0.3, 0.25) * sloping * tone;
    layers.turf = mix(layers.turf, detail.litter, littered * nearness());

    // Their own textures take the place of the turf's grit.
    layers.rock *= detail.rock * (1.0 + 0.3 * tone) / (1.0 + 0.5 * grit * nearness());
    layers.rubble *= detail.scree / (1.0 + 0.68 * grit * nearness());
    layers.cliff = sharpen_border(layers.cliff, 0.8 * tone + 0.7 * (detail.rock.g - 1.0) - grit);
    layers.scree = sharpen_border(layers.scree + 0.3 * thinning * nearness(), detail.scree.g - 1.0 - tone);

    vec3 tilt = crag_depth * detail.relief.xyz * mix(0.08 + 0.2 * sloping, 0.9, layers.cliff);
    return vec4(tilt, -0.5 * tone - 0.4 * (mix(detail.scree.g, detail.rock.g, layers.cliff) - 1.0));
}
#else
vec3 fade_to_mean(vec3 colour, vec3 mean) {
#ifdef GROUND_DETAIL
    return mean;
#else
    return colour;
#endif
}

vec4 add_detail(inout Layers layers, vec3 normal, vec4 crag, float grit, float thinning) {
    return vec4(0.0);
}
#endif
