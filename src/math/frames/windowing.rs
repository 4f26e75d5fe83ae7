use crate::math::{ViewingError, check, impl_nearly_equal};
use bevy::math::{DMat3, DMat4, DVec2, DVec3};

macro_rules! windowing {
    ($(#[$doc:meta])* $name:ident, $vector:ty, $matrix:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name {
            pub(in crate::math) source: [$vector; 2],
            pub(in crate::math) target: [$vector; 2],
        }

        impl $name {
            /// The map that takes the `[low, high]` corners of `source` to those of `target`.
            /// A low above its high mirrors that axis.
            ///
            /// # Errors
            /// A corner is not finite, or either box is flat along an axis.
            pub fn new(source: [$vector; 2], target: [$vector; 2]) -> Result<Self, ViewingError> {
                for (input, [low, high]) in
                    [("the source's sides", source), ("the target's sides", target)]
                {
                    for (low, high) in low.to_array().into_iter().zip(high.to_array()) {
                        check::apart(input, low, high)?;
                    }
                }
                Ok(Self { source, target })
            }

            /// Step 1: moves the source's low corner to the origin.
            pub fn move_to_origin(&self) -> $matrix {
                <$matrix>::from_translation(-self.source[0])
            }

            /// Step 2: scales by the target's size over the source's.
            pub fn scale(&self) -> $matrix {
                let size = |[low, high]: [$vector; 2]| high - low;
                <$matrix>::from_scale(size(self.target) / size(self.source))
            }

            /// Step 3: moves the origin to the target's low corner.
            pub fn move_to_target(&self) -> $matrix {
                <$matrix>::from_translation(self.target[0])
            }

            /// The product of the three steps.
            pub fn target_from_source(&self) -> $matrix {
                self.move_to_target() * self.scale() * self.move_to_origin()
            }

            /// The inverse: the same map with the boxes exchanged.
            pub fn source_from_target(&self) -> $matrix {
                Self { source: self.target, target: self.source }.target_from_source()
            }
        }

        impl_nearly_equal!(
            $name,
            f64,
            |map| map.source.into_iter().chain(map.target).flat_map(|corner| corner.to_array()),
            ()
        );
    };
}

windowing!(
    /// The map of one axis-aligned rectangle onto another, in three steps.
    Windowing2,
    DVec2,
    DMat3
);

windowing!(
    /// The map of one axis-aligned box onto another, in three steps. M_orth and M_view are both
    /// this map.
    Windowing3,
    DVec3,
    DMat4
);
