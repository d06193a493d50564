//! Emits the plan of a search, as an expression over a module's constants.

use super::constants::{self, Constants};
use super::literal::byte_string;
use crate::search::{Filter, Landmark, Plan};
use crate::set::Symbols;
use repeg_runtime::__private::{ByteSet, Class, Grams, Lane, Probe};

/// A length as a literal that suits every target. One that is too long for any is endless.
pub fn length(length: usize) -> String {
    if length > u32::MAX as usize { "!0".into() } else { length.to_string() }
}

fn members(class: &Class) -> Symbols {
    let bytes = (0..=255).filter(|&byte| class.has(Some(byte)));
    bytes.collect()
}

impl Constants {
    /// An expression for `plan`.
    pub fn plan(&mut self, plan: &Plan) -> String {
        let mut code = format!("Plan::new({})", self.filter(&plan.filter));
        if let Some(lead) = &plan.lead {
            let method =
                if plan.filters_after_lead { "walk_back_over" } else { "after_failure_skip" };
            code += &format!(".{method}({})", self.class(members(lead)));
        }
        code += if plan.is_dense { ".dense()" } else { "" };
        code += if plan.retraces { ".retracing()" } else { "" };
        let landmark = match &plan.landmark {
            Landmark::None => return code,
            Landmark::Start => "Start".into(),
            Landmark::LineStart => "LineStart".into(),
            Landmark::End => "End".into(),
            Landmark::Inside(filter) => format!("Inside({})", self.filter(filter)),
            Landmark::Around(filter, byte, offset) => {
                format!("Around({}, {byte}, {offset})", self.filter(filter))
            }
            Landmark::Run(class, count) => format!("Run({}, {count})", self.class(members(class))),
        };
        let step = |(class, most): &(Class, usize)| {
            format!("(Class::new(&{:?}), {}),\n", members(class).ranges(), length(*most))
        };
        let before: String = plan.before.iter().map(step).collect();
        let before = self.declare("const", "BEFORE", format!("&[(Class, usize)] = &[\n{before}]"));
        let after = self.byte_sets(&plan.after);
        let first = plan.first.as_ref().map(|first| self.class(members(first)));
        let first = first.map_or("None".into(), |first| format!("Some({first})"));
        format!(
            "{code}.by_landmark(\nregex::Landmark::{landmark},\n{before},\n{},\n{after},\n{first},\n)",
            plan.distance
        )
    }

    /// The name of a slice of `sets`.
    pub fn byte_sets(&mut self, sets: &[ByteSet]) -> String {
        let sets: String = sets.iter().map(|set| format!("*{},\n", byte_string(set))).collect();
        self.declare("const", "BYTE_SETS", format!("&[ByteSet] = &[\n{sets}]"))
    }

    fn filter(&mut self, filter: &Filter) -> String {
        match filter {
            Filter::None => "Filter::None".into(),
            Filter::Class(class) => format!("Filter::Class({})", self.class(members(class))),
            Filter::Bytes(bytes, offset) => {
                format!("Filter::Bytes({}, {offset})", byte_string(bytes))
            }
            Filter::Literal(..) => unreachable!("only generated files of format 1 have it"),
            Filter::Probes(probes) => {
                let probe = |Probe { offset, ignored, byte }: &Probe| {
                    format!("Probe::new({offset}, {ignored:#04X}, {})", constants::byte(*byte))
                };
                let probes = Vec::from_iter(probes.iter().map(probe)).join(", ");
                let name = self.declare("const", "PROBES", format!("&[Probe] = &[{probes}]"));
                format!("Filter::Probes({name})")
            }
            Filter::Grams(grams) => {
                let Grams { ignored, stride, shortest, cuts, bits } = &**grams;
                let (cuts, bits) = (byte_string(cuts), byte_string(bits));
                let grams =
                    format!("Grams = Grams::new({ignored}, {stride}, {shortest}, {cuts}, {bits})");
                format!("Filter::Grams(&{})", self.declare("static", "GRAMS", grams))
            }
            Filter::Lanes(lanes) => {
                let lane = |Lane { offset, low, high }: &Lane| {
                    format!("Lane::new({offset}, {low:?}, {high:?}),\n")
                };
                let lanes: String = lanes.iter().map(lane).collect();
                let name = self.declare("const", "LANES", format!("&[Lane] = &[\n{lanes}]"));
                format!("Filter::Lanes({name})")
            }
        }
    }
}
