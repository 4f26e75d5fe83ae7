//! Changes fields of the uniform through which Bevy's shaders know a view.

use bevy::render::{
    render_resource::*,
    renderer::{RenderContext, RenderQueue},
    view::{ViewUniform, ViewUniformOffset, ViewUniforms},
};

// Where each field starts, in bytes.
pub(crate) const WORLD_FROM_VIEW: u64 = ViewUniform::METADATA.offset(3);
pub(crate) const CLIP_FROM_VIEW: u64 = ViewUniform::METADATA.offset(5);
pub(crate) const VIEW_FROM_CLIP: u64 = ViewUniform::METADATA.offset(6);
pub(crate) const WORLD_POSITION: u64 = ViewUniform::METADATA.offset(7);
pub(crate) const VIEWPORT: u64 = ViewUniform::METADATA.offset(9);
pub(crate) const MAIN_PASS_VIEWPORT: u64 = ViewUniform::METADATA.offset(10);
pub(crate) const LOD_POSITION: u64 = ViewUniform::METADATA.offset(12);

/// Changes a field for the whole frame. Bevy must have written the uniforms already.
pub(crate) fn set(
    queue: &RenderQueue,
    (uniforms, view): (&ViewUniforms, &ViewUniformOffset),
    field: u64,
    floats: &[f32],
) {
    if let Some(buffer) = uniforms.uniforms.buffer() {
        queue.write_buffer(buffer, u64::from(view.offset) + field, bytemuck::cast_slice(floats));
    }
}

/// Changes a field for the passes that follow, in the order of the GPU's commands.
pub(crate) fn overwrite(
    context: &mut RenderContext,
    (uniforms, view): (&ViewUniforms, &ViewUniformOffset),
    field: u64,
    floats: &[f32],
) {
    let Some(buffer) = uniforms.uniforms.buffer() else { return };
    let values = context.render_device().create_buffer_with_data(&BufferInitDescriptor {
        label: None,
        contents: bytemuck::cast_slice(floats),
        usage: BufferUsages::COPY_SRC,
    });
    let start = u64::from(view.offset) + field;
    context.command_encoder().copy_buffer_to_buffer(&values, 0, buffer, start, values.size());
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::prelude::*;

    #[test]
    fn each_offset_is_that_of_the_field_of_its_name() {
        let zeros = vec![0_u8; ViewUniform::min_size().get() as usize];
        let mut view: ViewUniform = encase::UniformBuffer::new(zeros).create().unwrap();
        view.world_from_view = Mat4::from_cols_array(&[1.0; 16]);
        view.clip_from_view = Mat4::from_cols_array(&[2.0; 16]);
        view.view_from_clip = Mat4::from_cols_array(&[3.0; 16]);
        view.world_position = Vec3::splat(4.0);
        view.viewport = Vec4::splat(5.0);
        view.main_pass_viewport = Vec4::splat(6.0);
        view.lod_view_world_position = Vec3::splat(7.0);
        let mut bytes = encase::UniformBuffer::new(Vec::<u8>::new());
        bytes.write(&view).unwrap();
        let floats: Vec<f32> = bytemuck::pod_collect_to_vec(bytes.as_ref());

        for (field, count, value) in [
            (WORLD_FROM_VIEW, 16, 1.0),
            (CLIP_FROM_VIEW, 16, 2.0),
            (VIEW_FROM_CLIP, 16, 3.0),
            (WORLD_POSITION, 3, 4.0),
            (VIEWPORT, 4, 5.0),
            (MAIN_PASS_VIEWPORT, 4, 6.0),
            (LOD_POSITION, 3, 7.0),
        ] {
            assert_eq!(floats[field as usize / 4..][..count], vec![value; count]);
        }
        assert_eq!(VIEW_FROM_CLIP, CLIP_FROM_VIEW + 64, "the two are written in one piece");
    }
}
