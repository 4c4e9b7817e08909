// The depth-only pass of a tree: all that matters is where it has leaves.

#include "trees/leaf.glsl"

uniform sampler2D ALPHA_MAP; // the foliage for a mesh, the impostor atlas for a billboard

void main() {
    if (lod_dissolve(texture(ALPHA_MAP, leaf.uv).a) < 0.4) discard;
}
