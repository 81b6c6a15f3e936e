//! What all options need: names for a choice, and builders for a struct that may grow.

/// Gives an enum the list `NAMES`, and the parsing, display and serialisation that go by it.
macro_rules! named {
    ($choice:ident, $what:literal, $($name:literal => $variant:ident),+) => {
        impl $choice {
            /// Each choice with the name that parses to it.
            pub const NAMES: &[(&str, Self)] = &[$(($name, Self::$variant)),+];
        }

        impl std::str::FromStr for $choice {
            type Err = $crate::error::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                match name {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(Self::Err::Invalid($crate::error::unknown($what, name, &[$($name),+]))),
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self { $(Self::$variant => $name),+ })
            }
        }

        impl serde::Serialize for $choice {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        #[cfg(test)]
        $crate::macros::in_typescript!($choice = [$(concat!('"', $name, '"')),+].join(" | "));

        impl<'de> serde::Deserialize<'de> for $choice {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                String::deserialize(input)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

/// Writes a method for each field, which takes whatever converts into it: a value for an `Option`.
macro_rules! builders {
    ($options:ident { $($method:ident($field:ident: $argument:ty),)+ }) => {
        impl $options {
            $(
                #[doc = concat!("Sets [`", stringify!($options), "::", stringify!($field), "`].")]
                #[must_use]
                pub fn $method(self, $field: $argument) -> Self {
                    Self { $field: $field.into(), ..self }
                }
            )+
        }
    };
}

/// Declares the TypeScript type of something that has a serialisation of its own.
#[cfg(test)]
macro_rules! in_typescript {
    ($type:ident = $definition:expr) => {
        impl ts_rs::TS for $type {
            type WithoutGenerics = Self;
            type OptionInnerType = Self;

            fn name(_: &ts_rs::Config) -> String {
                stringify!($type).into()
            }

            fn inline(_: &ts_rs::Config) -> String {
                $definition.into()
            }

            fn decl(config: &ts_rs::Config) -> String {
                format!("type {} = {};", stringify!($type), Self::inline(config))
            }

            fn output_path() -> Option<std::path::PathBuf> {
                Some(stringify!($type).into())
            }
        }
    };
}

#[cfg(test)]
pub(crate) use in_typescript;
pub(crate) use {builders, named};
