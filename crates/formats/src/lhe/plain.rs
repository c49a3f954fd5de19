//! The usual lines of numbers, read in one pass and straight from the input.
//!
//! Nothing here is an error. Any other line is left to the scanner, which is much slower.

/// The integers at the start of a line, and the other numbers after them.
pub(super) type Numbers<const I: usize, const R: usize> = ([i32; I], [f64; R]);

/// The numbers of the first line and its length with its ending, if it has only these and spaces.
#[inline]
pub(super) fn line<const I: usize, const R: usize>(bytes: &[u8]) -> Option<(Numbers<I, R>, usize)> {
    let (mut integers, mut values, mut rest) = ([0; I], [0.0; R], without_spaces(bytes));
    for integer in &mut integers {
        (*integer, rest) = self::integer(rest)?;
        rest = without_spaces(rest.strip_prefix(b" ")?);
    }
    for (place, value) in values.iter_mut().enumerate() {
        (*value, rest) = number(rest)?;
        rest = without_spaces(if place + 1 < R { rest.strip_prefix(b" ")? } else { rest });
    }
    let ([b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..]) = rest else { return None };
    Some(((integers, values), bytes.len() - rest.len()))
}

#[inline(always)]
fn without_spaces(mut bytes: &[u8]) -> &[u8] {
    while let [b' ', rest @ ..] = bytes {
        bytes = rest;
    }
    bytes
}

#[inline(always)]
fn integer(bytes: &[u8]) -> Option<(i32, &[u8])> {
    let is_negative = *bytes.first()? == b'-';
    let digits = &bytes[usize::from(is_negative)..];
    let (mut size, mut rest) = (0_i32, digits);
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        (size, rest) = (size.wrapping_mul(10).wrapping_add(i32::from(digit - b'0')), after);
    }
    // Nine digits cannot wrap around.
    let is_valid = (1..=9).contains(&(digits.len() - rest.len()));
    is_valid.then(|| (size * (1 - 2 * i32::from(is_negative)), rest))
}

#[inline(always)]
fn number(bytes: &[u8]) -> Option<(f64, &[u8])> {
    if let [digit @ b'0'..=b'9', b' ' | b'\n', ..] = bytes {
        return Some((f64::from(digit - b'0'), &bytes[1..]));
    }
    let (value, length) = fast_float2::parse_partial(bytes).ok()?;
    f64::is_finite(value).then_some((value, &bytes[length..]))
}

#[test]
fn it_reads_what_the_standard_library_does_and_leaves_any_other_line() {
    let read = |text: &str| {
        let (([integer], [number]), length) = line(format!("{text}\n</event>\n").as_bytes())?;
        assert_eq!(length, text.len() + 1);
        Some((integer, number.to_bits()))
    };
    for integer in ["0", "-0", "7", "-211", "007", "999999999"] {
        for number in ["0", "-0", "9", "1e1", "1.", "+1.5E-3"] {
            let expected = (integer.parse().unwrap(), number.parse::<f64>().unwrap().to_bits());
            for ending in ["", " ", "\r"] {
                assert_eq!(read(&format!(" {integer}  {number}{ending}")), Some(expected));
            }
        }
    }
    let others = ["- 1", "1 -", "--1 1", "1x 1", "1 1x", "1-1", "1 1 1", "1.0 1", "1 1D1", "1"];
    for other in others.into_iter().chain(["2147483648 1", "1 1e999", "1 nan", "1 1e", "1\n1"]) {
        assert_eq!(read(other), None, "{other}");
    }
}
