//! The rule for which crate may depend on which.

use serde_json::Value;

/// Each of these may depend on those before it.
const CORE: [&str; 5] = ["kinematics", "phasespace", "antenna", "sudakov", "shower"];

/// Whether a crate may depend on another of the project, by their names without the prefix.
fn allows(user: &str, used: &str) -> bool {
    let is_physics = CORE.contains(&used) || ["pdf", "amplitudes"].contains(&used);
    let is_for_card = is_physics || ["matching", "observables"].contains(&used);
    let is_for_generator = is_for_card || ["card", "formats"].contains(&used);
    match user {
        "pdf" | "amplitudes" | "observables" => used == "kinematics",
        "shower" if used == "pdf" => true,
        "matching" => is_physics,
        "card" => is_for_card,
        "formats" => ["kinematics", "observables"].contains(&used),
        "generator" => is_for_generator,
        "capi" => is_for_generator || used == "generator",
        "report" => ["generator", "observables", "formats"].contains(&used),
        "cli" | "python" => !["cli", "python"].contains(&used),
        _ => {
            CORE.contains(&user)
                && CORE.iter().take_while(|&&below| below != user).any(|&below| below == used)
        }
    }
}

pub(super) fn violations(metadata: &Value) -> Option<Vec<String>> {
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

#[test]
fn dependencies_upwards_or_into_kinematics_are_found() {
    let count = |user: &str, used: &str| {
        let metadata = serde_json::json!({ "packages": [{ "name": user, "dependencies": [{ "name": used }] }] });
        violations(&metadata).unwrap().len()
    };
    assert_eq!(count("yagi-shower", "yagi-sudakov") + count("yagi-kinematics", "thiserror"), 0);
    assert_eq!(count("yagi-shower", "yagi-pdf") + count("yagi-capi", "yagi-card"), 0);
    for (user, used) in [
        ("yagi-antenna", "yagi-pdf"),
        ("yagi-pdf", "yagi-antenna"),
        ("yagi-card", "yagi-formats"),
        ("yagi-capi", "yagi-report"),
        ("yagi-antenna", "yagi-shower"),
        ("yagi-kinematics", "serde"),
        ("yagi-report", "yagi-shower"),
        ("yagi-new", "yagi-antenna"),
    ] {
        assert_eq!(count(user, used), 1, "{user} on {used}");
    }
}
