// The ray-marched clouds, in a scene that has them. Otherwise they neither shade nor hide anything.

#ifdef CLOUDS
#include "clouds/shadow.glsl"
#ifdef FRAGMENT_STAGE
#include "clouds/composite.glsl"
#endif
#else
float cloud_shadow(vec3 position) {
    return 1.0;
}

vec3 apply_clouds(vec3 colour, vec3 position) {
    return colour;
}
#endif
