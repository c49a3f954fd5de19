//! The rule for which crate may depend on which.

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::tools;

/// Each of these may depend on those before it.
const CORE: [&str; 5] = ["kinematics", "phasespace", "antenna", "sudakov", "shower"];

/// Whether a crate may depend on another of the project, by their names without the prefix.
fn allows(user: &str, used: &str) -> bool {
    let is_physics = CORE.contains(&used) || used == "amplitudes";
    match user {
        "amplitudes" | "observables" => used == "kinematics",
        "matching" => is_physics,
        "formats" => ["kinematics", "observables"].contains(&used),
        "generator" => is_physics || ["matching", "observables", "formats"].contains(&used),
        "report" => ["generator", "observables", "formats"].contains(&used),
        "cli" | "python" => !["cli", "python"].contains(&used),
        _ => {
            CORE.contains(&user)
                && CORE.iter().take_while(|&&below| below != user).any(|&below| below == used)
        }
    }
}

fn violations(metadata: &Value) -> Option<Vec<String>> {
    let mut violations = Vec::new();
    for package in metadata["packages"].as_array()? {
        let Some(user) = package["name"].as_str()?.strip_prefix("yagi-") else { continue };
        for dependency in package["dependencies"].as_array()? {
            let name = dependency["name"].as_str()?;
            let is_allowed = match name.strip_prefix("yagi-") {
                Some(used) => allows(user, used),
                None => user != "kinematics" || name == "thiserror" || dependency["kind"] == "dev",
            };
            if !is_allowed {
                violations.push(format!("{user} may not depend on {name}"));
            }
        }
    }
    Some(violations)
}

pub(crate) fn check() -> Result<()> {
    let metadata =
        tools::output(&mut tools::cargo(&["metadata", "--no-deps", "--format-version", "1"]))?;
    let violations =
        violations(&serde_json::from_str(&metadata)?).context("unexpected metadata")?;
    ensure!(violations.is_empty(), "{}", violations.join("\n"));
    println!("the layers hold");
    Ok(())
}

#[test]
fn dependencies_upwards_or_into_kinematics_are_found() {
    let count = |user: &str, used: &str| {
        let metadata = serde_json::json!({ "packages": [{ "name": user, "dependencies": [{ "name": used }] }] });
        violations(&metadata).unwrap().len()
    };
    assert_eq!(count("yagi-shower", "yagi-sudakov") + count("yagi-kinematics", "thiserror"), 0);
    for (user, used) in [
        ("yagi-antenna", "yagi-shower"),
        ("yagi-kinematics", "serde"),
        ("yagi-report", "yagi-shower"),
        ("yagi-new", "yagi-antenna"),
    ] {
        assert_eq!(count(user, used), 1, "{user} on {used}");
    }
}
