// The meteor's shape, for both the vertices and their normals: plates of crust with cracks between them.

uniform mat4 model;
uniform float time;
uniform float plates; // 1..6 = 2.2
uniform float relief; // 0..0.4 = 0.17

vec3 hash3(vec3 cell) {
    uvec3 bits = uvec3(ivec3(cell) + 100) * uvec3(1597334673u, 3812015801u, 2798796415u);
    return vec3((bits.x ^ bits.y ^ bits.z) * uvec3(1597334673u, 3812015801u, 2798796415u) >> 8) / 16777216.0;
}

// Cellular noise (Worley, "A Cellular Texture Basis Function", 1996): the distances to the two nearest points.
vec2 worley(vec3 point) {
    vec2 nearest = vec2(9.0);
    for (int number = 0; number < 27; ++number) {
        vec3 cell = floor(point) + vec3(number % 3, number / 3 % 3, number / 9) - 1.0;
        float range = distance(point, cell + hash3(cell));
        nearest = vec2(min(nearest.x, range), clamp(range, nearest.x, nearest.y));
    }
    return nearest;
}

// The point of the surface in a direction from the centre, in world space. In w: 0 in a crack, 1 on a plate.
vec4 crust(vec3 direction) {
    vec2 coarse = worley(plates * direction);
    float plate = smoothstep(0.0, 0.28, coarse.y - coarse.x);
    float pits = worley(4.0 * plates * direction).x;
    vec3 point = direction * (1.0 + relief * (plate * (1.3 - coarse.x + 0.22 * pits) - 1.0));

    float angle = 0.15 * time;
    point.xz = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * point.xz;
    return vec4((model * vec4(point, 1.0)).xyz, plate);
}
