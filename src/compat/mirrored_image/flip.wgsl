struct Flip {
    // The viewport's first pixel, and the one past its last.
    low: vec2<i32>,
    high: vec2<i32>,
    // Negative along an axis to flip.
    signs: vec4<i32>,
}

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var<uniform> flip: Flip;

@fragment
fn fragment(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let pixel = vec2<i32>(position.xy);
    let flipped = select(pixel, flip.low + flip.high - 1 - pixel, flip.signs.xy < vec2(0));
    let is_inside = all(pixel >= flip.low) && all(pixel < flip.high);
    return textureLoad(picture, select(pixel, flipped, is_inside), 0);
}
