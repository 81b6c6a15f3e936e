//! Generates the page's TypeScript types from the Rust ones.

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;
use ts_rs::{Config, TS, TypeVisitor};

use crate::answer::Shard;
use crate::format::json::error::ErrorJson;
use crate::format::puzzle_file::PuzzleRules;
use crate::macros::in_typescript;
use crate::model::square::{Line, LineKind, Square, Total};
use crate::search::count::Progress;
use crate::task::inspection::Inspection;
use crate::task::{ProblemSpec, Request, Response};

const HEADER: &str = "// Generated from the library's types. To update it: UPDATE_TYPES=1 cargo test --lib typescript";

in_typescript!(Square = "number[][]");
in_typescript!(Total = "number | string | Total[]");
in_typescript!(Line = "string");
in_typescript!(Shard = "string");
in_typescript!(PuzzleRules = "object");
in_typescript!(
    LineKind = LineKind::ALL.iter().map(|kind| format!("{:?}", kind.name())).join(" | ")
);

/// The declarations of some types and of all that they refer to, by name.
struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some()
            && self.1.insert(T::ident(&self.0), T::decl(&self.0)).is_none()
        {
            T::visit_dependencies(self);
        }
    }
}

#[test]
fn the_page_has_the_current_types() {
    let mut all = Declarations(Config::new().with_large_int("number"), BTreeMap::new());
    all.visit::<Request<ProblemSpec>>();
    all.visit::<Response>();
    all.visit::<Progress>();
    all.visit::<Inspection>();
    all.visit::<ErrorJson>();
    let current = format!("{HEADER}\n\nexport {}\n", all.1.values().join("\n\nexport "));
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("web/page/library/types.ts");
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(&path, &current).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap().lines().eq(current.lines()), "{HEADER}");
}
