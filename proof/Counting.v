(** The paper's construction with any numbers, on any formula, and the counting theorem that says what it asks. It
    mirrors src/reduction/paper.rs. *)

From Coq Require Import Bool Lia List QArith.
From Mcap Require Import Problems Sums Layout.
Local Open Scope nat_scope.

Record numbers := {
  value : nat -> Z;     (* every positive preference for the j-th campaign *)
  clause_places : nat;
  slack : nat;          (* the slack customers of a clause *)
  lower_bounds : bool
}.

Section Construction.
  Variable R : numbers.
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
  Definition places (j : nat) : nat := if j <? m then clause_places R else 1.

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

  (** The customers of true literals, and the slack customers that are needed to fill up their clauses ... *)
  Definition chosen (v : valuation) (i : nat) : bool :=
    if i <? 2 * l then is_true v (literal_of i)
    else true_literals f v (clause_at f (slack_clause i)) + slack_rank i <? clause_places R.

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

  Lemma likes_literal i j : i < 2 * l -> likes i j = literal_likes f i j.
  Proof. intros H%Nat.ltb_lt. unfold likes. now rewrite H. Qed.

  Lemma likes_slack i j : i < s * m -> likes (2 * l + i) j = true <-> s * j <= i < s * j + s.
  Proof.
    intros Hi. assert (Hs : s <> 0) by (intros E; rewrite E in Hi; lia).
    unfold likes, slack_clause. destruct (Nat.ltb_spec (2 * l + i) (2 * l)); [lia|].
    replace (2 * l + i - 2 * l) with i by lia. rewrite Nat.eqb_eq.
    pose proof (Nat.div_mod i s Hs). pose proof (Nat.mod_upper_bound i s Hs). nia.
  Qed.

  Lemma places_clause j : j < m -> places j = clause_places R.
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

    Lemma every_place_is_taken j : j < m + l -> recommendations reduce M j = places j.
    Proof.
      intros Hj. apply Nat.le_antisymm; [apply M_valid, Hj|].
      rewrite <- every_place_pays by assumption. apply count_le. intros i _. apply pays_assigned.
    Qed.

    (** The one place of a variable goes to one of its two customers. *)
    Lemma one_of_each_pair x : x < l -> M (2 * x + 1) (m + x) = negb (M (2 * x) (m + x)).
    Proof.
      intros Hx. pose proof (every_place_is_taken (m + x) ltac:(lia)) as Hone. rewrite places_variable in Hone.
      unfold recommendations in Hone. cbn [n reduce] in Hone.
      destruct (M (2 * x) (m + x)) eqn:Hpositive; cbn [negb].
      - apply not_true_is_false. intros Hnegative. enough (2 * x = 2 * x + 1) by lia.
        apply (count_unique _ _ _ _ (Nat.eq_le_incl _ _ Hone)); auto; lia.
      - destruct (proj1 (count_positive (2 * l + s * m) (fun i => M i (m + x)))) as (i & Hi & Hcell); [lia|].
        destruct (properties_1_and_2 i (m + x) Hi ltac:(lia) Hcell) as [Hlikes _].
        destruct (le_lt_dec (2 * l) i) as [Hslack|Hliteral].
        + replace i with (2 * l + (i - 2 * l)) in Hlikes by lia. apply likes_slack in Hlikes; nia.
        + rewrite likes_literal in Hlikes by assumption. unfold literal_likes, own_campaign in Hlikes. fold m in Hlikes.
          destruct (Nat.ltb_spec (m + x) m); [lia|]. apply Nat.eqb_eq in Hlikes.
          pose proof (customer_of_literal_of i) as Ei. unfold customer_of in Ei. destruct (sign (literal_of i)).
          * replace i with (2 * x) in Hcell by lia. congruence.
          * now replace (2 * x + 1) with i by lia.
    Qed.

    Lemma holds_its_variable i : i < 2 * l -> M i (own_campaign f i) = is_true (decode f M) (literal_of i).
    Proof.
      intros Hi. pose proof (variable_in_range i l Hi) as Hx. rewrite <- (customer_of_literal_of i) at 1.
      unfold is_true, decode, own_campaign, customer_of. fold m. destruct (sign (literal_of i)).
      - rewrite Nat.add_0_r. now destruct (M _ _).
      - rewrite one_of_each_pair by assumption. now destruct (M _ _).
    Qed.

    (** The literals' customers in a clause are just its true literals. *)
    Lemma holds_a_clause i j :
      i < 2 * l -> j < m -> M i j = occurs i (clause_at f j) && is_true (decode f M) (literal_of i).
    Proof.
      intros Hi Hj. rewrite <- holds_its_variable by assumption.
      assert (Hcustomer : i < n reduce) by (simpl; lia).
      assert (Hown : own_campaign f i < m + l) by (pose proof (variable_in_range i l Hi); unfold own_campaign; lia).
      replace (occurs i (clause_at f j)) with (likes i j)
        by (rewrite likes_literal by assumption; unfold literal_likes; fold m; now apply Nat.ltb_lt in Hj as ->).
      apply eq_true_iff_eq. rewrite andb_true_iff. split.
      - intros Hcell. split; [apply properties_1_and_2; auto; lia|].
        apply (property_3 i j); auto; [lia|]. rewrite likes_literal by assumption. apply likes_own_campaign.
      - intros [Hlikes Hcell]. apply (property_3 i (own_campaign f i)); auto. lia.
    Qed.

    (** Slack customers take the rest of its places, and there are only s of them. *)
    Lemma decode_counts : counts_between (clause_places R - s) (clause_places R) (decode f M) f.
    Proof.
      intros c Hc. destruct (In_nth _ _ nil Hc) as (j & Hj & <-).
      change (j < m) in Hj. change (nth j _ nil) with (clause_at f j).
      pose proof (every_place_is_taken j ltac:(lia)) as Hfull. rewrite places_clause in Hfull by assumption.
      unfold recommendations in Hfull. cbn [n reduce] in Hfull.
      rewrite count_split, (count_ext (2 * l) _ _ (fun i Hi => holds_a_clause i j Hi Hj)) in Hfull.
      rewrite true_literals_by_customer. fold l.
      enough (count (s * m) (fun i => M (2 * l + i) j) <= s) by lia.
      transitivity (count (s * m) (fun i => likes (2 * l + i) j)).
      - apply count_le. intros i Hi Hcell. apply properties_1_and_2; simpl; auto; lia.
      - rewrite (count_range _ _ (s * j) (s * j + s)); [lia|]. intros. now apply likes_slack.
    Qed.
  End Backward.

  (** * From a valuation to an assignment *)

  Section Forward.
    Variable v : valuation.
    Hypothesis v_counts : counts_between (clause_places R - s) (clause_places R) v f.

    Lemma encode_literal i j : i < 2 * l -> encode v i j = literal_likes f i j && is_true v (literal_of i).
    Proof. intros H%Nat.ltb_lt. unfold encode, likes, chosen. now rewrite H. Qed.

    Lemma encode_slack i j : i < s * m ->
      encode v (2 * l + i) j = true <->
      s * j <= i < s * j + min s (clause_places R - true_literals f v (clause_at f j)).
    Proof.
      intros Hi. unfold encode. rewrite andb_true_iff, likes_slack by assumption.
      unfold chosen, slack_clause, slack_rank. destruct (Nat.ltb_spec (2 * l + i) (2 * l)); [lia|].
      replace (2 * l + i - 2 * l) with i by lia. rewrite Nat.ltb_lt.
      enough (s * j <= i < s * j + s -> j = i / s /\ i - s * j = i mod s) as Hdivision.
      { destruct (le_lt_dec (s * j) i), (le_lt_dec (s * j + s) i); try lia. destruct Hdivision as [<- <-]; lia. }
      split; [apply (Nat.div_unique i s j (i - s * j)) | apply (Nat.mod_unique i s j)]; lia.
    Qed.

    Lemma encode_fills j : j < m + l -> recommendations reduce (encode v) j = places j.
    Proof.
      intros Hj. unfold recommendations. cbn [n reduce]. rewrite count_split.
      rewrite (count_ext (2 * l) _ _ (fun i => encode_literal i j)).
      rewrite (count_range (s * m) _ _ _ (fun i => encode_slack i j)).
      unfold places, literal_likes. fold m. destruct (Nat.ltb_spec j m) as [Hclause|Hvariable].
      - pose proof (v_counts (clause_at f j) (nth_In _ _ Hclause)).
        pose proof (true_literals_by_customer f v (clause_at f j)) as Hcount. fold l in Hcount.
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

  Lemma correct :
    asks_for (fun v => counts_between (clause_places R - s) (clause_places R) v f) reduce encode (decode f).
  Proof.
    split; [exact reduce_well_formed|]. split; [exact encode_valid|]. split; [exact decode_counts|].
    split; intros [witness H]; [exists (encode witness) | exists (decode f witness)].
    - now apply encode_valid.
    - now apply decode_counts.
  Qed.

  (** * Properties 1 to 3, in the instance's own terms *)

  Lemma no_zero_cell M i j : valid reduce M -> i < n reduce -> j < k reduce -> M i j = true -> p reduce i j = value R j.
  Proof. intros HM Hi Hj Hcell. cbn [p reduce]. now destruct (properties_1_and_2 M HM i j Hi Hj Hcell) as [-> _]. Qed.

  Lemma everyone_responds M i j :
    valid reduce M -> i < n reduce -> j < k reduce -> M i j = true -> (r reduce i (h reduce M i) == 1)%Q.
  Proof.
    intros HM Hi Hj Hcell. destruct (properties_1_and_2 M HM i j Hi Hj Hcell) as [_ Halpha].
    assert (Hh : 0 < h reduce M i) by (apply count_positive; eauto).
    cbn [r reduce]. apply Nat.ltb_lt in Hh as ->. now apply Nat.eqb_eq in Halpha as ->.
  Qed.

  Lemma all_or_nothing M i j q :
    valid reduce M -> i < n reduce -> j < k reduce -> M i j = true -> q < k reduce -> (0 < p reduce i q)%Z -> M i q = true.
  Proof.
    intros HM Hi Hj Hcell Hq Hlikes. apply (property_3 M HM i j); auto.
    cbn [p reduce] in Hlikes. now destruct (likes i q).
  Qed.
End Construction.
