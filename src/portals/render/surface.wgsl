struct Surface {
    world_from_model: mat4x4<f32>,
    // Multiplies the helper's picture.
    tint: vec4<f32>,
    // Is added to that. Its alpha is how much of what is drawn already is covered.
    base: vec4<f32>,
    // A scale and an offset.
    uv_from_pixel: vec4<f32>,
}

// The start of Bevy's view, so that depth agrees with that of the entity's own material.
@group(0) @binding(0) var<uniform> clip_from_world: mat4x4<f32>;
@group(0) @binding(1) var<uniform> surface: Surface;
@group(0) @binding(2) var picture: texture_2d<f32>;
@group(0) @binding(3) var smoothly: sampler;

struct Corner {
    @builtin(position) position: vec4<f32>,
    // Clip z and w. Their ratio is 1 or more where the fragment is kept.
    @location(0) depth: vec2<f32>,
}

fn place(position: vec3<f32>) -> vec4<f32> {
    return clip_from_world * vec4((surface.world_from_model * vec4(position, 1.0)).xyz, 1.0);
}

@vertex
fn beyond_near(@location(0) position: vec3<f32>) -> Corner {
    return Corner(place(position), vec2(2.0, 1.0));
}

// The part that the near plane would clip is drawn on that plane.
@vertex
fn before_near(@location(0) position: vec3<f32>) -> Corner {
    let clip = place(position);
    return Corner(vec4(clip.xy, clip.w * 0.99999, clip.w), clip.zw);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4<f32> {
    let depth = corner.depth.x / corner.depth.y;
    // The two parts overlap by a pixel, so that no sample falls between them.
    if depth + fwidth(depth) < 1.0 {
        discard;
    }
    let uv = corner.position.xy * surface.uv_from_pixel.xy + surface.uv_from_pixel.zw;
    return surface.tint * textureSampleLevel(picture, smoothly, uv, 0.0) + surface.base;
}
