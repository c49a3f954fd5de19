//! Gzip with a Huffman code alone (RFC 1951 and 1952), for text that is mostly random digits.
//!
//! Such text has few repetitions, and a library spends nearly all its time searching for them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The bytes, and the symbol that ends a block.
const SYMBOLS: usize = 257;
/// Four codes of this length fit into a word, beside the bits that are left of a byte.
const MAX_LENGTH: u8 = 14;
/// The bytes are counted in this much of a text.
const SAMPLE: usize = 1 << 15;
/// How many words are put together before they are copied out.
const PIECE: usize = 512;
/// Deflate, with no name, no time and no operating system.
const GZIP_HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255];

/// One gzip member that holds the `text` in one block.
pub(super) fn gzip(text: &[u8]) -> Vec<u8> {
    let lengths = code_lengths(&text[..text.len().min(SAMPLE)]);
    let codes = canonical_codes(&lengths);
    let mut bits = Bits::default();
    let mut bytes = Vec::with_capacity(text.len());
    bytes.extend(GZIP_HEADER);

    // It is the last block, with a code of its own for 257 symbols and one distance. The lengths of
    // that code are written with four bits each, and without the three symbols for repetitions.
    let lengths = lengths.into_iter().chain([0]).map(|length| (reversed(length.into(), 4), 4));
    let start = [(1, 1), (2, 2), (0, 5), (0, 5), (15, 4), (0, 9)].into_iter().chain([(4, 3); 16]);
    bits.append(start.chain(lengths).map(|code| [code]), &mut bytes);

    let ((fours, rest), of) = (text.as_chunks::<4>(), |byte| codes[usize::from(byte)]);
    for piece in fours.chunks(PIECE) {
        bits.append(piece.iter().map(|four| four.map(of)), &mut bytes);
    }
    let end = [codes[SYMBOLS - 1], (0, 7)];
    bits.append(rest.iter().copied().map(of).chain(end).map(|code| [code]), &mut bytes);

    let mut crc = flate2::Crc::new();
    crc.update(text);
    bytes.extend([crc.sum(), crc.amount()].map(u32::to_le_bytes).as_flattened());
    bytes
}

/// Some bits, and their number.
type Code = (u16, u8);

/// The bits that do not fill a byte yet, and their number.
#[derive(Clone, Copy, Default)]
struct Bits(u64, usize);

impl Bits {
    /// Appends up to a [`PIECE`] of groups, each with up to 56 bits.
    fn append<const N: usize>(
        &mut self,
        groups: impl Iterator<Item = [Code; N]>,
        out: &mut Vec<u8>,
    ) {
        let (Self(mut word, mut count), mut piece, mut filled) = (*self, [0; 8 * PIECE], 0);
        for group in groups {
            // Within a group, no code has to wait for the earlier groups.
            let join = |(bits, count), (code, length): Code| {
                (bits | u64::from(code) << count, count + usize::from(length))
            };
            let (bits, length) = group.into_iter().fold((0, 0), join);
            (word, count) = (word | bits << count, count + length);
            piece[filled..filled + 8].copy_from_slice(&word.to_le_bytes());
            (filled, word, count) = (filled + count / 8, word >> (count & !7), count % 8);
        }
        out.extend_from_slice(&piece[..filled]);
        *self = Self(word, count);
    }
}

/// The lengths of a code for all symbols, which suits a `sample`.
fn code_lengths(sample: &[u8]) -> [u8; SYMBOLS] {
    let mut counts = [0_usize; SYMBOLS];
    for &byte in sample {
        counts[usize::from(byte)] += 1;
    }
    // A higher floor on the counts shortens the longest code.
    let mut floor = 1;
    loop {
        let lengths = huffman_lengths(&counts.map(|count| count.max(floor)));
        if lengths.iter().all(|&length| length <= MAX_LENGTH) {
            return lengths;
        }
        floor *= 2;
    }
}

/// Joins the two rarest nodes until one is left, and gives the depth of each symbol in that tree.
fn huffman_lengths(counts: &[usize; SYMBOLS]) -> [u8; SYMBOLS] {
    let mut nodes: BinaryHeap<_> = counts.iter().copied().zip(0..).map(Reverse).collect();
    let (mut parents, mut joined) = ([None; 2 * SYMBOLS], SYMBOLS);
    while let (Some(Reverse((a, first))), Some(Reverse((b, second)))) = (nodes.pop(), nodes.pop()) {
        (parents[first], parents[second]) = (Some(joined), Some(joined));
        nodes.push(Reverse((a + b, joined)));
        joined += 1;
    }
    let ancestors = |symbol: usize| std::iter::successors(parents[symbol], |&node| parents[node]);
    std::array::from_fn(|symbol| ancestors(symbol).count() as u8)
}

/// The codes count upwards, from the shortest to the longest and then in the order of the symbols.
fn canonical_codes(lengths: &[u8; SYMBOLS]) -> [Code; SYMBOLS] {
    let (mut codes, mut next) = ([(0, 0); SYMBOLS], 0);
    for length in 1..=MAX_LENGTH {
        for (code, _) in codes.iter_mut().zip(lengths).filter(|(_, its)| **its == length) {
            (*code, next) = ((reversed(next, length), length), next + 1);
        }
        next *= 2;
    }
    codes
}

/// A code goes into the stream with its highest bit first.
fn reversed(code: u16, length: u8) -> u16 {
    code.reverse_bits() >> (16 - length)
}

#[test]
fn a_library_reads_any_text_back() {
    use std::io::Read;

    let digits: Vec<u8> = (0..100_003_u64).map(|n| b'0' + (n * n / 7 % 10) as u8).collect();
    // These counts would give the deepest tree.
    let halving: Vec<u8> = (1..40_000_u32).map(|n| n.trailing_zeros() as u8).collect();
    let unsampled = [&digits[..], &(0..=255).collect::<Vec<u8>>()].concat();
    for text in [&[][..], b"a", b"three", &digits, &halving, &unsampled] {
        let mut read = Vec::new();
        flate2::read::GzDecoder::new(&gzip(text)[..]).read_to_end(&mut read).unwrap();
        assert!(read == text);
    }
    assert!(gzip(&digits).len() < digits.len() / 2);
}
