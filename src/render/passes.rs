//! What the full-screen passes share.

use bevy::{
    core_pipeline::FullscreenShader,
    prelude::*,
    render::{render_resource::*, renderer::RenderDevice},
};

pub(crate) fn fullscreen_pipeline(
    label: &'static str,
    layout: &BindGroupLayoutDescriptor,
    corners: &FullscreenShader,
    shader: &Handle<Shader>,
    target: ColorTargetState,
) -> RenderPipelineDescriptor {
    RenderPipelineDescriptor {
        label: Some(label.into()),
        layout: vec![layout.clone()],
        vertex: corners.to_vertex_state(),
        fragment: Some(FragmentState {
            shader: shader.clone(),
            targets: vec![Some(target)],
            ..default()
        }),
        ..default()
    }
}

pub(crate) fn settings_buffer(device: &RenderDevice, contents: &[u8]) -> Buffer {
    device.create_buffer_with_data(&BufferInitDescriptor {
        label: None,
        contents,
        usage: BufferUsages::UNIFORM,
    })
}
