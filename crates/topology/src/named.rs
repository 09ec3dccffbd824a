//! Enums whose variants each have a word in files, results or on the command line.

/// Declares such an enum with `ALL`, and with the method that gives each variant's word. Where that
/// is `name`, `from_name` is its inverse.
#[doc(hidden)]
#[macro_export]
macro_rules! named_enum {
    ($(#[$attribute:meta])* $name:ident { $($variants:tt)+ }) => {
        $crate::named_enum! {
            $(#[$attribute])* $name { $($variants)+ }
            /// Its word on the command line and in results.
            fn name
        }

        impl $name {
            /// The choice with this [`name`](Self::name), in any letter case.
            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|choice| choice.name().eq_ignore_ascii_case(name))
            }
        }
    };
    (
        $(#[$attribute:meta])* $name:ident { $($(#[$about:meta])* $variant:ident = $word:literal,)+ }
        $(#[$doc:meta])* fn $method:ident
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about])* $variant,)+
        }

        impl $name {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            $(#[$doc])*
            pub fn $method(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }
    };
}
