//! Parses the files that a grammar imports, and joins their rules to its own.
//!
//! Of the files that define one name, the one that imports all the others has its way. The grammar
//! itself imports every file.

use super::ast::{Expr, Kind, Rule};
use super::imports::Imported;
use super::{Options, Parser};
use crate::diagnostic::Diagnostic;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::mem::take;

impl<'t> Parser<'t> {
    /// Adds the imported rules to `root`, which this parser has read. `text` holds all the files.
    pub(super) fn join(&mut self, root: &mut Expr, text: &'t str) {
        let Some(&(_, first)) = self.imports.first() else { return self.give_up_if_lacking(root) };
        let imports = take(&mut self.options.imports);
        if imports.error.is_some() || imports.files.is_empty() {
            self.lacks_rules = true;
            self.diagnostics.push(imports.error.clone().unwrap_or_else(|| {
                Diagnostic::error(
                    first,
                    "this pattern was given no way to read the file it imports",
                )
                .help("compile it with `Definitions::new().imports(read)`")
            }));
        } else {
            let rules = Vec::from_iter(imports.files.iter().map(|file| self.rules_of(file, text)));
            if let Kind::Grammar(own) = &mut root.kind {
                let kept = self.unreplaced(own, &imports.files, rules);
                own.extend(kept);
            }
        }
        self.options.imports = imports;
        self.give_up_if_lacking(root);
    }

    /// Where rules are missing, any name may be one of theirs, so only the heads are kept.
    fn give_up_if_lacking(&self, root: &mut Expr) {
        match &mut root.kind {
            _ if !self.lacks_rules => {}
            Kind::Grammar(rules) => {
                rules.iter_mut().for_each(|rule| rule.body.kind = Kind::Invalid)
            }
            kind => *kind = Kind::Invalid,
        }
    }

    /// The rules of `file`, which is read for the same subjects and classes as the grammar.
    fn rules_of(&mut self, file: &Imported, text: &'t str) -> Vec<Rule> {
        let Options { bytes, unicode, in_rust, .. } = self.options;
        let definitions = take(&mut self.options.definitions);
        let (token_type, variants) =
            (self.options.token_type.clone(), take(&mut self.options.variants));
        let options = Options {
            bytes,
            unicode,
            token_type,
            variants,
            in_rust,
            definitions,
            ..Options::default()
        };
        let mut parser = Parser {
            parametric: take(&mut self.parametric),
            skips: self.skips,
            copied: self.copied,
            is_imported: true,
            ..Parser::new(text, file.span, options)
        };
        let expr = parser.pattern();
        parser.diagnostics.extend(parser.backslashes.warnings());
        let Options { definitions, variants, mut allowed, .. } = parser.options;
        (self.parametric, self.skips, self.copied) =
            (parser.parametric, parser.skips, parser.copied);
        (self.options.definitions, self.options.variants) = (definitions, variants);
        self.diagnostics.append(&mut parser.diagnostics);
        self.lacks_rules |= parser.lacks_rules;
        let Kind::Grammar(mut rules) = expr.kind else {
            self.lacks_rules = true;
            return Vec::new();
        };
        allowed.extend(["unused_rule", "unused_attribute"].map(String::from));
        allowed.sort_unstable();
        allowed.dedup();
        rules.iter_mut().for_each(|rule| rule.attributes.allowed.extend_from_slice(&allowed));
        rules
    }

    /// Those of the `rules` of each of the `files` that neither `own` nor another file replaces.
    fn unreplaced(&mut self, own: &[Rule], files: &[Imported], rules: Vec<Vec<Rule>>) -> Vec<Rule> {
        let own: HashSet<&str> = own.iter().map(|rule| rule.name.as_str()).collect();
        // A file reaches more than any that it imports, so this puts it before them.
        let mut order = Vec::from_iter(0..files.len());
        order.sort_by_key(|&file| Reverse(files[file].reaches.len()));
        let mut homes = HashMap::new();
        for file in order {
            for rule in rules[file].iter().filter(|rule| !own.contains(rule.name.as_str())) {
                let home = *homes.entry(rule.name.clone()).or_insert(file);
                if home != file && files[home].reaches.binary_search(&file).is_err() {
                    let (name, first, second) = (&rule.name, &files[home].name, &files[file].name);
                    let message = format!("the rule `{name}` is in both {first} and {second}");
                    self.diagnostics.push(Diagnostic::error(rule.span, message).help(format!(
                        "replace both with a rule `{name}` in the grammar that imports them, or rename one"
                    )));
                }
            }
        }
        let (mut kept, mut replaced) = (Vec::new(), BTreeMap::new());
        for (file, rules) in rules.into_iter().enumerate() {
            for rule in rules {
                match homes.get(&rule.name) == Some(&file) {
                    true => kept.push(rule),
                    false => _ = replaced.insert(rule.span.start, rule.body.span.end),
                }
            }
        }
        // What a rule allowed goes with it, so its warnings must go too.
        self.diagnostics.retain(|found| {
            let before = replaced.range(..=found.span.start).next_back();
            found.is_error() || before.is_none_or(|(_, &end)| end < found.span.start)
        });
        kept
    }
}
