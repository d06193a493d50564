//! Gives the rules of a finished grammar their attributes, where the compiler allows them.

use super::generate::Generator;
use super::{Capture, Dialect, EXPECTED, Expr, Grammar, Rule};

/// Whether `expr` has a back reference to a group that is neither in `bound` nor just before it.
fn refers_out(expr: &Expr, bound: &[&'static str]) -> bool {
    match expr {
        Expr::Same(name) | Expr::Capture(Capture::Back(name), _) => !bound.contains(name),
        Expr::Counted(name, ..) if !bound.contains(name) => true,
        _ => {
            let mut bound = bound.to_vec();
            expr.children().iter().any(|part| {
                let found = refers_out(part, &bound);
                if let (Expr::Sequence(_), Expr::Capture(Capture::Named(name), _)) = (expr, part) {
                    bound.push(name);
                }
                found
            })
        }
    }
}

impl Grammar {
    /// Whether the rule's result depends only on the position. It errs towards no.
    pub fn is_pure(&self, rule: usize) -> bool {
        let has_effect =
            |expr: &Expr| matches!(expr, Expr::Embed(_) | Expr::Capture(Capture::Guard(_), _));
        !self.reaches(rule, &has_effect) && self.is_closed(rule)
    }

    fn is_closed(&self, rule: usize) -> bool {
        !self.reached(rule).into_iter().any(|rule| refers_out(&self.rules[rule].body, &[]))
    }

    /// Notes which rules lead into recursion.
    pub(super) fn find_recursion(&mut self) {
        let is_recursive = |rule| {
            self.reaches(rule, &|expr| matches!(expr, Expr::Call(callee) if *callee == rule))
        };
        let recursive = Vec::from_iter((0..self.rules.len()).map(is_recursive));
        for rule in 0..self.rules.len() {
            self.rules[rule].recurses = self.reached(rule).iter().any(|&to| recursive[to]);
        }
    }

    /// Whether the rule is one that matching can start at.
    fn can_start(&self, rule: usize) -> bool {
        let Rule { body, declared, recursion, .. } = &self.rules[rule];
        // A second rule that grows may lead into a token and back, which is refused. An output of
        // LPeg's values is shown as an untyped grammar's is.
        body.arguments().is_empty()
            && *recursion != super::Recursion::Growth
            && !matches!(declared, Some(super::Type::Output(_)))
            && !matches!(self.recovery, Some(Expr::Call(recovery)) if recovery == rule)
            && (self.dialect != Dialect::Typed || declared.is_some() && self.is_closed(rule))
    }

    /// Whether it may have optional white space, which errors leave out. That shows only beside a
    /// rule with a name, and the manual does not say exactly what white space is.
    fn has_blanks(&self) -> bool {
        self.has(&|expr| match expr {
            Expr::Literal(codes) => codes == &[0x20],
            Expr::Class(ranges, false) => ranges.iter().all(|range| range.1 <= 0x20),
            _ => false,
        })
    }
}

impl Generator {
    /// Whether every engine agrees that the rule recurses, or that it does not. Only a run-time
    /// pattern sees into those that it embeds, and none sees an alternative that is never tried.
    fn is_recursion_plain(&self, rule: usize) -> bool {
        !self.grammar.reaches(rule, &|expr| match expr {
            Expr::Choice(parts) if self.grammar.rules[rule].recurses => {
                parts[..parts.len() - 1].iter().any(|part| self.is_nullable(part))
            }
            _ => matches!(expr, Expr::Embed(_)),
        })
    }

    pub(super) fn draw_attributes(&mut self) {
        let has_memo = self.random.one_in(2);
        let has_expected = self.random.one_in(2) && !self.grammar.has_blanks();
        let mut wants_entry = self.level == 0 && self.random.one_in(5);
        for index in 0..self.grammar.rules.len() {
            // An attribute holds for every use of a rule with parameters.
            if self.grammar.rules.iter().filter(|rule| rule.written == index).count() != 1 {
                continue;
            }
            let is_memoised = has_memo && self.random.one_in(2) && self.grammar.is_pure(index);
            // A name hides less of a rule that recurses.
            let is_named = has_expected && self.random.one_in(2) && self.is_recursion_plain(index);
            let can_start = index > 0 && self.grammar.can_start(index);
            let rule = &mut self.grammar.rules[index];
            rule.is_memoised = is_memoised;
            rule.is_entry = can_start && std::mem::take(&mut wants_entry);
            if is_named {
                let name = format!("{EXPECTED}{index}");
                rule.expected = Some(if self.random.one_in(5) { String::new() } else { name });
            }
        }
    }
}
