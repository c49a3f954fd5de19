//! Gives the shared library the name under which programs load it.

/// Its number rises only with a release that breaks programs linked to an earlier one.
const SONAME: &str = "libyagi.so.0";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |key| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libyagi.dylib");
    } else if target("FAMILY") == "unix" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,{SONAME}");
    }
}
