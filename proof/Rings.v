(** Our construction for any hard curve R, which all customers share. It mirrors src/reduction/rings.rs.

    A customer is an occurrence o and the value that it says. Pairs.v shows that the two customers of an occurrence earn
    their share of t only if one of them speaks, by taking all its cheap campaigns. *)

From Coq Require Import Bool Lia List Lqa QArith Qround ZifyBool.
From Mcap Require Import Problems Sums Rows Occurrences Pairs.
From Mcap Require Layout.
Local Open Scope nat_scope.

Definition customer (o : nat) (value : bool) : nat := 2 * o + (if value then 0 else 1).

Lemma customer_parts o value : Nat.div2 (customer o value) = o /\ negb (Nat.odd (customer o value)) = value.
Proof.
  pose proof (Nat.div2_odd (customer o value)) as H. unfold customer in H at 1.
  destruct value, (Nat.odd _); cbn [Nat.b2n] in H; lia.
Qed.

(** All customers, counted or summed in pairs, with either of each pair first. *)
Lemma count_pairs q (first : nat -> bool) test :
  count (2 * q) test =
  count q (fun o => test (customer o (first o))) + count q (fun o => test (customer o (negb (first o)))).
Proof.
  induction q; [reflexivity|]. replace (2 * S q) with (S (S (2 * q))) by lia. cbn [count]. rewrite IHq.
  unfold customer. destruct (first q); cbn [negb]; rewrite Nat.add_0_r, Nat.add_1_r; lia.
Qed.

Lemma sum_pairs q term :
  (sum (2 * q) term == sum q (fun o => term (customer o true) + term (customer o false)))%Q.
Proof.
  induction q; [reflexivity|]. replace (2 * S q) with (S (S (2 * q))) by lia. cbn [sum]. rewrite IHq.
  unfold customer. rewrite Nat.add_0_r, Nat.add_1_r. ring.
Qed.

Definition within (first size j : nat) : bool := (first <=? j) && (j <? first + size).

Section Construction.
  Variables (R : nat -> Q) (c d : nat) (f : formula).
  Let m := length (clauses f).
  Let q := length (concat (clauses f)).
  Let clause_of := clause_in (clauses f).
  Let literal_of := literal_in (clauses f).
  Let variable_of o := variable (literal_of o).

  (** * The construction *)

  (** The campaigns are m clauses, q links, c prizes for each occurrence, and d - 1 news. *)
  Definition link (o : nat) : nat := m + o.
  Definition is_prize (o j : nat) : bool := within (m + q + o * c) c j.
  Definition first_news : nat := m + q + q * c.

  Definition calls_false (o : nat) (value : bool) : bool := xorb value (sign (literal_of o)).
  Definition liked_link (o : nat) (value : bool) : nat := link (if value then o else previous q variable_of o).

  Definition is_cheap (o : nat) (value : bool) (j : nat) : bool :=
    ((j =? clause_of o) && calls_false o value) || (j =? liked_link o value) ||
    within first_news (if calls_false o value then d - 2 else d - 1) j.

  Definition preference (o : nat) (value : bool) (j : nat) : Z :=
    if is_prize o j then dear R c d else if is_cheap o value j then cheap R c d else 0%Z.

  Definition places (j : nat) : nat :=
    if j <? m then length (nth j (clauses f) nil) - 1 else if j <? first_news then 1 else 2 * q.

  Definition has_empty_clause : bool := existsb (fun literals => length literals =? 0) (clauses f).

  Definition reduce : instance := {|
    n := 2 * q;
    k := first_news + (d - 1);
    w := fun _ => 1%Z;
    p := fun i => preference (Nat.div2 i) (negb (Nat.odd i));
    r := fun _ => R;
    upper := places;
    lower := fun _ => 0;
    t := (Z.of_nat q * Qfloor (share R c d) + Z.b2z has_empty_clause)%Z
  |}.

  (** At each occurrence, the customer who says the variable's value speaks, and the other takes the prizes. *)
  Definition encode (v : valuation) : assignment := fun i =>
    let (o, value) := (Nat.div2 i, negb (Nat.odd i)) in
    if eqb value (v (variable_of o)) then is_cheap o value else is_prize o.

  Definition says_true (M : assignment) (o : nat) : bool := M (customer o true) (link o).

  (** A variable is true when, at its last occurrence, the customer who says so holds the link. *)
  Definition decode (M : assignment) : valuation := fun x => says_true M (last_occurrence q variable_of x).

  Hypothesis R_hard : hard R c d.

  Lemma preferences_positive : (0 < cheap R c d /\ 0 < dear R c d)%Z.
  Proof. rewrite !Zlt_Qlt. split; [apply cheap_positive | apply dear_positive, R_hard]. Qed.

  Lemma reduce_well_formed : well_formed reduce.
  Proof.
    pose proof preferences_positive. repeat split; cbn [w p r lower reduce]; intros; try apply R_hard; [lia|].
    unfold preference. destruct is_prize; [|destruct is_cheap]; lia.
  Qed.

  (** * What a customer likes *)

  (** All that arithmetic needs to know of where an occurrence's campaigns lie. *)
  Lemma positions o value : o < q ->
    1 <= c < d /\ clause_of o < m /\ m <= liked_link o value < m + q /\ o * c + c <= q * c.
  Proof.
    intros Ho. pose proof (c_below_d R c d R_hard). pose proof (clause_in_range _ o Ho).
    pose proof (previous_in_ring q variable_of o Ho). unfold liked_link, link.
    destruct value; repeat split; easy || nia.
  Qed.

  Ltac by_position := unfold is_cheap, is_prize, within in *; cbn [k reduce] in *; unfold first_news in *; lia.

  Lemma prize_is_not_cheap o value j : o < q -> is_prize o j && is_cheap o value j = false.
  Proof. intros Ho. pose proof (positions o value Ho). by_position. Qed.

  Lemma count_prizes o : o < q -> count (k reduce) (is_prize o) = c.
  Proof.
    intros Ho. pose proof (positions o true Ho).
    rewrite (count_range _ _ (m + q + o * c) (m + q + o * c + c)); intros; by_position.
  Qed.

  Lemma count_cheap o value : o < q -> count (k reduce) (is_cheap o value) = d.
  Proof.
    intros Ho. pose proof (positions o value Ho). unfold is_cheap.
    set (news := if calls_false o value then d - 2 else d - 1).
    rewrite !count_disjoint by (intros; by_position).
    rewrite (count_range _ _ (clause_of o) (clause_of o + if calls_false o value then 1 else 0)),
      (count_one _ _ (liked_link o value)), (count_range _ _ first_news (first_news + news));
      intros; subst news; destruct (calls_false o value); by_position.
  Qed.

  (** * What a pair earns *)

  Section Earnings.
    Variable M : assignment.

    Definition prizes_held (o : nat) (value : bool) : nat :=
      count (k reduce) (fun j => M (customer o value) j && is_prize o j).
    Definition cheap_held (o : nat) (value : bool) : nat :=
      count (k reduce) (fun j => M (customer o value) j && is_cheap o value j).

    Definition earned (o : nat) (value : bool) : Q :=
      row_earnings R c d (h reduce M (customer o value)) (prizes_held o value) (cheap_held o value).
    Definition pair_earned (o : nat) : Q := (earned o true + earned o false)%Q.

    Lemma customer_earns o value : o < q ->
      (R (h reduce M (customer o value)) * worth reduce M (customer o value) == earned o value)%Q.
    Proof.
      intros Ho. unfold earned, row_earnings, worth, row_worth, of_nat, prizes_held, cheap_held.
      rewrite <- !inject_Z_mult, <- inject_Z_plus, <- !total_count, <- total_plus.
      erewrite total_ext; [reflexivity|]. intros j _. cbn [w p reduce].
      destruct (customer_parts o value) as [-> ->]. pose proof (prize_is_not_cheap o value j Ho). unfold preference.
      destruct (M _ j), (is_prize o j), (is_cheap o value j); cbn [andb]; lia.
    Qed.

    Lemma fitness_by_pairs : (fitness reduce M == sum q pair_earned)%Q.
    Proof.
      rewrite fitness_by_rows. cbn [n r reduce]. rewrite sum_pairs. apply sum_ext. intros o Ho.
      now rewrite !customer_earns.
    Qed.

    Lemma held_fit o value : o < q ->
      prizes_held o value + cheap_held o value <= h reduce M (customer o value) /\ cheap_held o value <= d.
    Proof.
      intros Ho. unfold prizes_held, cheap_held. split.
      - rewrite <- count_disjoint; [apply count_le; lia|].
        intros j _. pose proof (prize_is_not_cheap o value j Ho). lia.
      - rewrite <- (count_cheap o value Ho). apply count_le. lia.
    Qed.
  End Earnings.

  Lemma target_by_pairs :
    (inject_Z (t reduce) == sum q (fun _ => share R c d) + if has_empty_clause then 1 else 0)%Q.
  Proof.
    cbn [t reduce]. rewrite inject_Z_plus, inject_Z_mult, share_is_whole, sum_constant. now destruct has_empty_clause.
  Qed.

  (** How many speakers call a literal of clause j false, if all say what v says. *)
  Lemma count_false_calls v j :
    count q (fun o => (j =? clause_of o) && calls_false o (v (variable_of o))) < length (nth j (clauses f) nil) <->
    exists a, In a (nth j (clauses f) nil) /\ v (variable a) = sign a.
  Proof.
    replace (count q _) with (length (filter (fun a => xorb (v (variable a)) (sign a)) (nth j (clauses f) nil)))
      by (symmetry; apply (count_in_clause (fun a => xorb (v (variable a)) (sign a)))).
    rewrite filter_misses.
    split; intros (a & Ha & E); exists a; (split; [assumption|]); now destruct (v _), (sign a).
  Qed.

  (** * From an assignment to a valuation *)

  Section Backward.
    Variable M : assignment.
    Hypothesis M_valid : valid reduce M.

    Lemma one_holder j o value o' value' : m <= j < first_news -> o < q -> o' < q ->
      M (customer o value) j = true -> M (customer o' value') j = true -> o = o' /\ value = value'.
    Proof.
      intros Hj Ho Ho' Hcell Hcell'.
      enough (customer o value = customer o' value') by (unfold customer in *; destruct value, value'; lia).
      apply (count_unique (2 * q) (fun i => M i j)); try assumption.
      - transitivity (places j); [apply M_valid; by_position|]. unfold places.
        destruct (Nat.ltb_spec j m), (Nat.ltb_spec j first_news); lia.
      - unfold customer. destruct value; lia.
      - unfold customer. destruct value'; lia.
    Qed.

    Lemma prizes_shared o : o < q -> prizes_held M o true + prizes_held M o false <= c.
    Proof.
      intros Ho. unfold prizes_held. rewrite <- count_disjoint.
      - rewrite <- (count_prizes o Ho). apply count_le. lia.
      - intros j _. pose proof (positions o true Ho). pose proof (one_holder j o true o false). by_position.
    Qed.

    Let pair_lemma o (Ho : o < q) :=
      pair_bound R c d R_hard _ _ _ _ _ _ (held_fit M o true Ho) (held_fit M o false Ho) (prizes_shared o Ho).

    (** t <= F <= the sum of the shares <= t, so nothing is lost anywhere. *)
    Lemma nothing_is_lost : has_empty_clause = false /\ forall o, o < q -> (share R c d <= pair_earned M o)%Q.
    Proof.
      destruct M_valid as [_ Htarget]. rewrite target_by_pairs, fitness_by_pairs in Htarget.
      assert (Hpairs : forall o, o < q -> (pair_earned M o <= share R c d)%Q) by (intros o Ho; apply (pair_lemma o Ho)).
      pose proof (sum_le _ _ _ Hpairs). destruct has_empty_clause; [exfalso; lra|].
      split; [reflexivity|]. apply (sum_tight _ _ _ Hpairs). lra.
    Qed.

    Lemma speaker_holds o j : o < q -> j < k reduce ->
      is_cheap o (says_true M o) j = true -> M (customer o (says_true M o)) j = true.
    Proof.
      intros Ho Hj.
      assert (Hspeaks : forall value, cheap_held M o value = d ->
                forall j, j < k reduce -> is_cheap o value j = true -> M (customer o value) j = true).
      { intros value Hall other Hother Hcheap.
        enough (M (customer o value) other && is_cheap o value other = true) by lia.
        apply (count_tight (k reduce) (fun j => M (customer o value) j && is_cheap o value j) (is_cheap o value));
          [lia | | assumption..]. rewrite count_cheap by assumption. now rewrite <- Hall at 1. }
      assert (Hlink : link o < k reduce /\ is_cheap o true (link o) = true)
        by (unfold is_cheap, liked_link, link; by_position).
      destruct (proj2 (pair_lemma o Ho) (proj2 nothing_is_lost o Ho)) as [[Htrue _]|[Hsilent Hfalse]].
      - replace (says_true M o) with true by (symmetry; now apply Hspeaks). auto.
      - destruct (says_true M o) eqn:E; [|auto]. enough (0 < cheap_held M o true) by lia.
        apply count_positive. exists (link o). unfold says_true in E. lia.
    Qed.

    (** If true speaks it holds its link, so at the next occurrence false cannot. *)
    Lemma speakers_agree o : o < q -> says_true M o = decode M (variable_of o).
    Proof.
      apply ring_agrees. clear o. intros o Ho Hbefore. pose proof (positions o false Ho).
      pose proof (speaker_holds o (liked_link o false) Ho) as Hholds. destruct (says_true M o); [reflexivity|].
      apply (one_holder (liked_link o false) o false (previous q variable_of o) true);
        [by_position | assumption | now apply previous_in_ring | apply Hholds; by_position | exact Hbefore].
    Qed.

    Lemma decode_valid : satisfies (decode M) f.
    Proof.
      intros literals Hin. destruct (In_nth _ _ nil Hin) as (j & Hj & <-). apply count_false_calls.
      pose proof (existsb_nth _ _ nil Hj (proj1 nothing_is_lost)) as Hnonempty. cbn beta in Hnonempty.
      change (j < m) in Hj.
      assert (Hplaces : recommendations reduce M j <= places j) by (apply M_valid; by_position).
      unfold recommendations, places in Hplaces. cbn [n reduce] in Hplaces.
      rewrite (proj2 (Nat.ltb_lt j m) Hj), (count_pairs q (says_true M)) in Hplaces.
      apply (Nat.le_lt_trans _ (count q (fun o => M (customer o (says_true M o)) j))); [|unfold clause in *; lia].
      apply count_le. intros o Ho. rewrite <- speakers_agree by assumption. intros Hcalls.
      apply speaker_holds; by_position.
    Qed.
  End Backward.

  (** * From a valuation to an assignment *)

  Section Forward.
    Variable v : valuation.
    Let said o := v (variable_of o).

    Lemma speaker_row o : encode v (customer o (said o)) = is_cheap o (said o).
    Proof. unfold encode. destruct (customer_parts o (said o)) as [-> ->]. now rewrite eqb_reflx. Qed.

    Lemma other_row o : encode v (customer o (negb (said o))) = is_prize o.
    Proof. unfold encode. destruct (customer_parts o (negb (said o))) as [-> ->]. now rewrite eqb_negb1. Qed.

    Lemma encode_earns o : o < q -> (pair_earned (encode v) o == share R c d)%Q.
    Proof.
      intros Ho.
      enough (earned (encode v) o (said o) + earned (encode v) o (negb (said o)) == share R c d)%Q
        by (unfold pair_earned; destruct (said o); cbn [negb] in *; lra).
      unfold earned, prizes_held, cheap_held, h. rewrite !speaker_row, !other_row.
      rewrite (count_ext _ _ _ (fun j _ => andb_diag (is_prize o j))),
        (count_ext _ _ _ (fun j _ => andb_diag (is_cheap o (said o) j))).
      rewrite count_cheap, count_prizes by assumption. rewrite !count_none.
      - unfold row_earnings, share, earnings. change (of_nat 0) with 0%Q. ring.
      - intros j _. now apply prize_is_not_cheap.
      - intros j _. rewrite andb_comm. now apply prize_is_not_cheap.
    Qed.

    (** Each link is wanted by the speaker of just one occurrence. *)
    Lemma links_differ a b : a < q -> b < q -> liked_link a (said a) = liked_link b (said b) -> a = b.
    Proof.
      intros Ha Hb E%Nat.add_cancel_l.
      destruct (previous_in_ring q variable_of a Ha), (previous_in_ring q variable_of b Hb).
      destruct (said a) eqn:Ea, (said b) eqn:Eb; unfold said in *; try congruence.
      now apply (previous_injective q variable_of).
    Qed.

    Hypothesis v_satisfies : satisfies v f.

    Lemma encode_fits j : recommendations reduce (encode v) j <= places j.
    Proof.
      unfold recommendations, places. cbn [n reduce].
      destruct (Nat.ltb_spec j m) as [Hclause|], (Nat.ltb_spec j first_news); [| by_position | | apply count_le_size];
        rewrite (count_pairs q said), (count_ext _ _ _ (fun o _ => f_equal (fun row => row j) (speaker_row o))),
          (count_ext _ _ _ (fun o _ => f_equal (fun row => row j) (other_row o))).
      - rewrite (count_none _ (fun o => is_prize o j)) by (intros; by_position).
        rewrite (count_ext _ _ (fun o => (j =? clause_of o) && calls_false o (said o)))
          by (intros o Ho; pose proof (positions o (said o) Ho); by_position).
        pose proof (proj2 (count_false_calls v j) (v_satisfies _ (nth_In _ _ Hclause))). unfold said. lia.
      - destruct (le_lt_dec (m + q) j) as [Hprize|Hlink].
        + rewrite count_none by (intros o Ho; pose proof (positions o (said o) Ho); by_position).
          apply count_at_most_one. unfold is_prize, within. intros a b _ _ Ha Hb.
          assert (a * c < S b * c /\ b * c < S a * c) by lia. nia.
        + rewrite (count_none _ (fun o => is_prize o j)), Nat.add_0_r by (intros; by_position).
          apply count_at_most_one. intros a b Ha Hb ? ?. apply links_differ; try assumption.
          pose proof (positions a true Ha). pose proof (positions b true Hb). by_position.
    Qed.

    Lemma encode_valid : valid reduce (encode v).
    Proof.
      split; [split; [apply Nat.le_0_l | apply encode_fits]|].
      rewrite target_by_pairs, fitness_by_pairs, (sum_ext _ _ _ encode_earns).
      destruct has_empty_clause eqn:E; [|lra].
      apply existsb_exists in E as ([|] & (a & Ha & _)%v_satisfies & Hempty); easy.
    Qed.
  End Forward.

  Lemma correct : reduces f reduce encode decode.
  Proof. exact (Layout.reduces_by_witnesses _ _ _ _ reduce_well_formed encode_valid decode_valid). Qed.

  (** * Size *)

  (** It depends on the curve alone. *)
  Definition scale : nat := 6 + 3 * c + d + Z.to_nat (3 * Qfloor (share R c d) + cheap R c d + dear R c d).

  Lemma reduce_fits : normal f -> integers_fit reduce (scale * S m) (Z.of_nat (scale * S m)).
  Proof.
    intros f_normal. pose proof (Layout.few_literals f f_normal : q <= 3 * m). pose proof preferences_positive.
    pose proof (Qfloor_resp_le _ _ (share_nonnegative R c d R_hard) : (0 <= _)%Z).
    assert (6 + 3 * c + d <= scale /\ (3 * Qfloor (share R c d) + cheap R c d + dear R c d <= Z.of_nat scale)%Z)
      by (unfold scale; lia).
    assert (6 * m + scale <= scale * S m) by nia.
    repeat split; cbn [n k t w p upper reduce]; intros; try lia.
    - unfold first_news. nia.
    - nia.
    - unfold places. destruct (Nat.ltb_spec j m) as [Hj|]; [|destruct (j <? first_news); lia].
      pose proof (Layout.clause_at_short f f_normal j Hj). unfold Layout.clause_at in *. lia.
    - unfold preference. destruct is_prize; [|destruct is_cheap]; lia.
  Qed.
End Construction.

Lemma reduce_is_plain R c d : exists cheap dear : Z, forall f i j, let I := reduce R c d f in
  r I i = R /\ w I j = 1%Z /\ lower I j = 0 /\ In (p I i j) (0%Z :: cheap :: dear :: nil).
Proof.
  exists (cheap R c d), (dear R c d). repeat split. cbn [p reduce In]. unfold preference.
  destruct is_prize; [|destruct is_cheap]; auto.
Qed.
