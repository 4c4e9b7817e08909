// For a pass of your own: the fog between the eye and a point. Only daylight and the outskirts have any.

#include "hook/lighting.glsl"

// How much of the point it hides, in 0..1.
float fog_opacity(vec3 position) {
    return fog_at(position).a;
}

// Its colour there, as displayed.
vec3 fog_colour(vec3 position) {
    return to_display(vec3(0.0), vec4(fog_at(position).rgb, 1.0));
}
