//! A release's C example and header, against today's library.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::plugin;
use crate::tools::{self, output, run};

const PACKAGE: &str = "crates/capi";

pub(super) fn is_in(tree: &Path) -> bool {
    tree.join(PACKAGE).exists()
}

/// Links to the library as it is installed, so that the program finds it under any SONAME.
pub(super) fn check(tree: &Path) -> Result<()> {
    plugin::library(false)?;
    let (package, libraries) = (tree.join(PACKAGE), tools::target()?.join("c/lib"));
    let header = fs::read_to_string(package.join("include/yagi.h"))?;
    fs::write(package.join("functions.c"), table_of_functions(&header))?;
    run(Command::new(std::env::var_os("CC").unwrap_or("cc".into()))
        .current_dir(&package)
        .args(["-std=c99", "-Iinclude", "examples/shower.c", "functions.c", "-o", "shower", "-L"])
        .arg(&libraries)
        .arg("-lyagi"))?;
    let printed = output(Command::new(package.join("shower")).env("LD_LIBRARY_PATH", &libraries))?;
    ensure!(printed.contains("share 91.2000 GeV, and up is"), "the example prints {printed}");
    Ok(())
}

/// C that links only if the library has every function of a header.
fn table_of_functions(header: &str) -> String {
    let declarations = header.lines().filter(|line| !line.trim_start().starts_with("//"));
    let names = declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    let entries: Vec<String> = names
        .filter(|name| name.starts_with("yagi_"))
        .map(|name| format!("(Function){name}"))
        .collect();
    format!(
        "#include <yagi.h>\ntypedef void (*Function)(void);\nFunction functions[] = {{{}}};\n",
        entries.join(", ")
    )
}

#[test]
fn every_declared_function_must_link() {
    let header = "// Unlike yagi_old(), it\nconst char *yagi_error(void);\nvoid yagi_free(int a,\n";
    assert!(table_of_functions(header).contains("{(Function)yagi_error, (Function)yagi_free}"));
}
