struct Surface {
    world_from_model: mat4x4<f32>,
    // Multiplies the helper's image.
    tint: vec4<f32>,
    // Is added to the product. Its alpha is how much of the surface's own material is covered.
    base: vec4<f32>,
    // A scale and an offset.
    uv_from_pixel: vec4<f32>,
}

// The first field of Bevy's view uniform, so that depth agrees with that of the entity's own material.
@group(0) @binding(0) var<uniform> clip_from_world: mat4x4<f32>;
@group(0) @binding(1) var<uniform> surface: Surface;
@group(0) @binding(2) var image: texture_2d<f32>;
@group(0) @binding(3) var linear_sampler: sampler;

struct VertexOutput {
    @builtin(position) position: vec4<f32>,
    // Clip z and w. Their ratio is 1 or more where the fragment is kept.
    @location(0) depth: vec2<f32>,
}

fn to_clip(position: vec3<f32>) -> vec4<f32> {
    return clip_from_world * vec4((surface.world_from_model * vec4(position, 1.0)).xyz, 1.0);
}

@vertex
fn beyond_near(@location(0) position: vec3<f32>) -> VertexOutput {
    return VertexOutput(to_clip(position), vec2(2.0, 1.0));
}

// The part that the near plane would clip is drawn on that plane.
@vertex
fn before_near(@location(0) position: vec3<f32>) -> VertexOutput {
    let clip = to_clip(position);
    return VertexOutput(vec4(clip.xy, clip.w * 0.99999, clip.w), clip.zw);
}

@fragment
fn fragment(vertex: VertexOutput) -> @location(0) vec4<f32> {
    let depth = vertex.depth.x / vertex.depth.y;
    // The two parts overlap by a pixel, so that no sample falls between them.
    if depth + fwidth(depth) < 1.0 {
        discard;
    }
    let uv = vertex.position.xy * surface.uv_from_pixel.xy + surface.uv_from_pixel.zw;
    return surface.tint * textureSampleLevel(image, linear_sampler, uv, 0.0) + surface.base;
}
