(** What is proved, in the words of Problems.v.

    That 3-SAT is NP-hard is taken as known. So is that an instance of the sizes below can be written down, and an
    assignment checked, in polynomial time: there is no machine model here. *)

From Coq Require Import Lia List QArith.
From Mcap Require Import Problems Layout.
From Mcap Require Paper Falling.
Import Paper(recipe, value, slack, paper, unary, no_lower_bounds, three_slots) ListNotations.
Local Open Scope nat_scope.

(** * Theorem 1 of Kim and Yoon, and its right variants *)

Theorem theorem_1 : forall (R : recipe) (f : formula),
  (forall j, (0 < value R j)%Z) -> 2 <= slack R -> normal f ->
  reduces f (Paper.reduce R f) (Paper.encode R f) (decode f).
Proof. exact Paper.correct. Qed.

Corollary theorem_1_variants : forall (R : recipe) (f : formula),
  In R [paper; unary; no_lower_bounds; three_slots] -> normal f ->
  reduces f (Paper.reduce R f) (Paper.encode R f) (decode f).
Proof.
  intros R f [<-|[<-|[<-|[<-|[]]]]]; apply theorem_1; exact Paper.powers_positive || (simpl; lia).
Qed.

(** For m clauses, the tables have at most 9m rows and columns, and a number has at most 4m + 2 digits. *)
Theorem paper_size : forall f, normal f ->
  let m := length (clauses f) in fits (Paper.reduce paper f) (9 * m) (10 ^ Z.of_nat (4 * m + 1)).
Proof. exact Paper.paper_fits. Qed.

(** The numbers themselves are polynomial, so the hardness is strong. *)
Theorem unary_size : forall f, normal f ->
  let m := length (clauses f) in fits (Paper.reduce unary f) (9 * m) (Z.of_nat (16 * m + 4)).
Proof. exact Paper.unary_fits. Qed.

(** * The same with one shared response function that never rises *)

Theorem falling_reduces : forall f, normal f -> reduces f (Falling.reduce f) (Falling.encode f) (decode f).
Proof. exact Falling.correct. Qed.

Theorem falling_never_rises : forall f, shares_a_falling_response (Falling.reduce f).
Proof. exact Falling.reduce_falls. Qed.

Theorem falling_size : forall f, normal f ->
  let m := length (clauses f) in fits (Falling.reduce f) (6 * m + 1) (Z.of_nat (13 * m + 2)).
Proof. exact Falling.reduce_fits. Qed.

(** The witness fills every campaign, so any lower bounds up to the upper ones would do too. *)
Theorem falling_fills_every_campaign : forall f, normal f -> forall v, satisfies v f ->
  let I := Falling.reduce f in forall j, j < k I -> recommendations I (Falling.encode f v) j = upper I j.
Proof. exact Falling.encode_fills. Qed.

(** * The paper's Figure 1: the theorems' hypothesis can be met, and the numbers are the published ones *)

Definition figure_1 : formula :=
  let x i := {| variable := i - 1; sign := true |} in
  let not_x i := {| variable := i - 1; sign := false |} in
  {| variables := 3;
     clauses := [[x 1; x 2; x 3]; [x 1; not_x 2; x 3]; [not_x 1; x 2; x 3]; [not_x 1; x 2; not_x 3]] |}.

Example figure_1_is_normal : normal figure_1.
Proof.
  split; [|simpl; lia].
  intros c [<-|[<-|[<-|[<-|[]]]]]; (split; [reflexivity|]); repeat (apply NoDup_cons; [simpl; lia|]); apply NoDup_nil.
Qed.

Example figure_1_numbers :
  let numbers I := (n I, k I, t I) in
  numbers (Paper.reduce paper figure_1) = (18, 7, 1114444%Z) /\ numbers (Falling.reduce figure_1) = (6, 8, 16%Z).
Proof. now split. Qed.
