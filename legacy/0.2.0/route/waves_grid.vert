// water_waves/water.tese without a tessellator.

#include "route/patch_grid.glsl"
#include "water_waves/point.glsl"

void main() {
    emit_point(place_in_patch(corner_of_patch(0), corner_of_patch(1), corner_of_patch(2), corner_of_patch(3), grid_uv()));
}
