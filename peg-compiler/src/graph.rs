//! The graph of calls between rules. Nothing here recurses, because a chain of rules can be long.

/// Which rules call which, and what follows from it.
#[derive(Debug)]
pub struct Graph {
    /// The rules that each rule calls, once for each call.
    pub callees: Vec<Vec<usize>>,
    /// Every rule, each after those that it calls except where a call closes a cycle.
    pub order: Vec<usize>,
    /// Whether a call of the rule closes a cycle. Every cycle has such a rule.
    pub closes_cycle: Vec<bool>,
    /// The rule's strongly connected component; those that it calls have lower numbers.
    pub component: Vec<usize>,
    /// Whether the rule can call itself, directly or not.
    pub is_recursive: Vec<bool>,
    /// The rules that call each rule, once for each call.
    pub callers: Vec<Vec<usize>>,
}

impl Graph {
    /// The graph with these calls, explored from the first rule on.
    pub fn new(callees: Vec<Vec<usize>>) -> Graph {
        const UNSEEN: usize = usize::MAX;
        let count = callees.len();
        let mut callers = vec![Vec::new(); count];
        let (mut order, mut closes_cycle) = (Vec::new(), vec![false; count]);
        let (mut component, mut components) = (vec![UNSEEN; count], 0);
        // Tarjan's algorithm: `low` is the earliest rule still unassigned that a rule reaches.
        let (mut index, mut low, mut is_open) =
            (vec![UNSEEN; count], vec![0; count], vec![false; count]);
        let (mut unassigned, mut seen) = (Vec::new(), 0);
        for root in 0..count {
            let mut path = if index[root] == UNSEEN { vec![(root, 0)] } else { Vec::new() };
            while let Some((rule, next)) = path.pop() {
                if next == 0 {
                    (index[rule], low[rule], is_open[rule]) = (seen, seen, true);
                    seen += 1;
                    unassigned.push(rule);
                }
                if let Some(&callee) = callees[rule].get(next) {
                    path.push((rule, next + 1));
                    callers[callee].push(rule);
                    closes_cycle[callee] |= is_open[callee];
                    if index[callee] == UNSEEN {
                        path.push((callee, 0));
                    } else if component[callee] == UNSEEN {
                        low[rule] = low[rule].min(index[callee]);
                    }
                    continue;
                }
                is_open[rule] = false;
                order.push(rule);
                if low[rule] == index[rule] {
                    while let Some(member) =
                        unassigned.pop_if(|member| index[*member] >= index[rule])
                    {
                        component[member] = components;
                    }
                    components += 1;
                } else if let Some(&(caller, _)) = path.last() {
                    low[caller] = low[caller].min(low[rule]);
                }
            }
        }
        let is_recursive = (0..count)
            .map(|rule| callees[rule].iter().any(|&callee| component[callee] == component[rule]))
            .collect();
        Graph { callees, order, closes_cycle, component, is_recursive, callers }
    }

    /// The least solution of `facts[rule] = compute(rule, facts)`, starting from `initial`.
    pub fn solve<T: Clone + PartialEq>(
        &self,
        initial: T,
        mut compute: impl FnMut(usize, &[T]) -> T,
    ) -> Vec<T> {
        let count = self.order.len();
        let mut rank = vec![0; count];
        self.order.iter().enumerate().for_each(|(position, &rule)| rank[rule] = position);
        let mut facts = vec![initial; count];
        let mut stale: std::collections::BTreeSet<usize> = (0..count).collect();
        let mut position = 0;
        // Sweeps in order, so that a rule with many callees is redone once a sweep, not once each.
        while let Some(&next) = stale.range(position..).next().or(stale.first()) {
            stale.remove(&next);
            position = next + 1;
            let rule = self.order[next];
            let fact = compute(rule, &facts);
            if fact != facts[rule] {
                facts[rule] = fact;
                stale.extend(self.callers[rule].iter().map(|&caller| rank[caller]));
            }
        }
        facts
    }

    /// For each rule, whether it is one of `targets` or can call one.
    pub fn reaching(&self, targets: &[bool]) -> Vec<bool> {
        spread(&self.callers, (0..targets.len()).filter(|&rule| targets[rule]))
    }

    /// For each rule, whether it is one of `roots` or one of them can call it.
    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        spread(&self.callees, roots)
    }

    /// A shortest cycle through `rule`, starting with it; empty if there is none.
    pub fn cycle(&self, rule: usize) -> Vec<usize> {
        let mut previous = std::collections::HashMap::new();
        let mut queue = std::collections::VecDeque::from([rule]);
        while let Some(current) = queue.pop_front() {
            if self.callees[current].contains(&rule) {
                let mut cycle: Vec<usize> =
                    std::iter::successors(Some(current), |step| previous.get(step).copied())
                        .collect();
                cycle.reverse();
                return cycle;
            }
            for &callee in &self.callees[current] {
                if self.component[callee] == self.component[rule] && !previous.contains_key(&callee)
                {
                    previous.insert(callee, current);
                    queue.push_back(callee);
                }
            }
        }
        Vec::new()
    }
}

fn spread(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; edges.len()], Vec::from_iter(roots));
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut reached[rule], true) {
            pending.extend(&edges[rule]);
        }
    }
    reached
}
