// For a pass of your own: the wind that moves the grass.

#include "hook/gusts.glsl"

// Where it blows to at a point, gusts included. A steady breeze has length 1.
vec3 wind_at(vec3 position) {
    return downwind() * wind_force * with_gusts(1.0, position.xz, 0.0, 2.0);
}
