(** Theorem 1 of the paper, as the case of the counting theorem in which a clause has one place more than slack
    customers, and the sizes of its instances. *)

From Coq Require Import Bool Lia List QArith.
From Mcap Require Import Problems Sums Layout.
From Mcap Require Counting.
Local Open Scope nat_scope.

Record recipe := {
  value : nat -> Z;   (* every positive preference for the j-th campaign *)
  slack : nat;        (* the slack customers of a clause, which has one place more *)
  lower_bounds : bool
}.

Definition paper := {| value := fun j => (10 ^ Z.of_nat j)%Z; slack := 3; lower_bounds := true |}.
Definition unary := {| value := fun _ => 1%Z; slack := 3; lower_bounds := true |}.
Definition no_lower_bounds := {| value := value paper; slack := 3; lower_bounds := false |}.
Definition three_slots := {| value := value paper; slack := 2; lower_bounds := true |}.

Definition numbers_of (R : recipe) : Counting.numbers := {|
  Counting.value := value R; Counting.clause_places := slack R + 1;
  Counting.slack := slack R; Counting.lower_bounds := lower_bounds R
|}.

Definition reduce (R : recipe) := Counting.reduce (numbers_of R).
Definition encode (R : recipe) := Counting.encode (numbers_of R).

(** Where no clause has more literals than places, the count asks for one true literal and nothing else. *)
Lemma counts_iff_satisfies f most v : no_wider_than most f -> counts_between 1 most v f <-> satisfies v f.
Proof.
  intros Hf. split; intros Hv c Hc; specialize (Hv c Hc); destruct (Hf c Hc) as [Hshort Hrange];
    rewrite true_literals_by_customer in *.
  - destruct Hv as [(i & _ & [Hin%occurs_iff Htrue%eqb_prop]%andb_true_iff)%count_positive _]. eauto.
  - split.
    + destruct Hv as (a & Ha & Htrue). apply count_positive. exists (customer_of a).
      split; [now apply customer_in_range, Hrange|].
      unfold is_true. now rewrite andb_true_iff, occurs_iff, eqb_true_iff, literal_of_customer_of.
    + rewrite <- Hshort, <- (count_occurs (2 * variables f)). apply count_le. now intros i _ [? _]%andb_true_iff.
Qed.

Lemma correct R f :
  (forall j, (0 < value R j)%Z) -> no_wider_than (slack R + 1) f -> reduces f (reduce R f) (encode R f) (decode f).
Proof.
  intros Hvalues Hf. destruct (Counting.correct (numbers_of R) f Hvalues) as (Hformed & Hencode & Hdecode & _).
  cbn [numbers_of Counting.clause_places Counting.slack] in Hencode, Hdecode.
  replace (slack R + 1 - slack R) with 1 in * by lia.
  apply reduces_by_witnesses; [exact Hformed | |]; intros witness H.
  - now apply Hencode, counts_iff_satisfies.
  - now apply (counts_iff_satisfies f (slack R + 1)), Hdecode.
Qed.

Lemma normal_is_narrow f most : normal f -> 3 <= most -> no_wider_than most f.
Proof.
  intros [Hshort Hused] Hmost c Hc. split; [destruct (Hshort c Hc); lia|].
  intros a Ha. apply Hused, in_map, in_concat. eauto.
Qed.

(** * Size *)

Lemma places_range R f j : slack R <= 3 -> 1 <= Counting.places (numbers_of R) f j <= 4.
Proof. unfold Counting.places. destruct (_ <? _); simpl; lia. Qed.

(** The target is the instance's largest number, or else 4 is. *)
Lemma fits_target R f largest :
  (forall j, (0 < value R j)%Z) -> normal f -> slack R <= 3 -> (4 <= largest)%Z -> (t (reduce R f) <= largest)%Z ->
  fits (reduce R f) (9 * length (clauses f)) largest.
Proof.
  intros Hvalues Hf Hs Hfour Htarget. pose proof (few_variables f Hf).
  pose proof (fun j => places_range R f j Hs) as Hplaces.
  assert (Hterms : forall j, (0 <= Z.of_nat (Counting.places (numbers_of R) f j) * value R j)%Z)
    by (intros j; specialize (Hvalues j); nia).
  unfold reduce in *. repeat split; cbn [n k w p r t upper Counting.reduce Counting.slack Counting.value numbers_of] in *;
    intros; try (destruct (_ && _); simpl); try nia.
  - now apply total_nonnegative.
  - specialize (Hplaces j). lia.
  - destruct (Counting.likes _ _ i j); [|lia].
    pose proof (term_le_total (length (clauses f) + variables f) _ j Hterms ltac:(assumption)) as Hterm.
    cbv beta in Hterm. specialize (Hplaces j). specialize (Hvalues j). nia.
Qed.

Lemma powers_positive j : (0 < value paper j)%Z.
Proof. apply Z.pow_pos_nonneg; lia. Qed.

Lemma paper_fits f :
  normal f -> let m := length (clauses f) in fits (reduce paper f) (9 * m) (10 ^ Z.of_nat (4 * m + 1)).
Proof.
  intros Hf m. pose proof (few_variables f Hf).
  apply (fits_target paper f _ powers_positive Hf); [easy | |].
  - transitivity (10 ^ 1)%Z; [easy | apply Z.pow_le_mono_r; lia].
  - transitivity (10 ^ Z.of_nat (m + variables f))%Z; [|apply Z.pow_le_mono_r; lia].
    cbn [t reduce Counting.reduce]. fold m. induction (m + variables f) as [|j IH]; [easy|].
    rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. cbn [total]. pose proof (powers_positive j).
    pose proof (places_range paper f j (le_n 3)). cbn [value paper Counting.value numbers_of] in *. nia.
Qed.

Lemma unary_fits f :
  normal f -> let m := length (clauses f) in fits (reduce unary f) (9 * m) (Z.of_nat (16 * m + 4)).
Proof.
  intros Hf m. pose proof (few_variables f Hf).
  apply (fits_target unary f); [easy | exact Hf | easy | lia |].
  transitivity (total (m + variables f) (fun _ => 4%Z)); [|rewrite total_constant; lia].
  apply total_le. intros j _. pose proof (places_range unary f j (le_n 3)). cbn [Counting.value numbers_of value unary]. lia.
Qed.
