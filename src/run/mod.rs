//! What any long computation needs: limits on time and memory, races, and input and output that lose nothing.
//! Nothing here knows of squares.

pub(crate) mod budget;
pub(crate) mod files;
pub(crate) mod memory;
pub(crate) mod pace;
pub(crate) mod race;
pub(crate) mod random;
pub(crate) mod scheduler;
pub(crate) mod stop;
pub(crate) mod stream;
pub(crate) mod threads;

/// WebAssembly has no threads, files or processes, and says nothing of its memory. That goes by the
/// target and not by a cargo feature, since programs without the default features use all of those.
pub(crate) const IS_WASM: bool = cfg!(target_family = "wasm");
