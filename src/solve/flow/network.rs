//! The most profitable circulation in a network, exactly.
//!
//! This is our own version of cost scaling: the profits are revealed one octal digit at a time. Each digit puts the flow
//! out of balance, and the push-relabel method restores it. A node's label is its potential and then its level, so the
//! flow is exactly optimal after each digit, and long numbers only need more rounds.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use crate::solve::budget::Budget;
use crate::solve::outcome::Limit;

const BITS_PER_DIGIT: usize = 3;
/// One digit moves no potential this far, so a larger reduced cost keeps its sign for good, and need not grow.
const FAR: i64 = 1 << 29;

#[derive(Clone)]
pub(super) struct Edge {
    pub(super) tail: u32,
    pub(super) head: u32,
    capacity: u32,
    /// For each unit of flow.
    pub(super) profit: UBig,
}

impl Edge {
    pub(super) fn new(tail: usize, head: usize, capacity: usize, profit: UBig) -> Self {
        Self { tail: tail as u32, head: head as u32, capacity: capacity as u32, profit }
    }
}

pub(super) struct Circulation {
    /// By edge.
    pub(super) flows: Vec<u32>,
    /// By node. An edge is full if its profit is above the fall in potential along it, and empty if it is below.
    pub(super) potentials: Vec<IBig>,
}

pub(super) fn most_profitable_circulation(
    nodes: usize,
    edges: &[Edge],
    budget: &mut Budget,
) -> Result<Circulation, Limit> {
    let mut network = Network::new(nodes, edges);
    let mut potentials = vec![IBig::ZERO; nodes];
    let digits = edges.iter().map(|edge| edge.profit.bit_len()).max().unwrap_or(0).div_ceil(BITS_PER_DIGIT);
    for digit in (0..digits).rev() {
        budget.spend(4 * edges.len() + nodes * (1 + (digits - digit) / 64))?;
        network.reveal(edges, digit);
        network.restore_balance(budget)?;
        for (total, node) in potentials.iter_mut().zip(&network.nodes) {
            *total = (&*total << BITS_PER_DIGIT) + node.potential;
        }
    }
    let flows = network.forward.iter().map(|&arc| network.arcs[arc as usize].flow).collect();
    Ok(Circulation { flows, potentials })
}

/// An edge of the residual network.
#[derive(Clone, Copy, Default)]
struct Arc {
    head: u32,
    spare: u32,
    /// What its twin, the arc that undoes it, has to spare.
    flow: u32,
    /// Reduced by the potentials of the earlier digits.
    cost: i32,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// For this digit alone.
    potential: i32,
    /// From the nearest deficit, while all nodes are relabelled.
    distance: i32,
    /// What flows in, less what flows out.
    excess: i32,
    /// A path to a deficit that costs nothing has at least so many arcs.
    level: u32,
}

/// Invariant: no arc with spare capacity has a negative reduced cost.
struct Network {
    nodes: Vec<Node>,
    /// By node: where its arcs start. They end where those of the next node start.
    first_arcs: Vec<u32>,
    arcs: Vec<Arc>,
    /// By arc.
    twins: Vec<u32>,
    /// By edge: its arc.
    forward: Vec<u32>,
}

impl Network {
    fn new(node_count: usize, edges: &[Edge]) -> Self {
        let mut first_arcs = vec![0; node_count + 1];
        for end in edges.iter().flat_map(|edge| [edge.tail, edge.head]) {
            first_arcs[end as usize + 1] += 1;
        }
        (0..node_count).for_each(|node| first_arcs[node + 1] += first_arcs[node]);
        let (mut arcs, mut twins) = (vec![Arc::default(); 2 * edges.len()], vec![0; 2 * edges.len()]);
        let (mut next_arcs, mut forward) = (first_arcs.clone(), Vec::with_capacity(edges.len()));
        for edge in edges {
            let (there, back) = (next_arcs[edge.tail as usize], next_arcs[edge.head as usize]);
            next_arcs[edge.tail as usize] += 1;
            next_arcs[edge.head as usize] += 1;
            arcs[there as usize] = Arc { head: edge.head, spare: edge.capacity, flow: 0, cost: 0 };
            arcs[back as usize] = Arc { head: edge.tail, spare: 0, flow: edge.capacity, cost: 0 };
            (twins[there as usize], twins[back as usize]) = (back, there);
            forward.push(there);
        }
        Self { nodes: vec![Node::default(); node_count], first_arcs, arcs, twins, forward }
    }

    fn reduced_cost(&self, tail: usize, arc: Arc) -> i32 {
        arc.cost + self.nodes[tail].potential - self.nodes[arc.head as usize].potential
    }

    fn send(&mut self, arc: usize, amount: u32) {
        let Arc { head, spare, flow, .. } = self.arcs[arc];
        let (spare, flow) = (spare - amount, flow + amount);
        (self.arcs[arc].spare, self.arcs[arc].flow) = (spare, flow);
        let twin = &mut self.arcs[self.twins[arc] as usize];
        (twin.spare, twin.flow) = (flow, spare);
        self.nodes[head as usize].excess += amount as i32;
        self.nodes[twin.head as usize].excess -= amount as i32;
    }

    /// Appends a digit to every profit, and fills the edges that this makes profitable.
    fn reveal(&mut self, edges: &[Edge], digit: usize) {
        for (index, edge) in edges.iter().enumerate() {
            let arc = self.forward[index] as usize;
            let mut cost = i64::from(self.reduced_cost(edge.tail as usize, self.arcs[arc]));
            for bit in (0..BITS_PER_DIGIT).rev() {
                cost = 2 * cost - i64::from(edge.profit.bit(digit * BITS_PER_DIGIT + bit));
            }
            let cost = cost.clamp(-FAR, FAR) as i32;
            self.arcs[arc].cost = cost;
            self.arcs[self.twins[arc] as usize].cost = -cost;
            if cost < 0 && self.arcs[arc].spare > 0 {
                self.send(arc, self.arcs[arc].spare);
            }
        }
        self.nodes.iter_mut().for_each(|node| node.potential = 0);
    }

    /// Pushes each excess towards a deficit. Relabelling one node at a time creeps where costs tie, so after about a
    /// pass's worth of that, all nodes get their true labels.
    fn restore_balance(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let with_excess = self.nodes.iter().zip(0..).filter(|(node, _)| node.excess > 0);
        let mut active: VecDeque<u32> = with_excess.map(|(_, index)| index).collect();
        let (mut next_arcs, mut scanned) = (Vec::new(), usize::MAX);
        while let Some(&node) = active.front() {
            if scanned > self.arcs.len() {
                self.relabel_all(active.len());
                budget.spend(3 * self.arcs.len())?;
                (next_arcs, scanned) = (self.first_arcs.clone(), 0);
            }
            let node = node as usize;
            let arcs = next_arcs[node]..self.first_arcs[node + 1];
            if let Some(arc) = arcs.into_iter().find(|&arc| self.leads_down(node, self.arcs[arc as usize])) {
                next_arcs[node] = arc;
                self.push(node, arc as usize, &mut active);
            } else {
                scanned += self.relabel(node);
                next_arcs[node] = self.first_arcs[node];
            }
        }
        Ok(())
    }

    fn leads_down(&self, tail: usize, arc: Arc) -> bool {
        arc.spare > 0
            && self.reduced_cost(tail, arc) == 0
            && self.nodes[arc.head as usize].level < self.nodes[tail].level
    }

    /// `active` has the nodes with an excess, and `tail` first.
    fn push(&mut self, tail: usize, arc: usize, active: &mut VecDeque<u32>) {
        let Arc { head, spare, .. } = self.arcs[arc];
        let was_active = self.nodes[head as usize].excess > 0;
        self.send(arc, spare.min(self.nodes[tail].excess as u32));
        if self.nodes[tail].excess == 0 {
            active.pop_front();
        }
        if !was_active && self.nodes[head as usize].excess > 0 {
            active.push_back(head);
        }
    }

    fn arcs_from(&self, node: usize) -> Range<usize> {
        self.first_arcs[node] as usize..self.first_arcs[node + 1] as usize
    }

    /// Makes the node's best arc lead down, and returns how many arcs it has.
    fn relabel(&mut self, node: usize) -> usize {
        let arcs = &self.arcs[self.arcs_from(node)];
        let label = |&arc: &Arc| (self.reduced_cost(node, arc), self.nodes[arc.head as usize].level + 1);
        let (cost, level) = arcs.iter().filter(|arc| arc.spare > 0).map(label).min().expect("an excess can go back");
        self.nodes[node].potential -= cost;
        self.nodes[node].level = level;
        arcs.len()
    }

    /// Dijkstra's method, backwards from the deficits, until it has met so many nodes with an excess. It then moves the
    /// potentials so that their shortest paths cost nothing.
    fn relabel_all(&mut self, mut excesses: usize) {
        let unreached = self.nodes.len() as u32;
        // Distances are small whole numbers, so the nodes wait in one queue for each.
        let (mut near, mut far) = (VecDeque::new(), BTreeMap::<i32, VecDeque<u32>>::new());
        for (index, node) in (0..).zip(&mut self.nodes) {
            (node.distance, node.level) = if node.excess < 0 { (0, 0) } else { (i32::MAX, unreached) };
            near.extend((node.excess < 0).then_some(index));
        }
        let mut distance = 0;
        loop {
            while let Some(index) = near.pop_front() {
                let head = self.nodes[index as usize];
                if head.distance < distance {
                    continue;
                }
                excesses -= usize::from(head.excess > 0);
                // The arcs into this node are the twins of its own: they have its flow to spare, at the opposite cost.
                for arc in self.arcs[self.arcs_from(index as usize)].iter().filter(|arc| arc.flow > 0) {
                    let tail = &mut self.nodes[arc.head as usize];
                    let reached = distance + tail.potential - head.potential - arc.cost;
                    if reached < tail.distance {
                        (tail.distance, tail.level) = (reached, head.level + 1);
                        let queue = if reached == distance { &mut near } else { far.entry(reached).or_default() };
                        queue.push_back(arc.head);
                    }
                }
            }
            if excesses == 0 {
                break;
            }
            (distance, near) = far.pop_first().expect("undoing the flow leads from every excess to a deficit");
        }
        for node in &mut self.nodes {
            node.potential -= node.distance.min(distance);
            if node.distance > distance {
                node.level = unreached;
            }
        }
    }
}
