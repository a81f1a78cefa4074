(** The numbers that the reduction takes from a hard curve, and what the two customers of an occurrence can earn. It
    mirrors src/reduction/hard_curve.rs. *)

From Coq Require Import Lia Lqa QArith Qround.
From Mcap Require Import Problems Rows.
Local Open Scope Q_scope.

(** Either no h up to [longest] passes, or there is a first one. *)
Lemma easy_or_hard R c longest : falls_after R c -> easy R c longest \/ exists d, hard R c d.
Proof.
  intros Hfalls.
  assert (Hsearch : forall size, (exists d, hard R c d) \/ forall h, (h < size)%nat -> ~ passes R c h).
  { induction size as [|size [|Hnone]]; [now right | now left |].
    destruct (Qlt_le_dec (of_nat c * R 1%nat) (of_nat size * R size)) as [|Hle%Qle_not_lt]; [left; now exists size|].
    right. intros other ?. destruct (Nat.eq_dec other size) as [->|]; [exact Hle | apply Hnone; lia]. }
  destruct (Hsearch (S longest)) as [|Hnone]; [now right | left].
  do 3 (split; [apply Hfalls|]). intros h Hh. apply Hnone. lia.
Qed.

Definition denominator (x : Q) : Z := Zpos (Qden (Qred x)).

Lemma whole_multiple x z : (denominator x | z)%Z -> exists whole, x * inject_Z z == inject_Z whole.
Proof.
  intros [times ->]. exists (Qnum (Qred x) * times)%Z. rewrite <- (Qred_correct x) at 1.
  unfold denominator, Qeq. destruct (Qred x). simpl. lia.
Qed.

Section Curve.
  Variables (R : nat -> Q) (c d : nat).

  Definition earnings (h : nat) : Q := of_nat h * R h.

  (** p is the least whole number that makes c r(c) p and d r(d) p whole. *)
  Definition cheap : Z := Z.lcm (denominator (earnings c)) (denominator (earnings d)).
  (** P is the least multiple of p with c (r(1) - r(c + 1)) P > d r(d) p. *)
  Definition dear : Z := (Qfloor (earnings d / (earnings c - of_nat c * R (S c))) + 1) * cheap.

  Let p := inject_Z cheap.
  Let P := inject_Z dear.
  (** What a customer earns by speaking. *)
  Let u := earnings d * p.

  (** What a pair earns if one takes the prizes and the other speaks. *)
  Definition share : Q := earnings c * P + u.

  (** What a customer earns from a row of h campaigns, of which some are dear and some cheap. *)
  Definition row_earnings (h prizes others : nat) : Q := R h * (of_nat prizes * P + of_nat others * p).

  Lemma share_is_whole : inject_Z (Qfloor share) == share.
  Proof.
    destruct (whole_multiple (earnings c) dear) as [a Ha]; [apply Z.divide_mul_r, Z.divide_lcm_l|].
    destruct (whole_multiple (earnings d) cheap) as [b Hb]; [apply Z.divide_lcm_r|].
    assert (E : share == inject_Z (a + b)) by (rewrite inject_Z_plus; now apply Qplus_comp).
    now rewrite (Qfloor_comp _ _ E), Qfloor_Z.
  Qed.

  Lemma cheap_positive : 0 < p.
  Proof.
    unfold p, cheap. rewrite <- (Zlt_Qlt 0). apply Z.le_neq. split; [apply Z.lcm_nonneg|].
    now intros [|]%eq_sym%Z.lcm_eq_0.
  Qed.

  Hypothesis R_hard : hard R c d.

  Lemma c_positive : 0 < of_nat c.
  Proof. apply (of_nat_lt 0), R_hard. Qed.

  Lemma rate_nonnegative h : 0 <= R h.
  Proof. apply R_hard. Qed.

  Lemma rate_falls h h' : (1 <= h <= h')%nat -> R h' <= R h.
  Proof. apply R_hard. Qed.

  Lemma earnings_at_c : earnings c == of_nat c * R 1%nat.
  Proof. apply Qmult_comp; [reflexivity | apply R_hard]. Qed.

  Lemma d_passes : of_nat c * R 1%nat < earnings d.
  Proof. apply R_hard. Qed.

  Lemma d_is_first h : (h < d)%nat -> earnings h < earnings d.
  Proof. intros Hh. apply (Qle_lt_trans _ (of_nat c * R 1%nat)), d_passes. now apply Qnot_lt_le, R_hard. Qed.

  Lemma c_below_d : (1 <= c < d)%nat.
  Proof.
    split; [apply R_hard|]. apply Nat.nle_gt. intros Hle%of_nat_le.
    pose proof d_passes as Hd. pose proof (rate_nonnegative 1). pose proof (of_nat_nonnegative d).
    unfold earnings in Hd. destruct (Nat.eq_0_gt_0_cases d) as [E|].
    - rewrite E in *. change (of_nat 0) with 0 in *. nra.
    - assert (R d <= R 1%nat) by (apply rate_falls; lia). nra.
  Qed.

  (** Each prize's part of u, and the charge for a prize. *)
  Let part := u / of_nat c.
  Let charge := R 1%nat * P - part.

  Lemma parts_make_u : of_nat c * part == u.
  Proof. pose proof c_positive. apply Qmult_div_r. lra. Qed.

  Lemma cheap_is_below_part : 0 <= R 1%nat * p < part.
  Proof.
    pose proof cheap_positive. pose proof (rate_nonnegative 1). split; [nra|].
    apply Qlt_shift_div_l; [exact c_positive|]. pose proof d_passes. unfold u. nra.
  Qed.

  Lemma dear_outweighs_part : part < (R 1%nat - R (S c)) * P.
  Proof.
    pose proof cheap_positive. pose proof c_positive. assert (R (S c) < R 1%nat) by apply R_hard.
    apply Qlt_shift_div_r; [assumption|]. unfold P, dear, u. rewrite inject_Z_mult. fold p.
    set (fall := earnings c - of_nat c * R (S c)).
    assert (Hfall : fall == of_nat c * (R 1%nat - R (S c))) by (unfold fall; rewrite earnings_at_c; ring).
    assert (Hpositive : 0 < fall) by nra.
    pose proof (Qlt_floor (earnings d / fall)) as Habove. set (times := inject_Z _) in Habove |- *.
    rewrite <- (Qmult_lt_l _ _ fall Hpositive), Qmult_div_r, Hfall in Habove by lra. nra.
  Qed.

  Lemma dear_positive : 0 < P.
  Proof.
    pose proof dear_outweighs_part. pose proof cheap_is_below_part. assert (R (S c) < R 1%nat) by apply R_hard. nra.
  Qed.

  Lemma charge_positive : 0 < charge.
  Proof.
    pose proof dear_outweighs_part. pose proof dear_positive. pose proof (rate_nonnegative (S c)). unfold charge. nra.
  Qed.

  (** * One customer: after the charge for its prizes, it nets at most u *)

  (** Its cheap campaigns bring at most u, and less if it lacks one. *)
  Lemma cheap_bound h others : (others <= h)%nat -> (others <= d)%nat ->
    R h * (of_nat others * p) <= u /\ (others <> d -> R h * (of_nat others * p) < u).
  Proof.
    intros Hh Hd. pose proof cheap_positive.
    assert (Hrate : R h * of_nat others <= earnings others).
    { unfold earnings. destruct others; [change (of_nat 0) with 0; lra|].
      assert (R h <= R (S others)) by (apply rate_falls; lia). pose proof (of_nat_nonnegative (S others)). nra. }
    unfold u. destruct (Nat.eq_dec others d) as [->|]; [split; [nra | easy]|].
    assert (earnings others < earnings d) by (apply d_is_first; lia). split; intros; nra.
  Qed.

  Lemma short_row h prizes others : (1 <= h <= c)%nat -> (prizes + others <= h)%nat ->
    let bound := u + of_nat prizes * charge in
    row_earnings h prizes others <= bound /\ (prizes <> c -> row_earnings h prizes others < bound).
  Proof.
    intros Hh Hsize. cbn zeta. unfold row_earnings, charge. rewrite <- parts_make_u.
    assert (R h <= R 1%nat) by (apply rate_falls; lia). assert (R c <= R h) by (apply rate_falls; lia).
    assert (R c == R 1%nat) by apply R_hard. setoid_replace (R h) with (R 1%nat) by lra.
    pose proof cheap_is_below_part.
    assert (Hroom : of_nat prizes + of_nat others <= of_nat c) by (rewrite <- of_nat_plus; apply of_nat_le; lia).
    pose proof (of_nat_nonnegative others). split; [nra|]. intros Hfewer.
    assert (of_nat prizes < of_nat c) by (apply of_nat_lt; lia). nra.
  Qed.

  Lemma long_row h prizes others : (c < h)%nat -> (1 <= prizes)%nat -> (others <= h)%nat -> (others <= d)%nat ->
    row_earnings h prizes others < u + of_nat prizes * charge.
  Proof.
    intros Hh Hprizes%(of_nat_lt 0) Hsize Hd. change (of_nat 0) with 0 in Hprizes.
    destruct (cheap_bound h others Hsize Hd) as [Hcheap _].
    assert (R h <= R (S c)) by (apply rate_falls; lia). pose proof dear_positive. pose proof dear_outweighs_part.
    assert (R h * P < charge) by (unfold charge; nra). unfold row_earnings. nra.
  Qed.

  (** The heart of the proof: it nets u only by taking just the prizes, or by speaking. *)
  Lemma row_bound h prizes others : (prizes + others <= h)%nat -> (others <= d)%nat ->
    let bound := u + of_nat prizes * charge in
    row_earnings h prizes others < bound \/
    row_earnings h prizes others <= bound /\ (prizes = c /\ others = 0 \/ prizes = 0 /\ others = d)%nat.
  Proof.
    intros Hsize Hd. cbn zeta. destruct (Nat.eq_0_gt_0_cases prizes) as [->|]; [|destruct (le_lt_dec h c)].
    - destruct (cheap_bound h others) as [Hle Hlt]; [lia..|]. unfold row_earnings. change (of_nat 0) with 0.
      destruct (Nat.eq_dec others d) as [|?%Hlt]; [right; split; [lra | auto] | left; lra].
    - destruct (short_row h prizes others) as [Hle Hlt]; [lia..|].
      destruct (Nat.eq_dec prizes c); [right; split; [assumption | lia] | auto].
    - left. apply long_row; lia.
  Qed.

  (** * Two customers who compete for c prizes *)

  Lemma pair_bound h prizes others h' prizes' others' :
    (prizes + others <= h /\ others <= d)%nat -> (prizes' + others' <= h' /\ others' <= d)%nat ->
    (prizes + prizes' <= c)%nat ->
    let earned := row_earnings h prizes others + row_earnings h' prizes' others' in
    earned <= share /\ (share <= earned -> (others = d /\ others' = 0 \/ others = 0 /\ others' = d)%nat).
  Proof.
    intros [Hsize Hd] [Hsize' Hd'] Hprizes. cbn zeta.
    assert (Hshare : share == 2 * u + of_nat c * charge)
      by (pose proof parts_make_u; unfold share, charge; rewrite earnings_at_c; lra).
    pose proof (row_bound _ _ _ Hsize Hd) as Hrow. pose proof (row_bound _ _ _ Hsize' Hd') as Hrow'.
    pose proof charge_positive. pose proof c_below_d. cbn zeta in *.
    destruct (Nat.eq_dec (prizes + prizes') c) as [Hall|].
    - assert (of_nat c * charge == (of_nat prizes + of_nat prizes') * charge) by now rewrite <- of_nat_plus, Hall.
      destruct Hrow as [|[]], Hrow' as [|[]]; (split; intros; [lra | lia || (exfalso; lra)]).
    - assert (of_nat prizes + of_nat prizes' < of_nat c) by (rewrite <- of_nat_plus; apply of_nat_lt; lia).
      assert ((of_nat prizes + of_nat prizes') * charge < of_nat c * charge) by now apply Qmult_lt_r.
      destruct Hrow as [|[]], Hrow' as [|[]]; (split; intros; [|exfalso]; lra).
  Qed.

  Lemma share_nonnegative : 0 <= share.
  Proof.
    pose proof dear_positive. pose proof cheap_positive. unfold share, u, earnings.
    assert (forall h, 0 <= of_nat h * R h) as Hearnings
      by (intros; apply Qmult_le_0_compat; [apply of_nat_nonnegative | apply rate_nonnegative]).
    pose proof (Hearnings c). pose proof (Hearnings d). nra.
  Qed.
End Curve.
