//! What a run must keep track of. Generated functions are generic over that, so that each use pays
//! only for what it needs.

/// One way to run a matcher.
pub trait Mode {
    /// Captures are logged.
    const LOG: bool;
    /// More input may follow the subject, so a look at its end is recorded.
    const PARTIAL: bool;
    /// The match is one attempt of a search, so a later one may scan the same runs.
    const SEARCH: bool = false;
    /// The nodes of a syntax tree are logged.
    const TREE: bool = false;
    /// Steps are counted, and laps recorded for an explanation.
    const WATCH: bool = false;
    /// This mode without the log.
    type Silent: Mode;
    /// This mode with the log.
    type Logged: Mode;
}

/// Matches without logging captures.
#[derive(Debug)]
pub struct Recognise;

/// Matches and logs captures.
#[derive(Debug)]
pub struct Capture;

/// Matches a window of a stream, logging captures if `LOG`.
#[derive(Debug)]
pub struct Stream<const LOG: bool>;

impl Mode for Recognise {
    const LOG: bool = false;
    const PARTIAL: bool = false;
    type Silent = Recognise;
    type Logged = Capture;
}

impl Mode for Capture {
    const LOG: bool = true;
    const PARTIAL: bool = false;
    type Silent = Recognise;
    type Logged = Capture;
}

/// Matches and logs the nodes of a syntax tree, in an engine whose program says that it can.
#[derive(Debug)]
pub struct Outline;

impl Mode for Outline {
    const LOG: bool = true;
    const PARTIAL: bool = false;
    const TREE: bool = true;
    type Silent = Recognise;
    type Logged = Outline;
}

impl<const LOG: bool> Mode for Stream<LOG> {
    const LOG: bool = LOG;
    const PARTIAL: bool = true;
    type Silent = Stream<false>;
    type Logged = Stream<true>;
}

/// As `M`, in an attempt of a search.
#[derive(Debug)]
pub struct Searching<M>(core::marker::PhantomData<M>);

impl<M: Mode> Mode for Searching<M> {
    const LOG: bool = M::LOG;
    const PARTIAL: bool = M::PARTIAL;
    const SEARCH: bool = true;
    type Silent = Searching<M::Silent>;
    type Logged = Searching<M::Logged>;
}

/// As `M`, in a call that has a budget of steps, partial input, or errors to explain.
#[derive(Debug)]
pub struct Watched<M>(core::marker::PhantomData<M>);

impl<M: Mode> Mode for Watched<M> {
    const LOG: bool = M::LOG;
    const PARTIAL: bool = true;
    const TREE: bool = M::TREE;
    const WATCH: bool = true;
    type Silent = Watched<M::Silent>;
    type Logged = Watched<M::Logged>;
}
