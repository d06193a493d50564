//! `%i`, `%unicode::`, `#[unicode]` and `%common::`.

use crate::texts;
use repeg::{Pattern, peg};

macro_rules! finds {
    ($($source:tt in $subject:expr => [$($expected:expr),*];)*) => {$(
        let expected: &[&str] = &[$($expected),*];
        assert_eq!(texts(peg!($source).find_iter($subject)), expected, "{}", $source);
    )*};
}

#[test]
fn ignoring_case_follows_simple_case_folding() {
    finds! {
        "%i 'select'" in "SELECT sElEcT selec ſelect" => ["SELECT", "sElEcT", "ſelect"];
        "%i 'éσ'" in "ÉΣ éς eσ" => ["ÉΣ", "éς"];
        "%i 'k'" in "kK\u{212A}" => ["k", "K", "\u{212A}"];
        "%i 'ß'" in "ss ß ẞ" => ["ß", "ẞ"];
        "%i 'i'" in "iIıİ" => ["i", "I"];
        "%i [a-cд]+" in "aBCДd" => ["aBCД"];
        "%i [^a-y ]+" in "aAzZ" => ["zZ"];
        "%i 'a' 'b'" in "AB Ab" => ["Ab"];
    }
}

#[test]
fn a_byte_pattern_ignores_the_case_of_ascii_alone_unless_it_is_unicode() {
    peg! {
        #[bytes] grammar Plain = "%i 'ké'";
        #[bytes] #[unicode] grammar Wide = "%i 'ké'";
    }
    let subject = "Ké KÉ \u{212A}é";
    assert_eq!(Plain.find_iter(subject).count(), 1);
    assert_eq!(Wide.find_iter(subject).count(), 3);
}

#[test]
fn unicode_names_categories_scripts_and_binary_properties() {
    finds! {
        "%unicode::Lu+" in "aÉΩb𐐀" => ["ÉΩ", "𐐀"];
        "%unicode::Letter+" in "1é中_" => ["é中"];
        "%unicode::Nd+" in "4٣² " => ["4٣"];
        "%unicode::Sc" in "$a€" => ["$", "€"];
        "%unicode::Zl" in "\n\u{2028}" => ["\u{2028}"];
        "%unicode::Greek+" in "aβγд" => ["βγ"];
        "%unicode::Han+" in "の漢字" => ["漢字"];
        "%unicode::White_Space+" in "a \u{A0}\u{3000}b" => [" \u{A0}\u{3000}"];
        "%unicode::XID_Start %unicode::XID_Continue*" in "1é_2 +" => ["é_2"];
        "%unicode::Emoji_Presentation" in "a😀" => ["😀"];
        "[%unicode::Cyrillic%d]+" in "aд1β" => ["д1"];
        "[^%unicode::L]+" in "é1€β" => ["1€"];
    }
}

#[test]
fn the_unicode_attribute_widens_the_predefined_classes() {
    let subject = "Éa٣\u{A0}¿";
    macro_rules! widens {
        ($($source:tt: $plain:expr, $wide:expr;)*) => {$(
            assert_eq!(texts(peg!($source).find_iter(subject)).concat(), $plain);
            assert_eq!(texts(peg!(#[unicode] $source).find_iter(subject)).concat(), $wide);
        )*};
    }
    widens! {
        "%a": "a", "Éa";
        "%u": "", "É";
        "%d": "", "٣";
        "%w": "a", "Éa٣";
        "%s": "", "\u{A0}";
        "%p": "", "¿";
        "%A": "É٣\u{A0}¿", "٣\u{A0}¿";
    }
}

#[test]
fn a_unicode_class_in_a_byte_pattern_matches_whole_characters_and_no_stray_byte() {
    let letters = peg!(
        #[bytes]
        #[unicode]
        "%a+"
    );
    let found: Vec<_> =
        letters.find_iter(b"a\xC3\xA9\xC3 \xA9b").map(|m| m.unwrap().range()).collect();
    assert_eq!(found, [0..3, 6..7]);
}

/// These are the results of `irregex-extract` too.
#[test]
fn the_ready_made_patterns_agree_with_irregex_on_ordinary_text() {
    finds! {
        "%common::newline" in "a\r\nb\nc\n\re" => ["\r\n", "\n", "\n", "\r"];
        "%common::integer" in "a 12 -3 +4 007 1.5" => ["12", "-3", "+4", "007", "1", "5"];
        "%common::real" in "1 -2.5e3 +7E-2 .5 5. 1e" => ["1", "-2.5e3", "+7E-2", "5", "5", "1"];
        "%common::string" in r#"say "hi", "a\"b" "" "open"# => [r#""hi""#, r#""a\"b""#, r#""""#];
        "%common::symbol" in "(set-car! <=? + ... 1+ a.b ->x)"
            => ["set-car!", "<=?", "+", "...", "+", "a.b", "->x"];
        "%common::ipv4_address" in "0.0.0.0 255.255.255.255 1.2.3 10.0.0.1:80 at 10.0.0.2."
            => ["0.0.0.0", "255.255.255.255", "10.0.0.1", "10.0.0.2"];
        "%common::ipv6_address" in "2001:db8:85a3:0:0:8a2e:370:7334 and 2001:db8::1 :: fe80:: ::1."
            => ["2001:db8:85a3:0:0:8a2e:370:7334", "2001:db8::1", "::", "fe80::", "::1"];
        "%common::domain" in "www.ex-ample.co.uk. localhost 163.com x_y.com a..com xn--bcher-kva.example"
            => ["www.ex-ample.co.uk", "163.com", "x_y.com", "xn--bcher-kva.example"];
        "%common::email" in "bob@example.com, a.b+c@mail.example.org. root@localhost @a.com a.@1.com"
            => ["bob@example.com", "a.b+c@mail.example.org", "a.@1.com"];
        "%common::http_url" in "https://a.org:8080/x?q=1&r=2#top, http://example.com. (http://a.com/x)"
            => ["https://a.org:8080/x?q=1&r=2#top", "http://example.com", "http://a.com/x"];
        "%common::http_url" in "HTTP://A.COM http://1.2.3.4/%20 ftp://a.com http:// http://a.com/~u/a,b;c!"
            => ["HTTP://A.COM", "http://1.2.3.4/%20", "http://a.com/~u/a,b;c"];
    }
}

#[test]
fn an_address_is_valid_and_never_a_part_of_a_longer_one() {
    finds! {
        "%common::ipv4_address" in "256.1.1.1 1.2.3.256 1.2.3.4.5 192.0168.1.10" => [];
        "%common::ipv6_address" in "1:2:3:4:5:6:7 12345::1 1::2::3 12:30:45 std::vec" => [];
        "%common::ipv6_address" in "::ffff:192.0.2.1 [::1]:80 ip:fe80::1 1::2: refused"
            => ["::ffff:192.0.2.1", "::1", "fe80::1", "1::2"];
        "%common::domain" in "1.2 a.123 a-.com see a.com- b" => ["a.com"];
    }
}

#[test]
fn an_ipv6_address_is_what_the_standard_library_accepts() {
    let address = peg!("%common::ipv6_address");
    for (before, after, tail) in (0..10 * 10 * 2).map(|n| (n % 10, n / 10 % 10, n / 100)) {
        for gap in ["::", ":"] {
            let groups = [vec!["ab"; after], vec!["1.2.3.4"; tail]].concat();
            let text = vec!["1f"; before].join(":") + gap + &groups.join(":");
            let is_valid = text.parse::<std::net::Ipv6Addr>().is_ok();
            assert_eq!(address.parse(&text).is_ok(), is_valid, "{text}");
        }
    }
}

#[test]
fn a_url_leaves_out_the_punctuation_after_it() {
    let url = peg!("%common::http_url");
    for address in [
        "http://example.com",
        "http://example.com/",
        "http://example.com/a/b.html",
        "http://localhost:3000/a_(b)",
        "http://user:secret@example.com?x=1",
        "http://[::1]:80/?a[]=1#top",
        "http://1.2.3.4.example.com",
    ] {
        for after in ["", ".", ", and", "?", "!)", "].", "...", "'", "\">"] {
            assert_eq!(texts(url.find_iter(&format!("at {address}{after}"))), [address]);
        }
    }
}
