// Particle-based hydraulic erosion (Beyer, "Implementation of a Method for Hydraulic Erosion", 2015). One invocation is
// one droplet: it runs downhill, erodes while it can carry more sediment, and deposits when it cannot.
// src/land/erosion/droplet.rs is the same droplet on the CPU.
//
// Droplets cross each other's paths, and core GL has atomics for integers only. So heights are fixed-point numbers,
// which also means that no sediment is ever lost to rounding.

layout(local_size_x = 64) in;

layout(std430, binding = 0) coherent buffer Ground {
    uint totals[4]; // The low and high words of the steps taken, then of the sediment washed away.
    int heights[];
};

uniform int columns;
uniform vec2 map_min; // The corners of the map, inside the ground's margin.
uniform vec2 map_max;
uniform int max_height;          // The highest the ground may get. The lowest is 0.
uniform float fixed_point_scale; // Integer steps to one unit of height.

uniform uint seed;
uniform uint first_low; // The number of this dispatch's first droplet, in two words.
uniform uint first_high;
uniform uint count;

uniform int lifetime;
uniform int radius;
uniform float inertia;
uniform float capacity;
uniform float erosion;
uniform float deposition;
uniform float friction;

const int STEPS = 0;
const int WASHED_AWAY = 2;
const int FULL_LOAD = 1 << 29; // Keeps a droplet's sediment clear of overflow.

// Chris Wellons's lowbias32 ("Prospecting for Hash Functions", 2018).
uint hash(uint bits) {
    bits = (bits ^ (bits >> 16)) * 0x7feb352du;
    bits = (bits ^ (bits >> 15)) * 0x846ca68bu;
    return bits ^ (bits >> 16);
}

// The same point as the CPU picks for this droplet.
vec2 random_start() {
    uint carry;
    uint number = uaddCarry(first_low, gl_GlobalInvocationID.x, carry);
    uint stream = hash(hash(hash(seed) + number) + first_high + carry);
    uvec2 bits = uvec2(hash(stream + 0x9e3779b9u), hash(stream + 0x3c6ef372u));
    return map_min + (map_max - map_min) * vec2(bits >> 8) / 16777216.0;
}

// The bilinear gradient (xy) and height (z).
vec3 gradient_and_height(vec2 position) {
    int cell = int(position.y) * columns + int(position.x);
    vec2 inside = fract(position);
    vec2 upper = vec2(heights[cell], heights[cell + 1]) / fixed_point_scale;
    vec2 down = vec2(heights[cell + columns], heights[cell + columns + 1]) / fixed_point_scale - upper;
    vec2 sides = upper + down * inside.y;
    return vec3(sides.y - sides.x, mix(down.x, down.y, inside.x), mix(sides.x, sides.y, inside.x));
}

// Adds sediment under a tent filter, and returns how much the ground took. A negative amount erodes.
int deposit(vec2 position, float sediment) {
    int added = 0;
    for (int row = 1 - radius; row <= radius; row++) {
        for (int column = 1 - radius; column <= radius; column++) {
            vec2 tent = (float(radius) - abs(vec2(column, row) - fract(position))) / float(radius * radius);
            int index = (int(position.y) + row) * columns + int(position.x) + column;
            int share = int(sediment * tent.x * tent.y);
            int after = atomicAdd(heights[index], share) + share;
            // Only the atomic's result tells how much room there was, so any excess is taken back afterwards.
            int excess = clamp(after - clamp(after, 0, max_height), min(share, 0), max(share, 0));
            if (excess != 0) {
                atomicAdd(heights[index], -excess);
            }
            added += share - excess;
        }
    }
    return added;
}

void add_to_total(int total, uint amount) {
    if (atomicAdd(totals[total], amount) + amount < amount) {
        atomicAdd(totals[total + 1], 1u);
    }
}

void main() {
    if (gl_GlobalInvocationID.x >= count) {
        return;
    }
    vec2 position = random_start();
    vec3 here = gradient_and_height(position);
    vec2 direction = vec2(0.0);
    float energy = 0.0; // The square of the speed.
    int sediment = 0;
    int age = 0;
    for (; age < lifetime; age++) {
        vec2 pull = direction * inertia - here.xy * (1.0 - inertia);
        direction = pull * inversesqrt(dot(pull, pull) + 1e-12);
        vec2 next = position + direction;
        if (any(lessThan(next, map_min)) || any(greaterThan(next, map_max))) {
            break;
        }
        vec3 there = gradient_and_height(next);
        float fall = here.z - there.z;

        // Height lost is energy gained: a droplet speeds up going downhill and slows going up.
        energy = max(energy * (1.0 - friction) + fall, 0.0);
        float spent = float(age * age) / float(lifetime * lifetime);
        float water = 1.0 - spent * spent;

        // Below its sediment capacity it erodes, and above it deposits.
        float spare = max(fall, 0.0) * sqrt(energy) * water * capacity * fixed_point_scale - float(sediment);
        float wanted = spare * (spare > 0.0 ? erosion : deposition);
        // Digging deeper than the next point would leave a pit, and a droplet that climbs out of one fills it.
        float dug = clamp(min(wanted, fall * fixed_point_scale), float(-sediment), float(FULL_LOAD - sediment));
        sediment -= deposit(position, -dug);

        position = next;
        here = there;
    }
    if (age == lifetime) {
        sediment -= deposit(position, float(sediment));
    }
    add_to_total(STEPS, uint(age));
    add_to_total(WASHED_AWAY, uint(max(sediment, 0)));
}
