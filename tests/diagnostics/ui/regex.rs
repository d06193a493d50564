use repeg::{Pattern, dao, regex, sre};

regex! { grammar Date = r"(\d{4}-\d\d"; }

fn main() {
    let _ = Date.parse("2026-12");
    let _ = regex!("a**").find("a");
    let _ = regex!(#[nocase] "a");
    let _ = regex!("a", i);
    let _ = sre!((: "a" (* alpah)));
    let _ = sre!(r#"(: (=> key any) (backref kye))"#);
    let _ = dao!("%b(");
}
