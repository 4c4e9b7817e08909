// The layer that the clouds lie in. Its shapes repeat along x and z, and drift with the wind.

uniform float cloud_base;
uniform float cloud_thickness;
uniform float cloud_period;
uniform vec2 cloud_drift;

// x and z in repeats; y from 0 at the layer's base to 1 at its top.
vec3 in_layer(vec3 position) {
    vec2 across = position.xz / cloud_period + cloud_drift;
    return vec3(across.x, (position.y - cloud_base) / cloud_thickness, across.y);
}
