(** The easy side. A row of h > c campaigns can be cut to its c best, which hold at least c/h of its worth and so earn
    no less. Rows of at most c all have the rate r(1). *)

From Coq Require Import Bool Lia Lqa QArith ZifyBool.
From Mcap Require Import Problems Sums Rows.
Local Open Scope nat_scope.

Definition is_part (part row : nat -> bool) : Prop := forall j, part j = true -> row j = true.

(** * The best campaigns of a row *)

Section Row.
  Variable value : nat -> Z.

  Definition without (dropped : nat) (row : nat -> bool) (j : nat) : bool := if j =? dropped then false else row j.

  Lemma least_campaign size row : 0 < count size row ->
    exists least, least < size /\ row least = true /\ forall j, j < size -> row j = true -> (value least <= value j)%Z.
  Proof.
    intros (start & ? & ?)%count_positive. enough (forall seen, seen <= size -> exists least,
      least < size /\ row least = true /\ forall j, j < seen -> row j = true -> (value least <= value j)%Z) by auto.
    induction seen; intros Hseen; [exists start; now repeat split|].
    destruct IHseen as (least & ? & ? & Hleast); [lia|].
    exists (if row seen && (value seen <? value least)%Z then seen else least).
    destruct (_ && _) eqn:E; repeat split; try lia; intros j ? ?; specialize (Hleast j);
      destruct (Nat.eq_dec j seen) as [->|]; lia.
  Qed.

  Lemma drop_campaign size row j : row j = true ->
    count size row = count size (without j row) + (if j <? size then 1 else 0) /\
    row_worth size value row = (row_worth size value (without j row) + if (j <? size)%nat then value j else 0)%Z.
  Proof.
    intros Hrow. unfold row_worth. induction size; [easy|]. cbn [count total]. unfold without at 2 4.
    destruct (Nat.ltb_spec j size), (Nat.ltb_spec j (S size)), (Nat.eqb_spec size j) as [->|]; rewrite ?Hrow; lia.
  Qed.

  Lemma best_part size c : 1 <= c -> forall extra row, count size row = extra + c -> exists part,
    is_part part row /\ count size part = c /\
    (Z.of_nat c * row_worth size value row <= Z.of_nat (extra + c) * row_worth size value part)%Z.
  Proof.
    intros Hpositive. induction extra; intros row Hcount; [exists row; now repeat split|].
    destruct (least_campaign size row) as (least & Hin & Hrow & Hleast); [lia|].
    destruct (drop_campaign size row least Hrow) as [Hfewer Hworth].
    rewrite (proj2 (Nat.ltb_lt _ _) Hin) in *.
    destruct (IHextra (without least row)) as (part & Hpart & Hc & Hshare); [lia|].
    exists part. repeat split; [|assumption|].
    - intros j Hj%Hpart. unfold without in Hj. now destruct (j =? least).
    - assert (Habove : (Z.of_nat (count size row) * value least <= row_worth size value row)%Z).
      { rewrite <- total_count. apply total_le. intros j Hj. destruct (row j) eqn:E; [auto | lia]. }
      rewrite Hcount, Hworth in *. replace (Z.of_nat (S extra + c)) with (Z.of_nat (extra + c) + 1)%Z in * by lia.
      apply (Z.mul_le_mono_pos_l _ _ (Z.of_nat (extra + c))); [lia|].
      generalize dependent (row_worth size value (without least row)). intros rest _ Hshare Habove.
      transitivity ((Z.of_nat (extra + c) + 1) * (Z.of_nat c * rest))%Z; nia.
  Qed.
End Row.

Lemma choose_rows (good : nat -> (nat -> bool) -> Prop) size :
  (forall i, i < size -> exists row, good i row) -> exists M : assignment, forall i, i < size -> good i (M i).
Proof.
  induction size; intros H; [now exists (fun _ _ => false)|].
  destruct IHsize as [M HM]; [auto|]. destruct (H size) as [row Hrow]; [auto|].
  exists (fun i => if i =? size then row else M i). intros i Hi.
  destruct (Nat.eqb_spec i size) as [->|]; [assumption | apply HM; lia].
Qed.

(** * Instances whose customers all have easy functions *)

Section Instance.
  Variables (I : instance) (c : nat -> nat).
  Hypothesis I_well_formed : well_formed I.
  Hypothesis all_easy : forall i, i < n I -> easy (r I i) (c i) (k I).

  Lemma short_rows_are_linear M : (forall i, i < n I -> h I M i <= c i) -> (fitness I M == linear_fitness I M)%Q.
  Proof.
    intros Hshort. rewrite fitness_by_rows, linear_fitness_by_rows. apply sum_ext. intros i Hi.
    destruct (all_easy i Hi) as (Hfalls & _ & Hplateau & _), (Nat.eq_0_gt_0_cases (h I M i)) as [Hempty|].
    - unfold worth. rewrite empty_row by exact Hempty. ring.
    - assert (r I i (h I M i) <= r I i 1)%Q by (apply Hfalls; lia).
      assert (r I i (c i) <= r I i (h I M i))%Q by (apply Hfalls; auto).
      apply Qmult_comp; lra.
  Qed.

  Lemma cut_row M i : i < n I -> exists part,
    is_part part (M i) /\ count (k I) part <= c i /\
    (r I i (h I M i) * worth I M i <= r I i (count (k I) part) * worth I (fun _ => part) i)%Q.
  Proof.
    intros Hi. destruct (le_lt_dec (h I M i) (c i)) as [|Hlong]; [exists (M i); repeat split; easy || apply Qle_refl|].
    destruct (all_easy i Hi) as (_ & Hc & Hplateau & Hnever), I_well_formed as (Hw & Hp & Hr & _).
    destruct (best_part (fun j => w I j * p I i j)%Z (k I) (c i) Hc (h I M i - c i) (M i))
      as (part & Hpart & Hcount & Hshare); [rewrite Nat.sub_add by lia; reflexivity|].
    exists part. repeat split; [assumption | lia |]. rewrite Hcount, Hplateau.
    rewrite Nat.sub_add in Hshare by lia. rewrite Zle_Qle, !inject_Z_mult in Hshare.
    change (of_nat (c i) * worth I M i <= of_nat (h I M i) * worth I (fun _ => part) i)%Q in Hshare.
    assert (Hworth : (0 <= worth I M i)%Q).
    { unfold worth. rewrite <- (Zle_Qle 0). apply total_nonnegative. intros j.
      specialize (Hw j). specialize (Hp i j). destruct (M i j); nia. }
    pose proof (Qnot_lt_le _ _ (Hnever (h I M i) (count_le_size _ _))) as Hlevel.
    apply (Qmult_le_l _ _ (of_nat (h I M i))); [apply (of_nat_lt 0); lia|].
    specialize (Hr i 1). nra.
  Qed.

  Lemma cut M : exists M' : assignment,
    (forall i, i < n I -> h I M' i <= c i /\ forall j, M' i j = true -> M i j = true) /\
    (fitness I M <= fitness I M')%Q.
  Proof.
    destruct (choose_rows _ _ (cut_row M)) as [M' HM']. exists M'. split.
    - intros i Hi. split; apply (HM' i Hi).
    - rewrite !fitness_by_rows. apply sum_le. intros i Hi. apply (HM' i Hi).
  Qed.

  Lemma yes_iff_matching : (forall j, lower I j = 0) ->
    yes I <-> exists M, is_matching I c M /\ (inject_Z (t I) <= linear_fitness I M)%Q.
  Proof.
    intros Hlower. split.
    - intros (M & Hbounds & Htarget). destruct (cut M) as (M' & Hrows & Hfitness). exists M'. repeat split.
      + apply Hrows.
      + intros j Hj. transitivity (recommendations I M j); [|now apply Hbounds].
        apply count_le. intros i Hi. now apply Hrows.
      + rewrite <- short_rows_are_linear by apply Hrows. lra.
    - intros (M & [Hrows Hcolumns] & Htarget). exists M. split.
      + intros j Hj. rewrite Hlower. auto with arith.
      + now rewrite short_rows_are_linear.
  Qed.
End Instance.
