//! The windowing transform of Marschner and Shirley, which maps one axis-aligned box to another.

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
            /// Creates the transform that maps the `[low, high]` corners of `source` to those of
            /// `target`. An axis is mirrored if its low value is greater than its high value.
            ///
            /// # Errors
            /// Returns an error if a corner is not finite, or either box is flat along an axis.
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

            /// Returns the first step, which moves the source's low corner to the origin.
            pub fn move_to_origin(&self) -> $matrix {
                <$matrix>::from_translation(-self.source[0])
            }

            /// Returns the second step, which scales by the target's size divided by the source's.
            pub fn scale(&self) -> $matrix {
                let size = |[low, high]: [$vector; 2]| high - low;
                <$matrix>::from_scale(size(self.target) / size(self.source))
            }

            /// Returns the third step, which moves the origin to the target's low corner.
            pub fn move_to_target(&self) -> $matrix {
                <$matrix>::from_translation(self.target[0])
            }

            /// Returns the whole transform, which is the product of the three steps.
            pub fn target_from_source(&self) -> $matrix {
                self.move_to_target() * self.scale() * self.move_to_origin()
            }

            /// Returns the inverse transform.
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
    /// The windowing transform in 2D. It maps one axis-aligned rectangle to another by a
    /// translation, a scale and a second translation.
    Windowing2,
    DVec2,
    DMat3
);

windowing!(
    /// The windowing transform in 3D. It maps one axis-aligned box to another by a translation, a
    /// scale and a second translation. M_orth and the viewport matrix M_view are both of this form.
    Windowing3,
    DVec3,
    DMat4
);
