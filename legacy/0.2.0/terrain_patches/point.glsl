// One point of the terrain: a place on the flat patch, lifted by the height texture.

#include "stage/land.glsl"
#include "stage/surface.glsl"
#include "terrain_patches/normal.glsl"

void emit_point(vec2 place, float tessellation) {
    float level = level_at(place);
    vec3 position = position_of(place, level);

    emit_surface(position, normal_at(place), place, level);
    surface.tessellation = tessellation;
}
