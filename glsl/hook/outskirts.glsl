// Where the outskirts end, in a scene that has them.

#ifdef OUTSKIRTS
#include "outskirts/fade.glsl"
#else
float outskirts_fade(vec3 position) {
    return 0.0;
}
#endif
