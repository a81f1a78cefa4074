(** 3-SAT and MCAP. To know what the statements of Theorems.v mean, this is the only file to read.

    MCAP follows sections 2.1, 3.1 and 3.2 of Yong-Hyuk Kim and Yourim Yoon, "A Note on Mathematical Modelling of
    Practical Multicampaign Assignment and Its Computational Complexity". Everything is numbered from 0. *)

From Coq Require Import List QArith.
Local Open Scope nat_scope.

(** * 3-SAT *)

Record literal := { variable : nat; sign : bool (* false for a negated variable *) }.
Definition clause := list literal.
Record formula := { variables : nat (* l *); clauses : list clause (* m of them *) }.
Definition valuation := nat -> bool.

Definition satisfies (v : valuation) (f : formula) : Prop :=
  forall c, In c (clauses f) -> exists a, In a c /\ v (variable a) = sign a.

Definition satisfiable (f : formula) : Prop := exists v, satisfies v f.

(** The normal form: a clause has up to three literals, of distinct variables, and the variables that occur are
    exactly those below l. Clauses may be empty or repeated. The paper's formulas are a special case. *)
Definition normal (f : formula) : Prop :=
  (forall c, In c (clauses f) -> length c <= 3 /\ NoDup (map variable c)) /\
  (forall x, x < variables f <-> In x (map variable (concat (clauses f)))).

(** No clause has more than [most] literals, and every variable is below l. Anything else is allowed: a repeated
    literal, a tautology, an unused variable. *)
Definition no_wider_than (most : nat) (f : formula) : Prop :=
  forall c, In c (clauses f) -> length c <= most /\ forall a, In a c -> variable a < variables f.

(** How many i < size pass the test. *)
Fixpoint count (size : nat) (test : nat -> bool) : nat :=
  match size with 0 => 0 | S i => count i test + (if test i then 1 else 0) end.

(** The true literals of a clause are counted by their variables, so a repeated one counts once. *)
Definition true_literals (f : formula) (v : valuation) (c : clause) : nat :=
  count (variables f) (fun x => existsb (fun a => andb (variable a =? x) (Bool.eqb (sign a) (v x))) c).

Definition counts_between (least most : nat) (v : valuation) (f : formula) : Prop :=
  forall c, In c (clauses f) -> least <= true_literals f v c <= most.

(** * MCAP *)

(** An instance <w, P, r, b^*, b_*, t>, with customers i < n and campaigns j < k. *)
Record instance := {
  n : nat;
  k : nat;
  w : nat -> Z;         (* w j: the weight of campaign j *)
  p : nat -> nat -> Z;  (* p i j: the preference of customer i for campaign j *)
  r : nat -> nat -> Q;  (* r i h: the response rate of customer i when it gets h campaigns *)
  upper : nat -> nat;   (* b^* *)
  lower : nat -> nat;   (* b_* *)
  t : Z
}.

(** The ranges of sections 2.1 and 3.1, except that a bound may be 0. *)
Definition well_formed (I : instance) : Prop :=
  (forall j, (0 < w I j)%Z /\ lower I j <= upper I j) /\
  (forall i j, (0 <= p I i j)%Z) /\
  (forall i h, (0 <= r I i h <= 1)%Q) /\
  (forall i, (r I i 0 == 0)%Q).

(** Any binary matrix M. A cell may be assigned whatever its preference. *)
Definition assignment := nat -> nat -> bool.

(** The sum of the terms for i < size. *)
Fixpoint sum (size : nat) (term : nat -> Q) : Q :=
  match size with 0 => 0%Q | S i => (sum i term + term i)%Q end.

(** h_i = sum_j m_ij *)
Definition h (I : instance) (M : assignment) (i : nat) : nat := count (k I) (fun j => M i j).

(** The j-th entry of 1_n M. *)
Definition recommendations (I : instance) (M : assignment) (j : nat) : nat := count (n I) (fun i => M i j).

(** F(M) = sum_j sum_i w_j r_i(h_i) p_ij m_ij *)
Definition fitness (I : instance) (M : assignment) : Q :=
  sum (k I) (fun j => sum (n I) (fun i =>
    inject_Z (w I j) * r I i (h I M i) * inject_Z (p I i j) * (if M i j then 1 else 0)))%Q.

(** Definition 1: b_* <= 1_n M <= b^* and F(M) >= t ... *)
Definition valid (I : instance) (M : assignment) : Prop :=
  (forall j, j < k I -> lower I j <= recommendations I M j <= upper I j) /\ (inject_Z (t I) <= fitness I M)%Q.

(** ... for some M. *)
Definition yes (I : instance) : Prop := exists M, valid I M.

(** * Reductions *)

(** [I] is an instance that asks for a [good] valuation, and the two maps carry every witness across. *)
Definition asks_for (good : valuation -> Prop) (I : instance)
    (encode : valuation -> assignment) (decode : assignment -> valuation) :=
  well_formed I /\
  (forall v, good v -> valid I (encode v)) /\
  (forall M, valid I M -> good (decode M)) /\
  ((exists v, good v) <-> yes I).

(** [I] asks the same as [f]. *)
Definition reduces (f : formula) := asks_for (fun v => satisfies v f).

(** The instance's tables have at most [side] rows and columns, and no integer in them is above [largest] ... *)
Definition integers_fit (I : instance) (side : nat) (largest : Z) : Prop :=
  n I <= side /\ k I <= side /\ (0 <= t I <= largest)%Z /\
  (forall j, j < k I -> (w I j <= largest /\ Z.of_nat (upper I j) <= largest)%Z) /\
  (forall i j, j < k I -> (p I i j <= largest)%Z).

(** ... nor is a part of any rate. *)
Definition fits (I : instance) (side : nat) (largest : Z) : Prop :=
  integers_fit I side largest /\ (forall i h, (Qnum (r I i h) <= largest /\ Zpos (Qden (r I i h)) <= largest)%Z).

(** * Response functions *)

Definition never_rises (R : nat -> Q) : Prop := forall h h', 1 <= h <= h' -> (R h' <= R h)%Q.

(** Suppression as section 2.1 describes it: one function for everyone, which never rises from h = 1 on. *)
Definition shares_a_falling_response (I : instance) : Prop :=
  (forall i i' h, r I i h = r I i' h) /\ (forall i, never_rises (r I i)).

Definition of_nat (x : nat) : Q := inject_Z (Z.of_nat x).

(** h r(h) > c r(1) *)
Definition passes (R : nat -> Q) (c h : nat) : Prop := (of_nat c * R 1%nat < of_nat h * R h)%Q.

(** R is a response function that never rises, and c is the last h with r(h) = r(1). *)
Definition falls_after (R : nat -> Q) (c : nat) : Prop :=
  (R 0%nat == 0)%Q /\ (forall h, (0 <= R h <= 1)%Q) /\ never_rises R /\
  1 <= c /\ (R c == R 1%nat)%Q /\ (R (S c) < R 1%nat)%Q.

(** The hard side, where d is the first h that passes. *)
Definition hard (R : nat -> Q) (c d : nat) : Prop :=
  falls_after R c /\ passes R c d /\ forall h, h < d -> ~ passes R c h.

(** The easy side, for rows of up to [longest] campaigns. For a constant function, take any c from [longest] on. *)
Definition easy (R : nat -> Q) (c longest : nat) : Prop :=
  never_rises R /\ 1 <= c /\ (R c == R 1%nat)%Q /\ forall h, h <= longest -> ~ passes R c h.

(** * The flow problem, a maximum-weight b-matching *)

(** Customer i takes at most [c i] campaigns, and campaign j at most its upper bound of customers. *)
Definition is_matching (I : instance) (c : nat -> nat) (M : assignment) : Prop :=
  (forall i, i < n I -> h I M i <= c i) /\ (forall j, j < k I -> recommendations I M j <= upper I j).

(** F with every rate at r_i(1), which is linear in M. *)
Definition linear_fitness (I : instance) (M : assignment) : Q :=
  sum (k I) (fun j => sum (n I) (fun i =>
    inject_Z (w I j) * r I i 1 * inject_Z (p I i j) * (if M i j then 1 else 0)))%Q.
