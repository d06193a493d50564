//! Writes a grammar as source.

use super::{Capture, Dialect, Expr, Grammar, RECOVERED};

fn is_plain(code: u32) -> bool {
    matches!(code, 9..=13 | 32..=126)
}

fn class(ranges: &[(u32, u32)], negated: bool) -> String {
    let is_plain = ranges.iter().all(|&(first, last)| is_plain(first) && is_plain(last));
    let range = |&(first, last): &(u32, u32)| match (first as u8 as char, last as u8 as char) {
        _ if !is_plain => format!("%x{first:02X}-{last:02X}"),
        (first, last) if first == last => first.into(),
        (first, last) => format!("{first}-{last}"),
    };
    match (ranges, negated) {
        ([], true) => ".".into(),
        ([(9, 13), (32, 32)], false) => "%s".into(),
        ([(0x30, 0x39)], true) => "%D".into(),
        _ => {
            let members: String = ranges.iter().map(range).collect();
            format!("[{}{members}]", if negated { "^" } else { "" })
        }
    }
}

impl Grammar {
    /// Whether a literal is written in quotes. If not it is a sequence of codes, which fail apart.
    pub fn is_quoted(&self, codes: &[u32]) -> bool {
        codes.iter().all(|&code| is_plain(code) || !self.bytes && code > 0x80)
    }

    /// The source, without `#[bytes]`. A typed grammar yields one string, made by `flat`.
    pub fn source(&self) -> String {
        let mut rules = Vec::new();
        for (index, body) in self.rules.iter().enumerate() {
            let memo = if index == self.memoised { "#[memo] " } else { "" };
            rules.push(if self.dialect == Dialect::Typed {
                format!("{memo}r{index}: String <- {}", self.flattened(body))
            } else {
                format!("{memo}r{index} <- {}", self.print(body))
            });
        }
        if self.has(|expr| matches!(expr, Expr::Throw(RECOVERED))) {
            rules.push(format!("{RECOVERED} <- {}", self.print(&self.recovery)));
        }
        rules.join("  ")
    }

    /// A pattern that yields one string, whatever the shape of the values of `expr`.
    fn flattened(&self, expr: &Expr) -> String {
        format!("({{: ('' -> '') {} :}} -> flat)", self.print(expr))
    }

    fn all(&self, parts: &[Expr], between: &str, print: impl Fn(&Expr) -> String) -> String {
        format!("({})", parts.iter().map(print).collect::<Vec<_>>().join(between))
    }

    fn print(&self, expr: &Expr) -> String {
        let yields = |expr: &Expr| matches!(expr, Expr::Capture(..) | Expr::Call(_));
        match expr {
            Expr::Literal(codes) if self.is_quoted(codes) => {
                format!("'{}'", String::from_utf8_lossy(&self.encode(codes)))
            }
            Expr::Literal(codes) => {
                let codes: Vec<_> = codes.iter().map(|code| format!("%x{code:02X}")).collect();
                format!("({})", codes.join(" "))
            }
            Expr::Class(ranges, negated) => class(ranges, *negated),
            Expr::Sequence(parts) => self.all(parts, " ", |part| self.print(part)),
            Expr::Choice(parts) if self.dialect == Dialect::Typed && expr.has(&yields) => {
                self.all(parts, " / ", |part| self.flattened(part))
            }
            Expr::Choice(parts) => self.all(parts, " / ", |part| self.print(part)),
            Expr::Repeat(body, min, max) => {
                let suffix = match (min, max) {
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (_, None) => format!("^+{min}"),
                    (0, Some(1)) => "?".into(),
                    (0, Some(max)) => format!("^-{max}"),
                    _ => format!("^{min}"),
                };
                self.print(body) + &suffix
            }
            Expr::Ahead(body, negated) => {
                format!("({}{})", if *negated { "!" } else { "&" }, self.print(body))
            }
            Expr::Behind(body, negated, _) => {
                format!("(<{} {})", if *negated { "!" } else { "&" }, self.print(body))
            }
            Expr::Call(rule) => format!("r{rule}"),
            Expr::Same(name) => format!("={name}"),
            Expr::Throw(label) => format!("%{{{label}}}"),
            Expr::Capture(kind, body) => {
                let body = self.print(body);
                match kind {
                    Capture::Simple => format!("{{ {body} }}"),
                    Capture::Position => "{}".into(),
                    Capture::Group => format!("{{: {body} :}}"),
                    Capture::Named(name) => format!("{{:{name}: {body} :}}"),
                    Capture::Back(name) => format!("${name}"),
                    Capture::Table => format!("{{| {body} |}}"),
                    Capture::Substitution => format!("{{~ {body} ~}}"),
                    Capture::Template => format!("({body} -> '<%0>')"),
                    Capture::Numbered(index) => format!("({body} -> {index})"),
                    Capture::Join => format!("({body} -> join)"),
                    Capture::Fold => format!("({body} ~> join)"),
                    Capture::Most => format!("({body} => most)"),
                    Capture::Skip => format!("({body} => skip)"),
                }
            }
        }
    }
}
