//! The benchmarks, and a look at the machine code of the formulas that must be vector code.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::tools;

/// The functions in which the driver works out the families' formulas for four events at once.
const FORMULAS: [&str; 4] = [
    "in_columns::first_scales::first_scales_avx2",
    "in_columns::points::points_avx2",
    "in_columns::maps::maps_avx2",
    "weights::multiply::multiply_avx2",
];
/// A few operations on settings are always scalar.
const MAX_SCALAR_SHARE: f64 = 0.1;

pub(crate) fn bench(filter: Option<String>) -> Result<()> {
    if cfg!(target_arch = "x86_64") {
        let mut objdump = Command::new("objdump");
        objdump.args(["--disassemble", "--demangle", "--no-show-raw-insn"]).arg(tools::yagi()?);
        check(&tools::output(&mut objdump)?)?;
    }
    let timing = ["--warm-up-time", "0.5", "--measurement-time", "1.5"];
    tools::run(tools::cargo(&["bench", "--package", "benches", "--"]).args(timing).args(filter))
}

/// Counts the arithmetic in each family's copy of each formula.
fn check(disassembly: &str) -> Result<()> {
    for formula in FORMULAS {
        let is_copy =
            |function: &&str| function.lines().next().is_some_and(|name| name.contains(formula));
        let copies: Vec<&str> = disassembly.split("\n\n").filter(is_copy).collect();
        ensure!(!copies.is_empty(), "the program has no function {formula}");
        for copy in copies {
            let [vector, scalar] = ["pd", "sd"].map(|width| {
                let operations =
                    ["vadd", "vsub", "vmul", "vdiv", "vsqrt"].map(|name| format!("{name}{width}"));
                operations.iter().map(|operation| copy.matches(operation).count()).sum::<usize>()
            });
            println!("{formula}: {vector} vector and {scalar} scalar operations");
            ensure!(
                (scalar as f64) < MAX_SCALAR_SHARE * vector as f64,
                "a formula in {formula} is no longer vector code: it may call a function, or look something up"
            );
        }
    }
    Ok(())
}

#[test]
fn scalar_code_is_found() {
    let program = |operation| {
        FORMULAS.map(|name| format!("0 <{name}>:\n 1: vmulpd\n 2: {operation}\n")).join("\n")
    };
    assert!(
        check(&program("vaddpd")).is_ok()
            && check(&program("vaddsd")).is_err()
            && check("").is_err()
    );
}
