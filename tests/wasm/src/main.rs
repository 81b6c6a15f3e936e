//! Writes the JavaScript through which Node loads a module: `MODULE FOLDER`.

fn main() -> anyhow::Result<()> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        anyhow::bail!("expected a module and a folder");
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).out_name("library").nodejs(true)?.generate(folder)
}
