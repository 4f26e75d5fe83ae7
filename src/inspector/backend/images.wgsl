@group(0) @binding(0) var image: texture_2d<f32>;

// One triangle that covers the target.
@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4<f32> {
    return vec4(vec2(f32(index >> 1u), f32(index & 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn fragment(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
    let texel = saturate(textureLoad(image, vec2<i32>(position.xy), 0));
    let curved = 1.055 * pow(texel.rgb, vec3(1.0 / 2.4)) - 0.055;
    let srgb = select(curved, 12.92 * texel.rgb, texel.rgb < vec3(0.0031308));
    return vec4(srgb * texel.a, texel.a);
}
