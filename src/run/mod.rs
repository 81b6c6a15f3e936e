//! What any long computation needs: limits on time and memory, races, and input and output that lose nothing.
//! Nothing here knows of squares.

pub(crate) mod budget;
pub(crate) mod compression;
mod draft;
pub(crate) mod lines;
pub(crate) mod memory;
mod outlet;
pub(crate) mod pace;
pub(crate) mod race;
pub(crate) mod random;
pub(crate) mod relay;
pub(crate) mod staged;
pub(crate) mod stop;
pub(crate) mod stream;
pub(crate) mod threads;

/// WebAssembly has no threads, files or processes, and says nothing of its memory. That goes by the
/// target and not by a cargo feature, since programs without the default features use all of those.
pub(crate) const IS_WASM: bool = cfg!(target_family = "wasm");
