//! Each vector scan against its portable twin, at every alignment and tail length.

use super::{Class, Lane, native, portable};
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
                    assert_eq!(native::stops(chunk, &class), portable::stops(chunk, &class));
                }
            }
        }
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
