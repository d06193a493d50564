//! The limits of a call.

/// Bounds on what one call may use. Reaching one is an [`Error`](crate::Error), never a failure to
/// match.
///
/// ```
/// use repeg::{ErrorKind, Input, Limits, Pattern, peg};
///
/// let subject = "a".repeat(10_000);
/// let input = Input::new(&subject).limits(Limits::new().steps(1_000));
/// assert_eq!(peg!("(&.* .)*").parse(input).unwrap_err().kind(), ErrorKind::OutOfSteps);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) stack: usize,
    pub(crate) capture_depth: usize,
    pub(crate) native_stack: usize,
    pub(crate) steps: u64,
    pub(crate) stream_buffer: usize,
    pub(crate) stream_history: usize,
}

impl Limits {
    pub(crate) const UNLIMITED_STEPS: u64 = u64::MAX;

    /// The default limits.
    #[must_use]
    pub const fn new() -> Self {
        Limits {
            stack: 4_000_000,
            capture_depth: 4_000,
            // There the main thread has only 1 MiB.
            native_stack: if cfg!(any(windows, target_family = "wasm")) { 768 } else { 1792 }
                * 1024,
            steps: Self::UNLIMITED_STEPS,
            stream_buffer: 64 * 1024 * 1024,
            stream_history: 1024,
        }
    }

    /// Sets the most open calls and choices on the backtrack stack, as LPeg's `setmaxstack` does.
    /// The default is 4,000,000, of 24 bytes each. Past it the error is
    /// [`TooDeep`](crate::ErrorKind::TooDeep). A regular expression may keep 64 bytes of states for
    /// each entry.
    #[must_use]
    pub const fn stack(mut self, entries: usize) -> Self {
        self.stack = entries;
        self
    }

    /// Sets how deep captures may nest. The default is 4,000. Past it the error is
    /// [`TooDeep`](crate::ErrorKind::TooDeep).
    #[must_use]
    pub const fn capture_depth(mut self, depth: usize) -> Self {
        self.capture_depth = depth;
        self
    }

    /// Sets how many bytes of the thread's own stack a call may use. The default is 1.75 MiB,
    /// or 768 KiB on Windows and WebAssembly.
    ///
    /// Matching uses at most 64 KiB of it and then goes on from the heap. Building a typed tree
    /// recurses, and ends with [`TooDeep`](crate::ErrorKind::TooDeep) at this limit.
    #[must_use]
    pub const fn native_stack(mut self, bytes: usize) -> Self {
        self.native_stack = bytes;
        self
    }

    /// Bounds the time of a call. A step is 16 bytes of a run, and a call or an iteration in
    /// generated code, or an operator on the interpreter. Past it the error is
    /// [`OutOfSteps`](crate::ErrorKind::OutOfSteps). There is no bound by default.
    #[must_use]
    pub const fn steps(mut self, steps: u64) -> Self {
        self.steps = steps;
        self
    }

    /// Sets how many bytes of a [`Stream`](crate::Stream) one attempt to match, or one piece of a
    /// split, may span. The default is 64 MiB. Past it the error is
    /// [`BufferFull`](crate::ErrorKind::BufferFull).
    #[must_use]
    pub const fn stream_buffer(mut self, bytes: usize) -> Self {
        self.stream_buffer = bytes;
        self
    }

    /// Sets how many bytes a [`Stream`](crate::Stream) keeps before an attempt, for guards and for
    /// the lookbehinds of patterns that `%name` calls. The default is 1 KiB. A lookbehind into input
    /// that is gone is a [`BufferFull`](crate::ErrorKind::BufferFull) error; those of the stream's
    /// own pattern always have what they need.
    #[must_use]
    pub const fn stream_history(mut self, bytes: usize) -> Self {
        self.stream_history = bytes;
        self
    }
}

impl Default for Limits {
    fn default() -> Self {
        Limits::new()
    }
}

/// An address in the current stack frame. Stacks grow down on every supported target.
#[inline(always)]
pub(crate) fn stack_address() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}
