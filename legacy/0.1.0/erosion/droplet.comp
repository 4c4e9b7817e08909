// One invocation is one rain droplet: it runs downhill, digs while it can carry more, and lets soil settle when it
// cannot. src/land/erosion/droplet.rs is the same droplet on the CPU.
//
// Droplets cross each other's paths, and core GL has atomics for integers only. So heights are fixed-point numbers,
// which also means that no soil is ever lost to rounding.

layout(local_size_x = 64) in;

layout(std430, binding = 0) coherent buffer Ground {
    uint totals[4]; // The low and high words of the steps taken, then of the soil washed away.
    int heights[];
};

uniform int columns;
uniform vec2 least; // The corners of the map, inside the ground's margin.
uniform vec2 most;
uniform int top;      // The highest the ground may get. The lowest is 0.
uniform float grains; // Integer steps to one unit of height.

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
const int FULL_LOAD = 1 << 29; // Keeps a droplet's soil clear of overflow.

uint scramble(uint bits) {
    bits = (bits ^ (bits >> 16)) * 0x7feb352du;
    bits = (bits ^ (bits >> 15)) * 0x846ca68bu;
    return bits ^ (bits >> 16);
}

// The same place as the CPU picks for this droplet.
vec2 landing_place() {
    uint carry;
    uint number = uaddCarry(first_low, gl_GlobalInvocationID.x, carry);
    uint stream = scramble(scramble(scramble(seed) + number) + first_high + carry);
    uvec2 bits = uvec2(scramble(stream + 0x9e3779b9u), scramble(stream + 0x3c6ef372u));
    return least + (most - least) * vec2(bits >> 8) / 16777216.0;
}

// The bilinear slope (xy) and height (z).
vec3 surface(vec2 place) {
    int cell = int(place.y) * columns + int(place.x);
    vec2 inside = fract(place);
    vec2 upper = vec2(heights[cell], heights[cell + 1]) / grains;
    vec2 down = vec2(heights[cell + columns], heights[cell + columns + 1]) / grains - upper;
    vec2 sides = upper + down * inside.y;
    return vec3(sides.y - sides.x, mix(down.x, down.y, inside.x), mix(sides.x, sides.y, inside.x));
}

// Adds soil under a tent centred on a place, and returns how much the ground took.
int spread(vec2 place, float soil) {
    int added = 0;
    for (int row = 1 - radius; row <= radius; row++) {
        for (int column = 1 - radius; column <= radius; column++) {
            vec2 tent = (float(radius) - abs(vec2(column, row) - fract(place))) / float(radius * radius);
            int index = (int(place.y) + row) * columns + int(place.x) + column;
            int share = int(soil * tent.x * tent.y);
            int after = atomicAdd(heights[index], share) + share;
            // Only the atomic's result tells how much room there was, so any excess is taken back afterwards.
            int excess = clamp(after - clamp(after, 0, top), min(share, 0), max(share, 0));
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
    vec2 place = landing_place();
    vec3 here = surface(place);
    vec2 heading = vec2(0.0);
    float energy = 0.0; // The square of the speed.
    int soil = 0;
    int age = 0;
    for (; age < lifetime; age++) {
        vec2 pull = heading * inertia - here.xy * (1.0 - inertia);
        heading = pull * inversesqrt(dot(pull, pull) + 1e-12);
        vec2 next = place + heading;
        if (any(lessThan(next, least)) || any(greaterThan(next, most))) {
            break;
        }
        vec3 there = surface(next);
        float fall = here.z - there.z;

        // Height lost is energy gained: a droplet speeds up going downhill and slows going up.
        energy = max(energy * (1.0 - friction) + fall, 0.0);
        float spent = float(age * age) / float(lifetime * lifetime);
        float water = 1.0 - spent * spent;
        float spare = max(fall, 0.0) * sqrt(energy) * water * capacity * grains - float(soil);
        float wanted = spare * (spare > 0.0 ? erosion : deposition);
        // Digging deeper than the next place would leave a pit, and a droplet that climbs out of one fills it.
        float dug = clamp(min(wanted, fall * grains), float(-soil), float(FULL_LOAD - soil));
        soil -= spread(place, -dug);

        place = next;
        here = there;
    }
    if (age == lifetime) {
        soil -= spread(place, float(soil));
    }
    add_to_total(STEPS, uint(age));
    add_to_total(WASHED_AWAY, uint(max(soil, 0)));
}
