// The GL 3.3 route to terrain.tese's picture.

#include "common/patch_grid.glsl"
#include "terrain_patches/point.glsl"

void main() {
    float tessellation;
    vec2 place = grid_place(tessellation);
    emit_point(place, tessellation);
}
