// The GL 3.3 route to water.tese's picture.

#include "common/patch_grid.glsl"
#include "water_waves/waves.glsl"

void main() {
    float tessellation;
    emit_point(grid_place(tessellation));
}
