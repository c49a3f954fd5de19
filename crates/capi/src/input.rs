//! Whether the caller's events were made for this shower, and with its parton densities.

use std::ffi::c_char;
use std::fs::File;
use std::io::Read;
use std::mem::MaybeUninit;
use std::path::Path;

use generator::Error;
use kinematics::Flavour;

use crate::failure::{Failure, YagiStatus, guard, required};
use crate::raw::{self, Strings};
use crate::shower::YagiShower;

/// Tells the shower that it is to get the events of a Les Houches file. As a run does, it takes
/// POWHEG's veto and the keys of a merging from that, and sets its warnings. Load the densities
/// first, to have them compared.
///
/// A file that does not suit the card's merging is a bad argument. A pipe is refused unread, since
/// its events would be lost.
///
/// # Safety
/// `path` is null, or ends with a zero byte.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yagi_shower_check_file(
    shower: Option<&mut YagiShower>,
    path: *const c_char,
) -> YagiStatus {
    guard(|| {
        // SAFETY: the caller promises this.
        let (shower, path) = (required(shower, "shower")?, unsafe { raw::text(path, "path") }?);
        if !Path::new(path).is_file() {
            return Err(Failure::card(format!("{path} is not a regular file")));
        }
        let file = File::open(path).map_err(|error| Failure::card(format!("{path}: {error}")))?;
        shower.shower.expect_file(Path::new(path)).map_err(|error| unsuitable(&error))?;
        check(shower, path, file)
    })
}

/// Likewise for the text of such a file up to `</init>`, which the warnings call by this name. That
/// cannot give `merging.partons`.
///
/// # Safety
/// `name` and `text` are null, or end with a zero byte.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yagi_shower_check_header(
    shower: Option<&mut YagiShower>,
    name: *const c_char,
    text: *const c_char,
) -> YagiStatus {
    guard(|| {
        // SAFETY: the caller promises this.
        let (name, text) = unsafe { (raw::text(name, "name")?, raw::bytes(text, "text")?) };
        let shower = required(shower, "shower")?;
        shower.shower.expect_header(name, text).map_err(|error| unsuitable(&error))?;
        check(shower, name, text)
    })
}

fn unsuitable(error: &Error) -> Failure {
    let is_of_card = matches!(error, Error::Card(_));
    Failure(
        if is_of_card { YagiStatus::BadArgument } else { YagiStatus::BadCard },
        error.to_string(),
    )
}

fn check(
    YagiShower { shower, warnings, .. }: &mut YagiShower,
    name: &str,
    file: impl Read + Send,
) -> Result<YagiStatus, Failure> {
    *warnings = Strings::new(shower.file_warnings(name, file).map_err(Failure::card)?);
    Ok(YagiStatus::Ok)
}

/// Gives x f(x, q) of a parton in the shower's densities. It fails until they are loaded, and for a
/// card that leaves incoming partons alone.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_density(
    shower: Option<&YagiShower>,
    pdg: i32,
    x: f64,
    q: f64,
    value: Option<&mut MaybeUninit<f64>>,
) -> YagiStatus {
    guard(|| {
        let (shower, value) = (required(shower, "shower")?, required(value, "value")?);
        if !(matches!(pdg, -6..=-1 | 1..=6 | 21) && x > 0.0 && x <= 1.0 && q > 0.0) {
            let text = format!("there is no density of the parton {pdg} at x = {x} and q = {q}");
            return Err(Failure(YagiStatus::BadArgument, text));
        }
        let density = shower.shower.density(Flavour::from_pdg(pdg), x, q);
        value.write(density.ok_or_else(|| Failure::card("the shower has no parton densities"))?);
        Ok(YagiStatus::Ok)
    })
}
