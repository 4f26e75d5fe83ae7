//! Plays the pipeline on the scene's wireframe, in the outside view.

use crate::{Outside, Studied};
use bevy::{
    camera::visibility::RenderLayers,
    math::{DMat4, DQuat, DVec3},
    prelude::*,
};
use bevy_viewing::{
    gizmos::palette,
    inspector::{Factor, InspectorTab},
    math::Pipeline,
    prelude::*,
    wireframe::WireMesh,
};

const LAYER: usize = 1;
const STAGES_PER_SECOND: f32 = 0.35;

/// The drawn volume ends here if the camera's goes on.
const MOST_DEPTH: f64 = 40.0;

pub struct Stage {
    pub matrix: &'static str,
    pub color: Srgba,
    factor: Factor,
    caption: &'static str,
}

pub const STAGES: [Stage; 4] = [
    Stage {
        matrix: "M_cam",
        color: palette::CAMERA,
        factor: Factor::ViewFromWorld,
        caption: "The world swings into view space",
    },
    Stage {
        matrix: "P",
        color: palette::PROJECTION,
        factor: Factor::BoxFromView,
        caption: "The volume squeezes into a box",
    },
    Stage {
        matrix: "M_orth",
        color: palette::NORMALIZATION,
        factor: Factor::CanonicalFromBox,
        caption: "The box becomes the cube",
    },
    Stage {
        matrix: "M_view",
        color: palette::VIEWPORT,
        factor: Factor::PixelFromCanonical,
        caption: "The cube flattens into pixels",
    },
];

#[derive(Resource, Default)]
pub struct Player {
    /// From 0, the world, to 4, pixels.
    pub position: f32,
    pub is_playing: bool,
}

impl Player {
    /// The stage under way or just finished; none at the start.
    pub fn stage(&self) -> Option<usize> {
        (self.position.ceil() as usize).checked_sub(1)
    }

    pub fn caption(&self) -> &'static str {
        self.stage().map_or("The camera from outside", |stage| STAGES[stage].caption)
    }

    pub fn toggle(&mut self) {
        self.is_playing = !self.is_playing;
        self.position %= 4.0;
    }
}

#[derive(Default, Reflect, GizmoConfigGroup)]
struct PlayedLines;

/// A mesh's creases in its own space.
#[derive(Component)]
struct Creases(Vec<[Vec3; 2]>);

pub fn plugin(app: &mut App) {
    let config = GizmoConfig {
        render_layers: RenderLayers::layer(LAYER),
        line: GizmoLineConfig { width: 1.5, ..default() },
        ..default()
    };
    app.init_resource::<Player>()
        .insert_gizmo_config(PlayedLines, config)
        .add_systems(Update, (find_creases, advance))
        .add_systems(PostUpdate, draw.after(ViewingSystems::Projection));
}

fn find_creases(
    mut commands: Commands,
    models: Query<(Entity, &Mesh3d), Without<Creases>>,
    meshes: Res<Assets<Mesh>>,
) {
    for (entity, handle) in &models {
        if let Some(Ok(wire)) = meshes.get(handle).map(WireMesh::new) {
            // Low enough that a cone shows its facets.
            commands.entity(entity).insert(Creases(wire.creases(0.1).collect()));
        }
    }
}

fn advance(
    time: Res<Time>,
    mut player: ResMut<Player>,
    mut inspector: ResMut<ViewingInspector>,
    mut layers: Single<&mut RenderLayers, With<Outside>>,
    mut shown: Local<Option<usize>>,
) {
    if player.is_playing {
        player.position = (player.position + STAGES_PER_SECOND * time.delta_secs()).min(4.0);
        player.is_playing = player.position < 4.0;
    }
    layers.set_if_neq(RenderLayers::layer(if player.stage().is_some() { LAYER } else { 0 }));
    if player.stage() == *shown {
        return;
    }
    *shown = player.stage();

    if let Some(stage) = *shown {
        (inspector.tab, inspector.factor) = (InspectorTab::Pipeline, STAGES[stage].factor);
    }
}

/// Where a world-space point is, part of the way through a stage.
fn morph(pipeline: &Pipeline, stage: usize, fraction: f64) -> impl Fn(DVec3) -> DVec3 + use<> {
    let eased = fraction * fraction * (3.0 - 2.0 * fraction);
    let view = pipeline.view_from_world();
    let (_, rotation, translation) = view.to_scale_rotation_translation();
    // Averaging the ends of a turn would shrink the scene on the way.
    let swung = DMat4::from_rotation_translation(
        DQuat::IDENTITY.slerp(rotation, eased),
        translation * eased,
    );
    // Pixels are drawn at the cube's scale, and without their depth.
    let flattened =
        DMat4::from_scale(DVec3::new(1.0, 1.0, 0.0) * 2.0 / f64::from(pipeline.grid().size().y));
    let spaces = [
        swung,
        view,
        pipeline.box_from_view() * view,
        pipeline.canonical_from_view() * view,
        flattened * pipeline.pixel_from_world(),
    ];
    let (from, to) = (spaces[stage], if stage == 0 { swung } else { spaces[stage + 1] });
    move |point| from.project_point3(point).lerp(to.project_point3(point), eased)
}

fn draw(
    player: Res<Player>,
    pipeline: Single<&ViewingPipeline, With<Studied>>,
    outside: Single<&LookAtCamera, With<Outside>>,
    models: Query<(&Creases, &GlobalTransform)>,
    mut pen: Gizmos<PlayedLines>,
) {
    let (Some(stage), Some(volume)) = (player.stage(), pipeline.volume()) else { return };
    let morph = morph(&pipeline, stage, f64::from(player.position) - stage as f64);
    let [near, far] =
        [volume.near(), volume.far().min(volume.near() + MOST_DEPTH)].map(|distance| {
            volume
                .corners_at(distance)
                .map(|corner| pipeline.world_from_view().transform_point3(corner))
        });

    // The spaces differ greatly in size and place, so the drawing keeps the volume in view. It also
    // turns as the last stages begin, until the pixels face the viewer.
    let extent = |place: &dyn Fn(DVec3) -> DVec3| {
        let corners = || near.iter().chain(&far).map(|corner| place(*corner));
        let center = corners().sum::<DVec3>() / 8.0;
        (center, corners().map(|corner| corner.distance(center)).fold(0.0, f64::max))
    };
    let ((home, home_radius), (center, radius)) = (extent(&|point| point), extent(&morph));
    let facing = outside
        .frame()
        .map_or(DQuat::IDENTITY, |frame| DQuat::from_mat4(&frame.world_from_frame()));
    let turn = DQuat::IDENTITY
        .slerp(facing, f64::from((player.position - 2.0) / 2.0).clamp(0.0, 1.0).powi(2));
    let shown = |point: DVec3| (home + turn * (point - center) * home_radius / radius).as_vec3();
    let mut line = |from: DVec3, to: DVec3, color: Srgba| pen.line(shown(from), shown(to), color);

    for (axis, color) in DVec3::AXES.into_iter().zip(palette::AXES) {
        line(DVec3::ZERO, axis * 0.4 * radius, color);
    }
    for corner in 0..4 {
        let next = (corner + 1) % 4;
        line(morph(near[corner]), morph(near[next]), palette::VIEWPORT);
        line(morph(far[corner]), morph(far[next]), palette::NORMALIZATION);
        line(morph(near[corner]), morph(far[corner]), palette::PROJECTION);
    }
    let segments = models.iter().flat_map(|(creases, transform)| {
        creases.0.iter().map(|ends| ends.map(|end| transform.transform_point(end).as_dvec3()))
    });
    for [start, end] in pipeline.clip_segments(segments) {
        line(morph(start), morph(end), palette::NEUTRAL);
    }
}
