//! Where parton densities are found, which set a file names, and the x of a fixed target.

use std::process::Output;

use crate::{Folder, LHE};

/// Installs a set of two flat members, with these further lines in its `.info` file.
pub(crate) fn install(folder: &Folder, place: &str, name: &str, info: &str) {
    let stem = format!("{place}/{name}/{name}");
    std::fs::create_dir_all(folder.path(&format!("{place}/{name}"))).unwrap();
    folder.write(&format!("{stem}.info"), format!("NumMembers: 2\n{info}\n"));
    for member in 0..2 {
        let rows = format!("{0} {0} {0}\n", member + 1).repeat(8);
        let grid = format!("---\n1e-6 1e-3 0.1 1\n2 1000\n-2 2 21\n{rows}---\n");
        folder.write(&format!("{stem}_000{member}.dat"), grid);
    }
}

/// Runs `yagi` with no other environment than this. Gives whether it succeeded, and its complaints.
fn run(folder: &Folder, arguments: &str, variables: &[(&str, &str)]) -> (bool, String) {
    let mut command = folder.command(arguments);
    let Output { status, stderr, .. } =
        command.env_clear().envs(variables.iter().copied()).output().unwrap();
    (status.success(), String::from_utf8(stderr).unwrap())
}

/// A file with one uū → Z, from beams and partons with these energies.
pub(crate) fn write_z(folder: &Folder, comment: &str, beams: &str, [a, b]: [f64; 2]) {
    let (pz, e, mass) = (a - b, a + b, 2.0 * (a * b).sqrt());
    let text = format!(
        "<LesHouchesEvents version=\"3.0\">\n<!--\n{comment}\n-->\n<init>\n2212 2212 {beams} 3 1
1 0.1 1 1\n</init>\n<event>\n3 1 1 {mass} -1 -1
2 -1 0 0 501 0 0 0 {a} {a} 0 0 9
-2 -1 0 0 0 501 0 0 -{b} {b} 0 0 9
23 1 1 2 0 0 0 0 {pz} {e} {mass} 0 9\n</event>\n</LesHouchesEvents>\n"
    );
    folder.write("z.lhe", text);
}

#[cfg(unix)]
#[test]
fn sets_are_found_where_lhapdf_looks() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::new();
    install(&folder, "prefix/share/LHAPDF", "toy", "SetIndex: 990000");
    write_z(&folder, "", "6500 6500 0 0 0 0", [45.0; 2]);
    folder.write("lhapdf-config", "#!/bin/sh\n[ $1 = --datadir ] && echo prefix/share/LHAPDF\n");
    std::fs::set_permissions(folder.path("lhapdf-config"), PermissionsExt::from_mode(0o755))
        .unwrap();
    folder.write("integer.toml", "pdf.set = 990000");
    folder.write("string.toml", "pdf.set = '990000'");

    let (sets, conda) = ("prefix/share/LHAPDF", ("CONDA_PREFIX", "prefix"));
    for (choice, variables, is_found) in [
        ("integer.toml", &[("LHAPDF_DATA_PATH", sets)][..], true),
        ("string.toml", &[("LHAPATH", sets)], true),
        ("--set pdf.set=990001", &[("LHAPDF_DATA_PATH", "empty"), ("LHAPATH", sets)], true),
        ("--set pdf.set=toy/1", &[("PATH", ".")], true),
        ("--set pdf.set=toy", &[("VIRTUAL_ENV", "prefix")], true),
        ("--set pdf.set=toy", &[("LHAPDF_DATA_PATH", "empty:"), conda], true),
        ("--set pdf.set=toy", &[("LHAPDF_DATA_PATH", "empty::"), conda], false),
        ("integer.toml", &[], false),
    ] {
        let (succeeded, message) = run(&folder, &format!("{LHE}=z.lhe {choice}"), variables);
        assert_eq!(succeeded, is_found, "{choice} with {variables:?}: {message}");
        assert!(is_found || message.contains("LHAPDF_DATA_PATH"), "{message}");
    }
}

#[test]
fn a_files_own_set_is_not_called_another() {
    let folder = Folder::new();
    install(&folder, "sets", "toy", "SetIndex: 990000");
    install(&folder, "sets", "listed", "");
    install(&folder, "elsewhere", "private", "SetIndex: 970000");
    for name in ["unnumbered", "NNPDF23_lo_as_0130_qed"] {
        install(&folder, "elsewhere", name, "");
    }
    folder.write("sets/pdfsets.index", "303400 listed 1\n303600 absent 1\n");
    for (comment, number, set, words) in [
        ("", 990_001, "toy/1", ""),
        ("lhans1 303400 ! the set", -1, "listed", ""),
        ("lhapdf = pdlabel\n303401 = lhaid", 0, "303401", ""),
        ("", 247_000, "elsewhere/NNPDF23_lo_as_0130_qed", ""),
        ("nn23lo1 = pdlabel", 0, "elsewhere/NNPDF23_lo_as_0130_qed", ""),
        ("", 990_000, "toy/1", "another member of that set, toy/1 (990001)"),
        ("", 970_001, "elsewhere/private", "another member of that set"),
        (
            "lhans1 303401",
            -1,
            "toy",
            "another set, toy (990000): see pdf.set. Its own are listed/1, which is installed",
        ),
        ("", 303_600, "toy", "Its own are absent, which is not installed"),
        ("", 980_000, "toy", "another set"),
        ("", 980_000, "elsewhere/unnumbered", "nothing installed says whether"),
    ] {
        write_z(&folder, comment, &format!("6500 6500 0 0 {number} {number}"), [45.0; 2]);
        let arguments = format!("{LHE}=z.lhe --set pdf.set={set}");
        let (succeeded, message) = run(&folder, &arguments, &[("LHAPDF_DATA_PATH", "sets::")]);
        assert!(succeeded && message.contains(words), "{comment} {number} {set}: {message}");
        assert_eq!(message.contains("was made with"), !words.is_empty(), "{set}: {message}");
    }
}

/// A parton with half of the target's E + |p_z| has a quarter of its mass as energy.
#[test]
fn a_fixed_target_is_written_at_rest_with_its_light_cone_fraction() {
    let (folder, mass) = (Folder::new(), 0.93827);
    for (target, beams) in ["0.93827 7000", "7000 0.93827"].into_iter().enumerate() {
        let mut energies = [1400.0; 2];
        energies[target] = 0.25 * mass;
        write_z(&folder, "", &format!("{beams} 0 0 0 0"), energies);
        folder.yagi(&format!("{LHE}=z.lhe --set process.final_state_only=true --write z.hepmc3"));

        let text = folder.read("z.hepmc3");
        let lines = |start: &str| -> Vec<Vec<f64>> {
            let fields = |line: &str| line.split(' ').filter_map(|its| its.parse().ok()).collect();
            text.lines().filter_map(|line| line.strip_prefix(start)).map(fields).collect()
        };
        let fractions = &lines("A 0 GenPdfInfo")[0][2..4];
        assert!((fractions[target] - 0.5).abs() + (fractions[1 - target] - 0.2).abs() < 1e-9);

        // A particle's line has its id, its vertex, its PDG number, p, E, its mass and its status.
        let particles = lines("P ");
        let with = |pdg: f64, energy: f64| {
            particles.iter().find(|its| its[2] == pdg && (its[6] - energy).abs() < 1e-9).unwrap()
        };
        let (proton, parton) = (with(2212.0, mass), with([2.0, -2.0][target], 0.25 * mass));
        assert_eq!((proton[5], proton[7]), (0.0, mass));
        assert!(text.contains(&format!("V {} 0 [{}]\n", parton[1], proton[0])), "{text}");
    }
}
