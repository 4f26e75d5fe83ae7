//! Takes input out of Bevy's message queues before anything has read it.

use bevy::{
    ecs::message::MessageCursor,
    input::{
        gestures::{DoubleTapGesture, PanGesture, PinchGesture, RotationGesture},
        keyboard::KeyboardInput,
        mouse::{MouseButtonInput, MouseMotion, MouseWheel},
    },
    prelude::*,
    reflect::Reflectable,
    window::{WindowEvent, WindowFocused},
};

/// A window writes each event twice: to the one stream of `WindowEvent`s, which keeps their order,
/// and to the queue of its own type. Tests and virtual cursors often write only one of them.
#[derive(Clone)]
pub(super) struct InputEvent {
    pub(super) event: WindowEvent,
    is_in_stream: bool,
    is_in_own_queue: bool,
}

impl InputEvent {
    pub(super) fn new(event: impl Into<WindowEvent>) -> Self {
        Self { event: event.into(), is_in_stream: true, is_in_own_queue: true }
    }
}

struct Queue<M: Message> {
    cursor: MessageCursor<M>,
    unread: usize,
}

impl<M: Message + Clone + FromReflect + Reflectable> Queue<M> {
    fn new() -> Self {
        Self { cursor: default(), unread: 0 }
    }

    fn read(&mut self, world: &World, found: &mut Vec<impl From<M>>) {
        let before = found.len();
        if let Some(messages) = world.get_resource::<Messages<M>>() {
            found.extend(self.cursor.read(messages).cloned().map(Into::into));
        }
        self.unread = found.len() - before;
    }

    fn replace(&mut self, world: &mut World, with: impl Iterator<Item = M>) {
        if let Some(mut messages) = world.get_resource_mut::<Messages<M>>() {
            if pop_newest(&mut messages, self.unread).is_none() {
                messages.clear();
            }
            messages.extend(with);
            self.cursor = messages.get_cursor_current();
        }
    }
}

/// Undoes the last `count` writes. Bevy can only clear a whole queue, which would lose earlier
/// frames' input for a reader in `FixedUpdate`.
fn pop_newest<M: Message + FromReflect + Reflectable>(
    messages: &mut Messages<M>,
    count: usize,
) -> Option<()> {
    let newest = messages.reflect_path_mut("messages_b.messages").ok()?;
    let newest = newest.reflect_mut().as_list().ok()?;
    let taken = (0..count).map_while(|_| newest.pop()).count();
    *messages.path_mut::<usize>("message_count").ok()? -= taken;
    Some(())
}

macro_rules! queues {
    ($($name:ident: $message:ident),*) => {
        /// How far each queue has been routed.
        pub(in crate::inspector) struct Queues {
            stream: Queue<WindowEvent>,
            $($name: Queue<$message>,)*
        }

        impl Default for Queues {
            fn default() -> Self {
                Self { stream: Queue::new(), $($name: Queue::new(),)* }
            }
        }

        impl Queues {
            fn read_own_queues(&mut self, world: &World, found: &mut Vec<WindowEvent>) {
                $(self.$name.read(world, found);)*
            }

            fn replace_own_queues(&mut self, world: &mut World, with: &[InputEvent]) {
                $(self.$name.replace(world, with.iter().filter_map(|input| match &input.event {
                    WindowEvent::$message(message) if input.is_in_own_queue => Some(message.to_owned()),
                    _ => None,
                }));)*
            }
        }
    };
}

queues!(
    focus: WindowFocused,
    entered: CursorEntered,
    moved: CursorMoved,
    motion: MouseMotion,
    buttons: MouseButtonInput,
    wheel: MouseWheel,
    pinch: PinchGesture,
    rotation: RotationGesture,
    double_tap: DoubleTapGesture,
    pan: PanGesture,
    left: CursorLeft,
    touches: TouchInput,
    keys: KeyboardInput,
    ime: Ime
);

impl Queues {
    /// What has been written since the last call, each event once.
    pub(super) fn read(&mut self, world: &World) -> Vec<InputEvent> {
        let (mut stream, mut typed) = (Vec::new(), Vec::new());
        self.stream.read(world, &mut stream);
        self.read_own_queues(world, &mut typed);
        let mut inputs = Vec::with_capacity(stream.len());
        for event in stream {
            let duplicate =
                typed.iter().position(|duplicate| *duplicate == event).map(|at| typed.remove(at));
            inputs.push(InputEvent {
                is_in_own_queue: duplicate.is_some(),
                ..InputEvent::new(event)
            });
        }
        let typed_only = |event| InputEvent { is_in_stream: false, ..InputEvent::new(event) };
        inputs.extend(typed.into_iter().map(typed_only));
        inputs
    }

    /// Leaves `kept` in the queues in place of what was `read`. If they are the same, as whenever
    /// the panel is not in use, nothing is touched.
    pub(super) fn replace(
        &mut self,
        world: &mut World,
        read: &[InputEvent],
        kept: Vec<InputEvent>,
    ) {
        if read.iter().map(|input| &input.event).ne(kept.iter().map(|input| &input.event)) {
            self.replace_own_queues(world, &kept);
            let stream = kept.into_iter().filter(|input| input.is_in_stream);
            self.stream.replace(world, stream.map(|input| input.event));
        }
    }
}
