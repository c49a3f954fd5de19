//! What a set says about itself, in its `.info` file and at the head of each member.
//!
//! Both are YAML. All that we use are plain values at the top level, so other lines are passed
//! over: published sets have repeated keys and stray quotes, which a strict reader refuses.

use std::str::FromStr;

use kinematics::Flavour;

use crate::axis::Spline;
use crate::error::{Fault, excerpt};

const QUARKS: [&str; 6] = ["Down", "Up", "Strange", "Charm", "Bottom", "Top"];

#[derive(Clone, Debug)]
pub(crate) struct Info {
    pub(crate) members: Option<usize>,
    pub(crate) set_index: Option<u32>,
    pub(crate) particle: Flavour,
    pub(crate) masses: [Option<f64>; 6],
    pub(crate) thresholds: [Option<f64>; 6],
    /// The least value of a density.
    pub(crate) floor: f64,
    pub(crate) spline: Spline,
}

impl Default for Info {
    fn default() -> Self {
        Self {
            members: None,
            set_index: None,
            particle: Flavour::from_pdg(2212),
            masses: [None; 6],
            thresholds: [None; 6],
            floor: f64::NEG_INFINITY,
            spline: Spline::Cubic,
        }
    }
}

impl Info {
    pub(crate) fn parse(text: &str) -> Result<Self, Fault> {
        let mut info = Self::default();
        if info.update((1..).zip(text.lines()))? == 0 {
            return Err(Fault { line: 1, reason: "there is no line \"Key: value\"".into() });
        }
        Ok(info)
    }

    /// What a text says, without its faults, which matter only once the set is loaded.
    pub(crate) fn skim(text: &str) -> Self {
        let mut info = Self::default();
        for line in (1..).zip(text.lines()) {
            let _ = info.update(std::iter::once(line));
        }
        info
    }

    /// Takes over what these numbered lines say, and counts their keys.
    pub(crate) fn update<'a>(
        &mut self,
        lines: impl Iterator<Item = (usize, &'a str)>,
    ) -> Result<usize, Fault> {
        let mut keys = 0;
        for (line, text) in lines {
            let Some((key, value)) = text.split_once(':') else { continue };
            let value = value.split(" #").next().unwrap_or_default();
            let (key, value) = (key.trim_end(), value.trim().trim_matches(['"', '\'']));
            self.set(key, value).map_err(|expected| Fault {
                line,
                reason: format!("{key} must be {expected}, not {}", excerpt(value)),
            })?;
            keys += 1;
        }
        Ok(keys)
    }

    /// Fails with what the value should have been.
    fn set(&mut self, key: &str, value: &str) -> Result<(), &'static str> {
        let quark = |prefix| QUARKS.iter().position(|&name| key.strip_prefix(prefix) == Some(name));
        match (key, value.to_ascii_lowercase().as_str()) {
            ("Format", "lhagrid1") => {}
            ("Format", _) => return Err("lhagrid1"),
            ("Interpolator", "logcubic") => self.spline = Spline::Cubic,
            ("Interpolator", "log") => self.spline = Spline::Linear,
            ("Interpolator", _) => return Err("logcubic or log"),
            ("ForcePositive", "0" | "false") => self.floor = f64::NEG_INFINITY,
            ("ForcePositive", "1" | "true") => self.floor = 0.0,
            ("ForcePositive", "2") => self.floor = 1e-10,
            ("ForcePositive", _) => return Err("0, 1 or 2"),
            ("NumMembers", _) => {
                let members = value.parse().ok().filter(|&members| members > 0);
                self.members = Some(members.ok_or("a positive whole number")?);
            }
            // Sets that were never published have a placeholder here.
            ("SetIndex", _) => self.set_index = value.parse().ok().filter(|&index| index > 0),
            ("Particle", _) => {
                self.particle = Flavour::from_pdg(value.parse().map_err(|_| "a PDG number")?);
            }
            _ => {
                if let Some(quark) = quark("M") {
                    self.masses[quark] = Some(mass(value)?);
                } else if let Some(quark) = quark("Threshold") {
                    self.thresholds[quark] = Some(mass(value)?);
                }
            }
        }
        Ok(())
    }
}

fn mass(value: &str) -> Result<f64, &'static str> {
    f64::from_str(value).ok().filter(|&mass| mass >= 0.0).ok_or("a mass in GeV")
}
