// Where there is cloud. Points are those of `in_layer`, and distances are in texels of the heaps.

#include "stage/maths.glsl"
#include "clouds/layer.glsl"

uniform sampler3D heaps;
uniform sampler3D billows;
uniform float billowing;
uniform float boiling;
uniform float cloud_density;

const vec3 TEXELS = vec3(256.0, 32.0, 256.0);
const float FARTHEST = 5.0;
// How far billows can bulge out of a heap.
const float BULGE = 1.3;

// The distance to the nearest heap, negative inside one. Rising air turns to cloud at one height, so bases are flat.
float heap_distance(vec3 point) {
    float gap = (2.0 * textureLod(heaps, vec3(point.x, clamp(point.y, 0.02, 0.98), point.z), 0.0).r - 1.0) * FARTHEST;
    return max(gap, 1.4 - 2.0 * point.y * TEXELS.y);
}

// How far billows carve into a heap. Larger ones bulge out of it.
float carving(vec3 point) {
    float broad = textureLod(billows, point * vec3(14.0, 1.75, 14.0) + boiling * UP, 0.0).r;
    return billowing * (4.0 * broad - BULGE);
}

float fraying(vec3 point) {
    float fine = textureLod(billows, point.zyx * vec3(47.0, 5.9, 47.0) + 2.0 * boiling * UP, 0.0).r;
    return billowing * 1.3 * (fine - 0.25);
}

// How much light a length of one texel swallows.
float density_at(float gap) {
    return cloud_density * 1.9 * ramp(0.0, 0.7, -gap);
}

// The way from one point to another that is one texel off in this direction.
vec3 texel_along(vec3 direction) {
    vec3 way = direction / vec3(cloud_period, cloud_thickness, cloud_period);
    return way / length(way * TEXELS);
}
