//! Keeps a search linear where its pattern has a loop that runs long and then fails.
//!
//! `('a' 'b')+ '!'` would walk the same text again from each start. But an attempt that reaches an
//! iteration of a failed attempt must go the same way from there, so it can skip to that one's last
//! iteration and fail at once. The compiler picks the loops for which this holds.

use super::State;

/// The least length of a walk that is remembered.
const LONG: usize = 64;

/// One walk through a loop.
#[derive(Clone, Copy, Default)]
pub(crate) struct Trail {
    /// The loop.
    site: usize,
    /// The earliest iteration, other than a first one, that a later attempt may reach.
    second: usize,
    /// Where the last iteration started.
    last: usize,
}

/// The remembered walks. Starts that are out of step with each other need one each.
pub(crate) type Trails = [Trail; 16];

/// The walk that is under way.
#[derive(Clone, Copy, Default)]
pub(crate) struct Walk {
    trail: Trail,
    /// One more than the start of the attempt that it belongs to.
    attempt: usize,
    iterations: usize,
    /// One more than the index of the remembered walk that it has joined.
    joined: usize,
}

impl State<'_> {
    /// Called before each iteration of loop `site`. Gives the position to try it at.
    #[inline(always)]
    pub fn retrace(&mut self, site: usize, at: usize) -> usize {
        if self.search.attempt == 0 {
            return at;
        }
        let walk = &mut self.search.walk;
        if walk.attempt == self.search.attempt && walk.trail.site == site {
            walk.iterations += 1;
            walk.trail.last = at;
            if walk.iterations > 1 {
                return at;
            }
            walk.trail.second = at;
        } else {
            let previous = core::mem::replace(
                walk,
                Walk {
                    trail: Trail { site, second: at, last: at },
                    attempt: self.search.attempt,
                    iterations: 0,
                    joined: 0,
                },
            );
            if previous.trail.last - previous.trail.second >= LONG {
                self.remember_walk(previous);
            }
        }
        if self.context.cold.is_some() { self.join_walk(at) } else { at }
    }

    #[cold]
    fn remember_walk(&mut self, walk: Walk) {
        if walk.joined == 0 {
            let trails = self.context.cold().trails.get_or_insert_default();
            if let Some(oldest) = trails.iter_mut().min_by_key(|trail| trail.second) {
                *oldest = walk.trail;
            }
        }
    }

    #[inline(never)]
    fn join_walk(&mut self, at: usize) -> usize {
        let trails = self.context.cold.as_mut().and_then(|cold| cold.trails.as_deref_mut());
        let (Some(trails), walk) = (trails, &mut self.search.walk) else {
            return at;
        };
        if walk.joined == 0 {
            let is_here = |trail: &Trail| {
                (trail.site, trail.second) == (walk.trail.site, at) && at < trail.last
            };
            walk.joined = trails.iter().position(is_here).map_or(0, |index| index + 1);
        }
        // One iteration is always made, to learn where the next attempt will join.
        match trails.get_mut(walk.joined.wrapping_sub(1)) {
            Some(trail) if walk.iterations == 1 => {
                trail.second = at;
                walk.trail.last = trail.last;
                trail.last
            }
            _ => at,
        }
    }
}
