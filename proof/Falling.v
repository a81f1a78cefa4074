(** Our own construction, in which all customers share one response function that never rises. It mirrors
    src/reduction/falling.rs. *)

From Coq Require Import Bool Lia List QArith.
From Mcap Require Import Problems Sums Layout.
Local Open Scope nat_scope.

Definition response (h : nat) : Q := match h with 0 => 0%Q | 1 => 1%Q | _ => (1 # 2)%Q end.

Lemma response_never_rises : never_rises response.
Proof. intros [|[|]] [|[|]]; easy || lia. Qed.

Section Construction.
  Variable f : formula.
  Let l := variables f.
  Let m := length (clauses f).

  (** * The construction *)

  Definition news : nat := m + l.
  Definition likes (i j : nat) : bool := (j =? news) || literal_likes f i j.
  Definition places (j : nat) : nat := if j =? news then 2 * l else 1.

  Definition reduce : instance := {|
    n := 2 * l;
    k := S (m + l);
    w := fun _ => 1%Z;
    p := fun i j => if likes i j then 2%Z else 0%Z;
    r := fun _ => response;
    upper := places;
    lower := fun _ => 0;
    t := Z.of_nat (4 * l + m)
  |}.

  (** A clause goes to its first true literal, a variable to its true literal, and [news] to everyone. *)
  Definition encode (v : valuation) : assignment := fun i j =>
    if j <? m then match find (is_true v) (clause_at f j) with Some a => i =? customer_of a | None => false end
    else (j =? news) || ((j =? own_campaign f i) && is_true v (literal_of i)).

  Lemma reduce_well_formed : well_formed reduce.
  Proof.
    repeat split; simpl; intros; [lia | now destruct (likes i j) | |]; now destruct h as [|[|]].
  Qed.

  Lemma reduce_falls : shares_a_falling_response reduce.
  Proof. split; [reflexivity|]. intros i. exact response_never_rises. Qed.

  Lemma places_below_news j : j < m + l -> places j = 1.
  Proof. unfold places, news. destruct (Nat.eqb_spec j (m + l)); lia. Qed.

  Lemma likes_below_news i j : j < m + l -> likes i j = literal_likes f i j.
  Proof. unfold likes, news. destruct (Nat.eqb_spec j (m + l)); [lia | reflexivity]. Qed.

  (** * What a customer earns *)

  Section Earnings.
    Variable M : assignment.

    Definition useful (i j : nat) : bool := M i j && likes i j.
    Definition clauses_held (i : nat) : nat := count m (M i).
    Definition earnings (i : nat) : nat := count (k reduce) (useful i) * (if h reduce M i =? 1 then 2 else 1).

    Lemma reaches_target :
      (inject_Z (t reduce) <= fitness reduce M)%Q <-> (t reduce <= total (2 * l) (fun i => Z.of_nat (earnings i)))%Z.
    Proof.
      rewrite (fitness_in_integers _ _ (fun i j => if useful i j then if h reduce M i =? 1 then 2%Z else 1%Z else 0%Z)).
      - rewrite total_swap, (total_ext _ _ (fun i => Z.of_nat (earnings i))); [reflexivity|].
        intros i _. rewrite total_count. unfold earnings. destruct (_ =? 1); lia.
      - intros i j _ Hj. unfold useful. cbn [w r p reduce]. destruct (M i j) eqn:E; [|simpl; ring].
        assert (Hh : 0 < h reduce M i) by (apply count_positive; eauto).
        destruct (likes i j), (h reduce M i) as [|[|]]; easy.
    Qed.

    (** The useful cells of a row: some clauses, its own variable, and [news]. *)
    Lemma useful_cells i : i < 2 * l ->
      count (k reduce) (useful i) = count m (useful i) + Nat.b2n (M i (own_campaign f i)) + Nat.b2n (M i news).
    Proof.
      intros Hx%variable_in_range. cbn [k reduce count]. rewrite count_split. f_equal; [f_equal|].
      - set (x := variable (literal_of i)) in *. change (own_campaign f i) with (m + x).
        rewrite (count_ext _ _ (fun y => (y =? x) && M i (m + x))).
        + destruct (M i (m + x)); [apply (count_one _ _ x Hx) | apply count_none]; intros; [|apply andb_false_r].
          now rewrite andb_true_r, Nat.eqb_eq.
        + intros y Hy. unfold useful. rewrite likes_below_news by lia. unfold literal_likes, own_campaign. fold m x.
          destruct (Nat.ltb_spec (m + y) m), (Nat.eqb_spec (m + y) (m + x)), (Nat.eqb_spec y x) as [->|]; try lia;
            apply andb_comm.
      - unfold useful, likes. fold news. rewrite Nat.eqb_refl. now destruct (M i news).
    Qed.

    (** The heart of the proof. A customer who holds c clauses earns at most 2 + c, and for c > 0 it earns that much
        only if it likes them all and holds its own variable. *)
    Lemma earnings_bound i : i < 2 * l ->
      earnings i <= 2 + clauses_held i /\
      (earnings i = 2 + clauses_held i -> 0 < clauses_held i ->
       clauses_held i <= count m (useful i) /\ M i (own_campaign f i) = true).
    Proof.
      intros Hi. pose proof (useful_cells i Hi) as Hcells.
      assert (Hsubset : forall size, count size (useful i) <= count size (M i)).
      { intros size. apply count_le. now intros j _ [? _]%andb_true_iff. }
      pose proof (Hsubset m : _ <= clauses_held i). pose proof (Hsubset (k reduce) : _ <= h reduce M i).
      unfold earnings.
      destruct (Nat.eqb_spec (h reduce M i) 1), (M i (own_campaign f i)), (M i news); cbn [Nat.b2n] in Hcells; lia.
    Qed.

    (** The bounds of all customers add up to 4l and the number of clause places in use. *)
    Lemma total_bound :
      total (2 * l) (fun i => Z.of_nat (2 + clauses_held i)) =
      (Z.of_nat (4 * l) + total m (fun j => Z.of_nat (recommendations reduce M j)))%Z.
    Proof.
      rewrite (total_ext _ _ (fun i => 2 + Z.of_nat (count m (M i)))%Z) by (unfold clauses_held; lia).
      rewrite total_plus, total_constant, double_counting. f_equal. lia.
    Qed.
  End Earnings.

  (** * From an assignment to a valuation *)

  Section Backward.
    Variable M : assignment.
    Hypothesis M_valid : valid reduce M.

    Lemma one_place j : j < m + l -> recommendations reduce M j <= 1.
    Proof. intros Hj. rewrite <- (places_below_news j Hj). apply M_valid. simpl. lia. Qed.

    (** t <= F <= the sum of the bounds <= t, so nothing is lost anywhere. *)
    Lemma nothing_is_lost :
      (forall j, j < m -> recommendations reduce M j = 1) /\
      (forall i, i < 2 * l -> earnings M i = 2 + clauses_held M i).
    Proof.
      pose proof (proj1 (reaches_target M) (proj2 M_valid)) as Htarget. cbn [t reduce] in Htarget.
      assert (Hrows : forall i, i < 2 * l -> (Z.of_nat (earnings M i) <= Z.of_nat (2 + clauses_held M i))%Z)
        by (intros; now apply inj_le, earnings_bound).
      assert (Hcolumns : forall j, j < m -> (Z.of_nat (recommendations reduce M j) <= 1)%Z)
        by (intros j Hj; pose proof (one_place j); lia).
      pose proof (total_le _ _ _ Hrows). pose proof (total_le _ _ _ Hcolumns).
      pose proof (total_bound M). pose proof (total_constant m 1).
      split; intros index Hindex; apply Nat2Z.inj.
      - apply (total_tight _ _ _ Hcolumns); [lia | assumption].
      - apply (total_tight _ _ _ Hrows); [lia | assumption].
    Qed.

    Lemma decode_valid : satisfies (decode f M) f.
    Proof.
      destruct nothing_is_lost as [Hheld Hearns]. apply (decode_satisfies f M (2 * l)); fold l m.
      - reflexivity.
      - intros x Hx. apply one_place. lia.
      - intros j Hj.
        assert (Hholder : 0 < recommendations reduce M j) by (rewrite Hheld; auto).
        apply count_positive in Hholder as (i & Hi & Hcell).
        destruct (proj2 (earnings_bound M i Hi)) as [Hall Hown]; [auto | apply count_positive; eauto |].
        exists i. repeat split; try assumption. rewrite <- likes_below_news by lia.
        enough (useful M i j = true) as [_ ?]%andb_true_iff by assumption.
        apply (count_tight m _ (M i)); auto. now intros other _ [? _]%andb_true_iff.
    Qed.
  End Backward.

  (** * From a valuation to an assignment *)

  Hypothesis f_normal : normal f.

  Section Forward.
    Variable v : valuation.
    Hypothesis v_satisfies : satisfies v f.

    Lemma encode_news i : encode v i news = true.
    Proof. unfold encode. rewrite Nat.eqb_refl. destruct (Nat.ltb_spec news m); [unfold news in *; lia | easy]. Qed.

    Lemma encode_variable i j : m <= j < m + l -> encode v i j = (j =? own_campaign f i) && is_true v (literal_of i).
    Proof. intros Hj. unfold encode, news. destruct (Nat.ltb_spec j m), (Nat.eqb_spec j (m + l)); easy || lia. Qed.

    Lemma encode_clause i j :
      j < m -> encode v i j = true -> In (literal_of i) (clause_at f j) /\ is_true v (literal_of i) = true.
    Proof.
      intros Hj%Nat.ltb_lt. unfold encode. rewrite Hj. destruct (find _ _) as [a|] eqn:E; [|easy].
      intros ->%Nat.eqb_eq. rewrite literal_of_customer_of. exact (find_some _ _ E).
    Qed.

    (** Every campaign is full, so any lower bounds up to the maxima would do. *)
    Lemma encode_fills j : j < k reduce -> recommendations reduce (encode v) j = upper reduce j.
    Proof.
      cbn [k upper reduce]. intros Hj. unfold recommendations. cbn [n reduce].
      destruct (Nat.eq_dec j news) as [->|Hnews]; [|unfold news in Hnews; rewrite places_below_news by lia].
      - unfold places. rewrite Nat.eqb_refl, (count_range _ _ 0 (2 * l)); [lia|].
        intros i Hi. rewrite encode_news. intuition lia.
      - destruct (le_lt_dec m j) as [Hvariable|Hclause].
        + apply (count_one _ _ (customer_of {| variable := j - m; sign := v (j - m) |})).
          * apply customer_in_range. simpl. lia.
          * intros i _. rewrite encode_variable, <- true_customer, !andb_true_iff, !Nat.eqb_eq by lia.
            unfold own_campaign. fold m. intuition lia.
        + unfold encode. rewrite (proj2 (Nat.ltb_lt j m) Hclause). destruct (find _ _) as [a|] eqn:E.
          * apply (count_one _ _ (customer_of a)); [|intros; apply Nat.eqb_eq].
            apply (literal_in_range f f_normal j a Hclause), (find_some _ _ E).
          * destruct (v_satisfies (clause_at f j)) as (a & Ha & Htrue%eqb_true_iff); [apply nth_In, Hclause|].
            pose proof (find_none _ _ E a Ha). unfold is_true in *. congruence.
    Qed.

    Lemma encode_useful i j : useful (encode v) i j = encode v i j.
    Proof.
      unfold useful. destruct (encode v i j) eqn:E; [|reflexivity]. unfold likes, literal_likes. fold m.
      destruct (j <? m) eqn:Hj; simpl.
      - apply orb_true_iff. right. now apply occurs_iff, encode_clause; [apply Nat.ltb_lt|].
      - unfold encode in E. rewrite Hj in E. now destruct (j =? news), (j =? own_campaign f i).
    Qed.

    (** A true literal earns 1 for each of its 2 + c campaigns, and a false one earns 2 for [news] alone. *)
    Lemma encode_earns i : i < 2 * l -> earnings (encode v) i = 2 + clauses_held (encode v) i.
    Proof.
      intros Hi. pose proof (useful_cells (encode v) i Hi) as Hcells. pose proof (variable_in_range i l Hi).
      unfold earnings. rewrite !(count_ext _ _ _ (fun j _ => encode_useful i j)) in *.
      rewrite encode_news, encode_variable, Nat.eqb_refl in Hcells by (unfold own_campaign; lia).
      change (h reduce (encode v) i = clauses_held (encode v) i + Nat.b2n (is_true v (literal_of i)) + 1) in Hcells.
      change (count (k reduce) (encode v i)) with (h reduce (encode v) i).
      destruct (is_true v (literal_of i)) eqn:Htrue; cbn [Nat.b2n] in Hcells.
      - destruct (Nat.eqb_spec (h reduce (encode v) i) 1); lia.
      - assert (clauses_held (encode v) i = 0).
        { apply count_none. intros j Hj. apply not_true_is_false. intros [_ ?]%encode_clause; congruence. }
        destruct (Nat.eqb_spec (h reduce (encode v) i) 1); lia.
    Qed.

    Lemma encode_valid : valid reduce (encode v).
    Proof.
      split; [intros j Hj; rewrite encode_fills by assumption; simpl; lia|].
      apply reaches_target.
      rewrite (total_ext _ _ (fun i => Z.of_nat (2 + clauses_held (encode v) i))) by (intros; now rewrite encode_earns).
      rewrite total_bound, (total_ext m _ (fun _ => 1%Z)), total_constant; [cbn [t reduce]; lia|].
      intros j Hj. rewrite encode_fills by (simpl; lia). simpl. now rewrite places_below_news by lia.
    Qed.
  End Forward.

  Lemma correct : reduces f reduce encode (decode f).
  Proof. exact (reduces_by_witnesses _ _ _ _ reduce_well_formed encode_valid decode_valid). Qed.

  (** * Size *)

  Lemma reduce_fits : fits reduce (6 * m + 1) (Z.of_nat (13 * m + 2)).
  Proof.
    pose proof (few_variables f f_normal : l <= 3 * m).
    repeat split; cbn [n k t w p r upper reduce]; intros; try lia.
    - unfold places. destruct (j =? news); lia.
    - destruct (likes i j); lia.
    - destruct h as [|[|]]; cbn [response Qnum]; lia.
    - destruct h as [|[|]]; cbn [response Qden]; lia.
  Qed.
End Construction.
