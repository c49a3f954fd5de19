//! The rules for which crate may depend on which, and for which file may import which.

mod circles;
mod crates;
mod imports;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::tools;

pub(crate) fn check() -> Result<()> {
    let metadata =
        tools::output(&mut tools::cargo(&["metadata", "--no-deps", "--format-version", "1"]))?;
    let metadata = serde_json::from_str(&metadata)?;
    let mut violations = crates::violations(&metadata).context("unexpected metadata")?;
    for root in roots(&metadata).context("unexpected metadata")? {
        for circle in circles::find(&imports::read(root)?) {
            let names: Vec<_> = circle
                .iter()
                .map(|file| file.strip_prefix(tools::root()).unwrap_or(file).display().to_string())
                .collect();
            violations.push(format!("files import each other in a circle: {}", names.join(" → ")));
        }
    }
    ensure!(violations.is_empty(), "{}", violations.join("\n"));
    println!("the layers hold");
    Ok(())
}

/// The first file of every library, program, test and example.
fn roots(metadata: &Value) -> Option<Vec<&Path>> {
    let mut roots = Vec::new();
    for package in metadata["packages"].as_array()? {
        for target in package["targets"].as_array()? {
            roots.push(Path::new(target["src_path"].as_str()?));
        }
    }
    Some(roots)
}
