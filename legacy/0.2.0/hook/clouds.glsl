// The ray-marched clouds, in a scene that has them. Otherwise they neither shade nor hide anything.

#ifdef CLOUDS
#include "clouds/shade.glsl"
#ifdef FRAGMENT_STAGE
#include "clouds/veil.glsl"
#endif
#else
float between_clouds(vec3 position) {
    return 1.0;
}

vec3 behind_clouds(vec3 colour, vec3 position) {
    return colour;
}
#endif
