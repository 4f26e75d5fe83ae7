// Each is a top-left corner and a size.
struct Settings {
    viewport: vec4<f32>,
    source: vec4<f32>,
    slopes: vec4<f32>,
    steepest: vec4<f32>,
}

@group(0) @binding(0) var source: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;
// The slope of the ray at each cell's corners, by rows from the bottom.
@group(0) @binding(2) var table: texture_2d<f32>;
@group(0) @binding(3) var<uniform> settings: Settings;

@fragment
fn fragment(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let cells = vec2<f32>(textureDimensions(table)) - 1.0;
    let share = (position.xy - settings.viewport.xy) / settings.viewport.zw;
    let at = vec2(share.x, 1.0 - share.y) * cells;
    let cell = vec2<i32>(at);
    let within = max(fract(at), vec2(1e-3));
    let low = array(textureLoad(table, cell, 0).xy, textureLoad(table, cell + vec2(1, 0), 0).xy);
    let high = array(textureLoad(table, cell + vec2(0, 1), 0).xy, textureLoad(table, cell + 1, 0).xy);
    let slope = mix(mix(low[0], low[1], within.x), mix(high[0], high[1], within.x), within.y);
    let to_source = settings.source.zw / settings.slopes.zw;
    let middle = (slope - settings.slopes.xy) * to_source;
    if length(slope) > settings.steepest.x || any(middle < vec2(0.0)) || any(middle > settings.source.zw) {
        return vec4(0.0, 0.0, 0.0, 1.0);
    }

    // Far from the axis one pixel covers many source pixels, and takes their mean.
    let right = (low[1] - low[0]) * to_source * cells.x / settings.viewport.z;
    let up = (high[0] - low[0]) * to_source * cells.y / settings.viewport.w;
    let taps = clamp(ceil(vec2(length(right), length(up)) / 1.6), vec2(1.0), vec2(12.0));
    let size = vec2<f32>(textureDimensions(source));
    var sum = vec4(0.0);
    for (var x = 0.5; x < taps.x; x += 1.0) {
        for (var y = 0.5; y < taps.y; y += 1.0) {
            let tap = middle + (x / taps.x - 0.5) * right + (y / taps.y - 0.5) * up;
            let inside = clamp(tap, vec2(0.5), settings.source.zw - 0.5);
            sum += textureSampleLevel(source, bilinear, (settings.source.xy + inside) / size, 0.0);
        }
    }
    return sum / (taps.x * taps.y);
}
