//! Generates the C header in `OUT_DIR`. A test compares it with `include/taumin.h`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "capi")]
    generate_header();
}

#[cfg(feature = "capi")]
fn generate_header() {
    use cbindgen::{Builder, Config, ItemType};

    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/capi");
    let variable = |name: &str| std::env::var(name).expect("cargo sets this variable");

    // The tests need it to find the C compiler.
    println!("cargo::rustc-env=TAUMIN_TARGET={}", variable("TARGET"));

    let mut version_macros = String::from("\n// The version of this header.\n");
    version_macros += &format!("#define TAUMIN_VERSION \"{}\"", variable("CARGO_PKG_VERSION"));
    for part in ["MAJOR", "MINOR", "PATCH"] {
        let number = variable(&format!("CARGO_PKG_VERSION_{part}"));
        version_macros += &format!("\n#define TAUMIN_VERSION_{part} {number}");
    }

    let mut config = Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    config.export.item_types.push(ItemType::Constants);
    Builder::new()
        .with_config(config)
        .with_src("src/capi/mod.rs")
        .with_header(include_str!("src/capi/conventions.h").trim_end())
        .with_include_guard("TAUMIN_H")
        .with_no_includes()
        .with_sys_include("stdbool.h")
        .with_sys_include("stddef.h")
        .with_sys_include("stdint.h")
        .with_after_include(version_macros)
        .with_cpp_compat(true)
        .generate()
        .expect("cbindgen can read src/capi")
        .write_to_file(std::path::Path::new(&variable("OUT_DIR")).join("taumin.h"));
}
