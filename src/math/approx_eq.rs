/// Implements the `approx` crate's traits for a type. The closure-like argument lists the numbers
/// that are compared with a tolerance, and the last argument is the part that must match exactly.
macro_rules! impl_nearly_equal {
    ($type:ty, $float:ty, |$value:ident| $numbers:expr, $exact:expr) => {
        const _: () = {
            fn all(a: &$type, b: &$type, close: impl Fn(&$float, &$float) -> bool) -> bool {
                let parts = |$value: &$type| ($numbers, $exact);
                let ((a, exact_a), (b, exact_b)) = (parts(a), parts(b));
                // Testing `==` first lets two infinite far planes match.
                PartialEq::eq(&exact_a, &exact_b)
                    && a.into_iter().zip(b).all(|(a, b)| a == b || close(&a, &b))
            }

            impl approx::AbsDiffEq for $type {
                type Epsilon = $float;

                fn default_epsilon() -> $float {
                    <$float>::EPSILON
                }

                fn abs_diff_eq(&self, other: &Self, epsilon: $float) -> bool {
                    all(self, other, |a, b| approx::AbsDiffEq::abs_diff_eq(a, b, epsilon))
                }
            }

            impl approx::RelativeEq for $type {
                fn default_max_relative() -> $float {
                    <$float>::EPSILON
                }

                fn relative_eq(&self, other: &Self, epsilon: $float, relative: $float) -> bool {
                    all(self, other, |a, b| {
                        approx::RelativeEq::relative_eq(a, b, epsilon, relative)
                    })
                }
            }

            impl approx::UlpsEq for $type {
                fn default_max_ulps() -> u32 {
                    4
                }

                fn ulps_eq(&self, other: &Self, epsilon: $float, ulps: u32) -> bool {
                    all(self, other, |a, b| approx::UlpsEq::ulps_eq(a, b, epsilon, ulps))
                }
            }
        };
    };
}

pub(crate) use impl_nearly_equal;
