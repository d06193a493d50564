//! The grammar beside the crate `rmpv`.

use crate::grammar::{MessagePack, Value};
use repeg::{ErrorKind, Input, Pattern};

struct Random(u64);

impl Random {
    fn bits(&mut self) -> u64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        self.0 ^ self.0 >> 29
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[(self.bits() >> 32) as usize % all.len()]
    }

    /// A value whose lengths lie on both sides of the limits of the short forms.
    fn value(&mut self, depth: usize) -> rmpv::Value {
        let length = self.pick(&[0, 1, 2, 3, 4, 8, 15, 16, 17, 31, 32, 255, 256]);
        let count = if depth == 0 { length.min(17) } else { length % 5 };
        let shift = self.pick(&[0, 31, 32, 47, 48, 55, 56, 57, 59, 63]);
        match self
            .pick(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 10, 10][..if depth < 3 { 13 } else { 9 }])
        {
            0 => rmpv::Value::Nil,
            1 => (length & 1 == 0).into(),
            2 => (self.bits() >> shift).into(),
            3 => (self.bits() as i64 >> shift).into(),
            4 => (self.bits() as i32 as f32 / 7.0).into(),
            5 => (self.bits() as i64 as f64 / 7.0).into(),
            6 => String::from_iter((0..length).map(|_| self.pick(&['a', 'z', 'é']))).into(),
            7 => Vec::from_iter((0..length).map(|_| self.bits() as u8)).into(),
            8 => rmpv::Value::Ext(self.bits() as i8, vec![self.bits() as u8; length]),
            9 => Vec::from_iter((0..count).map(|_| self.value(depth + 1))).into(),
            _ => Vec::from_iter((0..count).map(|_| (self.value(3), self.value(depth + 1)))).into(),
        }
    }
}

fn theirs(value: &Value<'_>) -> rmpv::Value {
    match *value {
        Value::Nil => rmpv::Value::Nil,
        Value::Boolean(flag) => flag.into(),
        Value::Unsigned(number) => number.into(),
        Value::Signed(number) => number.into(),
        Value::Single(number) => number.into(),
        Value::Double(number) => number.into(),
        Value::Text(text) => text.into(),
        Value::Bytes(bytes) => bytes.into(),
        Value::Array(ref items) => Vec::from_iter(items.iter().map(theirs)).into(),
        Value::Map(ref pairs) => {
            Vec::from_iter(pairs.iter().map(|(key, value)| (theirs(key), theirs(value)))).into()
        }
        Value::Extension(kind, bytes) => rmpv::Value::Ext(kind, bytes.into()),
    }
}

fn encoded(value: &rmpv::Value) -> Vec<u8> {
    let mut bytes = Vec::new();
    rmpv::encode::write_value(&mut bytes, value).unwrap();
    bytes
}

#[test]
fn random_values_are_read_back_and_each_start_of_one_is_incomplete() {
    for seed in 0..400 {
        let value = Random(seed).value(0);
        let bytes = encoded(&value);
        assert_eq!(theirs(&MessagePack.parse(&bytes).unwrap()), value);
        for part in (0..bytes.len()).map(|cut| &bytes[..cut]) {
            assert!(rmpv::decode::read_value_ref(&mut &*part).is_err());
            assert_eq!(MessagePack.match_len(part), Ok(None));
            let error = MessagePack.parse_prefix(Input::new(part).partial()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Incomplete);
        }
    }
}

#[test]
fn the_longest_forms_are_read() {
    let long = 70_000;
    let pairs = Vec::from_iter((0..long).map(|key| (key.into(), rmpv::Value::Nil)));
    let values = ["a".repeat(long).into(), vec![7_u8; long].into(), rmpv::Value::Map(pairs)];
    let more = [rmpv::Value::Array(vec![1.into(); long]), rmpv::Value::Ext(1, vec![7; long])];
    for value in values.into_iter().chain(more) {
        assert_eq!(theirs(&MessagePack.parse(&encoded(&value)).unwrap()), value);
    }
}

#[test]
fn what_is_wrong_is_named_with_its_offset() {
    for (bytes, message) in [
        (&b"\x92\x01\xC1"[..], "offset 2: expected a value, found 0xC1"),
        (
            b"\xDD\xFF\xFF\xFF\xFF\x01",
            "offset 6: expected 4294967294 more bytes, found end of input",
        ),
        (b"\x91\xCD\x01", "offset 2: expected a u16be, found 0x01"),
        (
            b"\xA2\xC3\x28",
            "offset 1: '\\xC3(' is not a valid `&str`: invalid utf-8 sequence of 1 bytes from index 0",
        ),
    ] {
        assert_eq!(MessagePack.parse(bytes).unwrap_err().to_string(), message);
    }
    assert_eq!(
        MessagePack.parse(&[vec![0x91; 100_000], vec![0]].concat()).unwrap_err().kind(),
        ErrorKind::TooDeep
    );
}
