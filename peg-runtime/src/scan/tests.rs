//! Each vector scan against its portable twin, at every alignment and tail length.

use super::{Class, Grams, Lane, Probe, native, portable};
use alloc::vec::Vec;

struct Random(u64);

impl Random {
    fn byte(&mut self) -> u8 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 56) as u8
    }

    fn ranges(&mut self) -> Vec<(u8, u8)> {
        let mut edges: Vec<u8> = (0..self.byte() % 10).map(|_| self.byte()).collect();
        edges.extend((self.byte() < 128).then_some(0));
        let member = |byte: u8| edges.iter().filter(|&&edge| edge <= byte).count() % 2 == 1;
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in (0..=255).filter(|&byte| member(byte)) {
            match ranges.last_mut() {
                Some((_, high)) if *high + 1 == byte => *high = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }
}

#[test]
fn runs_end_where_the_class_does() {
    let mut random = Random(1);
    for length in 0..200 {
        let ranges = random.ranges();
        let class = Class::new(&ranges);
        let member = |byte: u8| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte));
        for inside in [true, false] {
            // Boxed at its exact size, so that a memory checker sees any read past the end.
            let subject: alloc::boxed::Box<[u8]> = (0..length)
                .map(|_| (0..8).map(|_| random.byte()).find(|&byte| member(byte) == inside))
                .map(|byte| byte.unwrap_or(length as u8))
                .collect();
            for at in 0..=length {
                let run = subject[at..].iter().take_while(|&&byte| member(byte) == inside).count();
                assert_eq!(native::run_end(&subject, at, class.set(), inside), at + run);
                assert_eq!(portable::run_end(&subject, at, class.set(), inside), at + run);
                if let Some(chunk) = subject[at..].first_chunk()
                    && class.suits_inline_vectors()
                {
                    let expected = (run < 16).then_some(run);
                    assert_eq!(native::first_in(chunk, &class, !inside), expected);
                    assert_eq!(portable::first_in(chunk, &class, !inside), expected);
                    assert_eq!(
                        native::chunk_stops(chunk, &class),
                        portable::chunk_stops(chunk, &class)
                    );
                }
            }
        }
    }
}

#[test]
fn the_targets_that_have_vectors_use_them() {
    let has_vectors = cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) && !cfg!(miri);
    assert_eq!(native::HAS_VECTORS, has_vectors);
}

#[test]
fn a_block_has_a_bit_for_each_byte_outside_the_class() {
    let mut random = Random(3);
    let classes = (0..300).map(|_| Class::new(&random.ranges())).collect::<Vec<_>>();
    for class in classes.iter().filter(|class| class.count <= super::MOST_RANGES) {
        let subject: Vec<u8> = (0..128).map(|_| random.byte()).collect();
        for block in subject.windows(64).filter_map(<[u8]>::first_chunk) {
            assert_eq!(native::stops(block, class), portable::stops(block, class));
        }
    }
}

#[test]
fn one_stop_or_candidate_is_found_at_every_place_from_every_alignment() {
    let class = Class::new(&[(b'a', b'z'), (0xC0, 0xFE)]);
    let mut lane = Lane::new(0, [0; 16], [0; 16]);
    (lane.low[15], lane.high[15]) = (0x80, 0x80);
    for (length, place) in (0..140).flat_map(|length| (0..=length).map(move |at| (length, at))) {
        let subject: alloc::boxed::Box<[u8]> =
            (0..length).map(|at| if at == place { 0xFF } else { [b'o', 0xEF][at % 2] }).collect();
        for from in 0..=place.min(32) {
            assert_eq!(native::run_end(&subject, from, class.set(), true), place);
            assert_eq!(
                native::find_lanes(&subject, from, &[lane]),
                (place < length).then_some(place)
            );
        }
    }
}

#[test]
fn more_line_feeds_than_a_byte_can_count_are_counted() {
    for length in [3967, 3968, 3972, 8063, 8064, 8068, 8200, 40_000] {
        let mut buffer = super::Buffer::default();
        buffer.reserve(length);
        buffer.room().fill(b'\n');
        assert!(buffer.fill(4, true) && buffer.fill(length - 4, true));
        assert_eq!(buffer.discard(length), length);
    }
}

#[test]
fn lanes_find_the_same_candidates_as_the_portable_scan() {
    let mut random = Random(2);
    let mut found = 0;
    for length in 0..200 {
        let mut lane = |offset| {
            let mut table = || [(); 16].map(|()| random.byte() & random.byte());
            Lane { offset, low: table(), high: table() }
        };
        let lanes: Vec<Lane> = (0..=length % 4).map(|index| lane(index * (length % 7))).collect();
        let subject: alloc::boxed::Box<[u8]> = (0..length).map(|_| random.byte()).collect();
        for from in 0..=length {
            let expected = portable::find_lanes(&subject, from, &lanes);
            assert_eq!(native::find_lanes(&subject, from, &lanes), expected);
            found += usize::from(expected.is_some());
        }
    }
    assert!(found > 1000);
}

#[test]
fn probes_find_the_first_position_that_passes_them_all() {
    let mut random = Random(4);
    let mut found = 0;
    for length in 0..260 {
        let letter = |random: &mut Random| b"abAB\xD0\xD1cdefg"[usize::from(random.byte() % 11)];
        let mut probe = |_| {
            let ignored = [0, 0, 0x20, 0x21][usize::from(random.byte() % 4)];
            Probe::new(usize::from(random.byte() % 24), ignored, letter(&mut random) | ignored)
        };
        let probes: Vec<Probe> = (0..2 + length % 3).map(&mut probe).collect();
        let subject: alloc::boxed::Box<[u8]> = (0..length).map(|_| letter(&mut random)).collect();
        let mut expected = None;
        for from in (0..=length).rev() {
            let passes = |it: &Probe| {
                subject.get(from + it.offset).is_some_and(|byte| byte | it.ignored == it.byte)
            };
            expected = if probes.iter().all(passes) { Some(from) } else { expected };
            assert_eq!(native::find_probes(&subject, from, &probes), expected);
            assert_eq!(portable::find_probes(&subject, from, &probes), expected);
            found += usize::from(expected.is_some());
        }
    }
    assert!(found > 1000);
}

#[test]
fn grams_pass_over_no_text_and_over_most_other_positions() {
    let mut random = Random(5);
    let (mut candidates, mut positions) = (0, 0);
    for round in 0..96 {
        let (stride, ignored, spread) =
            (1 + round % 8, [0, 0x20][round / 8 % 2], 1 + round / 16 * 2);
        let mut text = |length: usize| Vec::from_iter((0..length).map(|_| random.byte()));
        let texts = Vec::from_iter((0..20).map(|index| text(stride + round % 7 + index % spread)));
        let mut pieces = Vec::new();
        for (text, offset) in texts.iter().flat_map(|text| (0..stride).map(move |at| (text, at))) {
            let piece = text[offset..].iter().take(Grams::LONGEST);
            let key = piece.clone().rfold(0, |key, &byte| key << 8 | u64::from(byte | ignored));
            pieces.push((key, piece.len(), offset));
        }
        let grams = Grams::of(&pieces, ignored, stride, 1 << 13);
        for (gap, wanted) in texts.iter().enumerate() {
            let wanted = Vec::from_iter(wanted.iter().map(|byte| byte ^ ignored));
            let subject = [text(gap + 40), wanted, text(gap % 10)].concat().into_boxed_slice();
            for from in 0..=gap + 40 {
                let found = grams.find(&subject, from).expect("the text is there");
                assert!((from..=gap + 40).contains(&found));
                (candidates, positions) = (candidates + usize::from(found == from), positions + 1);
            }
        }
    }
    assert!(candidates * 10 < positions, "{candidates} of {positions}");
}

#[test]
fn a_buffer_validates_as_the_standard_library_does_and_counts_lines() {
    const EDGES: [u8; 20] = [
        b'\n', 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED,
        0xEF, 0xF0, 0xF4, 0xF5, 0xFF,
    ];
    let tails: [&[u8]; 4] = [b"", b"\x80", b"\xBF\xBF", b"\x80\x80\x80"];
    for (first, second) in EDGES.into_iter().flat_map(|a| EDGES.map(|b| (a, b))) {
        // At the start of a step, across two vectors, across two steps and across the last's end.
        for offset in [0, 15, 31, 125, 126, 127, 252, 253, 254, 255] {
            for tail in tails {
                let mut bytes = b"\n...".repeat(70);
                bytes.splice(4 + offset..4 + offset, [&[first, second], tail].concat());
                let (mut buffer, mut is_valid) = (super::Buffer::default(), true);
                buffer.reserve(bytes.len());
                for part in [&bytes[..4], &bytes[4..]] {
                    buffer.room()[..part.len()].copy_from_slice(part);
                    is_valid = buffer.fill(part.len(), true);
                }
                let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                assert_eq!((buffer.text(), is_valid), (text, text.len() == bytes.len()));
                assert_eq!(buffer.discard(text.len()), text.matches('\n').count());
            }
        }
    }
}

#[test]
fn a_substring_is_what_get_gives() {
    let text = "aé€😀z";
    for (start, end) in (0..14).flat_map(|start| (0..14).map(move |end| (start, end))) {
        assert_eq!(super::substring(text, start..end), text.get(start..end).unwrap_or_default());
    }
}

#[test]
fn a_byte_that_is_not_ascii_is_noticed_at_every_place_of_a_short_text() {
    for length in 0..40 {
        let mut bytes = alloc::vec![b'a'; length];
        assert_eq!(super::text_of(&bytes), core::str::from_utf8(&bytes));
        for at in 0..length {
            bytes[at] = 0x80;
            assert_eq!(super::text_of(&bytes).map_err(|error| error.valid_up_to()), Err(at));
            bytes[at] = b'a';
        }
    }
}
