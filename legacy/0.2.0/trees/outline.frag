// For a shadow, all that matters is where a tree has leaves.

#include "trees/leaf.glsl"

uniform sampler2D CUT_FROM; // the foliage for a mesh, the portraits for a picture

void main() {
    if (faded(texture(CUT_FROM, leaf.uv).a) < 0.4) discard;
}
