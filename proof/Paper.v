(** Theorem 1 of the paper, for any positive campaign values, with or without lower bounds, and for any number of
    slack customers from 2 up. It mirrors src/reduction/paper.rs. *)

From Coq Require Import Bool Lia List QArith.
From Mcap Require Import Problems Sums Layout.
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

Section Construction.
  Variable R : recipe.
  Variable f : formula.
  Let l := variables f.
  Let m := length (clauses f).
  Let s := slack R.

  (** * The construction *)

  (** The slack customers follow the 2l literals' customers, clause by clause. *)
  Definition slack_clause (i : nat) : nat := (i - 2 * l) / s.
  Definition slack_rank (i : nat) : nat := (i - 2 * l) mod s.

  Definition likes (i j : nat) : bool := if i <? 2 * l then literal_likes f i j else j =? slack_clause i.
  Definition alpha (i : nat) : nat := count (m + l) (likes i).
  Definition places (j : nat) : nat := if j <? m then s + 1 else 1.

  Definition reduce : instance := {|
    n := 2 * l + s * m;
    k := m + l;
    w := fun _ => 1%Z;
    p := fun i j => if likes i j then value R j else 0%Z;
    r := fun i h => if (0 <? h) && (h =? alpha i) then 1%Q else 0%Q;
    upper := places;
    lower := fun j => if lower_bounds R then places j else 0;
    t := total (m + l) (fun j => Z.of_nat (places j) * value R j)%Z
  |}.

  Definition true_literals (v : valuation) (j : nat) : nat :=
    count (2 * l) (fun i => occurs i (clause_at f j) && is_true v (literal_of i)).

  (** The customers of true literals, and the slack customers that are needed to fill up their clauses ... *)
  Definition chosen (v : valuation) (i : nat) : bool :=
    if i <? 2 * l then is_true v (literal_of i) else true_literals v (slack_clause i) + slack_rank i <? s + 1.

  (** ... get all the campaigns they like. *)
  Definition encode (v : valuation) : assignment := fun i j => likes i j && chosen v i.

  (** * What a cell earns *)

  Hypothesis values_positive : forall j, (0 < value R j)%Z.

  Definition pays (M : assignment) (i j : nat) : bool := M i j && likes i j && (h reduce M i =? alpha i).
  Definition paying (M : assignment) (j : nat) : nat := count (n reduce) (fun i => pays M i j).

  Lemma reaches_target M :
    (inject_Z (t reduce) <= fitness reduce M)%Q <->
    (t reduce <= total (m + l) (fun j => Z.of_nat (paying M j) * value R j))%Z.
  Proof.
    rewrite (fitness_in_integers _ _ (fun i j => if pays M i j then value R j else 0%Z)).
    - erewrite total_ext by (intros; apply total_count). reflexivity.
    - intros i j _ Hj. unfold pays. cbn [w r p reduce]. destruct (M i j) eqn:E; [|simpl; ring].
      assert (Hh : 0 < h reduce M i) by (apply count_positive; eauto).
      apply Nat.ltb_lt in Hh as ->. destruct (likes i j), (h reduce M i =? alpha i); simpl; ring.
  Qed.

  Lemma reduce_well_formed : well_formed reduce.
  Proof.
    repeat split; cbn [w r p lower upper reduce]; intros.
    - destruct (lower_bounds R); lia.
    - specialize (values_positive j). destruct (likes i j); lia.
    - destruct (_ && _); easy.
    - destruct (_ && _); easy.
  Qed.

  Hypothesis enough_slack : 2 <= s.

  Lemma likes_literal i j : i < 2 * l -> likes i j = literal_likes f i j.
  Proof. intros H%Nat.ltb_lt. unfold likes. now rewrite H. Qed.

  Lemma likes_slack i j : likes (2 * l + i) j = true <-> s * j <= i < s * j + s.
  Proof.
    unfold likes, slack_clause. destruct (Nat.ltb_spec (2 * l + i) (2 * l)); [lia|].
    replace (2 * l + i - 2 * l) with i by lia. rewrite Nat.eqb_eq.
    pose proof (Nat.div_mod i s). pose proof (Nat.mod_upper_bound i s). nia.
  Qed.

  Lemma places_clause j : j < m -> places j = s + 1.
  Proof. intros H%Nat.ltb_lt. unfold places. now rewrite H. Qed.

  Lemma places_variable x : places (m + x) = 1.
  Proof. unfold places. destruct (Nat.ltb_spec (m + x) m); lia. Qed.

  (** * From an assignment to a valuation *)

  Section Backward.
    Variable M : assignment.
    Hypothesis M_valid : valid reduce M.

    Lemma pays_assigned i j : pays M i j = true -> M i j = true.
    Proof. unfold pays. now destruct (M i j). Qed.

    Lemma every_place_pays j : j < m + l -> paying M j = places j.
    Proof.
      destruct M_valid as [Hbounds Htarget%reaches_target]. intros Hj.
      apply Nat2Z.inj, (Z.mul_reg_r _ _ (value R j)); [specialize (values_positive j); lia|].
      revert j Hj. refine (total_tight _ _ _ _ Htarget). intros j Hj.
      apply Z.mul_le_mono_pos_r, inj_le; [apply values_positive|].
      transitivity (recommendations reduce M j); [|apply Hbounds, Hj].
      apply count_le. intros i _. apply pays_assigned.
    Qed.

    (** Property 1, no zero cell is used, and Property 2, everyone who gets something responds. *)
    Lemma properties_1_and_2 i j :
      i < n reduce -> j < m + l -> M i j = true -> likes i j = true /\ h reduce M i = alpha i.
    Proof.
      intros Hi Hj Hcell. assert (Hpays : pays M i j = true).
      { apply (count_tight (n reduce) (fun i => pays M i j) (fun i => M i j)); auto.
        - intros i' _. apply pays_assigned.
        - fold (paying M j). rewrite every_place_pays by assumption. apply M_valid, Hj. }
      unfold pays in Hpays. rewrite !andb_true_iff, Nat.eqb_eq in Hpays. tauto.
    Qed.

    (** A customer who gets something gets all that it likes. *)
    Lemma property_3 i j j' :
      i < n reduce -> j < m + l -> M i j = true -> j' < m + l -> likes i j' = true -> M i j' = true.
    Proof.
      intros Hi Hj Hcell. apply (count_tight (m + l) (M i) (likes i)).
      - intros other Hother Hheld. now apply properties_1_and_2.
      - apply Nat.eq_le_incl, eq_sym. now apply (properties_1_and_2 i j).
    Qed.

    (** The slack customers cannot fill a clause. *)
    Lemma clause_has_a_literal j : j < m -> exists i, i < 2 * l /\ pays M i j = true.
    Proof.
      intros Hj. apply count_positive.
      assert (Hfull : paying M j = s + 1) by (rewrite every_place_pays by lia; now apply places_clause).
      unfold paying in Hfull. cbn [n reduce] in Hfull. rewrite count_split in Hfull.
      enough (count (s * m) (fun i => pays M (2 * l + i) j) <= s) by lia.
      transitivity (count (s * m) (fun i => likes (2 * l + i) j)).
      - apply count_le. intros i _. unfold pays. rewrite !andb_true_iff. tauto.
      - rewrite (count_range _ _ (s * j) (s * j + s)); [lia|]. intros. apply likes_slack.
    Qed.

    Lemma decode_valid : satisfies (decode f M) f.
    Proof.
      apply (decode_satisfies f M (n reduce)); fold l m.
      - apply Nat.le_add_r.
      - intros x Hx. rewrite <- (places_variable x). apply M_valid. simpl. lia.
      - intros j Hj. destruct (clause_has_a_literal j Hj) as (i & Hi & Hcell%pays_assigned).
        assert (i < n reduce) by (simpl; lia). pose proof (variable_in_range i l Hi).
        exists i. split; [assumption|]. split.
        + rewrite <- likes_literal by assumption. apply properties_1_and_2; auto. lia.
        + apply (property_3 i j); auto; [lia | unfold own_campaign; lia |].
          rewrite likes_literal by assumption. apply likes_own_campaign.
    Qed.
  End Backward.

  (** * From a valuation to an assignment *)

  Hypothesis f_normal : normal f.

  Section Forward.
    Variable v : valuation.
    Hypothesis v_satisfies : satisfies v f.

    Lemma true_literals_range j : j < m -> 1 <= true_literals v j <= 3.
    Proof.
      intros Hj. split.
      - destruct (v_satisfies (clause_at f j)) as (a & Ha & Htrue); [apply nth_In, Hj|].
        apply count_positive. exists (customer_of a). split; [now apply (literal_in_range f f_normal j)|].
        unfold is_true. now rewrite andb_true_iff, occurs_iff, eqb_true_iff, literal_of_customer_of.
      - rewrite <- (clause_at_short f f_normal j Hj), <- (count_occurs (2 * l)).
        apply count_le. now intros i _ [? _]%andb_true_iff.
    Qed.

    Lemma encode_literal i j : i < 2 * l -> encode v i j = literal_likes f i j && is_true v (literal_of i).
    Proof. intros H%Nat.ltb_lt. unfold encode, likes, chosen. now rewrite H. Qed.

    Lemma encode_slack i j :
      encode v (2 * l + i) j = true <-> s * j <= i < s * j + min s (s + 1 - true_literals v j).
    Proof.
      unfold encode. rewrite andb_true_iff, likes_slack. unfold chosen, slack_clause, slack_rank.
      destruct (Nat.ltb_spec (2 * l + i) (2 * l)); [lia|].
      replace (2 * l + i - 2 * l) with i by lia. rewrite Nat.ltb_lt.
      enough (s * j <= i < s * j + s -> j = i / s /\ i - s * j = i mod s) as Hdivision.
      { destruct (le_lt_dec (s * j) i), (le_lt_dec (s * j + s) i); try lia. destruct Hdivision as [<- <-]; lia. }
      split; [apply (Nat.div_unique i s j (i - s * j)) | apply (Nat.mod_unique i s j)]; lia.
    Qed.

    Lemma encode_fills j : j < m + l -> recommendations reduce (encode v) j = places j.
    Proof.
      intros Hj. unfold recommendations. cbn [n reduce]. rewrite count_split.
      rewrite (count_ext (2 * l) _ _ (fun i => encode_literal i j)).
      rewrite (count_range (s * m) _ _ _ (fun i _ => encode_slack i j)).
      unfold places, literal_likes. fold m. destruct (Nat.ltb_spec j m) as [Hclause|Hvariable].
      - fold (true_literals v j). pose proof (true_literals_range j Hclause).
        assert (s * j + s <= s * m) by nia. lia.
      - rewrite (count_one _ _ (customer_of {| variable := j - m; sign := v (j - m) |})).
        + assert (s * m <= s * j) by nia. lia.
        + apply customer_in_range. simpl. lia.
        + intros i _. rewrite <- true_customer, !andb_true_iff, !Nat.eqb_eq. unfold own_campaign. fold m.
          intuition lia.
    Qed.

    Lemma encode_pays i j : pays (encode v) i j = encode v i j.
    Proof.
      unfold pays, h, encode. destruct (likes i j), (chosen v i); try reflexivity.
      apply Nat.eqb_eq, count_ext. intros. apply andb_true_r.
    Qed.

    Lemma encode_valid : valid reduce (encode v).
    Proof.
      split.
      - intros j Hj. rewrite encode_fills by assumption. simpl. destruct (lower_bounds R); lia.
      - apply reaches_target, total_le. intros j Hj. rewrite <- encode_fills by assumption.
        unfold paying. now rewrite (count_ext _ _ _ (fun i _ => encode_pays i j)).
    Qed.
  End Forward.

  Lemma correct : reduces f reduce encode (decode f).
  Proof. exact (reduces_by_witnesses _ _ _ _ reduce_well_formed encode_valid decode_valid). Qed.

  (** * Size *)

  (** The target is the instance's largest number, or else 4 is. *)
  Lemma fits_target largest : s <= 3 -> (4 <= largest)%Z -> (t reduce <= largest)%Z -> fits reduce (9 * m) largest.
  Proof.
    intros Hs Hfour Htarget. pose proof (few_variables f f_normal : l <= 3 * m).
    assert (Hplaces : forall j, 1 <= places j <= 4) by (intros j; unfold places; destruct (j <? m); lia).
    assert (Hterms : forall j, (0 <= Z.of_nat (places j) * value R j)%Z)
      by (intros j; specialize (values_positive j); nia).
    repeat split; cbn [n k w p r upper reduce]; intros; try (destruct (_ && _); simpl); try nia.
    - now apply total_nonnegative.
    - specialize (Hplaces j). lia.
    - destruct (likes i j); [|lia]. pose proof (term_le_total (m + l) _ j Hterms ltac:(assumption)).
      specialize (Hplaces j). specialize (values_positive j). cbn [t reduce] in *. nia.
  Qed.
End Construction.

Lemma powers_positive j : (0 < value paper j)%Z.
Proof. apply Z.pow_pos_nonneg; lia. Qed.

Lemma paper_fits f :
  normal f -> let m := length (clauses f) in fits (reduce paper f) (9 * m) (10 ^ Z.of_nat (4 * m + 1)).
Proof.
  intros Hf m. pose proof (few_variables f Hf).
  apply (fits_target paper f powers_positive); [simpl; lia | exact Hf | easy | |].
  - transitivity (10 ^ 1)%Z; [easy | apply Z.pow_le_mono_r; lia].
  - transitivity (10 ^ Z.of_nat (m + variables f))%Z; [|apply Z.pow_le_mono_r; lia].
    cbn [t reduce]. fold m. induction (m + variables f) as [|j IH]; [easy|].
    rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. cbn [total]. pose proof (powers_positive j).
    assert (places paper f j <= 4) by (unfold places; destruct (_ <? _); simpl; lia). cbn [value paper] in *. nia.
Qed.

Lemma unary_fits f :
  normal f -> let m := length (clauses f) in fits (reduce unary f) (9 * m) (Z.of_nat (16 * m + 4)).
Proof.
  intros Hf m. pose proof (few_variables f Hf).
  apply (fits_target unary f); [easy | simpl; lia | exact Hf | easy | lia |].
  transitivity (total (m + variables f) (fun _ => 4%Z)); [|rewrite total_constant; lia].
  apply total_le. intros j _. unfold places. now destruct (_ <? _).
Qed.
