//! The script for Slurm, with a stand-in for `sbatch` that runs its jobs at once.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use crate::densities::{install, write_z};
use crate::{Folder, number};

/// It gives its jobs no environment, as `SBATCH_EXPORT=NONE` does.
const SBATCH: &str = r#"#!/bin/bash
set -e
echo "$@" >> submitted
last=0
while [[ $1 == --* ]]; do
    [[ $1 != --array=* ]] || last=${1##*-}
    shift
done
for ((task = 0; task <= last; task++)); do
    env -i SLURM_ARRAY_TASK_ID=$task "$BASH" "$@" >> log 2>&1
done
echo "7;cluster"
"#;

/// The command, which notes how it was called.
const YAGI: &str =
    concat!("#!/bin/sh\necho \"$@\" >> calls\nexec '", env!("CARGO_BIN_EXE_yagi"), "' \"$@\"\n");

/// A folder with the script as the command prints it.
fn cluster() -> Folder {
    let folder = Folder::new();
    let script = folder.yagi("card submit.sh");
    for (name, text) in [("sbatch", SBATCH), ("yagi", YAGI), ("submit.sh", &script)] {
        folder.write(name, text);
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    folder
}

fn submit(folder: &Folder, arguments: &str, variables: &[(&str, &str)]) -> Output {
    let mut script = Command::new("bash");
    script.arg("submit.sh").args(arguments.split(' ')).current_dir(folder.path(""));
    script.env("PATH", format!(".:{}", std::env::var("PATH").unwrap())).env_remove("YAGI");
    script.envs(variables.iter().copied()).output().unwrap()
}

#[test]
fn tasks_without_an_environment_merge_to_the_single_run() {
    let folder = cluster();
    install(&folder, "sets", "toy", "");
    let run = "--events 60 --set process.kind=pp-z --set pdf.set";
    let arguments = format!("2 big --threads 2 {run}=toy --write=big/%a/e.lhe");
    let output = submit(&folder, &arguments, &[("LHAPDF_DATA_PATH", "sets")]);
    assert_eq!(output.stdout, b"7 7\n", "{output:?}");

    folder.yagi(&format!("run {run}=sets/toy --out whole"));
    let partons = |run| number(&folder.results(run)["observables"]["partons"]["mean"]);
    assert!((partons("big") / partons("whole") - 1.0).abs() < 1e-12);
    assert!(folder.path("big/1/e.lhe").exists());
    assert!(folder.read("submitted").lines().next().unwrap().contains("--cpus-per-task=2"));
    assert!(folder.read("calls").contains("--shard 1/2 --out big/shard-1 --threads 2\n"));
    assert_eq!(submit(&folder, "2 big", &[]).status.code(), Some(1), "its shards are there");
}

#[test]
fn tasks_that_would_fail_are_not_submitted() {
    let folder = cluster();
    write_z(&folder, "", "10 10 0 0 0 0", [45.0; 2]);
    let file = "4 big --set process.kind=lhe --set process.file";
    let refuses = |arguments: &str, variables: &[(&str, &str)], words: &str| {
        let output = submit(&folder, arguments, variables);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && message.contains(words), "{arguments}: {message}");
        assert!(!folder.path("submitted").exists() && !folder.path("big").exists(), "{arguments}");
    };
    for (arguments, words) in [
        ("4 big --write e.lhe", "write e.lhe: put %a"),
        ("4 big --write=%a.lhe --write=e.lhe --seed 2", "write e.lhe: put %a"),
        ("4 big --write big/%a.root", "big/0.root"),
        ("4 big --write big/%a/e.lhe --set shower.recoyl=antenna", "shower.recoyl"),
        ("4 big --evnets 10", "--evnets"),
        ("4 big --events 3", "one for each shard"),
        ("4 big --threads 0", "--threads"),
        ("4 big --threads", "--threads"),
        ("4 big --out x", "leave out --out"),
        ("4 big --shard=0/2", "leave out --shard"),
        ("4 big --help", "no task would make events"),
        ("4 big lost.toml", "lost.toml"),
        ("4 --events 10", "usage"),
        ("4 sbatch", "cannot write there"),
        ("4 big --set process.kind=pp-z --set pdf.set=lost", "pdf.set"),
        (&format!("{file}=lost.lhe"), "lost.lhe"),
        (&format!("{file}=z.lhe"), "more energy than its beam"),
    ] {
        refuses(arguments, &[], words);
    }
    refuses("4 big", &[("YAGI", "lost")], "no program lost");
}

#[test]
fn the_check_can_be_left_out() {
    let folder = cluster();
    let variables = [("SBATCH_CPUS_PER_TASK", "3"), ("SBATCH_TIMELIMIT", "1")];
    let output = submit(&folder, "--no-check 1 one --events 5 --write e.lhe", &variables);
    assert!(output.status.success() && !folder.read("calls").contains("--dry-run"));
    let submitted = folder.read("submitted");
    assert!(submitted.contains("--cpus-per-task=3") && !submitted.contains("--signal"));
}
