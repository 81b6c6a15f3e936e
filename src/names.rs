//! The library's choices by the names that the command gives them, for any front end to parse.

use std::str::FromStr;

use crate::answer::Method;
use crate::error::Error;
use crate::format::Format;
use crate::plan::Strategy;
use crate::problem::words::unknown;
use crate::sat::encode::{Encoding, Streamliner};
use crate::sat::solver::ProofFormat;

/// Gives an enum the list `NAMES`, and a `FromStr` that goes by it.
macro_rules! named {
    ($choice:ident, $what:literal, $($name:literal => $variant:ident),+) => {
        impl $choice {
            /// Each choice with the name that parses to it.
            pub const NAMES: &[(&str, Self)] = &[$(($name, Self::$variant)),+];
        }

        impl FromStr for $choice {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                match name {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(Error::Invalid(unknown($what, name, &[$($name),+]))),
                }
            }
        }
    };
}

named!(Strategy, "engine", "auto" => Auto, "sat" => Sat, "anneal" => Anneal);
named!(Encoding, "encoding", "network" => Network, "automaton" => Automaton);
named!(Method, "method", "blocking" => Blocking, "series" => Series);
named!(ProofFormat, "proof format", "drat" => Drat, "lrat" => Lrat);
named!(Format, "format",
    "text" => Text, "json" => Json, "csv" => Csv, "latex" => Latex, "svg" => Svg, "xlsx" => Xlsx);
named!(Streamliner, "streamliner",
    "tiles" => Tiles, "magic-tiles" => MagicTiles, "frame" => Frame, "quadruples" => Quadruples,
    "octets" => Octets, "latin-bands" => LatinBands, "associated" => Associated);
