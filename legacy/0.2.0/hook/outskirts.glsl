// Where the outskirts end, in a scene that has them.

#ifdef OUTSKIRTS
#include "outskirts/end.glsl"
#else
float past_the_outskirts(vec3 position) {
    return 0.0;
}
#endif
