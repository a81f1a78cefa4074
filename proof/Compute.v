(** Runs the definitions that the theorems are about, so that compare.py can hold the binary to them. Formulas and
    valuations come in as DIMACS numbers, and results go out as lists of integers. *)

From Coq Require Import Bool Lia List QArith.
From Mcap Require Import Problems Layout.
From Mcap Require Paper Falling.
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

Definition variant : Type := formula -> instance * (valuation -> assignment).
Definition of_recipe (R : Paper.recipe) : variant := fun f => (Paper.reduce R f, Paper.encode R f).

Definition paper := of_recipe Paper.paper.
Definition unary := of_recipe Paper.unary.
Definition no_lower_bounds := of_recipe Paper.no_lower_bounds.
Definition three_slots := of_recipe Paper.three_slots.
Definition falling : variant := fun f => (Falling.reduce f, Falling.encode f).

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
  let (I, encode) := V f in
  let matrices := map read_assignment assignments in
  [ [[t I]];
    table (k I) (fun j => [w I j; Z.of_nat (lower I j); Z.of_nat (upper I j)]);
    table (n I) (fun i => sparse (k I) (p I i));
    table (n I) (rate_changes I);
    map (fun v => write_assignment I (encode (read_valuation v))) valuations;
    map (fun M => table (variables f) (fun x => Z.b2z (decode f M x))) matrices;
    map (fun M => fraction (fitness I M)) matrices;
    map (fun M => [Z.b2z (is_valid I M)]) matrices ].
