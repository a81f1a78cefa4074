(** Sums of rationals, and F as a sum over the customers: each earns its rate times the worth of its row. *)

From Coq Require Import Lia Lqa QArith.
From Mcap Require Import Problems Sums.
Local Open Scope Q_scope.

Lemma of_nat_plus a b : of_nat (a + b) == of_nat a + of_nat b.
Proof. unfold of_nat. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma of_nat_succ a : of_nat (S a) == of_nat a + 1.
Proof. rewrite <- Nat.add_1_r. apply of_nat_plus. Qed.

Lemma of_nat_le a b : (a <= b)%nat -> of_nat a <= of_nat b.
Proof. unfold of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma of_nat_lt a b : (a < b)%nat -> of_nat a < of_nat b.
Proof. unfold of_nat. rewrite <- Zlt_Qlt. lia. Qed.

Lemma of_nat_nonnegative a : 0 <= of_nat a.
Proof. apply (of_nat_le 0), Nat.le_0_l. Qed.

(** * Sums *)

Lemma sum_ext size f g : (forall i, (i < size)%nat -> f i == g i) -> sum size f == sum size g.
Proof. induction size; simpl; intros H; [reflexivity|]. rewrite IHsize, H; auto. reflexivity. Qed.

Lemma sum_le size f g : (forall i, (i < size)%nat -> f i <= g i) -> sum size f <= sum size g.
Proof. induction size; simpl; intros H; [lra|]. apply Qplus_le_compat; auto. Qed.

(** A sum reaches the sum of its terms' bounds only if each term reaches its bound. *)
Lemma sum_tight size f g :
  (forall i, (i < size)%nat -> f i <= g i) -> sum size g <= sum size f -> forall i, (i < size)%nat -> g i <= f i.
Proof.
  induction size; simpl; intros Hle Hsum i Hi; [lia|].
  assert (sum size f <= sum size g) by (apply sum_le; auto).
  assert (f size <= g size) by auto.
  destruct (Nat.eq_dec i size) as [->|]; [lra|]. apply IHsize; [auto | lra | lia].
Qed.

Lemma sum_constant size x : sum size (fun _ => x) == of_nat size * x.
Proof. induction size; cbn [sum]; [change (of_nat 0) with 0 | rewrite IHsize, of_nat_succ]; ring. Qed.

Lemma sum_plus size f g : sum size (fun i => f i + g i) == sum size f + sum size g.
Proof. induction size; simpl; lra. Qed.

(** * Rows *)

Definition row_worth (size : nat) (value : nat -> Z) (row : nat -> bool) : Z :=
  total size (fun j => if row j then value j else 0%Z).

Lemma empty_row size value row : count size row = 0%nat -> row_worth size value row = 0%Z.
Proof. unfold row_worth. induction size; simpl; [|destruct (row size)]; lia. Qed.

(** sum_j w_j p_ij m_ij *)
Definition worth (I : instance) (M : assignment) (i : nat) : Q :=
  inject_Z (row_worth (k I) (fun j => w I j * p I i j)%Z (M i)).

Lemma sum_by_rows I (M : assignment) (rate : nat -> Q) :
  sum (k I) (fun j => sum (n I) (fun i => inject_Z (w I j) * rate i * inject_Z (p I i j) * (if M i j then 1 else 0))) ==
  sum (n I) (fun i => rate i * worth I M i).
Proof.
  unfold worth, row_worth. induction (k I) as [|j IH]; cbn [sum total].
  - rewrite (sum_ext _ _ (fun _ => 0)), sum_constant; intros; ring.
  - rewrite IH, <- sum_plus. apply sum_ext. intros i _. rewrite inject_Z_plus.
    destruct (M i j); [rewrite inject_Z_mult|]; ring.
Qed.

Lemma fitness_by_rows I M : fitness I M == sum (n I) (fun i => r I i (h I M i) * worth I M i).
Proof. apply (sum_by_rows I M (fun i => r I i (h I M i))). Qed.

Lemma linear_fitness_by_rows I M : linear_fitness I M == sum (n I) (fun i => r I i 1 * worth I M i).
Proof. apply (sum_by_rows I M (fun i => r I i 1)). Qed.
