//! bevy_remote reads and edits the world after `Last`. Requests go through its channel, not a socket.

use super::*;
use bevy::{
    pbr::ContactShadows,
    remote::{BrpMessage, BrpSender, RemotePlugin},
};
use serde_json::{Value, json};

fn request(app: &mut App, method: &str, params: Value) -> Value {
    let (sender, answers) = async_channel::bounded(1);
    let message = BrpMessage { method: method.into(), params: Some(params), sender };
    app.world().resource::<BrpSender>().try_send(message).unwrap();
    app.update();
    answers.try_recv().unwrap().unwrap()
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_remote_editor_reads_and_edits_the_games_own_values() {
    let engine = engine()
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .disable::<bevy::render::pipelined_rendering::PipelinedRenderingPlugin>();
    let mut app = game(engine, |app| _ = app.add_plugins(RemotePlugin::default()));
    let camera = (
        Camera3d::default(),
        LookAtCamera::new(vec3(0.0, 0.0, 7.0), Vec3::ZERO),
        FrustumProjection::from_fov_y(1.0, 0.1, 14.0),
        ParallelBlend::new(0.95),
        ContactShadows::default(),
    );
    let entity = app.world_mut().spawn(camera).id();
    app.update();

    let [shadows, pose, place] =
        [ContactShadows::type_path(), LookAtCamera::type_path(), GlobalTransform::type_path()];
    for step in 1..=5 {
        let height = f64::from(step);
        for (component, path) in [(shadows, "length"), (pose, "eye.y")] {
            let edit =
                json!({ "entity": entity, "component": component, "path": path, "value": height });
            request(&mut app, "world.mutate_components", edit);
        }
        let wanted = json!({ "entity": entity, "components": [shadows, place], "strict": true });
        let found = request(&mut app, "world.get_components", wanted);
        assert_abs_diff_eq!(found[shadows]["thickness"].as_f64().unwrap(), 0.1, epsilon = 1e-6);
        assert_eq!(found[shadows]["length"], height);
        assert_eq!(found[place].as_array().unwrap()[9..], [0.0, height, 7.0]);
    }
}
