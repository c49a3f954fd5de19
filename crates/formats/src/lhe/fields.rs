//! The lines of numbers in a Les Houches file.

use kinematics::{Event, Flavour, FourMomentum, Particle, Status};

use super::plain::Numbers;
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
pub(super) fn integers_and_numbers<const I: usize, const R: usize, const N: usize>(
    line: &str,
    what: &str,
) -> Result<Numbers<I, R>, String> {
    let (values, mut integers) = (numbers::<N>(line, what)?, [0; I]);
    for (integer_field, value) in integers.iter_mut().zip(values) {
        *integer_field = integer(value)?;
    }
    Ok((integers, std::array::from_fn(|place| values[I + place])))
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
pub(super) fn event(numbers: Numbers<2, 4>) -> Result<(Event, usize), String> {
    let ([particles, process], [weight, scale, alpha_qed, alpha_s]) = numbers;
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
#[inline]
pub(super) fn particle(numbers: Numbers<6, 7>, count: usize) -> Result<Particle, String> {
    let ([pdg, code, mother1, mother2, colour, anticolour], [px, py, pz, e, mass, lifetime, spin]) =
        numbers;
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
fn fortran_numbers_are_read() {
    assert_eq!(integers_and_numbers::<1, 1, 2>("+2.0\t1D1", "a line"), Ok(([2], [10.0])));
}
