//! Emits `p^=name`, and the groups that keep a count for it.

use super::matcher::{Emitter, Place};
use crate::ir::{Counted, Measure, Node};
use crate::set::Symbols;

impl Emitter<'_> {
    pub(super) fn measure(&mut self, how: Measure, body: &Node, place: Place<'_>) {
        let (start, host, fail) = (&self.label("from")[1..], self.host(), place.fail);
        self.line(&format!("let {start} = p;"));
        self.node(body, Place::caught(fail, place.known));
        self.line(&match how {
            Measure::Text => format!("st.count_text({start}, p);"),
            Measure::Binary(binary) => format!("st.count_binary({}, {start});", binary.0),
            Measure::Site(site) => format!(
                "if {host}.check(Check::Measure({start}), {site}, st, p, false) == FAIL {{ {fail} }}"
            ),
        });
    }

    pub(super) fn counted(&mut self, counted: &Counted, place: Place<'_>) {
        let Counted { body, group, least, is_logged } = counted;
        let (label, host, fail) = (self.label("times"), self.host(), place.fail);
        let number = label.trim_start_matches("'times");
        if let Some(group) = group {
            self.line(&format!(
                "if {host}.check(Check::Count, {group}, st, p, true) == FAIL {{ {fail} }}"
            ));
        }
        self.line(&format!("let Some(count{number}) = st.tally(p, {least}) else {{ {fail} }};"));
        if counted.is_skip(self.matcher.bytes) {
            return self.line(&format!("p += count{number};"));
        }
        if *is_logged {
            self.line(&format!("if M::LOG {{ st.log.{}([(0, count{number})]); }}", self.push));
        }
        let outer = self.windows.take();
        self.line(&format!(
            "let mut left{number} = count{number};\nwhile left{number} > 0 {{\nleft{number} -= 1;"
        ));
        if *least == 0 {
            self.line(&format!("let (start{number}, effort{number}) = (p, st.effort());"));
        }
        self.node(body, Place::caught(fail, Symbols::ALL));
        if *least == 0 {
            self.line(&format!(
                "if p == start{number} && st.idles(effort{number}, left{number}, p) {{ return FAIL }}"
            ));
        }
        self.line("if M::WATCH && st.step(p) { return FAIL }\n}");
        self.windows = outer;
    }
}
