//! What one call of an engine finds.

use super::Lit;

pub(super) enum Reply {
    /// The values of the variables that the engine started with.
    Solution(Vec<bool>),
    /// The assumptions that cannot all hold. There are none if the clauses alone have no solution.
    Conflict(Vec<Lit>),
    /// The call ran out of work, and the next one goes on.
    Paused,
}
