@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var image_sampler: sampler;

struct Corner {
    @builtin(position) position: vec4<f32>,
    @location(0) uv: vec2<f32>,
    @location(1) tint: vec4<f32>,
}

@vertex
fn vertex(@location(0) ndc: vec2<f32>, @location(1) uv: vec2<f32>, @location(2) tint: vec4<f32>) -> Corner {
    return Corner(vec4(ndc, 0.0, 1.0), uv, tint);
}

fn encode(light: vec3<f32>) -> vec3<f32> {
    return select(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 12.92 * light, light < vec3(0.0031308));
}

fn decode(srgb: vec3<f32>) -> vec3<f32> {
    return select(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, srgb < vec3(0.04045));
}

// egui's colours are meant to be multiplied in sRGB; the texture and the window are linear to us.
@fragment
fn fragment(corner: Corner) -> @location(0) vec4<f32> {
    let texel = textureSample(image, image_sampler, corner.uv);
    return vec4(decode(encode(texel.rgb) * corner.tint.rgb), texel.a * corner.tint.a);
}
