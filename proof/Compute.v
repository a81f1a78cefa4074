(** Runs the definitions that the theorems are about, so that compare.py can hold the binary to them. Formulas and
    valuations come in as DIMACS numbers, and results go out as lists of integers. *)

From Coq Require Import Bool Lia List QArith.
From Mcap Require Import Problems Layout.
From Mcap Require Counting Paper Falling Rings.
Import ListNotations.
Local Open Scope nat_scope.

Definition is_valid (I : instance) (M : assignment) : bool :=
  let within j := (lower I j <=? recommendations I M j) && (recommendations I M j <=? upper I j) in
  forallb within (seq 0 (k I)) && Qle_bool (inject_Z (t I)) (fitness I M).

Lemma is_valid_iff I M : is_valid I M = true <-> valid I M.
Proof.
  unfold is_valid, valid. rewrite andb_true_iff, forallb_forall, Qle_bool_iff. apply and_iff_compat_r.
  split; intros H j Hj; specialize (H j); rewrite in_seq, andb_true_iff, !Nat.leb_le in *; lia.
Qed.

Definition variant : Type := formula -> instance * (valuation -> assignment) * (assignment -> valuation).
Definition of_recipe (R : Paper.recipe) : variant := fun f => (Paper.reduce R f, Paper.encode R f, decode f).

Definition paper := of_recipe Paper.paper.
Definition unary := of_recipe Paper.unary.
Definition no_lower_bounds := of_recipe Paper.no_lower_bounds.
Definition three_slots := of_recipe Paper.three_slots.
Definition with_numbers (places slack base : Z) : variant := fun f =>
  let N := {|
    Counting.value := fun j => (base ^ Z.of_nat j)%Z; Counting.clause_places := Z.to_nat places;
    Counting.slack := Z.to_nat slack; Counting.lower_bounds := true |} in
  (Counting.reduce N f, Counting.encode N f, decode f).
Definition falling : variant := fun f => (Falling.reduce f, Falling.encode f, decode f).

(** * Curves *)

(** r(1), r(2), ... in thousandths. The last one holds from there on. *)
Definition read_curve (rates : list Z) (h : nat) : Q :=
  match h with 0 => 0%Q | S before => Qred (nth before rates (last rates 0%Z) # 1000) end.

Definition is_below (x y : Q) : bool := negb (Qle_bool y x).
Definition is_passing (R : nat -> Q) (c h : nat) : bool := is_below (of_nat c * R 1) (of_nat h * R h).

Lemma is_passing_iff R c h : is_passing R c h = true <-> passes R c h.
Proof.
  unfold is_passing, is_below. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff.
  split; [apply Qnot_le_lt | apply Qlt_not_le].
Qed.

(** The first h that meets the test, or 0 for none. No curve of the comparison has a c or a d beyond 200. *)
Definition first (test : nat -> bool) : nat := match find test (seq 1 200) with Some h => h | None => 0 end.

Definition first_rise (R : nat -> Q) : nat := first (fun h => is_below (R h) (R (S h))).
Definition c_of (R : nat -> Q) : nat := first (fun h => is_below (R (S h)) (R 1)).
Definition d_of (R : nat -> Q) : nat := if c_of R =? 0 then 0 else first (is_passing R (c_of R)).

Definition classify (rates : list Z) : list Z :=
  let R := read_curve rates in map Z.of_nat [first_rise R; c_of R; d_of R].

Definition curve (rates : list Z) : variant := fun f =>
  let R := read_curve rates in
  let (c, d) := (c_of R, d_of R) in
  (Rings.reduce R c d f, Rings.encode c d f, Rings.decode f).

(** * In *)

Definition read_formula (l : Z) (cs : list (list Z)) : formula :=
  {| variables := Z.to_nat l;
     clauses := map (map (fun a => {| variable := Z.abs_nat a - 1; sign := (0 <? a)%Z |})) cs |}.

Definition read_valuation (literals : list Z) : valuation := fun x => (0 <? nth x literals 0)%Z.

(** A row of a matrix is one number, whose j-th bit is its j-th cell. *)
Definition read_assignment (rows : list Z) : assignment := fun i j => Z.testbit (nth i rows 0%Z) (Z.of_nat j).

(** * Out *)

Definition table {A} (size : nat) (entry : nat -> A) : list A := map entry (seq 0 size).
Definition fraction (q : Q) : list Z := [Qnum (Qred q); Zpos (Qden (Qred q))].

(** Each index and value, but for the values that are zero. Coq is slow to print. *)
Definition sparse (size : nat) (entry : nat -> Z) : list Z :=
  concat (table size (fun index => if (entry index =? 0)%Z then [] else [Z.of_nat index; entry index])).

(** Each h from 1 to k at which the rate differs from the one before, and the new rate. *)
Definition rate_changes (I : instance) (i : nat) : list Z :=
  concat (table (k I) (fun h =>
    if Qeq_bool (r I i h) (r I i (S h)) then [] else Z.of_nat (S h) :: fraction (r I i (S h)))).

Definition write_assignment (I : instance) (M : assignment) : list Z :=
  table (n I) (fun i => fold_right (fun j row => 2 * row + Z.b2z (M i j))%Z 0%Z (seq 0 (k I))).

(** The parts of the result are those of [Results] in compare.py, in order. *)
Definition run (V : variant) (l : Z) (cs valuations assignments : list (list Z)) : list (list (list Z)) :=
  let f := read_formula l cs in
  let '(J, encode, decode) := V f in
  let matrices := map read_assignment assignments in
  [ [[t J]];
    table (k J) (fun j => [w J j; Z.of_nat (lower J j); Z.of_nat (upper J j)]);
    table (n J) (fun i => sparse (k J) (p J i));
    table (n J) (rate_changes J);
    map (fun v => write_assignment J (encode (read_valuation v))) valuations;
    map (fun M => table (variables f) (fun x => Z.b2z (decode M x))) matrices;
    map (fun M => fraction (fitness J M)) matrices;
    map (fun M => [Z.b2z (is_valid J M)]) matrices ].

(** * The flow problem of an easy instance, by trying every matching *)

Fixpoint all_matrices (customers : nat) (rows : list Z) : list (list Z) :=
  match customers with
  | 0 => [[]]
  | S others => flat_map (fun M => map (fun row => row :: M) rows) (all_matrices others rows)
  end.

Definition is_a_matching (I : instance) (c : nat -> nat) (M : assignment) : bool :=
  forallb (fun i => h I M i <=? c i) (seq 0 (n I)) &&
  forallb (fun j => recommendations I M j <=? upper I j) (seq 0 (k I)).

Lemma is_a_matching_iff I c M : is_a_matching I c M = true <-> is_matching I c M.
Proof.
  unfold is_a_matching, is_matching. rewrite andb_true_iff, !forallb_forall.
  split; intros [Hrows Hcolumns]; split; intros x; specialize (Hrows x); specialize (Hcolumns x);
    rewrite in_seq, Nat.leb_le in *; lia.
Qed.

(** The best linear fitness of a matching. Each customer has a row of preferences and a curve that is not constant. *)
Definition best_matching (weights maxima : list Z) (preferences curves : list (list Z)) : list Z :=
  let J := {|
    n := length preferences; k := length weights; t := 0;
    w := fun j => nth j weights 1%Z; p := fun i j => nth j (nth i preferences []) 0%Z;
    r := fun i => read_curve (nth i curves []); upper := fun j => Z.to_nat (nth j maxima 0%Z); lower := fun _ => 0 |} in
  let plateaus := table (n J) (fun i => c_of (r J i)) in
  let all := map read_assignment (all_matrices (n J) (table (2 ^ k J) Z.of_nat)) in
  let fitnesses := map (linear_fitness J) (filter (is_a_matching J (fun i => nth i plateaus 0)) all) in
  fraction (fold_left (fun best x => if is_below best x then Qred x else best) fitnesses 0%Q).
