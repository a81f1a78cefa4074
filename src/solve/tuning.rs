//! Every value that steers a search, with the reason or the script in `benches/` that it rests on.
//!
//! None of them can change an exact answer. Limits on memory, and estimates of work, stand where they apply.

use std::cell::Cell;

/// A value that tests and fuzzers can lower, so that small instances take the paths of large ones.
#[derive(Clone, Copy)]
pub(super) struct Threshold {
    pub(super) usual: usize,
    pub(super) lowered: usize,
    /// Its bit of [`LOWERED`]. A limit on memory in `tree/` has the bit 10.
    pub(super) switch: u8,
}

thread_local!(pub(super) static LOWERED: Cell<u16> = const { Cell::new(0) });

impl Threshold {
    #[inline]
    pub(super) fn get(self) -> usize {
        if cfg!(any(test, fuzzing)) && LOWERED.get() >> self.switch & 1 == 1 { self.lowered } else { self.usual }
    }
}

// Which method gets an instance.

/// A campaign with at most this many places is cheap to count in clauses, as those of a reduction are.
pub(super) const FEW_PLACES: usize = 16;
/// Up to here the simplex method is quick, whatever the places: `small_instances.py`.
pub(super) const FEW_CAMPAIGNS: Threshold = Threshold { usual: 16, lowered: 0, switch: 0 };
/// With more, prices for all customers take so long that `greedy` goes first, in case of a timeout: `bundles.py`.
pub(super) const MANY_CAMPAIGNS: Threshold = Threshold { usual: 32, lowered: 0, switch: FEW_CAMPAIGNS.switch };
/// Beyond this a descent has enough customers to see a smooth U. Theorem 1 has up to 3.
pub(super) const CUSTOMERS_PER_CAMPAIGN: usize = 8;
/// Numbers of more machine words than this have parts that no float search can see.
pub(super) const MAX_WORDS_FOR_FLOATS: usize = 4;

// Shares of the work, in the units of a budget.

/// With no room, the searches first work for so many passes, which is several times what other prices would cost.
pub(super) const HEAD_START_PASSES: Threshold = Threshold { usual: 3000, lowered: 0, switch: 1 };
/// The method of multipliers works this many times as much as clause learning beside it: `falling.py`, `textbook.py`.
pub(super) const PRICE_SEARCH_LEAD: u64 = 2;
/// The handicap of a search that is there only in case the likely one fails. At 1, `marketing.py` takes half as long again.
pub(super) const UNLIKELY: u64 = 8;
/// That of clause learning on a large count, where the tree is more often the quicker: `graphs_and_flows.py`.
pub(super) const DOUBTFUL: u64 = 4;
/// Beside the searches and the prices, this gives the heuristics over a tenth of the work while they last: `bundles.py`.
pub(super) const HEURISTIC_HANDICAP: u64 = 2;
/// The handicap of every other search beside a favourite, which each of them slows by 3%: `falling.py`.
pub(super) const LONG_SHOT: u64 = 32;
/// A favourite's turn is so many times its work so far, since CaDiCaL loses ground at each pause: `falling.py`.
pub(super) const FAVOURITE_GROWTH: u64 = 8;
/// `greedy` starts in reserve after one part in so many of the timeout. A quick run then never pays for it, and even on
/// one core it gets nearly half the time.
pub(super) const RESERVE_DELAY: u32 = 32;
/// About a millisecond.
pub(super) const SHORTEST_TURN: Threshold = Threshold { usual: 200_000, lowered: 1, switch: 2 };
/// Reading the clock costs about 5 units, so reading it this seldom costs a thousandth of the time.
pub(super) const WORK_BETWEEN_CHECKS: u64 = 5000;
/// The customers that a thread takes at once. It is fixed, so that float sums do not depend on the number of threads.
pub(super) const CHUNK: Threshold = Threshold { usual: 512, lowered: 7, switch: 3 };
/// The customers whose chunks are held at once, before they join a model: `large_formula.py`.
pub(super) const WAVE: usize = 128 * CHUNK.usual;

// The descent. Prices and steps are shares of a campaign's ceiling: `marketing.py`.

pub(super) const FIRST_PRICE: f64 = 0.25;
/// The first step and the rounds, on a sample and then on all customers.
pub(super) const FIRST_DESCENT: (f64, usize) = (0.1, 120);
pub(super) const LAST_DESCENT: (f64, usize) = (0.001, 30);
/// So many customers estimate a demand to about a hundredth.
pub(super) const SAMPLE: Threshold = Threshold { usual: 10_000, lowered: 2, switch: 4 };
/// How a step grows and shrinks. These are Rprop's usual values.
pub(super) const RPROP_FACTORS: (f64, f64) = (1.2, 0.5);
/// Each blur, and its rounds: `ratings.py`.
pub(super) const BLURS: [(f64, usize); 4] = [(0.2, 50), (0.04, 40), (0.008, 40), (0.002, 40)];
/// A blur gives every customer a price for every campaign.
pub(super) const MAX_BLURRED_CAMPAIGNS: usize = 256;
/// Up to here, picking the best cell again and again beats a general selection: `marketing.py`.
pub(super) const FEW_CELLS: Threshold = Threshold { usual: 6, lowered: 0, switch: 5 };

// The method of multipliers: `falling.py` and `textbook.py`.

/// A campaign that misses all its places has its price moved by this share of its scale.
pub(super) const STIFFNESS: f64 = 0.4;
/// How far the multipliers move in a sweep. One sweep leaves the mixes short of their optimum, so a whole move swings.
pub(super) const DAMPING: f64 = 0.7;
/// A multiplier whose campaign misses a tenth of its places moves by a third of its scale in a round, so this lets the
/// cap on scales rise again where that is needed.
pub(super) const MOVES_PER_SCALE: f64 = 4.0;
/// What each campaign has to spare at first. Without it a curved response takes 50 rounds or more, and with it 4.
pub(super) const SPARE_PLACE: f64 = 0.1;
/// Rating the prices costs as much as a few sweeps.
pub(super) const SWEEPS_PER_ROUND: usize = 12;
/// The search ends once U has fallen by less than [`NO_ROOM`] for this many rounds, and for half of all rounds.
pub(super) const IDLE_ROUNDS: usize = 8;
pub(super) const MAX_ROUNDS: usize = 300;
/// In steps of F. The rows within so small a room are ties.
pub(super) const NO_ROOM: f64 = 1e-4;
/// Optimal prices are mostly small fractions of the step. Rounding to these saves `falling.py` two thirds of its work.
pub(super) const DENOMINATORS: [f64; 2] = [1.0, 2.0];

// Clause learning.

/// Up to here, trying every valuation is quicker than starting an engine: `hunt.py`.
pub(super) const FEW_VARIABLES: Threshold = Threshold { usual: 6, lowered: 0, switch: 6 };
/// The most clauses for one bound without a totalizer. That covers "at most one of nine".
pub(super) const MAX_DIRECT_CLAUSES: Threshold = Threshold { usual: 36, lowered: 2, switch: 7 };
/// The work of CaDiCaL's stable search alone, about a fifth of a second: `reduced.py`, `families.py`.
#[cfg(not(any(target_family = "wasm", feature = "batsat")))]
pub(super) const OPENING_WORK: Threshold = Threshold { usual: 40_000_000, lowered: 1, switch: 12 };
/// Work counts decisions, and with more literals than this each takes so long that a fruitless opening would be felt.
#[cfg(not(any(target_family = "wasm", feature = "batsat")))]
pub(super) const OPENING_LITERALS: Threshold = Threshold { usual: 6000, lowered: 50, switch: 13 };
/// The search for groups ends after so many passes' worth of work. A graph needs a few times its highest degree.
pub(super) const GROUPING_PASSES: u64 = 4000;

// Branch and bound: `marketing.py` and `small_instances.py`.

/// A vertex of the programme splits at most one customer for each campaign, so this many leave it a wide choice.
pub(super) const CORE_PER_CAMPAIGN: Threshold = Threshold { usual: 40, lowered: 0, switch: 8 };
pub(super) const CORE_GROWTH: usize = 4;
/// Fixed rows of up to so many sizes, the empty one included, can leave a gap of parity: `graphs_and_flows.py`.
pub(super) const FEW_SIZES: usize = 3;
/// Each pivot lengthens the inverse of the basis, and adds to its rounding: `graphs_and_flows.py`.
pub(super) const PIVOTS_PER_FACTORISATION: Threshold = Threshold { usual: 40, lowered: 2, switch: 9 };
/// After so many pivots for each block and campaign, the simplex method has stalled.
pub(super) const MAX_PIVOTS: Threshold = Threshold { usual: 50, lowered: 0, switch: 11 };
/// Each value is raised by up to this share of the room, so that ties do not stall the simplex method.
pub(super) const NOISE: f64 = 1e-7;
/// Less than one part in so many of the room may be the simplex method's own error.
pub(super) const REFINEMENT: u32 = 100;
/// Prices can creep across a wide span of magnitudes. The search is complete without better ones.
pub(super) const MAX_REPRICINGS: usize = 40;

// The heuristics: `heuristics.py`.

/// The shares of a campaign's last place that `greedy` tries as a hurdle.
pub(super) const SHARES: [f64; 3] = [0.0, 0.4, 0.8];
pub(super) const MAX_PASSES: usize = 30;
/// How many of its campaigns a customer offers in one pass. A constant keeps the pass to O(nk log n).
pub(super) const OFFERS: usize = 3;
/// Where zero cells outnumber the others by more than this, a campaign looks at only as many as it may need.
pub(super) const MAX_DENSE_CELLS: usize = 2_000_000;
pub(super) const POPULATION: usize = 32;
pub(super) const GENERATIONS: usize = 100;
/// As shares of the ceilings: a first candidate's prices, their scatter, and a mutation.
pub(super) const FIRST_SHARES: std::ops::Range<f64> = 0.0..0.8;
pub(super) const SCATTER: f64 = 0.2;
pub(super) const MUTATION: f64 = 0.05;
pub(super) const INERTIA: f64 = 0.6;
pub(super) const PULL: f64 = 1.5;

// The listing, in cells of fruitless work.

/// It then asks the solver. That takes about as long as a small solve.
pub(super) const LISTING_PATIENCE: usize = 20_000;
/// A sample then starts afresh, since a hunt takes one for each of thousands of formulas.
pub(super) const SAMPLING_PATIENCE: usize = 2000;
