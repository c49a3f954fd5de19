//! The lines of numbers in a Les Houches file.

use kinematics::{Event, Flavour, FourMomentum, Particle, Status};

use super::{Beam, Header, MAX_PARTICLES, MAX_WEIGHTS, Subprocess};
use crate::text::parse_number;

/// Exactly `N` numbers: with more or fewer, they would land in the wrong fields.
fn numbers<const N: usize>(line: &str, what: &str) -> Result<[f64; N], String> {
    let (mut values, mut count) = ([0.0; N], 0);
    for field in line.split_whitespace() {
        if let Some(value) = values.get_mut(count) {
            *value = parse_number(field)?;
        }
        count += 1;
    }
    if count == N {
        Ok(values)
    } else {
        Err(format!("{what} needs {N} numbers, but the line has {count}"))
    }
}

/// `I` integers and then `R` other numbers, which are `N` in all.
#[inline]
fn integers_and_numbers<const I: usize, const R: usize, const N: usize>(
    line: &str,
    what: &str,
) -> Result<([i32; I], [f64; R]), String> {
    if let Some(both) = plain(line.as_bytes()) {
        return Ok(both);
    }
    let (values, mut integers) = (numbers::<N>(line, what)?, [0; I]);
    for (integer_field, value) in integers.iter_mut().zip(values) {
        *integer_field = integer(value)?;
    }
    Ok((integers, std::array::from_fn(|place| values[I + place])))
}

/// The same in one pass, for a line without Fortran's exponents and without faults.
#[inline]
fn plain<const I: usize, const R: usize>(mut rest: &[u8]) -> Option<([i32; I], [f64; R])> {
    let (mut integers, mut values) = ([0_i32; I], [0.0; R]);
    for integer in &mut integers {
        rest = rest.trim_ascii_start();
        let sign;
        (sign, rest) = rest.strip_prefix(b"-").map_or((1, rest), |digits| (-1, digits));
        let before = rest.len();
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            (*integer, rest) =
                (integer.checked_mul(10)?.checked_add(i32::from(digit - b'0'))?, after);
        }
        *integer *= sign;
        if rest.len() == before || !rest.split_off_first()?.is_ascii_whitespace() {
            return None;
        }
    }
    for value in &mut values {
        rest = rest.trim_ascii_start();
        if let [digit @ b'0'..=b'9', b' ', after @ ..] = rest {
            (*value, rest) = (f64::from(digit - b'0'), after);
            continue;
        }
        let length;
        (*value, length) = fast_float2::parse_partial(rest).ok()?;
        rest = &rest[length..];
        if !(value.is_finite() && rest.first().is_none_or(u8::is_ascii_whitespace)) {
            return None;
        }
    }
    rest.trim_ascii().is_empty().then_some((integers, values))
}

fn integer(value: f64) -> Result<i32, String> {
    let integer = value as i32;
    if f64::from(integer) == value {
        Ok(integer)
    } else {
        Err(format!("`{value:?}` stands where an integer must"))
    }
}

fn count(value: i32, what: &str, limit: usize) -> Result<usize, String> {
    let count = usize::try_from(value).ok().filter(|count| (1..=limit).contains(count));
    count.ok_or_else(|| {
        format!("the number of {what} must be from 1 to the limit of {limit}, not {value}")
    })
}

/// The first line of `<init>`, and the number of process lines after it.
pub(super) fn header(line: &str) -> Result<(Header, usize), String> {
    let values: [f64; 10] = numbers(line, "the beam line")?;
    let beam = |side: usize| -> Result<Beam, String> {
        let pdf = [integer(values[4 + side])?, integer(values[6 + side])?];
        Ok(Beam {
            flavour: Flavour::from_pdg(integer(values[side])?),
            energy: values[2 + side],
            pdf,
        })
    };
    let weighting = integer(values[8])?;
    if !(1..=4).contains(&weighting.unsigned_abs()) {
        return Err(format!("IDWTUP must be from ±1 to ±4, not {weighting}"));
    }
    Ok((
        Header::new([beam(0)?, beam(1)?], weighting, Vec::new()),
        count(integer(values[9])?, "processes", MAX_WEIGHTS)?,
    ))
}

pub(super) fn subprocess(line: &str) -> Result<Subprocess, String> {
    let [cross_section, error, max_weight, id] = numbers(line, "a process")?;
    Ok(Subprocess { cross_section, error, max_weight, id: integer(id)? })
}

/// The first line of an event, and the number of particle lines after it.
pub(super) fn event(line: &str) -> Result<(Event, usize), String> {
    let ([particles, process], [weight, scale, alpha_qed, alpha_s]) =
        integers_and_numbers::<2, 4, 6>(line, "the start of an event")?;
    let mut event = Event::default();
    (event.process, event.weight, event.scale) = (process, weight, scale);
    (event.alpha_qed, event.alpha_s) = (alpha_qed, alpha_s);
    Ok((event, count(particles, "particles", MAX_PARTICLES)?))
}

/// A sextet has its second colour as a negative anticolour. On a quark, a gluon or a superpartner, −1 is
/// an unknown tag instead.
fn is_sextet(flavour: Flavour, colour: i32, anticolour: i32) -> bool {
    let (low, high) = (colour.min(anticolour), colour.max(anticolour));
    let is_new = flavour.pdg().unsigned_abs() >= 3_000_000;
    high > 0 && !flavour.is_parton() && (low < -1 || (low == -1 && is_new))
}

/// A particle of an event that has `count` of them.
pub(super) fn particle(line: &str, count: usize) -> Result<Particle, String> {
    let ([pdg, code, mother1, mother2, colour, anticolour], [px, py, pz, e, mass, lifetime, spin]) =
        integers_and_numbers::<6, 7, 13>(line, "a particle")?;
    let status = Status::from_les_houches_code(code)
        .ok_or_else(|| format!("{code} is not a Les Houches status"))?;
    let mother = |number: i32| match usize::try_from(number) {
        Ok(number) if number <= count => Ok(number.checked_sub(1)),
        _ => Err(format!("mother {number} is not among the {count} particles")),
    };
    let (first, second) = (mother(mother1)?, mother(mother2)?);

    let mut particle =
        Particle::new(Flavour::from_pdg(pdg), status, FourMomentum::new(e, px, py, pz), mass);
    particle.mothers = first.or(second).zip(second.or(first)).map(|(a, b)| (a.min(b), a.max(b)));
    if is_sextet(particle.flavour, colour, anticolour) {
        return Err(format!("{pdg} is a colour sextet, which cannot be showered"));
    }
    // Some generators write −1 for a tag that they do not know.
    (particle.colour, particle.anticolour) = (colour.max(0) as u32, anticolour.max(0) as u32);
    (particle.lifetime, particle.spin) = (lifetime, spin);
    Ok(particle)
}

#[test]
fn the_fast_path_reads_what_the_standard_library_does() {
    for integer in ["0", "-0", "7", "-211", "007", "2147483647"] {
        for number in ["0", "-0", "9", "1e1", "1.", "+1.5E-3"] {
            let ([first], [second]) = plain(format!(" {integer} {number} ").as_bytes()).unwrap();
            assert_eq!(Ok(first), integer.parse());
            assert_eq!(Ok(second.to_bits()), number.parse().map(f64::to_bits));
        }
    }
    for other in ["- 1", "1 -", "--1 1", "1x 1", "1 1x", "1-1", "1 1 1", "1.0 1", "2147483648 1"] {
        assert_eq!(plain::<1, 1>(other.as_bytes()), None, "{other}");
    }
    assert_eq!(integers_and_numbers::<1, 1, 2>("+2.0\t1D1", "a line"), Ok(([2], [10.0])));
}
