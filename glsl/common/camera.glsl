// The camera.

uniform mat4 view_projection; // from world space to clip space
uniform vec3 view_position;   // where the world is seen from: under the water, in a reflection
uniform vec3 lod_origin;      // the real camera, so that a reflection or a shadow has the LOD of what casts it

// An interface block is declared once for all the stages of a program, and this gives it its direction.
#ifdef FRAGMENT_STAGE
#define VARYING in
#else
#define VARYING out

#include "hook/clip.glsl"
#endif
